namespace ReliaLang.Engines.Scoring;

/// <summary>
/// A level's range. Its lower edge is included, and only counts where the levels before it have not taken the value.
/// </summary>
internal readonly record struct Band(double From, double To, bool IncludesTo);

/// <summary>Finds the level of a value. A value within a relative 1e-12 of an edge is on it.</summary>
internal sealed class BandScale(Band[] bands)
{
    private readonly double[] least = [.. bands.Select(band => Nudged(band.From, -1))];
    private readonly double[] greatest =
    [
        .. bands.Select(band => band.IncludesTo ? Nudged(band.To, 1) : Math.BitDecrement(Nudged(band.To, -1))),
    ];

    public Band[] Bands { get; } = bands;

    /// <summary>The position of the level, from 0; or −1 off the scale.</summary>
    public int Find(double value)
    {
        int level = 0;
        // Counting has no branch to mispredict, which matters for ten million random values.
        foreach (double edge in greatest)
            level += value > edge ? 1 : 0;
        return level < least.Length && value >= least[level] ? level : -1;
    }

    public bool Holds(int level, double value)
    {
        if (!(value <= greatest[level]))
            return false;
        if (double.IsFinite(Bands[level].From))
            return value >= least[level];
        // A level with no lower edge starts where the one before it ends.
        return level == 0 || value > greatest[level - 1];
    }

    private static double Nudged(double edge, int sign) =>
        double.IsFinite(edge) ? edge + sign * 1e-12 * Math.Abs(edge) : edge;
}
