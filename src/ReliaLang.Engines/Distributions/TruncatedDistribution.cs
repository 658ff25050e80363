using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>
/// A distribution cut off at two values, and scaled up to a total of 1. Some of it must lie between them.
/// </summary>
internal sealed record TruncatedDistribution(Distribution Whole, double From, double To) : Distribution
{
    public override double Least => Math.Max(From, Whole.Least);

    public override double Greatest => Math.Min(To, Whole.Greatest);

    public override IEnumerable<double> Jumps =>
        Whole.Jumps.Where(jump => jump > Least && jump < Greatest).Prepend(Least);

    /// <summary>The mean of the quantiles, measured from the median so that both halves are of one sign.</summary>
    public override double Mean
    {
        get
        {
            double median = InverseCumulativeHazard(Math.Log(2));
            var edges = Quadrature.Graded(1e-12, 0.5);
            double above = Quadrature.Integrate(
                tail => Math.Max(0, InverseCumulativeHazard(-Math.Log(tail)) - median),
                edges
            );
            double below = Quadrature.Integrate(tail => Math.Max(0, median - Quantile(tail)), edges, above);
            return median + above - below;
        }
    }

    /// <summary>The share of the whole that is kept, of what reaches <see cref="From"/>.</summary>
    public double Kept => Precise.OneMinusExp(AtTo - AtFrom);

    private double AtFrom { get; } = From <= Whole.Least ? 0 : Whole.CumulativeHazard(From);

    private double AtTo { get; } = To >= Whole.Greatest ? double.PositiveInfinity : Whole.CumulativeHazard(To);

    public override double CumulativeHazard(double x)
    {
        if (x <= Least)
            return 0;
        if (x >= Greatest)
            return double.PositiveInfinity;

        double level = Whole.CumulativeHazard(x);
        double below = Precise.OneMinusExp(level - AtFrom) / Kept;
        return below < 0.5
            ? Precise.MinusLogComplement(below)
            : level - AtFrom - Math.Log(Precise.OneMinusExp(AtTo - level) / Kept);
    }

    public override double Hazard(double x)
    {
        if (x >= Greatest)
            return double.PositiveInfinity;
        return x < Least ? 0 : Whole.Hazard(x) / Precise.OneMinusExp(AtTo - Whole.CumulativeHazard(x));
    }

    public override double InverseCumulativeHazard(double level)
    {
        double below = Kept * Precise.OneMinusExp(level);
        double since =
            below < 0.5
                ? Precise.MinusLogComplement(below)
                : -Math.Log(Math.Exp(AtFrom - AtTo) + Kept * Math.Exp(-level));
        return Math.Clamp(Whole.InverseCumulativeHazard(AtFrom + since), Least, Greatest);
    }
}
