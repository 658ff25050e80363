using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Binding;

/// <summary>
/// Matches the arguments of one call, or the properties of one body, to the parameters of a signature.
/// </summary>
/// <param name="noun">"argument" or "property".</param>
internal sealed class ArgumentMatcher(Signature signature, string noun, DiagnosticBag diagnostics)
{
    private readonly Parameter[] parameters = signature.Parameters;
    private readonly ExpressionSyntax?[] matched = new ExpressionSyntax?[signature.Parameters.Length];

    /// <summary>The unnamed arguments of the parameter that takes all that remain.</summary>
    private readonly List<ExpressionSyntax> rest = [];

    /// <summary>The parameter that the next unnamed argument goes to.</summary>
    private int position;

    public ExpressionSyntax?[]? Match(IReadOnlyList<EntrySyntax> entries, Location at)
    {
        bool fits = true;
        EntrySyntax? previous = null;
        foreach (var entry in entries)
        {
            if (MistakeIn(entry, previous) is { } mistake)
            {
                diagnostics.Report(mistake, entry.Label?.At ?? entry.At);
                fits = false;
                if (entry.Label is null)
                    break;
            }
            else
            {
                Take(entry);
            }
            previous = entry;
        }
        if (!fits)
            return null;
        if (rest.Count > 0)
        {
            int index = Array.FindIndex(parameters, parameter => parameter.TakesRest);
            matched[index] = new ListSyntax(rest[0].At.Through(rest[^1].At), [.. rest]);
        }

        var missing = Unmatched().Where(parameter => !parameter.IsOptional).ToList();
        if (missing.Count == 0)
            return matched;
        var additions = missing.Select(parameter => $"'{parameter.Name}:' with {parameter.Type.Description}");
        diagnostics.Report(
            DiagnosticKind.MissingArgument,
            at,
            $"'{signature.Name}' needs {Wording.Quoted(missing.Select(parameter => parameter.Name), "and")}",
            $"add {Wording.Series(additions, "and")}"
        );
        return null;
    }

    private IEnumerable<Parameter> Unmatched() => parameters.Where((_, index) => matched[index] is null);

    private void Take(EntrySyntax entry)
    {
        int index = entry.Label is null ? position : signature.IndexOf(entry.Label.Text);
        bool takesRest = parameters[index].TakesRest;
        if (takesRest && entry.Label is null)
        {
            rest.Add(entry.Value);
            matched[index] = entry.Value;
            return;
        }
        matched[index] = takesRest ? new ListSyntax(entry.Value.At, [entry.Value]) : entry.Value;
        position++;
    }

    private ModelException? MistakeIn(EntrySyntax entry, EntrySyntax? previous)
    {
        if (entry.Target is not null)
            return new(
                DiagnosticKind.UnknownArgument,
                "a transition with '->' can stand only in a chain",
                "write 'name: value'"
            );
        return entry.Label is null ? MistakeInUnnamed(entry, previous) : MistakeInLabel(entry.Label.Text);
    }

    private ModelException? MistakeInLabel(string label)
    {
        int index = signature.IndexOf(label);
        if (index < 0)
            return new(
                DiagnosticKind.UnknownArgument,
                $"'{signature.Name}' has no {noun} '{label}'",
                Wording.Suggest(label, parameters.Select(parameter => parameter.Name), "it takes")
            );
        return matched[index] is null ? null : new(DiagnosticKind.Duplicate, $"'{label}' is given twice", "keep one");
    }

    private ModelException? MistakeInUnnamed(EntrySyntax entry, EntrySyntax? previous)
    {
        bool followsLabel = previous?.Label is not null;
        if (!followsLabel && position < parameters.Length && !parameters[position].NeedsLabel)
            return null;
        var digits = previous is null ? null : DigitsRoundComma(previous.At, entry.At);
        if (digits is not null && SyntaxMistakes.DecimalComma(digits.Value) is { } decimalComma)
            return decimalComma;

        var labels = Unmatched().Select(parameter => parameter.Name + ":").ToList();
        if (labels.Count > 0)
            return new(
                DiagnosticKind.UnknownArgument,
                "this argument needs its name",
                $"start it with {Wording.Quoted(labels, "or")}"
            );
        return new(
            DiagnosticKind.UnknownArgument,
            $"'{signature.Name}' takes {Wording.Count(parameters.Length, noun)}, so this one is too many",
            $"the form is {signature}"
        );
    }

    /// <summary>The digits on both sides of the comma between two arguments, if both sides have some.</summary>
    private static Location? DigitsRoundComma(Location before, Location after)
    {
        string text = before.Source.Text;
        int start = before.End;
        while (start > before.Start && char.IsAsciiDigit(text[start - 1]))
            start--;
        int end = after.Start;
        while (end < after.End && char.IsAsciiDigit(text[end]))
            end++;
        return start < before.End && end > after.Start ? before with { Start = start, End = end } : null;
    }
}
