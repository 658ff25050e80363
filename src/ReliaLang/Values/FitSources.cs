using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;

namespace ReliaLang.Values;

/// <summary>How sure some bounds are to be.</summary>
/// <param name="Sides">With 1, each bound alone has the confidence; with 2, both together.</param>
internal readonly record struct ConfidenceLevel(double Level, int Sides)
{
    /// <summary>The probability that the truth lies beyond one bound.</summary>
    public double Tail => (1 - Level) / Sides;

    /// <summary>The normal quantile of the upper bound.</summary>
    public double Score => -StandardNormal.Quantile(Tail);

    public override string ToString() =>
        $"{Text.Wording.Number(100 * Level)} % {(Sides == 1 ? "one-sided" : "two-sided")}";
}

/// <summary>Where a fitted distribution comes from.</summary>
/// <param name="Stress">Null unless it is of an accelerated test.</param>
internal sealed record FitSource(Fit Fit, ConfidenceLevel Confidence, TestStresses? Stress);

/// <param name="Use">The stress of use.</param>
/// <param name="OfLives">That of each life.</param>
internal sealed record TestStresses(Quantity Use, double[] OfLives);

/// <summary>What a table of <c>kaplan_meier</c> rests on.</summary>
internal sealed record SurvivalData(Life[] Lives, ConfidenceLevel Confidence, Dimension Dimension) : Background;

/// <summary>What a fit of the power law rests on.</summary>
internal sealed record GrowthData(PowerLaw Law, ConfidenceLevel Confidence, Dimension Dimension) : Background;
