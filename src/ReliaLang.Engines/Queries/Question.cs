using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Queries;

/// <summary>Which solvers the user allows.</summary>
internal enum MethodChoice
{
    Any,
    Exact,
    Simulation,
}

/// <summary>A query about a plant, with how it may be answered.</summary>
internal sealed record Question(Plant Plant, Query Query)
{
    public MethodChoice Method { get; init; }

    /// <summary>The share of a figure that half its interval may be; null for each solver's usual one.</summary>
    public double? Precision { get; init; }

    /// <summary>If not, bounds are not closed further than the precision, even where they could become exact.</summary>
    public bool WantsExact { get; init; } = true;

    /// <summary>The share of its usual budget that bounds or a simulation may take.</summary>
    public double BudgetShare { get; init; } = 1;

    public Sampling Sampling { get; init; } = new(null, 1, SampleBlocks.AllHere);
}
