using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>The chi-square law, with both tails exact.</summary>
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
    /// Failures seen and due in bins. With every life complete, the bins are equally likely under the law.
    /// Otherwise what is due is the hazard that the units really went through, cut into equal parts.
    /// </summary>
    public static (double[] Observed, double[] Expected, bool IsComplete) Binned(
        Distribution law,
        Life[] lives,
        int bins
    )
    {
        bool isComplete = Array.TrueForAll(lives, life => life is { Failed: true, Entry: 0 });
        (double From, double To, Life Life)[] spans =
        [
            .. lives
                .Where(life => life.Count > 0)
                .Select(life => (law.CumulativeHazard(life.Entry), law.CumulativeHazard(life.Time), life)),
        ];
        double Due(double level) =>
            isComplete
                ? Precise.OneMinusExp(level) * lives.Sum(life => life.Count)
                : spans.Sum(span => span.Life.Count * Math.Max(0, Math.Min(level, span.To) - span.From));
        double total = Due(double.PositiveInfinity);
        if (!(total > 0 && double.IsFinite(total)))
            throw new RefusalException(RefusalKind.TimesImpossible);
        double[] edges =
        [
            .. Enumerable
                .Range(1, bins - 1)
                .Select(bin =>
                    isComplete
                        ? Precise.MinusLogComplement((double)bin / bins)
                        : Precise.FirstPassing(0, double.MaxValue, level => Due(level) >= total * bin / bins)
                ),
        ];
        var observed = new double[bins];
        foreach (var span in spans.Where(span => span.Life.Failed))
            observed[edges.Count(edge => edge < span.To)] += span.Life.Count;
        return (observed, [.. Enumerable.Repeat(total / bins, bins)], isComplete);
    }
}
