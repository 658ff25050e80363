using System.Collections;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ReliaLang.Benchmarks;

/// <summary>
/// Runs a program through libc, because <see cref="Process"/> loses a child's peak memory when it ends.
/// </summary>
internal static partial class ChildProcess
{
    private const int Interrupted = 4;

    /// <summary>Runs it in a folder. It must end with status 0.</summary>
    public static Measurement Run(string folder, string program, string[] arguments)
    {
        string?[] command =
        [
            "sh",
            "-c",
            "cd \"$0\" && exec \"$@\" >.output 2>.errors",
            folder,
            program,
            .. arguments,
            null,
        ];
        string?[] environment =
        [
            .. Environment
                .GetEnvironmentVariables()
                .Cast<DictionaryEntry>()
                .Select(entry => $"{entry.Key}={entry.Value}"),
            null,
        ];
        var clock = Stopwatch.StartNew();
        if (Spawn(out int child, "/bin/sh", 0, 0, command, environment) != 0)
            throw new InvalidOperationException($"Cannot start {program}.");

        // struct rusage: two times as seconds and microseconds, and then the peak memory.
        var usage = new long[18];
        int status;
        while (Wait(child, out status, 0, usage) < 0)
        {
            if (Marshal.GetLastPInvokeError() != Interrupted)
                throw new InvalidOperationException($"Cannot wait for {program}.");
        }
        double seconds = clock.Elapsed.TotalSeconds;
        string output = File.ReadAllText(Path.Combine(folder, ".output"));
        if (status != 0)
        {
            string errors = File.ReadAllText(Path.Combine(folder, ".errors"));
            throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed:\n{errors}{output}");
        }
        return new Measurement(
            seconds,
            usage[0] + usage[2] + ((int)usage[1] + (int)usage[3]) / 1e6,
            usage[4] * (OperatingSystem.IsMacOS() ? 1 : 1024) / 1e6,
            output
        );
    }

    [LibraryImport("libc", EntryPoint = "posix_spawn", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Spawn(
        out int child,
        string path,
        nint actions,
        nint attributes,
        string?[] arguments,
        string?[] environment
    );

    [LibraryImport("libc", EntryPoint = "wait4", SetLastError = true)]
    private static partial int Wait(int child, out int status, int options, [Out] long[] usage);
}
