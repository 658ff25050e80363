using ReliaLang.Binding;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.LanguageServer.Features;

/// <summary>What a name is: its declaration, its description, and its value with its unit.</summary>
internal static class Hovers
{
    private const int MostLines = 12,
        MostValues = 40,
        MostScenarios = 12;

    public static Hover? At(Analysis analysis, BoundModel model, int offset, RunResult? run)
    {
        if (Occurrences.At(model, offset) is var (at, symbol) && symbol is not WordSymbol)
            return new Hover(Paragraphs(Describe(analysis, symbol, run)), at.ToRange());
        var caret = new Caret(model, offset);
        if (caret.Touched is not { } word || !(Layout.IsName(word.Type) || word.Text == "of"))
            return null;
        var parameter =
            caret.StartsEntry ? caret.Signature?.Parameters.FirstOrDefault(each => each.Name == word.Text)
            : caret.Parameter?.Type.Words.Contains(word.Text) == true ? caret.Parameter
            : null;
        return parameter is not null
                ? new Hover(
                    Paragraphs(Code($"{parameter.Name}: {parameter.Type.Description}"), Plain(parameter.Description)),
                    caret.Word.ToRange()
                )
            : caret.Before.Count == 0 && Properties.All.FirstOrDefault(each => each.Name == word.Text) is { } kind
                ? new Hover(Paragraphs(Plain(kind.Description), Listed(kind)), caret.Word.ToRange())
            : null;
    }

    private static string?[] Describe(Analysis analysis, Symbol symbol, RunResult? run) =>
        symbol switch
        {
            BuiltinSymbol { Signature: var signature } =>
            [
                Code($"{signature}"),
                Plain(signature.Description),
                Listed(signature),
            ],
            UnitSymbol unit =>
            [
                Code($"1 {unit.Name} = {unit.Unit.Times(1)}"),
                $"A built-in unit, of {unit.Unit.Dimension.Description}.",
            ],
            DeclarationSymbol declared =>
            [
                Code(Excerpt(declared.Syntax.At.Text)),
                Plain(declared.Syntax.Description),
                ValueOf(analysis, declared, run),
                declared.Syntax.At.Source == analysis.Source
                    ? null
                    : Plain(
                        $"From {(declared.Syntax.At.Source.IsStandard ? declared.Syntax.At.Source.Path : Path.GetFileName(declared.Syntax.At.Source.Path))}."
                    ),
            ],
            _ =>
            [
                Code(Names.Written(symbol.Name)),
                Plain($"A variable, declared on line {((LocalSymbol)symbol).Declared.At.Line}."),
            ],
        };

    private static string? ValueOf(Analysis analysis, DeclarationSymbol symbol, RunResult? run)
    {
        if (
            symbol.Kind == DeclarationKind.Report
            && run?.Results.Where(result => result.Name == symbol.Name).ToList() is [var first, ..] results
        )
        {
            return Code(
                    string.Join(
                        '\n',
                        results
                            .Take(MostScenarios)
                            .Select(result =>
                                $"{(results.Count > 1 ? $"{result.Scenario}: " : "")}{Shown(result.Value.Raw)}"
                            )
                    )
                )
                + (
                    results.Count > MostScenarios
                        ? $"\n\nThere are {results.Count - MostScenarios} more scenarios."
                        : ""
                )
                + (first.Method is { } method ? $"\n\n{Plain($"Method: {method}.")}" : "");
        }
        var value = symbol.Kind is DeclarationKind.Function or DeclarationKind.Scenario or DeclarationKind.Require
            ? Unknown.Value
            : analysis.ValueOf(symbol);
        string inBase = analysis.Model!.OfKind(DeclarationKind.Scenario).Any() ? $" in {Session.Base}" : "";
        return value is Unknown or SystemValue or MaintenanceValue or CcfValue or Scoring.Score or Scoring.Scale ? null
            : value.IsPending
                ? Plain(
                    $"It is {value.Kind}{(value is Quantity { Dimension.Symbol: [_, ..] unit } ? $", in {unit}" : "")}, which rests on a measure."
                )
            : $"{Plain($"It is {value.Kind}. Its value{inBase}:")}\n{Code(Shown(value))}";
    }

    /// <summary>A value on one line, or its size if it is too long for that.</summary>
    public static string Shown(Value value) =>
        value is TableValue table ? $"{Wording.Count(table.Count, "row")} of {Wording.Series(table.Names, "and")}"
        : value.Weight > MostValues
            ? $"{value.Kind} of {Wording.Count((value as ListValue)?.Count ?? value.Weight, "value")}"
        : Figures.WithUnit(new ResultValue(value));

    private static string Excerpt(string text) =>
        text.ReplaceLineEndings("\n").Split('\n') is var lines
            ? string.Join('\n', lines.Take(MostLines).Select(line => line.Length > 200 ? Wording.Short(line) : line))
                + (lines.Length > MostLines ? "\n…" : "")
            : "";

    private static string Listed(Signature signature) =>
        string.Join(
            '\n',
            signature.Parameters.Select(parameter =>
                $"- `{parameter.Name}`: {Plain($"{parameter.Type.Description}. {parameter.Description}")}"
            )
        );

    private static Markup Paragraphs(params string?[] parts) =>
        new(string.Join("\n\n", parts.Where(part => !string.IsNullOrEmpty(part))));

    /// <summary>The fence is longer than any run of backticks inside.</summary>
    private static string Code(string text)
    {
        string fence = "```";
        while (text.Contains(fence, StringComparison.Ordinal))
            fence += '`';
        return $"{fence}relia\n{text}\n{fence}";
    }

    /// <summary>Users' text must not become a link or a picture.</summary>
    private static string? Plain(string? text) =>
        text is null
            ? null
            : string.Concat(text.Select(letter => @"\`*_[]<>#&|~!".Contains(letter) ? $"\\{letter}" : $"{letter}"));
}
