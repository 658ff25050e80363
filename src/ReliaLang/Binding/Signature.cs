using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Binding;

/// <summary>An argument of a function, or a property of a declaration.</summary>
internal sealed record Parameter(string Name, ParameterType Type, string Description)
{
    public bool IsOptional { get; init; }

    /// <summary>Whether it takes all the remaining unnamed arguments, as one list.</summary>
    public bool TakesRest { get; init; }

    /// <summary>Whether it must be named, because a bare value in its place could be misread.</summary>
    public bool NeedsLabel { get; init; }

    /// <summary>
    /// Whether the code carries an error in it to the result. If not, an error in it gives a warning.
    /// </summary>
    public bool CarriesError { get; init; }

    /// <summary>Whether an empty cell of a table counts as not giving it.</summary>
    public bool MayBeEmpty { get; init; }

    public static Parameter Optional(string name, ParameterType type, string description) =>
        new(name, type, description) { IsOptional = true };

    public static Parameter Named(string name, ParameterType type, string description) =>
        new(name, type, description) { IsOptional = true, NeedsLabel = true };
}

internal sealed record Signature(string Name, string Description, Parameter[] Parameters)
{
    public int IndexOf(string name)
    {
        for (int i = 0; i < Parameters.Length; i++)
        {
            if (Parameters[i].Name == name)
                return i;
        }
        return -1;
    }

    /// <summary>The expression for each parameter, by position and then by name; null if they do not fit.</summary>
    /// <param name="noun">"argument" or "property".</param>
    public ExpressionSyntax?[]? Match(
        IReadOnlyList<EntrySyntax> entries,
        Location at,
        string noun,
        DiagnosticBag diagnostics
    ) => new ArgumentMatcher(this, noun, diagnostics).Match(entries, at);

    public override string ToString() => $"{Name}({string.Join(", ", Parameters.Select(Written))})";

    private static string Written(Parameter parameter)
    {
        if (parameter.TakesRest)
            return $"{parameter.Name}...";
        return parameter.IsOptional ? $"[{parameter.Name}:]" : parameter.Name;
    }
}
