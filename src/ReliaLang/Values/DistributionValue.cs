using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Statistics;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>The argument that gave a distribution its dimension, for a message about the unit to point at.</summary>
internal sealed record DistributionOrigin(string Label, Location At);

internal class DistributionValue(Distribution distribution, Dimension dimension, DistributionOrigin? origin = null)
    : Value
{
    public Distribution Distribution { get; } = distribution;

    public Dimension Dimension { get; } = dimension;

    public DistributionOrigin? Origin { get; } = origin;

    /// <summary>Null unless it comes from a fit.</summary>
    public FitSource? Source { get; init; }

    public override string Kind => "a distribution";

    public override string ToString() => string.Join(" + ", Distribution.Terms.Select(Written));

    private static string Plain(double number) => Wording.Number(number);

    private string WithUnit(double number) => new Quantity(number, Dimension).ToString();

    private string Written(Distribution term) =>
        term switch
        {
            ExponentialDistribution each => $"exponential(rate: {new Quantity(each.Rate, Dimension.Inverse)})",
            WeibullDistribution each => $"weibull(shape: {Plain(each.Shape)}, scale: {WithUnit(each.Scale)})",
            LognormalDistribution each => $"lognormal(median: {WithUnit(each.Median)}, sigma: {Plain(each.Sigma)})",
            NormalDistribution each => $"normal(mean: {WithUnit(each.Center)}, sd: {WithUnit(each.Deviation)})",
            GammaDistribution each => $"gamma(shape: {Plain(each.Shape)}, scale: {WithUnit(each.Scale)})",
            UniformDistribution each => $"uniform(from: {WithUnit(each.From)}, to: {WithUnit(each.To)})",
            BetaDistribution each => $"beta(a: {Plain(each.A)}, b: {Plain(each.B)})",
            HistogramDistribution each => $"histogram(edges: [{string.Join(", ", each.Edges.Select(WithUnit))}], "
                + $"weights: [{string.Join(", ", each.Weights.Select(Plain))}])",
            TruncatedDistribution cut => $"truncated({new DistributionValue(cut.Whole, Dimension)}"
                + (double.IsFinite(cut.From) ? $", from: {WithUnit(cut.From)}" : "")
                + (double.IsFinite(cut.To) ? $", to: {WithUnit(cut.To)}" : "")
                + ")",
            PosteriorDistribution { Evidence: var seen } updated =>
                $"posterior({new DistributionValue(updated.Prior, Dimension)}, events: {Plain(seen.Events)}, "
                    + (
                        seen.IsOnDemand
                            ? $"demands: {Plain(seen.Exposure)})"
                            : $"time: {new Quantity(seen.Exposure, Dimension.Inverse)})"
                    ),
            FixedDistribution => $"fixed({WithUnit(term.Mean)})",
            _ => throw new InvalidOperationException($"No written form for {term.GetType().Name}."),
        };
}
