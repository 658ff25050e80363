using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Statistics;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>
/// The mean and percentiles of some samples. The intervals are those of independent ones, which a hypercube betters.
/// </summary>
/// <param name="results">They are sorted in place.</param>
/// <param name="innerError">The mean error of one result, if those were themselves simulated.</param>
internal sealed class SampleSummary(double[] results, Dimension dimension, double innerError)
{
    private const double NinetyFive = 1.96;

    private static readonly string[] Names = ["mean", "p5", "median", "p95"];

    /// <summary>Whether much of the mean may lie beyond the samples, once the record has been made.</summary>
    public bool IsHeavyTailed { get; private set; }

    public static RecordValue Pending(Dimension dimension) =>
        RecordValue.Of(Names, [.. Names.Select(_ => Quantity.Pending(dimension))]);

    public RecordValue ToRecord()
    {
        var (value, error) = Mean();
        Array.Sort(results);
        var (hidden, isLarge) = TailMean.Of(results);
        IsHeavyTailed = isLarge && hidden > error;
        var mean = Figure(value, error + hidden);
        return RecordValue.Of(Names, [mean, Percentile(0.05), Percentile(0.5), Percentile(0.95)]);
    }

    private (double Value, double Error) Mean()
    {
        double mean = ListFunctions.Sum(results) / results.Length;
        if (double.IsNaN(mean))
            throw new ModelException(
                DiagnosticKind.Undefined,
                "the samples have no mean, because some are infinite either way",
                "narrow the distributions of the params"
            );

        double deviation = Math.Sqrt(results.Sum(result => (result - mean) * (result - mean)) / (results.Length - 1));
        return (mean, double.IsFinite(deviation) ? NinetyFive * deviation / Math.Sqrt(results.Length) : 0);
    }

    private Quantity Percentile(double share)
    {
        double reach = NinetyFive * Math.Sqrt(share * (1 - share) / results.Length);
        double width = Quantile(share + reach) - Quantile(share - reach);
        return Figure(Quantile(share), double.IsNaN(width) ? 0 : width / 2);
    }

    private double Quantile(double share)
    {
        double place = Math.Clamp(share * results.Length - 0.5, 0, results.Length - 1);
        double below = results[(int)place];
        double above = results[(int)Math.Ceiling(place)];
        return below == above ? below : below + (above - below) * (place - (int)place);
    }

    private Quantity Figure(double value, double error) =>
        Quantity.Of(value, dimension, error + innerError, IntervalKind.Confidence);
}
