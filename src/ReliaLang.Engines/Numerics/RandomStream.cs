using System.Numerics;

namespace ReliaLang.Engines.Numerics;

/// <summary>
/// xoshiro256++, seeded by SplitMix64 from a seed and the number of a stream. It is written out here because
/// snapshots need the same numbers in every version of .NET, and a stream for each sample needs to cost nothing.
/// </summary>
internal struct RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private const ulong StreamSpacing = 0xD1342543DE82EF95;

    private ulong a;
    private ulong b;
    private ulong c;
    private ulong d;

    public RandomStream(long seed, long stream)
    {
        ulong state = Mix((ulong)seed + GoldenGamma) + (ulong)stream * StreamSpacing;
        a = NextSplitMix(ref state);
        b = NextSplitMix(ref state);
        c = NextSplitMix(ref state);
        d = NextSplitMix(ref state);
    }

    public static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    /// <summary>Uniform, and never 0 or 1.</summary>
    public double Next()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a;
        ulong shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return ((long)(result >> 12) + 0.5) * (1.0 / (1L << 52));
    }

    private static ulong NextSplitMix(ref ulong state)
    {
        state += GoldenGamma;
        return Mix(state);
    }
}
