using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// One axis of a Latin hypercube: each sample falls in a stratum of its own, found without a table of them.
/// </summary>
internal readonly struct LatinHypercube
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const int Rounds = 4;
    private const int JitterBits = 24;

    private readonly ulong key;
    private readonly ulong samples;
    private readonly int halfBits;

    /// <param name="name">Of the axis, so that its draws do not depend on which other axes there are.</param>
    public LatinHypercube(long seed, string name, long samples)
    {
        key = RandomStream.Mix((ulong)seed + 1);
        foreach (char letter in name)
            key = RandomStream.Mix(key + letter);
        this.samples = (ulong)samples;
        halfBits = BitOperations.Log2((ulong)samples) / 2 + 1;
    }

    /// <summary>A probability above 0 and below 1.</summary>
    public double At(long sample)
    {
        // Walking on until the permutation lands in range permutes the samples.
        ulong stratum = Permute((ulong)sample);
        while (stratum >= samples)
            stratum = Permute(stratum);

        ulong jitter = RandomStream.Mix(~key + (ulong)sample) >> (64 - JitterBits);
        return (stratum + (jitter + 0.5) / (1 << JitterBits)) / samples;
    }

    /// <summary>A Feistel network, which permutes the numbers below a power of two.</summary>
    private ulong Permute(ulong number)
    {
        ulong mask = (1UL << halfBits) - 1;
        ulong left = number >> halfBits;
        ulong right = number & mask;
        for (ulong round = 1; round <= Rounds; round++)
        {
            ulong mixed = left ^ (RandomStream.Mix(key + round * GoldenRatio + right) & mask);
            left = right;
            right = mixed;
        }
        return left << halfBits | right;
    }
}
