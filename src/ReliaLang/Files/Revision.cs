using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Files;

/// <summary>
/// A model's files as a git revision has them. The work tree is not touched, and no filter or hook is run.
/// </summary>
internal sealed class Revision : Workspace
{
    private readonly string tree;
    private readonly string commit;
    private readonly string name;
    private readonly string folder;
    private readonly string program;

    public Revision(string modelPath, string? extraRoot, string name)
        : base(modelPath, extraRoot)
    {
        this.name = name;
        folder = Path.GetDirectoryName(Path.GetFullPath(modelPath))!;
        if (name is "" or ['-', ..] || name.Any(char.IsControl))
            throw Refusal(
                $"'{Wording.Short(name)}' is not a git revision",
                "name a branch, a tag or a commit, such as main or HEAD~1"
            );
        tree = WorkTreeOf(RealPath(folder))
            ?? throw Refusal(
                $"'{modelPath}' is not in a git repository",
                "compare two files instead: relia diff OLD NEW"
            );
        program = FindGit() ?? throw NoGit();
        commit = FindCommit()
            ?? throw Refusal($"git knows no revision '{name}'", "check the name; in a shallow clone, fetch it first");
    }

    public bool Holds(string path) => Describe(path) is not null;

    public override byte[] Read(string path, int limit)
    {
        if (InTree(path) is null)
            return base.Read(path, limit);
        var (id, size) = Describe(path)
            ?? throw new ModelException(
                DiagnosticKind.Unreadable,
                $"the revision '{name}' has no file '{path}'",
                "commit the files that a model reads along with it"
            );
        if (size > limit)
            throw ModelException.PastLimit($"the size of '{path}' in bytes", limit, "split the file");
        byte[] bytes = Git(null, "cat-file", "blob", id);
        return !bytes.AsSpan().StartsWith("version https://git-lfs"u8)
            ? bytes
            : throw new ModelException(
                DiagnosticKind.Unreadable,
                $"the revision '{name}' keeps '{path}' in Git LFS, which is not read",
                "check that revision out with 'git worktree add', and compare the two files"
            );
    }

    private static ModelException Refusal(string message, string help) =>
        new(DiagnosticKind.BadRevision, message, help);

    private static ModelException NoGit() =>
        Refusal(
            "git is not installed, or is not on PATH",
            "install git, or compare two files instead: relia diff OLD NEW"
        );

    /// <summary>
    /// Given a bare name, .NET would try the current folder first, and so run a file from the change under review.
    /// </summary>
    private static string? FindGit() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(place => Path.Combine(place, OperatingSystem.IsWindows() ? "git.exe" : "git"))
            .FirstOrDefault(File.Exists);

    private string? FindCommit()
    {
        if (Query(name) is not [var id, "commit" or "tag", [>= '0' and <= '9', ..]])
            return null;
        return Query(id + "^{commit}") is [var peeled, "commit", _] ? peeled : null;
    }

    /// <summary>
    /// An object's id, type and size. Its name goes to git on standard input, where it cannot be taken for an option.
    /// </summary>
    private string[] Query(string objectName, params string[] options) =>
        Encoding.UTF8.GetString(Git(objectName, ["cat-file", "--batch-check", .. options])).Split(' ');

    /// <summary>The path from the top of the work tree; null if it lies outside.</summary>
    private string? InTree(string path)
    {
        string real = Path.Combine(RealPath(folder), Path.GetRelativePath(folder, path));
        string relative = Path.GetRelativePath(tree, real).Replace('\\', '/');
        bool isOutside = relative.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(relative);
        return isOutside ? null : relative;
    }

    private (string Id, long Size)? Describe(string path)
    {
        if (InTree(path) is not { } relative)
            return null;
        if (Query($"{commit}:{relative}", "--follow-symlinks") is not [var id, "blob", var size])
            return null;
        return long.TryParse(size, out long bytes) ? (id, bytes) : null;
    }

    private byte[] Git(string? input, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, ["-C", tree, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        try
        {
            using var git = Process.Start(start)!;
            var complaint = git.StandardError.ReadToEndAsync();
            try
            {
                git.StandardInput.Write(input is null ? "" : input + "\n");
                git.StandardInput.Close();
            }
            catch (IOException)
            {
                // It has ended already, and its own words say why.
            }
            using var output = new MemoryStream();
            git.StandardOutput.BaseStream.CopyTo(output);
            git.WaitForExit();
            return git.ExitCode == 0
                ? output.ToArray()
                : throw Refusal(
                    $"git cannot read the revision '{name}': {complaint.Result.Split('\n')[0]}",
                    "check that 'git log' works in this repository"
                );
        }
        catch (Win32Exception)
        {
            throw NoGit();
        }
    }
}
