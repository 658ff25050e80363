namespace ReliaLang.Files;

/// <summary>Keeps a copy of each file that a model reads, under the path by which it asked.</summary>
internal sealed class RecordingWorkspace(string modelPath, string? extraRoot) : Workspace(modelPath, extraRoot)
{
    public Dictionary<string, byte[]> Files { get; } = [];

    public override byte[] Read(string path, int limit) => Files[path] = base.Read(path, limit);
}
