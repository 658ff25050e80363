using ReliaLang.Binding;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>A built-in function: its signature and its code, in one place.</summary>
internal sealed class Builtin(string name, string description, Parameter[] parameters, Func<Arguments, Value> run)
    : BuiltinSymbol(new Signature(name, description, parameters))
{
    /// <summary>
    /// Whether it may be called with pending values. Set it if the function's own code works on them, and otherwise
    /// give <see cref="WhenPending"/>. With neither, a check sees no mistake in what is made from the result.
    /// </summary>
    public bool TakesPending
    {
        get => field || WhenPending is not null;
        init;
    }

    /// <summary>
    /// Runs in place of the function if an argument is pending. It checks what units and kinds it can, and gives
    /// a pending value like the result. It must report no mistake that the function itself would not.
    /// </summary>
    public Func<Arguments, Value>? WhenPending { get; init; }

    /// <summary>Whether it is no measure, but may take as long as one.</summary>
    public bool IsJob { get; init; }

    public Value Run(Arguments call) => call.IsPending && WhenPending is { } shape ? shape(call) : run(call);
}

internal interface IJobRunner
{
    Value Run(Builtin function, Arguments call);
}
