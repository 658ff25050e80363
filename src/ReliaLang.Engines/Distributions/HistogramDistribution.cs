using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>Uniform within each bin. The weights sum to 1, and there is one more edge than there are bins.</summary>
internal sealed record HistogramDistribution(double[] Edges, double[] Weights) : Distribution
{
    public override double Mean => Weights.Select((weight, bin) => weight * (Edges[bin] + Edges[bin + 1]) / 2).Sum();

    public override double Least => Edges[0];

    public override double Greatest => Edges[^1];

    public override double CumulativeHazard(double x) =>
        Beyond(x) < 0.5
            ? -Math.Log(Beyond(x))
            : Precise.MinusLogComplement(Weights.Select((weight, bin) => weight * ShareBelow(x, bin)).Sum());

    public override double Hazard(double x) =>
        x >= Greatest ? double.PositiveInfinity
        : Array.FindLastIndex(Edges, edge => edge <= x) is >= 0 and var bin
            ? Weights[bin] / (Edges[bin + 1] - Edges[bin]) / Beyond(x)
        : 0;

    public override double InverseCumulativeHazard(double level) => Quantile(Precise.OneMinusExp(level));

    public override double Quantile(double probability)
    {
        for (int bin = 0; bin < Weights.Length; probability -= Weights[bin++])
        {
            if (Weights[bin] > 0 && probability <= Weights[bin])
                return Edges[bin] + (Edges[bin + 1] - Edges[bin]) * probability / Weights[bin];
        }
        return Greatest;
    }

    public override IEnumerable<double> Jumps => Edges[..^1];

    protected override IEnumerable<Landmark> OwnLandmarks() => Edges.Select(edge => new Landmark(edge, Slack: 0));

    private double ShareBelow(double x, int bin) => Math.Clamp((x - Edges[bin]) / (Edges[bin + 1] - Edges[bin]), 0, 1);

    private double Beyond(double x) => Weights.Select((weight, bin) => weight * (1 - ShareBelow(x, bin))).Sum();
}
