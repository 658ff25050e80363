using System.Numerics;
using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Markov;

/// <summary>An ageing distribution, and the set of plans that put its age back to zero.</summary>
internal sealed record Clock(Distribution Distribution, BigInteger RenewedBy);

/// <summary>
/// Where each state goes at a maintenance date, and the probability that this is a failure of the module's output.
/// </summary>
internal sealed record Jump(SparseMatrix Moves, double[] Failing);

/// <summary>A compiled module: numbers only, ready to be printed or solved.</summary>
internal sealed class MarkovModel
{
    public required double[] Initial { get; init; }

    /// <summary>The rates for each set of plans that are out at once.</summary>
    public required Dictionary<BigInteger, Generator> Generators { get; init; }

    public required Dictionary<MaintenanceEvent, Jump> Jumps { get; init; }

    public required Clock[] Clocks { get; init; }

    public required Schedule Schedule { get; init; }

    /// <summary>For each class of states, which of the module's outputs are down.</summary>
    public required bool[][] Classes { get; init; }

    public required (int From, int To)[] Flows { get; init; }

    /// <summary>The rates while nothing is out for maintenance.</summary>
    public Generator Usual => Generators[BigInteger.Zero];
}
