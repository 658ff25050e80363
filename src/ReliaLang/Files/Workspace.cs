using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Files;

/// <summary>
/// The files that one model may read: those in its git work tree or, outside git, in the current folder and its own.
/// </summary>
internal class Workspace
{
    private const int MostLinks = 64;
    private const int MostFilesToCompare = 5000;

    private readonly List<string> roots = [];

    public Workspace(string modelPath, string? extraRoot)
    {
        string folder = Path.GetDirectoryName(RealPath(modelPath)) ?? Path.GetFullPath(modelPath);
        if (WorkTreeOf(folder) is { } tree)
            roots.Add(tree);
        else
            roots.AddRange([RealPath("."), folder]);
        if (extraRoot is not null)
            roots.Add(RealPath(extraRoot));
    }

    public static string? WorkTreeOf(string folder)
    {
        for (string? above = folder; above is not null; above = Path.GetDirectoryName(above))
        {
            if (Path.Exists(Path.Combine(above, ".git")))
                return above;
        }
        return null;
    }

    /// <summary>The full path with every link followed, as far as it exists.</summary>
    public static string RealPath(string path)
    {
        string real = "";
        var steps = new Stack<string>();
        int links = 0;
        void Follow(string target)
        {
            string root = Path.GetPathRoot(target) ?? "";
            if (root.Length > 0)
                real = root;
            char[] separators = [Path.DirectorySeparatorChar, '/'];
            string[] parts = target[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
            foreach (string step in parts.Reverse())
                steps.Push(step);
        }

        Follow(Path.Combine(Environment.CurrentDirectory, path));
        while (steps.TryPop(out string? step))
        {
            string next = step switch
            {
                "." => real,
                ".." => Path.GetDirectoryName(real) ?? real,
                _ => Path.Combine(real, step),
            };
            if (LinkTarget(next) is not { } target)
            {
                real = next;
                continue;
            }
            links++;
            if (links > MostLinks)
                throw new ModelException(
                    DiagnosticKind.Unreadable,
                    $"the links in '{path}' form a cycle",
                    "name the file itself"
                );
            Follow(target);
        }
        return real;
    }

    /// <summary>The path that a model's file means by a path written in it.</summary>
    public static string Beside(string file, string written)
    {
        if (written.Length == 0 || written.Any(char.IsControl))
            throw new ModelException(
                DiagnosticKind.Unreadable,
                $"'{Wording.Short(written)}' is not a path",
                "name a file, relative to this one"
            );
        string joined = Path.Combine(Path.GetDirectoryName(file) ?? "", written.Replace('\\', '/'));
        string full = Path.GetFullPath(joined);
        if (RealPath(full) != RealPath(joined))
            return joined;
        return Path.IsPathRooted(joined) ? full : Path.GetRelativePath(".", full).Replace('\\', '/');
    }

    /// <summary>Reads a file that a model names.</summary>
    public byte[] ReadInside(string path, int limit)
    {
        string real = RealPath(path);
        if (roots.Exists(root => IsUnder(root, real)))
            return Read(path, limit);
        throw new ModelException(
            DiagnosticKind.OutsideRoot,
            $"'{path}' lies outside the root folder that this model may read",
            "move the file beside the model, or widen the root with --root DIR"
        );
    }

    public virtual byte[] Read(string path, int limit)
    {
        try
        {
            if (Directory.Exists(path))
                throw new ModelException(
                    DiagnosticKind.Unreadable,
                    $"'{path}' is a folder, not a file",
                    "name a file; a folder stands for the .rel files under it only in commands that take several"
                );
            // A pipe or a device has no length, and opening one could wait for ever.
            long length = new FileInfo(RealPath(path)).Length;
            if (length > limit)
                throw ModelException.PastLimit($"the size of '{path}' in bytes", limit, "split the file");
            if (length == 0)
                return [];
            // Excel keeps an open workbook locked against readers that will not share it.
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            return LfsPointer.In(bytes) is null
                ? bytes
                : throw new ModelException(
                    DiagnosticKind.Unreadable,
                    $"'{path}' is only a pointer to a file in Git LFS",
                    "fetch the file with 'git lfs pull'; in GitHub Actions, give the checkout 'lfs: true'"
                );
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw NotFound(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error is UnauthorizedAccessException ? "permission is denied" : error.Message;
            throw new ModelException(
                DiagnosticKind.Unreadable,
                $"cannot read '{path}': {cause}",
                "check the path and who may read the file"
            );
        }
    }

    public static SourceText Decode(string path, byte[] bytes)
    {
        if (UnicodeText.Decode(bytes) is { } text && !text.Contains('\0'))
            return new SourceText(path, text);
        var damaged = new SourceText(path, System.Text.Encoding.UTF8.GetString(bytes));
        int first = Math.Max(0, damaged.Text.IndexOfAny(['\uFFFD', '\0']));
        throw new ModelException(
            DiagnosticKind.NotUnicode,
            "this file is not Unicode text; it may be in an old Windows code page, or no text at all",
            "save it with the encoding UTF-8",
            new Location(damaged, first, first + 1)
        );
    }

    public static SourceText? Standard(string name)
    {
        using var stream = typeof(Workspace).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new SourceText(name, new StreamReader(stream).ReadToEnd()) { IsStandard = true };
    }

    public static IEnumerable<string> StandardNames() =>
        typeof(Workspace)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith("std/", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal);

    public SourceText ReadModel(string path) => Decode(path, Read(path, Limits.FileBytes));

    private static bool IsUnder(string folder, string path)
    {
        string prefix = Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        return path.StartsWith(prefix, StringComparison.Ordinal);
    }

    private static ModelException NotFound(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        var files = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", options) : [];
        var names = files.Take(MostFilesToCompare).Select(file => Path.GetFileName(file));
        return new ModelException(
            DiagnosticKind.Unreadable,
            $"there is no file '{path}'",
            Wording.NearMiss(Path.GetFileName(path), names)
                ?? "check the path; in a model, it is relative to the file that holds it"
        );
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }
}
