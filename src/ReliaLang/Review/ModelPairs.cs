using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Text;

namespace ReliaLang.Review;

/// <summary>A model's file at a revision and now. One of the two is null if it was added or deleted.</summary>
internal sealed record ModelPair(string? Old, string? New)
{
    public string Either => (New ?? Old)!;
}

/// <summary>Matches the models under a folder with those that a revision had there.</summary>
internal static class ModelPairs
{
    /// <summary>As in git, a file counts as renamed if half of its lines stay.</summary>
    private const double LeastLikeness = 0.5;

    /// <param name="now">The models that are there now.</param>
    /// <param name="onAbsent">Hears of each submodule whose models cannot be listed.</param>
    public static List<ModelPair> Under(string folder, List<string> now, Commit commit, Action<ModelException> onAbsent)
    {
        string relative = Path.GetRelativePath(commit.Tree, Workspace.RealPath(folder)).Replace('\\', '/');
        string prefix = relative == "." ? "" : relative + "/";
        var old = commit
            .FilesUnder(prefix, onAbsent)
            .Select(path => path[prefix.Length..])
            .Where(path =>
                path.EndsWith(".rel", StringComparison.Ordinal) && !path.Split('/').Any(step => step[0] == '.')
            )
            .ToDictionary(path => Path.GetFullPath(Path.Combine(folder, path)));
        var pairs = new List<ModelPair>();
        var added = new List<string>();
        foreach (string path in now)
        {
            if (old.Remove(Path.GetFullPath(path)))
                pairs.Add(new ModelPair(path, path));
            else
                added.Add(path);
        }
        List<string> deleted =
        [
            .. old.Values.Select(path => folder is "." or "./" ? path : Path.Combine(folder, path)),
        ];
        foreach (var renamed in Renames(deleted, added, commit))
        {
            if (deleted.Contains(renamed.Old!) && added.Remove(renamed.New!))
            {
                deleted.Remove(renamed.Old!);
                pairs.Add(renamed);
            }
        }
        pairs.AddRange(added.Select(path => new ModelPair(null, path)));
        pairs.AddRange(deleted.Select(path => new ModelPair(path, null)));
        return [.. pairs.OrderBy(pair => pair.Either, StringComparer.Ordinal)];
    }

    /// <summary>The possible renames, the likeliest first. A file that keeps its name in a new folder is one.</summary>
    private static List<ModelPair> Renames(List<string> deleted, List<string> added, Commit commit)
    {
        if (deleted.Count == 0 || added.Count == 0)
            return [];
        var after = added.ConvertAll(path => (Path: path, Lines: Lines(path, () => new Workspace(path, null))));
        var candidates = new List<(ModelPair Pair, bool KeepsName, double Likeness)>();
        foreach (string path in deleted)
        {
            var before = Lines(path, () => new Revision(path, null, commit));
            foreach (var (newPath, lines) in after)
            {
                double likeness = before.Count(lines.Contains) / Math.Max(1.0, Math.Max(before.Count, lines.Count));
                candidates.Add(
                    (new ModelPair(path, newPath), Path.GetFileName(path) == Path.GetFileName(newPath), likeness)
                );
            }
        }
        return
        [
            .. candidates
                .Where(each => each.KeepsName || each.Likeness >= LeastLikeness)
                .OrderByDescending(each => each.Likeness + (each.KeepsName ? LeastLikeness / 2 : 0))
                .Select(each => each.Pair),
        ];
    }

    /// <summary>Without their spacing. A file that cannot be read has none; its own comparison says why.</summary>
    private static HashSet<string> Lines(string path, Func<Workspace> files)
    {
        try
        {
            string text = UnicodeText.Decode(files().Read(path, Limits.FileBytes)) ?? "";
            var lines = text.Split('\n')
                .Select(line => string.Concat(line.Where(letter => !char.IsWhiteSpace(letter))));
            return [.. lines.Where(line => line.Length > 1)];
        }
        catch (ModelException)
        {
            return [];
        }
    }
}
