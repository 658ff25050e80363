using System.Diagnostics;
using ReliaLang.Cli;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

/// <summary>A real git repository, which the user's own git settings do not reach.</summary>
internal sealed class Repository : IDisposable
{
    public Repository() => Git("init", "--initial-branch=main");

    /// <summary>The words that start relia as a process of its own.</summary>
    public static string[] Launcher =>
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? Environment.ProcessPath!,
            typeof(App).Assembly.Location,
        ];

    public TempFolder Files { get; } = new();

    public string SearchPath { get; set; } = Environment.GetEnvironmentVariable("PATH")!;

    public string Git(params string[] arguments)
    {
        var outcome = Start(["git", .. arguments]);
        Assert.True(outcome.Status == 0, $"{outcome}");
        return outcome.Output;
    }

    public void Commit()
    {
        Git("add", ".");
        Git("commit", "--message=Change");
    }

    public void Script(string name, string text)
    {
        string path = Files.Write(name, text);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    public Outcome Start(params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = Files.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            string name in start
                .Environment.Keys.Where(name => name.StartsWith("GIT_", StringComparison.Ordinal))
                .ToList()
        )
            start.Environment.Remove(name);
        (start.Environment["PATH"], start.Environment["GIT_CONFIG_GLOBAL"], start.Environment["GIT_CONFIG_NOSYSTEM"]) =
            (SearchPath, Files.PathOf("none"), "1");
        foreach (string role in (string[])["AUTHOR", "COMMITTER"])
            (start.Environment[$"GIT_{role}_NAME"], start.Environment[$"GIT_{role}_EMAIL"]) = (
                "Test",
                "test@example.com"
            );
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Outcome(process.ExitCode, output, errors.Result);
    }

    public void Dispose()
    {
        // Git's objects are read-only, and Windows will not delete such files.
        foreach (string file in Directory.GetFiles(Files.Root, "*", SearchOption.AllDirectories))
            File.SetAttributes(file, FileAttributes.Normal);
        Files.Dispose();
    }
}
