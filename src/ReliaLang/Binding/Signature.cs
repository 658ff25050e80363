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

    public static Parameter Optional(string name, ParameterType need, string description) =>
        new(name, need, description) { IsOptional = true };

    public static Parameter Named(string name, ParameterType need, string description) =>
        new(name, need, description) { IsOptional = true, NeedsLabel = true };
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
    )
    {
        var (matched, rest) = (new ExpressionSyntax?[Parameters.Length], new List<ExpressionSyntax>());
        var (fits, position) = (true, 0);
        for (int i = 0; i < entries.Count; i++)
        {
            var entry = entries[i];
            int index = entry.Label is null ? position : IndexOf(entry.Label.Text);
            if (Misfit(entries, i, index, matched, noun) is { } mistake)
            {
                diagnostics.Report(mistake, entry.Label?.At ?? entry.At);
                fits = false;
                if (entry.Label is null)
                    break;
            }
            else if (entry.Label is null && Parameters[index].TakesRest)
            {
                rest.Add(entry.Value);
                matched[index] = entry.Value;
            }
            else
            {
                matched[index] = Parameters[index].TakesRest
                    ? new ListSyntax(entry.Value.At, [entry.Value])
                    : entry.Value;
                position++;
            }
        }
        if (!fits)
            return null;
        if (rest.Count > 0)
            matched[Array.FindIndex(Parameters, parameter => parameter.TakesRest)] = new ListSyntax(
                rest[0].At.Through(rest[^1].At),
                [.. rest]
            );

        var missing = Parameters.Where((parameter, index) => !parameter.IsOptional && matched[index] is null).ToList();
        if (missing.Count == 0)
            return matched;
        diagnostics.Report(
            DiagnosticKind.MissingArgument,
            at,
            $"'{Name}' needs {Wording.Quoted(missing.Select(parameter => parameter.Name), "and")}",
            "add "
                + Wording.Series(
                    missing.Select(parameter => $"'{parameter.Name}:' with {parameter.Type.Description}"),
                    "and"
                )
        );
        return null;
    }

    public override string ToString() =>
        $"{Name}({string.Join(", ", Parameters.Select(parameter => parameter.TakesRest ? parameter.Name + "..." : parameter.IsOptional ? $"[{parameter.Name}:]" : parameter.Name))})";

    private ModelException? Misfit(
        IReadOnlyList<EntrySyntax> entries,
        int place,
        int index,
        ExpressionSyntax?[] matched,
        string noun
    )
    {
        var entry = entries[place];
        if (entry.Target is not null)
            return new(
                DiagnosticKind.UnknownArgument,
                "a transition with '->' can stand only in a chain",
                "write 'name: value'"
            );
        if (entry.Label is { Text: var label })
        {
            if (index < 0)
                return new(
                    DiagnosticKind.UnknownArgument,
                    $"'{Name}' has no {noun} '{label}'",
                    Wording.Suggest(label, Parameters.Select(parameter => parameter.Name), "it takes")
                );
            return matched[index] is null
                ? null
                : new(DiagnosticKind.Duplicate, $"'{label}' is given twice", "keep one");
        }

        bool followsLabel = place > 0 && entries[place - 1].Label is not null;
        if (!followsLabel && index < Parameters.Length && !Parameters[index].NeedsLabel)
            return null;
        if (
            place > 0
            && SplitNumber(entries[place - 1].At, entry.At) is { } split
            && SyntaxMistakes.DecimalComma(split) is { } comma
        )
            return comma;
        var labels = Parameters
            .Where((parameter, other) => matched[other] is null)
            .Select(parameter => parameter.Name + ":")
            .ToList();
        return labels.Count == 0
            ? new(
                DiagnosticKind.UnknownArgument,
                $"'{Name}' takes {Wording.Count(Parameters.Length, noun)}, so this one is too many",
                $"the form is {this}"
            )
            : new(
                DiagnosticKind.UnknownArgument,
                "this argument needs its name",
                $"start it with {Wording.Quoted(labels, "or")}"
            );
    }

    /// <summary>The digits on both sides of the comma between two arguments.</summary>
    private static Location? SplitNumber(Location before, Location after)
    {
        string text = before.Source.Text;
        var (start, end) = (before.End, after.Start);
        while (start > before.Start && char.IsAsciiDigit(text[start - 1]))
            start--;
        while (end < after.End && char.IsAsciiDigit(text[end]))
            end++;
        return start < before.End && end > after.Start ? before with { Start = start, End = end } : null;
    }
}
