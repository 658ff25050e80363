using ReliaLang.Diagnostics;
using ReliaLang.Files;

namespace ReliaLang.Sharing;

/// <summary>The files of a model as a shard read them. Nothing is read from the disk.</summary>
internal sealed class PackedFiles(string modelPath, Dictionary<string, byte[]> files)
    : Workspace(modelPath, Path.GetPathRoot(Path.GetFullPath(modelPath)))
{
    /// <summary>From another folder, a path that climbs out of the current one may be spelt differently.</summary>
    public override byte[] Read(string path, int limit) =>
        files.TryGetValue(path, out byte[]? bytes) ? bytes
        : files.Where(file => RealPath(file.Key) == RealPath(path)).ToList() is [var only] ? only.Value
        : throw new ModelException(
            DiagnosticKind.Unreadable,
            $"the parts do not hold '{path}'",
            "merge in the folder that the shards ran in"
        );
}
