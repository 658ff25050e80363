using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// Where a few samples make up much of a mean, more of it may lie beyond the greatest, and their spread does not show
/// that. This carries the tail on as a lognormal one, as products of uncertain data have.
/// </summary>
internal static class TailMean
{
    private const int FewestSamples = 20;

    /// <summary>With more samples than this in effect behind the variance, the usual interval holds.</summary>
    private const int FewestBehindVariance = 20;

    /// <summary>
    /// How far the mean may lie from that of the samples, beyond what their spread shows; 0 unless a tail is heavy.
    /// Each tail is measured from the other end, so that 1 − x and x + c fare as x does.
    /// </summary>
    /// <param name="sorted">Rising.</param>
    /// <returns>Also whether that is over half of the mean's own distance from that end.</returns>
    public static (double Excess, bool IsLarge) Of(double[] sorted)
    {
        double[] upward = Array.ConvertAll(sorted, value => value - sorted[0]);
        double[] downward = [.. sorted.Reverse().Select(value => sorted[^1] - value)];
        var (excess, distances) = new[] { upward, downward }
            .Select(side => (Excess(side), side))
            .MaxBy(each => each.Item1);
        return (excess, excess > distances.Average() / 2);
    }

    private static double Excess(double[] sorted)
    {
        int count = sorted.Length;
        int inTail = (int)Math.Min(count / 4.0, Math.Max(count / 20.0, 3 * Math.Sqrt(count)));
        if (count < FewestSamples || !(sorted[^inTail] > 0) || !double.IsFinite(sorted[^1]) || !IsHeavy(sorted))
            return 0;

        double[] logs = Array.ConvertAll(sorted[^inTail..], Math.Log);
        double[] scores =
        [
            .. Enumerable.Range(0, inTail).Select(rank => -StandardNormal.Quantile((inTail - rank - 0.5) / count)),
        ];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(scores, logs);

        // The slope is taken at the top of its own 95 % interval, turning about the start of the tail.
        double steepest = slope * (1 + 2 / Math.Sqrt(inTail));
        double start = -StandardNormal.Quantile((double)inTail / count);
        double level = intercept + (slope - steepest) * start;
        double tail = Math.Exp(Math.Min(700, level + steepest * steepest / 2)) * StandardNormal.Cdf(steepest - start);
        return Math.Max(0, tail - sorted[^inTail..].Sum() / count);
    }

    private static bool IsHeavy(double[] sorted)
    {
        double mean = sorted.Average();
        double greatest = sorted[^1] - mean;
        if (!(greatest > 0) || greatest < mean - sorted[0])
            return false;
        double[] squares = Array.ConvertAll(sorted, value => Math.Pow((value - mean) / greatest, 2));
        double behindVariance = Math.Pow(squares.Sum(), 2) / squares.Sum(square => square * square);
        return behindVariance < Math.Min(FewestBehindVariance, sorted.Length / 8.0);
    }
}
