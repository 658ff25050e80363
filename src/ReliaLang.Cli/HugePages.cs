using System.Runtime.InteropServices;

namespace ReliaLang.Cli;

/// <summary>
/// Asks Linux to back the heap with 2 MB pages. The first touch of 4 kB pages takes half of a small run,
/// and a large decision diagram spends much of its time on translating their addresses.
/// </summary>
internal static partial class HugePages
{
    private const long Page = 2 << 20,
        Opened = 128 << 20;
    private const int ReadAndWrite = 3,
        UseHugePages = 14,
        IncludeInDumps = 17,
        JoinSmallPages = 25;

    /// <summary>Must come first, while the heap is at the start of the range reserved for it. It is only advice, so failures are ignored.</summary>
    public static void Request()
    {
        if (
            !OperatingSystem.IsLinux()
            || GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange")
                is not (long reserved and >= 16 * Opened)
        )
            return;
        var young = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
        nint start = (nint)(young.AddrOfPinnedObject() & -Page);
        young.Free();
        if (Advise(start, (nint)(reserved / 2), UseHugePages) != 0)
            return;
        // The collector opens its range 64 kB at a time, and a huge page needs all its 2 MB open at the first touch.
        _ = Protect(start, (nint)Opened, ReadAndWrite);
        _ = Advise(start, (nint)Opened, IncludeInDumps);
        _ = Advise(start, (nint)Page, JoinSmallPages);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint start, nint length, int protection);
}
