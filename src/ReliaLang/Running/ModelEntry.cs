using ReliaLang.Binding;
using ReliaLang.Syntax;

namespace ReliaLang;

/// <summary>A param, scenario, report or requirement, as the model declares it.</summary>
public sealed class ModelEntry
{
    internal ModelEntry(string name, string? description, string written)
    {
        Name = name;
        Description = description;
        Written = written;
    }

    /// <summary>Its name, with no backticks. A requirement that has none goes by its condition.</summary>
    public string Name { get; }

    /// <summary>The comment lines right above it, if there are any.</summary>
    public string? Description { get; }

    /// <summary>
    /// On one line: a param's value in <c>base</c>, a scenario's replacements, a report's expression or a
    /// requirement's condition.
    /// </summary>
    public string Written { get; }

    internal static ModelEntry Of(DeclarationSymbol symbol)
    {
        var syntax = symbol.Syntax;
        string written = syntax.Value is { } value
            ? Parser.OneLine(value.At)
            : string.Join(", ", syntax.Body?.Entries.Select(entry => Parser.OneLine(entry.At)) ?? []);
        return new ModelEntry(syntax.Name?.Text ?? written, syntax.Description, written);
    }
}
