using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Statistics;

/// <summary>
/// Crow's (1974, 1982) estimates and bounds for failures whose expected number by t is (t / scale) ^ shape.
/// </summary>
/// <param name="StoppedAtEvent">Whether observation ended because of the last failure.</param>
internal sealed record PowerLaw(double[] Times, double End, bool StoppedAtEvent)
{
    public double Shape { get; } = Times.Length / Times.Sum(time => Math.Log(End / time));

    public double Scale => End / Math.Pow(Count, 1 / Shape);

    /// <summary>The inverse of the rate of failures at the end.</summary>
    public double Mtbf => End / (Count * Shape);

    private int Count => Times.Length;

    /// <param name="tail">The probability that the truth lies beyond each bound.</param>
    public (double Lower, double Upper) ShapeBounds(double tail)
    {
        double freedom = 2.0 * (StoppedAtEvent ? Count - 1 : Count);
        return (
            Shape * ChiSquare.Quantile(tail, freedom) / (2 * Count),
            Shape * ChiSquare.Critical(tail, freedom) / (2 * Count)
        );
    }

    /// <summary>Both rest on the pivot n² × estimate / truth.</summary>
    public (double Lower, double Upper) MtbfBounds(double tail)
    {
        Func<double, bool> isHigh = StoppedAtEvent
            ? pivot => ProductTail(pivot, isUpper: true) <= tail
            : pivot => CountsUpTo(Count, pivot) <= tail;
        Func<double, bool> isAboveLow = StoppedAtEvent
            ? pivot => ProductTail(pivot, isUpper: false) >= tail
            : pivot => CountsUpTo(Count - 1, pivot) <= 1 - tail;
        double square = (double)Count * Count;
        double Bound(Func<double, bool> passes) =>
            Mtbf * square / Precise.FirstPassing(square * 1e-30, square * 1e4, passes);
        return (Bound(isHigh), Count == 1 ? double.PositiveInfinity : Bound(isAboveLow));
    }

    /// <summary>
    /// Given the pivot y, a watch of set length has j failures with a chance in proportion to y^j / ((j − 1)! j!).
    /// </summary>
    private static double CountsUpTo(int most, double pivot)
    {
        int mode = (int)Math.Max(1, Math.Sqrt(pivot));
        double below = mode <= most ? 1 : 0;
        double all = 1;
        foreach (int way in (int[])[-1, 1])
        {
            double weight = 1;
            for (int count = mode + way; count >= 1 && weight > 1e-30; count += way)
            {
                weight *= way > 0 ? pivot / (count * (count - 1.0)) : count * (count + 1.0) / pivot;
                below += count <= most ? weight : 0;
                all += weight;
            }
        }
        return below / all;
    }

    /// <summary>
    /// Stopped at failure n, the pivot is a product of gamma variables of shapes n and n − 1. The trapezoidal rule in
    /// the logarithm of the first converges geometrically.
    /// </summary>
    private double ProductTail(double pivot, bool isUpper)
    {
        var other = new GammaDistribution(Count - 1, 1);
        double step = 0.25 / Math.Sqrt(Count);
        double sum = 0;
        double all = 0;
        for (int place = -160; place <= 40; place++)
        {
            double offset = place * step;
            double weight = Math.Exp(Count * (offset - Math.Exp(offset) + 1));
            if (weight < 1e-20)
                continue;
            double level = other.CumulativeHazard(pivot / (Count * Math.Exp(offset)));
            sum += weight * (isUpper ? Math.Exp(-level) : Precise.OneMinusExp(level));
            all += weight;
        }
        return sum / all;
    }
}
