using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>A time at which an integration rule should place an edge.</summary>
/// <param name="Slack">How far from that time the edge may lie. It is 0 where the hazard jumps.</param>
internal readonly record struct Landmark(double Time, double Slack)
{
    public Landmark Earlier(double by) => this with { Time = Time - by };
}

/// <summary>A probability distribution, defined by its cumulative hazard because that keeps both tails exact.</summary>
internal abstract record Distribution
{
    /// <summary>A cumulative hazard beyond which too little survives to move a mean.</summary>
    protected const double NoSurvivors = 200;

    /// <summary>Cumulative hazards from the first rare failures to the last.</summary>
    private static readonly double[] LandmarkLevels = [1e-12, 1e-6, 1e-3, 0.1, 0.7, 3, 10, 30];

    public abstract double CumulativeHazard(double x);

    public abstract double Hazard(double x);

    public abstract double Mean { get; }

    /// <summary>The least value with any probability.</summary>
    public virtual double Least => 0;

    /// <summary>The greatest value with any probability, where the hazard becomes infinite.</summary>
    public virtual double Greatest => double.PositiveInfinity;

    /// <summary>The values below <see cref="Greatest"/> at which the hazard jumps.</summary>
    public virtual IEnumerable<double> Jumps => [Least];

    /// <summary>The distributions whose hazards add up to this one's.</summary>
    public virtual IEnumerable<Distribution> Terms => [this];

    /// <summary>The hazard gathered from 0 to x, which leaves out any part of the distribution below 0.</summary>
    public virtual double HazardSinceZero(double x)
    {
        if (Least >= 0)
            return CumulativeHazard(x);
        double before = CumulativeHazard(0);
        double since = CumulativeHazard(x) - before;
        // So close to 0 the subtraction loses digits, and the hazard is nearly a straight line.
        return since < 1e-4 * before ? x * Hazard(x / 2) : since;
    }

    public double Cdf(double x) => Precise.OneMinusExp(CumulativeHazard(x));

    public virtual double Quantile(double probability) =>
        InverseCumulativeHazard(Precise.MinusLogComplement(probability));

    /// <summary>The value at which the cumulative hazard reaches a level.</summary>
    public virtual double InverseCumulativeHazard(double level)
    {
        if (level <= 0)
            return Least;
        if (double.IsPositiveInfinity(level))
            return Greatest;
        bool isNegative = Least < 0 && CumulativeHazard(0) >= level;
        if (isNegative)
            return -Precise.FirstPassing(0, double.MaxValue, x => CumulativeHazard(-x) < level);
        return Precise.FirstPassing(0, Greatest, x => CumulativeHazard(x) >= level);
    }

    /// <summary>
    /// A time at random, from a uniform number. A distribution that reaches below 0 is cut off there.
    /// </summary>
    public virtual double DrawTime(double uniform)
    {
        double atZero = Least < 0 ? CumulativeHazard(0) : 0;
        return Math.Max(0, InverseCumulativeHazard(atZero - Math.Log(uniform)));
    }

    /// <summary>Values round which the distribution changes fastest, where an integration rule must look.</summary>
    public IEnumerable<Landmark> Landmarks() =>
        Terms
            .SelectMany(term => term.OwnLandmarks())
            .Where(landmark => landmark.Time > 0 && double.IsFinite(landmark.Time));

    /// <summary>The mean of the distribution's positive part, taken as a distribution of its own.</summary>
    public double MeanLife()
    {
        if (Least >= 0 && this is not CompetingDistribution)
            return Mean;
        double atZero = Least < 0 ? CumulativeHazard(0) : 0;
        double end = InverseCumulativeHazard(atZero + NoSurvivors);
        if (end == 0 || double.IsPositiveInfinity(end))
            return end;
        double firstEdge = Math.Max(InverseCumulativeHazard(atZero + 0.1), end * 1e-100);
        var landmarks = Landmarks().Select(landmark => landmark.Time).Where(x => x < end);
        List<double> edges = [.. Quadrature.Graded(firstEdge, end).Union(landmarks).Order()];
        return Quadrature.Integrate(x => Math.Exp(atZero - CumulativeHazard(x)), edges);
    }

    protected virtual IEnumerable<Landmark> OwnLandmarks()
    {
        yield return new Landmark(Least, Slack: 0);
        yield return new Landmark(Greatest, Slack: 0);
        bool isBroad = InverseCumulativeHazard(3) > 8 * InverseCumulativeHazard(0.1);
        if (isBroad)
            yield break;

        double[] times = Array.ConvertAll(LandmarkLevels, InverseCumulativeHazard);
        for (int i = 0; i < times.Length; i++)
        {
            double gapBefore = i > 0 ? times[i] - times[i - 1] : times[i];
            double gapAfter = i + 1 < times.Length ? times[i + 1] - times[i] : gapBefore;
            yield return new Landmark(times[i], Slack: Math.Min(gapBefore, gapAfter) / 8);
        }
    }
}
