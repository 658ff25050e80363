using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>Uniform within each bin. The weights sum to 1, and there is one more edge than there are bins.</summary>
internal sealed record HistogramDistribution(double[] Edges, double[] Weights) : Distribution
{
    public override double Mean => Weights.Select((weight, bin) => weight * (Edges[bin] + Edges[bin + 1]) / 2).Sum();

    public override double Least => Edges[0];

    public override double Greatest => Edges[^1];

    public override double CumulativeHazard(double x)
    {
        double beyond = Beyond(x);
        return beyond < 0.5 ? -Math.Log(beyond) : Precise.MinusLogComplement(Below(x));
    }

    public override double Hazard(double x)
    {
        if (x >= Greatest)
            return double.PositiveInfinity;
        int bin = Array.FindLastIndex(Edges, edge => edge <= x);
        if (bin < 0)
            return 0;
        double density = Weights[bin] / (Edges[bin + 1] - Edges[bin]);
        return density / Beyond(x);
    }

    public override double InverseCumulativeHazard(double level) => Quantile(Precise.OneMinusExp(level));

    public override double Quantile(double probability)
    {
        double left = probability;
        for (int bin = 0; bin < Weights.Length; bin++)
        {
            if (Weights[bin] > 0 && left <= Weights[bin])
                return Edges[bin] + (Edges[bin + 1] - Edges[bin]) * left / Weights[bin];
            left -= Weights[bin];
        }
        return Greatest;
    }

    public override IEnumerable<double> Jumps => Edges[..^1];

    protected override IEnumerable<Landmark> OwnLandmarks() => Edges.Select(edge => new Landmark(edge, Slack: 0));

    private double ShareBelow(double x, int bin) => Math.Clamp((x - Edges[bin]) / (Edges[bin + 1] - Edges[bin]), 0, 1);

    private double Below(double x) => Weights.Select((weight, bin) => weight * ShareBelow(x, bin)).Sum();

    private double Beyond(double x) => Weights.Select((weight, bin) => weight * (1 - ShareBelow(x, bin))).Sum();
}
