using ReliaLang.Files;

namespace ReliaLang.Running;

/// <summary>
/// The files on disk that a model reads. They are recorded only on request, since data files can be large.
/// </summary>
internal sealed class ModelFiles(string modelPath, string? extraRoot) : Workspace(modelPath, extraRoot)
{
    /// <summary>Where to keep each file that is read, under the path by which it was asked for.</summary>
    public Dictionary<string, byte[]>? Record { get; set; }

    public override byte[] Read(string path, int limit)
    {
        byte[] bytes = base.Read(path, limit);
        Record?[path] = bytes;
        return bytes;
    }
}
