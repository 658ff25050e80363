using System.Numerics;
using ReliaLang.Binding;
using ReliaLang.Engines;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

internal enum Mode
{
    Solve,

    /// <summary>Measures are not solved, and give pending values with the right unit.</summary>
    Check,

    /// <summary>A check of a branch that is not taken, where only mistakes that no values could mend count.</summary>
    Speculate,
}

/// <summary>What an evaluation rested on.</summary>
/// <param name="Params">The params that it read, as a set of bits.</param>
/// <param name="Mode">The strictest mode in which its value may be used.</param>
internal readonly record struct Trace(BigInteger Params, Methods Methods, Mode Mode)
{
    public Trace And(Trace other) =>
        new(Params | other.Params, Methods | other.Methods, Mode > other.Mode ? Mode : other.Mode);
}

internal sealed record Evaluated(Value Value, Trace Trace);

/// <summary>
/// The params as a scenario, --set or 'with' has replaced them. A declaration's value is kept in the outermost
/// setting that it is true for, so what a replacement does not touch is worked out once.
/// </summary>
internal sealed class ParameterEnvironment
{
    private readonly Dictionary<DeclarationSymbol, Evaluated> known = [];
    private readonly ParameterEnvironment? outer;
    private readonly string? scenario;
    private readonly (DeclarationSymbol Param, Evaluated Value)[] replaced;

    public ParameterEnvironment(
        ParameterEnvironment? outer = null,
        string? scenario = null,
        params (DeclarationSymbol Param, Evaluated Value)[] replaced
    )
    {
        (this.outer, this.scenario, this.replaced) = (outer, scenario, replaced);
        foreach (var (param, value) in replaced)
        {
            Mask |= param.Bit;
            known[param] = value with { Trace = value.Trace with { Params = param.Bit } };
        }
    }

    /// <summary>The params that this setting itself replaces.</summary>
    public BigInteger Mask { get; }

    public bool IsInsideWith { get; init; }

    /// <summary>The params that its new values were worked out from.</summary>
    public BigInteger Read { get; init; }

    /// <summary>The params from which the value in force of a replaced one was worked out, once and for all.</summary>
    public BigInteger FrozenInto(DeclarationSymbol param) =>
        !(Mask & param.Bit).IsZero ? Read & ~param.Bit : outer?.FrozenInto(param) ?? 0;

    public bool Replaces(DeclarationSymbol param) => !(Mask & param.Bit).IsZero || outer?.Replaces(param) == true;

    public IEnumerable<(string? Scenario, DeclarationSymbol Param, Value Value)> Replacements() =>
        replaced.Select(each => (scenario, each.Param, each.Value.Value)).Concat(outer?.Replacements() ?? []);

    public Evaluated? Find(DeclarationSymbol symbol, Mode mode)
    {
        var replacedSince = BigInteger.Zero;
        for (var setting = this; setting is not null; replacedSince |= setting.Mask, setting = setting.outer)
        {
            if (
                setting.known.TryGetValue(symbol, out var found)
                && found.Trace.Mode <= mode
                && (found.Trace.Params & replacedSince).IsZero
            )
                return found;
        }
        return null;
    }

    public void Keep(DeclarationSymbol symbol, Evaluated value)
    {
        var setting = this;
        while (setting.outer is not null && (value.Trace.Params & setting.Mask).IsZero)
            setting = setting.outer;
        setting.known[symbol] = value;
    }

    /// <summary>The replacements of some params, in words for a message; empty if none of them is replaced.</summary>
    public IEnumerable<string> Describe(BigInteger relevant) =>
        (outer?.Describe(relevant & ~Mask) ?? []).Concat(
            (Mask & relevant).IsZero ? []
            : scenario is not null ? [$"in scenario {scenario}"]
            : replaced
                .Where(each => !(each.Param.Bit & relevant).IsZero)
                .Select(each => $"with {each.Param.Name} = {Text.Wording.Short($"{each.Value.Value}")}")
        );
}

/// <summary>The variables in force, innermost first.</summary>
internal sealed record Scope(LocalSymbol Variable, Value Value, Scope? Outer)
{
    public static Value Find(Scope? scope, LocalSymbol variable)
    {
        while (scope is not null && scope.Variable != variable)
            scope = scope.Outer;
        return scope?.Value ?? Unknown.Value;
    }
}
