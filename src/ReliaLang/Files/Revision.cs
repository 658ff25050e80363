using ReliaLang.Diagnostics;

namespace ReliaLang.Files;

/// <summary>A model's files as a git revision has them. The work tree is not touched.</summary>
internal sealed class Revision(string modelPath, string? extraRoot, Commit commit) : Workspace(modelPath, extraRoot)
{
    private readonly string folder = Path.GetDirectoryName(Path.GetFullPath(modelPath))!;

    public bool Holds(string path) => InTree(path) is { } relative && commit.Holds(relative);

    public override byte[] Read(string path, int limit)
    {
        if (InTree(path) is not { } relative)
            return base.Read(path, limit);
        return commit.Read(relative, path, limit)
            ?? throw new ModelException(
                DiagnosticKind.Unreadable,
                $"the revision '{commit.Name}' has no file '{path}'",
                "commit the files that a model reads along with it"
            );
    }

    /// <summary>The path from the top of the work tree; null if it lies outside.</summary>
    private string? InTree(string path)
    {
        string real = Path.Combine(RealPath(folder), Path.GetRelativePath(folder, path));
        string relative = Path.GetRelativePath(commit.Tree, real).Replace('\\', '/');
        bool isOutside = relative.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(relative);
        return isOutside ? null : relative;
    }
}
