using System.Numerics;
using ReliaLang.Engines;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

internal enum Mode
{
    Solve,

    /// <summary>Measures are not solved, and give pending values with the right unit.</summary>
    Check,

    /// <summary>A check of a branch that is not taken, where only mistakes that no values could fix count.</summary>
    Speculate,

    /// <summary>
    /// Only which items there are, and what holds which. No property but a name is evaluated, no measure looks at its
    /// system, and nothing is reported. So a measure can ask this of the whole model without coming back to itself.
    /// </summary>
    Outline,
}

/// <summary>What an evaluation rested on. A set of params is a set of bits.</summary>
/// <param name="Params">The params that it read.</param>
/// <param name="Mode">The strictest mode in which its value may be used.</param>
internal readonly record struct Trace(BigInteger Params, Methods Methods, Mode Mode)
{
    /// <summary>
    /// The params that its numbers were worked out from, through variables too. Naming an item adds none.
    /// </summary>
    public BigInteger Sources { get; init; }

    /// <summary>The params that it named itself or through variables, and not through other declarations.</summary>
    public BigInteger Named { get; init; }

    public Trace And(Trace other) =>
        new(Params | other.Params, Methods | other.Methods, Mode > other.Mode ? Mode : other.Mode)
        {
            Sources = Sources | other.Sources,
            Named = Named | other.Named,
        };
}

internal sealed record Evaluated(Value Value, Trace Trace);
