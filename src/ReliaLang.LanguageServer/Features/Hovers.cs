using System.Diagnostics;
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
    private const int MostLines = 12;
    private const int LongestLine = 200;
    private const int MostValues = 40;
    private const int MostScenarios = 12;

    public static Hover? At(Analysis analysis, BoundModel model, int offset, RunResult? run)
    {
        if (Occurrences.At(model, offset) is var (at, symbol) && symbol is not WordSymbol)
            return new Hover(Paragraphs(Describe(analysis, symbol, run)), at.ToRange());
        var caret = new Caret(model, offset);
        if (caret.Touched is not { } word || !(Layout.IsName(word.Type) || word.Text == "of"))
            return null;
        if (ParameterAt(caret, word.Text) is { } parameter)
        {
            string heading = Code($"{parameter.Name}: {parameter.Type.Description}");
            return new Hover(Paragraphs(heading, Plain(parameter.Description)), caret.Word.ToRange());
        }
        if (caret.Before.Count == 0 && Properties.All.FirstOrDefault(each => each.Name == word.Text) is { } kind)
            return new Hover(Paragraphs(Plain(kind.Description), Listed(kind)), caret.Word.ToRange());
        return null;
    }

    /// <summary>The parameter that a word labels, or is one of the fixed words of.</summary>
    private static Parameter? ParameterAt(Caret caret, string word)
    {
        if (caret.StartsEntry)
            return caret.Signature?.Parameters.FirstOrDefault(each => each.Name == word);
        return caret.Parameter is { } parameter && parameter.Type.Words.Contains(word) ? parameter : null;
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
                Origin(declared.Syntax.At.Source, analysis.Source),
            ],
            LocalSymbol local =>
            [
                Code(Names.Written(local.Name)),
                Plain($"A variable, declared on line {local.Declared.At.Line}."),
            ],
            _ => throw new UnreachableException($"No description of a {symbol.GetType().Name}."),
        };

    private static string? Origin(SourceText source, SourceText viewer)
    {
        if (source == viewer)
            return null;
        string file = source.IsStandard ? source.Path : Path.GetFileName(source.Path);
        return Plain($"From {file}.");
    }

    private static string? ValueOf(Analysis analysis, DeclarationSymbol symbol, RunResult? run)
    {
        if (symbol.Kind == DeclarationKind.Report && run is not null && ResultsOf(symbol, run) is { } results)
            return results;
        if (symbol.Kind is DeclarationKind.Function or DeclarationKind.Scenario or DeclarationKind.Require)
            return null;
        var value = analysis.ValueOf(symbol);
        if (value is Unknown or SystemValue or Attachment or Scoring.Score or Scoring.Scale)
            return null;
        if (value.IsPending)
        {
            string inUnit = value is Quantity { Dimension.Symbol: [_, ..] unit } ? $", in {unit}" : "";
            return Plain($"It is {value.Kind}{inUnit}, which depends on a measure.");
        }
        string inBase = analysis.Model!.OfKind(DeclarationKind.Scenario).Any() ? $" in {Session.Base}" : "";
        return $"{Plain($"It is {value.Kind}. Its value{inBase}:")}\n{Code(Shown(value))}";
    }

    private static string? ResultsOf(DeclarationSymbol report, RunResult run)
    {
        var results = run.Results.Where(result => result.Name == report.Name).ToList();
        if (results.Count == 0)
            return null;
        var lines = results
            .Take(MostScenarios)
            .Select(result => (results.Count > 1 ? $"{result.Scenario}: " : "") + Shown(result.Value.Raw));
        string text = Code(string.Join('\n', lines));
        if (results.Count > MostScenarios)
            text += $"\n\nThere are {results.Count - MostScenarios} more scenarios.";
        if (results[0].Method is { } method)
            text += $"\n\n{Plain($"Method: {method}.")}";
        return text;
    }

    /// <summary>A value on one line, or its size if it is too long for that.</summary>
    public static string Shown(Value value)
    {
        if (value is TableValue table)
            return $"{Wording.Count(table.Count, "row")} of {Wording.Series(table.Names, "and")}";
        if (value.Weight <= MostValues)
            return Figures.WithUnit(new ResultValue(value));
        long count = value is ListValue list ? list.Count : value.Weight;
        return $"{value.Kind} of {Wording.Count(count, "value")}";
    }

    private static string Excerpt(string text)
    {
        string[] lines = text.ReplaceLineEndings("\n").Split('\n');
        var shown = lines.Take(MostLines).Select(line => line.Length > LongestLine ? Wording.Short(line) : line);
        return string.Join('\n', lines.Length > MostLines ? shown.Append("…") : shown);
    }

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
    private static string? Plain(string? text) => text is null ? null : string.Concat(text.Select(Escaped));

    private static string Escaped(char letter) => @"\`*_[]<>#&|~!".Contains(letter) ? $"\\{letter}" : $"{letter}";
}
