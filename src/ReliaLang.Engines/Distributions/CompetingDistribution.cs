using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>Whichever of two independent times comes first.</summary>
internal sealed record CompetingDistribution(Distribution First, Distribution Second) : Distribution
{
    private const int ShallowDepth = 32;

    /// <summary>Cumulative hazards between which the survival function is smooth enough to integrate.</summary>
    private static readonly double[] Levels = [1e-30, 1e-12, 1e-6, 1e-3, 0.1, 0.7, 3, 10, 30, NoSurvivors];

    /// <summary>A sum of many distributions nests as deep as it is long.</summary>
    private readonly int depth = 1 + Math.Max(DepthOf(First), DepthOf(Second));
    private readonly int hash = HashCode.Combine(First, Second);

    public override double Mean => Least >= 0 ? MeanLife() : MeanOverQuantiles();

    public override double Least { get; } = Math.Min(First.Least, Second.Least);

    public override double Greatest { get; } = Math.Min(First.Greatest, Second.Greatest);

    public override IEnumerable<Distribution> Terms
    {
        get
        {
            var pending = new Stack<Distribution>([this]);
            while (pending.TryPop(out var next))
            {
                if (next is CompetingDistribution pair)
                {
                    pending.Push(pair.Second);
                    pending.Push(pair.First);
                }
                else
                {
                    yield return next;
                }
            }
        }
    }

    private bool NeedsFreshStack => depth > ShallowDepth && StackGuard.IsLow;

    public override double CumulativeHazard(double x) =>
        NeedsFreshStack ? OnFreshStack(CumulativeHazard, x) : First.CumulativeHazard(x) + Second.CumulativeHazard(x);

    public override double HazardSinceZero(double x) =>
        NeedsFreshStack ? OnFreshStack(HazardSinceZero, x) : First.HazardSinceZero(x) + Second.HazardSinceZero(x);

    public override double Hazard(double x) =>
        NeedsFreshStack ? OnFreshStack(Hazard, x) : First.Hazard(x) + Second.Hazard(x);

    public bool Equals(CompetingDistribution? other)
    {
        if (ReferenceEquals(this, other))
            return true;
        if (other is null)
            return false;
        if (NeedsFreshStack)
            return StackGuard.OnFreshStack(() => Equals(other));
        return First == other.First && Second == other.Second;
    }

    public override int GetHashCode() => hash;

    private static int DepthOf(Distribution part) => part is CompetingDistribution pair ? pair.depth : 0;

    private static double OnFreshStack(Func<double, double> function, double x) =>
        StackGuard.OnFreshStack(() => function(x));

    private double MeanOverQuantiles()
    {
        double[] edges = Array.ConvertAll(Levels, InverseCumulativeHazard);
        return edges[0] + Quadrature.Integrate(x => Math.Exp(-CumulativeHazard(x)), edges);
    }
}
