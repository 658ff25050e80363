using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ReliaLang.Diagnostics;

namespace ReliaLang.Files;

/// <summary>Runs git's commands that only read, so that no filter or hook is run.</summary>
/// <param name="revision">What messages call the revision that is being read.</param>
internal sealed class Git(string tree, string revision)
{
    private readonly string program = Find() ?? throw NotInstalled();

    public string Tree => tree;

    public static ModelException Refusal(string message, string help) => new(DiagnosticKind.BadRevision, message, help);

    /// <summary>The commit that a name stands for; null if the repository does not have it.</summary>
    public string? FindCommit(string name)
    {
        if (Query(name) is not [var id, "commit" or "tag", [>= '0' and <= '9', ..]])
            return null;
        return Query(id + "^{commit}") is [var peeled, "commit", _] ? peeled : null;
    }

    /// <summary>
    /// An object's id, type and size. Its name goes to git on standard input, where it cannot be taken for an option.
    /// </summary>
    public string[] Query(string objectName, params string[] options) =>
        Encoding.UTF8.GetString(Run(objectName, ["cat-file", "--batch-check", .. options])).TrimEnd().Split(' ');

    public string Text(params string[] arguments) => Encoding.UTF8.GetString(Run(null, arguments)).TrimEnd('\n');

    public byte[] Run(string? input, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, ["-C", tree, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        // A hook sets these for its own repository, which would then be read in place of a submodule.
        if (File.Exists(Path.Combine(tree, ".git")))
        {
            start.Environment.Remove("GIT_DIR");
            start.Environment.Remove("GIT_WORK_TREE");
        }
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
                    $"git cannot read the revision '{revision}': {complaint.Result.Split('\n')[0]}",
                    "check that 'git log' works in this repository"
                );
        }
        catch (Win32Exception)
        {
            throw NotInstalled();
        }
    }

    private static ModelException NotInstalled() =>
        Refusal(
            "git is not installed, or is not on PATH",
            "install git, or compare two files instead: relia diff OLD NEW"
        );

    /// <summary>
    /// Given a bare name, .NET would try the current folder first, and so run a file from the change under review.
    /// </summary>
    private static string? Find() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Where(Path.IsPathFullyQualified)
            .Select(place => Path.Combine(place, OperatingSystem.IsWindows() ? "git.exe" : "git"))
            .FirstOrDefault(File.Exists);
}
