using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>A simulated figure, with what is known against it.</summary>
/// <param name="Error">Half the 95 % interval.</param>
internal readonly record struct Sampled(double Value, double Error, long Samples)
{
    /// <summary>Whether nothing was seen, so that the value is only the upper end of the interval.</summary>
    public bool IsUpperBound { get; init; }

    /// <summary>An item that had not settled when the warm-up of a steady state had to end.</summary>
    public string? Unsettled { get; init; }

    public bool IsThin { get; init; }

    public bool IsTooDeep { get; init; }

    public bool IsUnfinished { get; init; }

    /// <summary>With the gravest of its caveats.</summary>
    public Estimate ToEstimate() => new(Value, Error, IntervalKind.Confidence, GravestCaveat());

    private Caveat? GravestCaveat()
    {
        if (IsUpperBound)
            return new Caveat(CaveatKind.NothingSeen, Samples);
        if (Unsettled is not null)
            return new Caveat(CaveatKind.Unsettled, Item: Unsettled);
        if (IsThin)
            return new Caveat(CaveatKind.FewSamples, Samples);
        if (IsTooDeep)
            return new Caveat(CaveatKind.TooDeep);
        return IsUnfinished ? new Caveat(CaveatKind.BudgetEnded, Samples) : null;
    }
}
