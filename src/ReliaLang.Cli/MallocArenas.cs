using System.Runtime.InteropServices;

namespace ReliaLang.Cli;

/// <summary>
/// The GNU C library reserves 64 MB of addresses for each thread that calls malloc. Under <c>ulimit -v</c>, a dozen
/// threads would leave no room for another stack. Our data are on the managed heap, so the threads can share one arena.
/// </summary>
internal static partial class MallocArenas
{
    /// <summary>M_ARENA_MAX in mallopt(3).</summary>
    private const int MostArenas = -8;

    public static void ShareOne()
    {
        if (!OperatingSystem.IsLinux())
            return;
        try
        {
            _ = SetOption(MostArenas, 1);
        }
        catch (Exception missing) when (missing is EntryPointNotFoundException or DllNotFoundException)
        {
            // Other C libraries have neither the option nor the arenas.
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);
}
