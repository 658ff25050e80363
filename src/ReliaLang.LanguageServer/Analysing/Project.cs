using ReliaLang.Files;
using ReliaLang.LanguageServer.Protocol;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>The files at one moment: those on disk, under the texts that the editor holds.</summary>
/// <param name="Folders">Those that the editor has open.</param>
/// <param name="Open">By real path.</param>
internal sealed record Project(string[] Folders, Dictionary<string, (string Uri, string Text)> Open)
{
    private const int MostModels = 5000;

    public string UriOf(string path) =>
        Open.TryGetValue(Workspace.RealPath(path), out var open) ? open.Uri : Positions.UriOf(path);

    public Model Load(string path) => Model.Load([path], Files(path));

    /// <summary>Outside git, the editor's folder stands for the command's current one.</summary>
    public Workspace Files(string path) =>
        new Overlaid(
            this,
            path,
            Workspace.WorkTreeOf(Path.GetDirectoryName(path) ?? path) is null ? FolderOf(path) : null
        );

    /// <summary>The models that might import a file, itself included.</summary>
    public List<string> ModelsAround(string path)
    {
        string own = Path.GetDirectoryName(path) ?? path;
        string folder = Workspace.WorkTreeOf(own) ?? FolderOf(path) ?? own;
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        var files = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*.rel", options) : [];
        var found = files.Take(MostModels + 1).ToList();
        if (found.Count > MostModels)
            throw Connection.Refusal(
                $"There are more than {MostModels:N0} models under '{folder}', which is too many to search."
            );
        return [.. Open.Keys.Concat(found.Select(Workspace.RealPath)).Distinct()];
    }

    private string? FolderOf(string path) =>
        Array.Find(Folders, folder =>
            path.StartsWith(
                Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar,
                StringComparison.Ordinal
            )
        );

    private sealed class Overlaid(Project project, string modelPath, string? root) : Workspace(modelPath, root)
    {
        public override byte[] Read(string path, int limit) =>
            project.Open.TryGetValue(RealPath(path), out var open)
                ? System.Text.Encoding.UTF8.GetBytes(open.Text)
                : base.Read(path, limit);
    }
}
