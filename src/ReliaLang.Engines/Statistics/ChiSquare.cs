using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>The chi-square distribution, with both tails exact.</summary>
internal static class ChiSquare
{
    public static double Quantile(double probability, double freedom) =>
        new GammaDistribution(freedom / 2, 2).Quantile(probability);

    /// <summary>The value that is exceeded with a probability.</summary>
    public static double Critical(double significance, double freedom) =>
        new GammaDistribution(freedom / 2, 2).InverseCumulativeHazard(-Math.Log(significance));

    public static double Beyond(double statistic, double freedom) =>
        Math.Exp(-new GammaDistribution(freedom / 2, 2).CumulativeHazard(statistic));

    public static double Statistic(double[] observed, double[] expected) =>
        observed.Zip(expected, (seen, due) => seen == due ? 0 : (seen - due) * (seen - due) / due).Sum();

    /// <summary>
    /// Failures seen and due in bins. With every life complete, the bins are equally likely under the distribution.
    /// Otherwise what is due is the hazard that the units really went through, cut into equal parts.
    /// </summary>
    public static (double[] Observed, double[] Expected, bool IsComplete) Binned(
        Distribution distribution,
        Life[] lives,
        int bins
    )
    {
        bool isComplete = Array.TrueForAll(lives, life => life is { Failed: true, Entry: 0 });
        var spans = lives.Where(life => life.Count > 0).Select(life => HazardSpan.Of(life, distribution)).ToArray();

        // The failures that are due below a level of the cumulative hazard.
        double Due(double level)
        {
            if (isComplete)
                return Precise.OneMinusExp(level) * lives.Sum(life => life.Count);
            return spans.Sum(span => span.Life.Count * Math.Max(0, Math.Min(level, span.To) - span.From));
        }

        double total = Due(double.PositiveInfinity);
        if (!(total > 0 && double.IsFinite(total)))
            throw new RefusalException(RefusalKind.TimesImpossible);

        double LowerEdge(int bin)
        {
            if (isComplete)
                return Precise.MinusLogComplement((double)bin / bins);
            return Precise.FirstPassing(0, double.MaxValue, level => Due(level) >= total * bin / bins);
        }

        double[] edges = [.. Enumerable.Range(1, bins - 1).Select(LowerEdge)];
        var observed = new double[bins];
        foreach (var span in spans.Where(span => span.Life.Failed))
            observed[edges.Count(edge => edge < span.To)] += span.Life.Count;
        return (observed, [.. Enumerable.Repeat(total / bins, bins)], isComplete);
    }

    /// <summary>The cumulative hazard when a life came under observation, and when it ended.</summary>
    private readonly record struct HazardSpan(double From, double To, Life Life)
    {
        public static HazardSpan Of(Life life, Distribution distribution) =>
            new(distribution.CumulativeHazard(life.Entry), distribution.CumulativeHazard(life.Time), life);
    }
}
