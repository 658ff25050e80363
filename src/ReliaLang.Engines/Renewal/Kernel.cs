using MathNet.Numerics.Integration;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Renewal;

/// <summary>
/// A distribution of times, cut into pieces on each of which a short rule integrates against its density.
/// </summary>
internal sealed class Kernel
{
    private const int MostPieces = 400;
    private const double MostHazard = 45;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Nodes = Rule.Abscissas;
    private static readonly double[] Weights = Rule.Weights;

    private readonly Distribution distribution;
    private readonly double negligible;
    private readonly double beforeZero;
    private readonly List<double> edges = [];

    /// <summary>The probability before the first edge, which is taken to lie on it.</summary>
    private readonly double firstMass;

    private Kernel(Distribution distribution, double negligible)
    {
        this.negligible = negligible;
        this.distribution = distribution;
        beforeZero = distribution.Least < 0 ? distribution.CumulativeHazard(0) : 0;
        bool startsSmoothly = distribution is ExponentialDistribution or NormalDistribution or UniformDistribution;
        edges.Add(startsSmoothly ? Math.Max(0, distribution.Least) : TimeAt(negligible));
        firstMass = Failed(edges[0]);
    }

    /// <summary>The times at which the distribution or its density jumps.</summary>
    public IEnumerable<double> Jumps =>
        distribution.Jumps.Append(distribution.Greatest).Where(time => time > 0 && double.IsFinite(time)).Distinct();

    /// <summary>Null if its density is too rough.</summary>
    /// <param name="negligible">A probability that may be misplaced.</param>
    public static Kernel? Of(Distribution distribution, double negligible)
    {
        var kernel = new Kernel(distribution, negligible);
        double end = Math.Min(distribution.Greatest, kernel.TimeAt(MostHazard));
        var landmarks = distribution.Landmarks().Select(landmark => landmark.Time).Concat(kernel.Jumps);
        var cuts = landmarks.Where(time => time < end).Append(end).Order();
        return double.IsFinite(end) && end > 0 && cuts.All(kernel.ExtendTo) ? kernel : null;
    }

    /// <summary>The time by which the cumulative hazard from 0 reaches a level.</summary>
    public double TimeAt(double hazard) => Math.Max(0, distribution.InverseCumulativeHazard(beforeZero + hazard));

    public double Surviving(double time) => Math.Exp(-distribution.HazardSinceZero(time));

    public double Failed(double time) => Precise.OneMinusExp(distribution.HazardSinceZero(time));

    public double Density(double time) => distribution.Hazard(time) * Surviving(time);

    /// <summary>
    /// Lists points and weights that integrate over the times after one, up to and including another.
    /// </summary>
    public void Integrate(double from, double to, List<(double Time, double Weight)> points)
    {
        points.Clear();
        if (firstMass > 0 && edges[0] > from && edges[0] <= to)
            points.Add((edges[0], firstMass));
        int found = edges.BinarySearch(from);
        for (
            int piece = Math.Max(0, found < 0 ? ~found - 1 : found);
            piece + 1 < edges.Count && edges[piece] < to;
            piece++
        )
            AddPoints(Math.Max(from, edges[piece]), Math.Min(to, edges[piece + 1]), points);
    }

    private void AddPoints(double from, double to, List<(double, double)> points)
    {
        for (int node = 0; node < Nodes.Length; node++)
        {
            double time = from + (to - from) * Nodes[node];
            points.Add((time, (to - from) * Weights[node] * Density(time)));
        }
    }

    /// <summary>Adds pieces as long as the rule still gives their probability.</summary>
    private bool ExtendTo(double end)
    {
        var points = new List<(double Time, double Weight)>();
        while (edges[^1] < end && edges.Count < MostPieces)
        {
            double from = edges[^1];
            double to = from > 0 ? Math.Min(end, 4 * from) : end;
            for (; to > from; to = from + (to - from) / 2)
            {
                points.Clear();
                AddPoints(from, to, points);
                double mass = Failed(from) < 0.5 ? Failed(to) - Failed(from) : Surviving(from) - Surviving(to);
                if (
                    Math.Abs(points.Sum(point => point.Weight) - mass)
                    <= 1e-12 * mass + Math.Max(negligible / 50, 1e-15 * Math.Min(Failed(to), 0.2))
                )
                    break;
                if (to - from < 1e-12 * to)
                    return false;
            }
            edges.Add(to);
        }
        return edges[^1] >= end;
    }
}
