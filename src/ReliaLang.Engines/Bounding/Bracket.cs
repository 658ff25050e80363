using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Bounding;

/// <summary>Proven bounds on one figure.</summary>
internal readonly record struct Bracket(double Least, double Most)
{
    /// <summary>Bounds that are closer than this, relative to the figure, count as exact.</summary>
    public const double ExactGap = 1e-6;

    /// <summary>Covers the tolerances of the numerical methods under both bounds.</summary>
    private const double Margin = 1e-8;

    /// <summary>The bounds on 1 less the figure, where that is the smaller and so has the digits.</summary>
    public (double Least, double Most)? Complement { get; private init; }

    /// <summary>The distance between the bounds, over the size of what matters in the figure.</summary>
    public double Gap => Distance == 0 ? 0 : Distance / Scale;

    public double Distance
    {
        get
        {
            var (least, most) = Complement ?? (Least, Most);
            return least == most ? 0 : most - least;
        }
    }

    /// <summary>The lower bound of the figure, or of its complement if that is what matters.</summary>
    public double Scale => Complement?.Least ?? Least;

    public static Bracket Around(double least, double most) =>
        new(Math.Min(least, most) * (1 - Margin), Math.Max(least, most) * (1 + Margin));

    /// <summary>The bounds on 1 less this figure, as close as this one's.</summary>
    public Bracket Opposite() => new(1 - Most, 1 - Least) { Complement = (Least, Most) };

    public Estimate ToEstimate(bool isExact) =>
        isExact
            ? Estimate.Exact((Least + Most) / 2)
            : new Estimate((Least + Most) / 2, Distance / 2, IntervalKind.Bound);
}
