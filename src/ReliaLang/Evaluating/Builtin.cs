using ReliaLang.Binding;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>A built-in function: its signature and its code, in one place.</summary>
internal sealed class Builtin(string name, string description, Parameter[] parameters, Func<Arguments, Value> run)
    : BuiltinSymbol(new Signature(name, description, parameters))
{
    public Func<Arguments, Value> Run { get; } = run;

    /// <summary>Whether it can work on pending values. Otherwise its result is unknown until they are solved.</summary>
    public bool TakesPending { get; init; }

    /// <summary>Whether it is no measure, but may take as long as one.</summary>
    public bool IsJob { get; init; }
}

internal interface IJobRunner
{
    Value Run(Builtin function, Arguments call);
}
