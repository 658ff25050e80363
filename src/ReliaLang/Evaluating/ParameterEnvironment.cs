using System.Numerics;
using ReliaLang.Binding;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The new value of a param.</summary>
/// <param name="Trace">Of working that value out.</param>
internal readonly record struct Replacement(DeclarationSymbol Param, Value Value, Trace Trace = default);

/// <summary>
/// The params as a scenario, --set or 'with' has replaced them. A value is kept in the outermost environment that it is
/// true for, so what a replacement does not touch is worked out once.
/// </summary>
internal sealed class ParameterEnvironment
{
    private readonly Dictionary<(object Key, bool IsOutline), Evaluated> known = [];
    private readonly ParameterEnvironment? outer;
    private readonly string? scenario;
    private readonly Replacement[] replaced;

    /// <summary>If this only undoes some replacements: where their params get their values instead.</summary>
    private ParameterEnvironment? earlier;

    public ParameterEnvironment(
        ParameterEnvironment? outer = null,
        string? scenario = null,
        params Replacement[] replaced
    )
    {
        this.outer = outer;
        this.scenario = scenario;
        this.replaced = replaced;
        Draws = outer?.Draws;
        Sample = outer?.Sample;
        foreach (var replacement in replaced)
        {
            var param = replacement.Param;
            Mask |= param.Bit;
            if (Following.Applies(replacement.Value))
                Followed |= param.Bit;
            else
                known[(param, false)] = new Evaluated(
                    replacement.Value,
                    replacement.Trace with
                    {
                        Params = param.Bit,
                        Sources = param.Bit,
                        Named = param.Bit,
                    }
                );
        }
    }

    /// <summary>The params that this environment itself replaces.</summary>
    public BigInteger Mask { get; private set; }

    /// <summary>The params that it, or any environment around it, replaces.</summary>
    public BigInteger Replaced => Mask | (outer?.Replaced ?? 0);

    /// <summary>Of its own params, those that it gives items, which follow the other params.</summary>
    public BigInteger Followed { get; }

    /// <summary>The innermost 'uncertainty' that this lies in.</summary>
    public Draws? Draws { get; init; }

    /// <summary>The innermost sample of an 'uncertainty' that this lies in.</summary>
    public Sample? Sample { get; init; }

    /// <summary>
    /// The replacement in force for a param, and the environment that made it; null if there is none.
    /// </summary>
    public (Replacement Replacement, ParameterEnvironment Level)? ReplacementOf(DeclarationSymbol param)
    {
        var level = this;
        while (level is not null)
        {
            if ((level.Mask & param.Bit).IsZero)
                level = level.outer;
            else if (level.earlier is not null)
                level = level.earlier;
            else
                return (Array.FindLast(level.replaced, each => each.Param == param), level);
        }
        return null;
    }

    /// <summary>
    /// This environment as a replacement that gives items sees it. The item params that it names, and those that lead
    /// back to it, have their values from before its level. So "{ a: b, b: a }" is a swap.
    /// </summary>
    public ParameterEnvironment AsWrittenFor(Replacement replacement, ParameterEnvironment level)
    {
        var leadingBack = replacement.Param.Bit;
        for (var before = BigInteger.Zero; before != leadingBack; )
        {
            before = leadingBack;
            foreach (var other in level.replaced.Where(other => !(other.Trace.Params & before).IsZero))
                leadingBack |= other.Param.Bit & level.Followed;
        }
        var undone = leadingBack | (replacement.Trace.Named & level.Followed);
        return new ParameterEnvironment(this) { Mask = undone, earlier = level.outer };
    }

    /// <summary>The params that may have other values here than in another environment.</summary>
    public BigInteger ReplacedBetween(ParameterEnvironment other)
    {
        var between = BigInteger.Zero;
        for (var level = this; level is not null; level = level.outer)
        {
            if (level == other)
                return between;
            between |= level.Mask;
        }
        return between | other.Replaced;
    }

    /// <summary>Every replacement in force, innermost first, each with a label for its level.</summary>
    public IEnumerable<(string? Level, DeclarationSymbol Param, Value Value)> Replacements()
    {
        string undone = "";
        for (var level = this; level is not null; level = level.outer)
        {
            if (level.earlier is not null)
                undone += $"-{level.Mask}";
            foreach (var (param, value, _) in level.replaced)
                yield return (level.scenario + undone, param, value);
        }
    }

    /// <param name="key">A declaration, or anything else that is worked out from the params alone.</param>
    public Evaluated? Find(object key, Mode mode)
    {
        var replacedSince = BigInteger.Zero;
        for (var level = this; level is not null; level = level.outer)
        {
            if (level.FindOwn(key, mode) is { } found && (found.Trace.Params & replacedSince).IsZero)
                return found;
            replacedSince |= level.Mask;
        }
        return null;
    }

    public void Keep(object key, Evaluated result, Mode mode)
    {
        var level = this;
        while (level.outer is not null && (result.Trace.Params & level.Mask).IsZero)
            level = level.outer;
        bool isOutline = mode == Mode.Outline && (result.Trace.Mode == Mode.Outline || !IsData(result.Value));
        level.known[(key, isOutline)] = result;
    }

    /// <summary>The replacements of some params, in words for a message; empty if none of them is replaced.</summary>
    public IEnumerable<string> Describe(BigInteger relevant)
    {
        var outside = outer?.Describe(relevant & ~Mask) ?? [];
        if ((Mask & relevant).IsZero)
            return outside;
        if (scenario is not null)
            return outside.Append($"in scenario {scenario}");

        var own = replaced.Where(each => !(each.Param.Bit & relevant).IsZero);
        return outside.Concat(own.Select(each => $"with {each.Param.Name} = {Wording.Short($"{each.Value}")}"));
    }

    private static bool IsData(Value value) => value is not Unknown && value.Contents is Contents.Data or Contents.None;

    /// <summary>
    /// An outline takes no items from a full evaluation, which has read the params of their properties.
    /// </summary>
    private Evaluated? FindOwn(object key, Mode mode)
    {
        if (mode == Mode.Outline && known.TryGetValue((key, true), out var outline))
            return outline;
        if (!known.TryGetValue((key, false), out var found))
            return null;
        bool isUsable = mode == Mode.Outline ? IsData(found.Value) : found.Trace.Mode <= mode;
        return isUsable ? found : null;
    }
}

/// <summary>What one 'uncertainty' learns about its expression.</summary>
internal sealed class Draws
{
    /// <summary>
    /// The params behind the numbers that it read from variables outside it, which do not vary with the draws.
    /// </summary>
    public BigInteger Frozen { get; set; }
}
