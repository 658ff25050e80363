using System.Diagnostics;
using System.Runtime.InteropServices;

namespace ReliaLang.Benchmarks;

/// <summary>The Native AOT build of the checkout that the benchmarks were built from.</summary>
internal static class NativeBuild
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Publishes it to a folder and returns the command's path.</summary>
    public static string Publish(string folder)
    {
        string processor = RuntimeInformation.OSArchitecture.ToString().ToLowerInvariant();
        using var build = Process.Start(
            "dotnet",
            [
                "publish",
                Path.Combine(Root, "src", "ReliaLang.Cli"),
                "-c",
                "Release",
                "-r",
                $"{(OperatingSystem.IsMacOS() ? "osx" : "linux")}-{processor}",
                "-v",
                "quiet",
                "-o",
                folder,
            ]
        );
        build.WaitForExit();
        return build.ExitCode == 0
            ? Path.Combine(folder, "relia")
            : throw new InvalidOperationException("The native build failed.");
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "ReliaLang.sln"))
            ? folder
            : FindRoot(
                Path.GetDirectoryName(folder)
                    ?? throw new InvalidOperationException("Outside the checkout, give --relia PATH.")
            );
}
