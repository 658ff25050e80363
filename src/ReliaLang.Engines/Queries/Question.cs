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

    /// <summary>The share of its usual budget that a simulation may take.</summary>
    public double BudgetShare { get; init; } = 1;

    public Sampling Sampling { get; init; } = new(null, 1, SampleBlocks.AllHere);
}
