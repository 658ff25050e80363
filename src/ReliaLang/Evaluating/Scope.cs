using ReliaLang.Binding;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// The variables in force, innermost first. With the calls and the turns of the loops that led to it, a scope also
/// tells one evaluation of an expression from another.
/// </summary>
/// <param name="variable">Null at the start of a call.</param>
internal sealed class Scope(LocalSymbol? variable, Value value, Scope? outer)
{
    public LocalSymbol? Variable { get; } = variable;

    public Value Value { get; } = value;

    public Scope? Outer { get; } = outer;

    /// <summary>The params under which the value was worked out; null if it is to be taken as it is.</summary>
    public ParameterEnvironment? Environment { get; init; }

    /// <summary>Of working the value out.</summary>
    public Trace Trace { get; init; }

    /// <summary>The turn of the loop, or the place in the family.</summary>
    public int Turn { get; init; }

    /// <summary>The value as it was last read under other params.</summary>
    public (ParameterEnvironment Environment, Mode Mode, Evaluated Result)? Followed { get; set; }

    /// <summary>At the start of a call: that call, and the scope that it stands in.</summary>
    public CallSyntax? Call { get; init; }

    public Scope? Caller { get; init; }

    public static Scope Entering(CallSyntax call, Scope? caller) =>
        new(null, BooleanValue.True, null) { Call = call, Caller = caller };

    public static Scope? Find(Scope? scope, LocalSymbol variable)
    {
        while (scope is not null && scope.Variable != variable)
            scope = scope.Outer;
        return scope;
    }

    /// <summary>Whether the same calls and the same turns of the same loops led to both.</summary>
    public static bool HaveSamePath(Scope? first, Scope? second)
    {
        while (!ReferenceEquals(first, second))
        {
            if (first is null || second is null)
                return false;
            if (
                first.Variable != second.Variable
                || first.Turn != second.Turn
                || !ReferenceEquals(first.Call, second.Call)
            )
                return false;
            first = first.Outer ?? first.Caller;
            second = second.Outer ?? second.Caller;
        }
        return true;
    }

    public static int HashOfPath(Scope? scope)
    {
        var hash = new HashCode();
        for (; scope is not null; scope = scope.Outer ?? scope.Caller)
            hash.Add(scope.Call?.At.Start ?? scope.Turn);
        return hash.ToHashCode();
    }
}
