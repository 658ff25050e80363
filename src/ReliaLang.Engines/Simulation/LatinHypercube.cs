using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>One axis of a Latin hypercube: each sample falls in a stratum of its own, found without a table of them.</summary>
internal readonly struct LatinHypercube
{
    private readonly ulong key,
        samples,
        mask;
    private readonly int half;

    /// <param name="name">Of the axis, so that its draws do not depend on which other axes there are.</param>
    public LatinHypercube(long seed, string name, long samples)
    {
        key = name.Aggregate(RandomStream.Mix((ulong)seed + 1), (hash, letter) => RandomStream.Mix(hash + letter));
        (this.samples, half) = ((ulong)samples, BitOperations.Log2((ulong)samples) / 2 + 1);
        mask = (1UL << half) - 1;
    }

    /// <summary>A probability above 0 and below 1.</summary>
    public double At(long sample)
    {
        // A Feistel network permutes a power of two; walking on until it lands in range permutes the samples.
        ulong stratum = (ulong)sample;
        do
        {
            var (left, right) = (stratum >> half, stratum & mask);
            for (ulong round = 1; round <= 4; round++)
                (left, right) = (right, left ^ (RandomStream.Mix(key + round * 0x9E3779B97F4A7C15 + right) & mask));
            stratum = left << half | right;
        } while (stratum >= samples);
        return (stratum + ((RandomStream.Mix(~key + (ulong)sample) >> 40) + 0.5) / (1 << 24)) / samples;
    }
}
