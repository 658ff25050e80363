using System.Text.RegularExpressions;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Scoring;
using ReliaLang.Sheets;
using ReliaLang.Syntax;
using ReliaLang.Tables;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The table of a declaration, written in it or read from its file.</summary>
internal static class TableDeclarations
{
    public static UnitText Units(Evaluator evaluator, DeclarationSymbol symbol) =>
        new(name =>
            symbol.File.Values.GetValueOrDefault(name) is { Kind: DeclarationKind.Unit } unit
                ? evaluator.ValueOf(unit) as Quantity
                : null
        );

    /// <param name="columns">The entries of the body that ask for columns.</param>
    /// <param name="score">What rates its rows, if it is a worksheet.</param>
    public static SourcedTable? Read(
        Evaluator evaluator,
        DeclarationSymbol symbol,
        IReadOnlyList<EntrySyntax> columns,
        Score? score = null
    )
    {
        var syntax = symbol.Syntax;
        var units = Units(evaluator, symbol);
        if (syntax.File is not { } file)
        {
            var inline = new InlineTable(units, mistake => evaluator.Report(mistake, syntax.Head));
            return inline.Read(syntax.Body!.Rows, syntax.Head, symbol.Name);
        }

        Value[] values = [.. columns.Select(entry => evaluator.Guarded(entry.Value.At, () => Entry(evaluator, entry)))];
        if (values.Any(value => value is Unknown || value.IsPending))
            return null;
        var entries = columns.Zip(values, (entry, value) => (Name: entry.Label!.Text, Value: value)).ToList();
        string[] Texts(string setting) =>
            [
                .. entries
                    .Where(entry => entry.Name == setting)
                    .SelectMany(entry => Arguments.Flatten(entry.Value).OfType<TextValue>())
                    .Select(text => text.Text.Trim()),
            ];
        var request = new TableRequest
        {
            Sheet = file.Sheet?.Value,
            Encoding = file.Encoding is { } stated ? CodePages.Named(stated.Value, stated.At) : null,
            Listed =
            [
                .. entries
                    .Where(entry => entry.Value is ColumnRequestValue)
                    .Select(entry => (entry.Name, ((ColumnRequestValue)entry.Value).Request)),
            ],
            Rated = [.. score?.Inputs.Select(input => input.Name) ?? []],
            Skipped = Texts("skip"),
            MissingWords =
            [
                .. TableRequest.UsualMissingWords.Where(word => !MayBeLevel(word, symbol, score)),
                .. Texts("missing"),
            ],
            IsNamedInModel = name => evaluator.Model.Files.Any(each => Mentions(each.Tree.Source.Text, name)),
        };

        string path = Workspace.Beside(syntax.At.Source.Path, file.Path.Value);
        var workspace = evaluator.Model.FilesOf?.Invoke(syntax.At.Source) ?? evaluator.Model.Workspace;
        var messages = new FileMessages(path, (kind, message, help) =>
            evaluator.Report(kind, syntax.Head, message, help, subject: message)
        );
        return new TableFile(workspace.ReadInside(path, Limits.DataBytes), request, units, messages).Read(syntax.Head);
    }

    /// <summary>A scale may have a level called N/A, which then is no empty cell.</summary>
    private static bool MayBeLevel(string word, DeclarationSymbol symbol, Score? score) =>
        symbol.Kind == DeclarationKind.Scale
        || score?.Inputs.Any(input => input.Scale.Find(new TextValue(word)) >= 0) == true;

    /// <summary>
    /// Whether a model picks a field of this name, or gives it as a text to a function such as 'total'.
    /// </summary>
    private static bool Mentions(string model, string name)
    {
        string written = Regex.Escape(Heading.OnOneLine(name));
        return Regex.IsMatch(model, $@"\.{written}(?![\w""])|`{written}`|(by|of|at):\s*""{written}""");
    }

    /// <summary>A request for a column, or the texts of 'skip' or 'missing'.</summary>
    private static Value Entry(Evaluator evaluator, EntrySyntax entry)
    {
        var value = evaluator.Expressions.Evaluate(entry.Value, null);
        string name = entry.Label!.Text;
        if (value is ColumnRequestValue or Unknown)
            return value;
        if (name != "skip" && !(name == "missing" && value is ListValue))
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{name}' must say how to read a column, but this is {value.Kind}",
                name == "missing"
                    ? "to name the texts that mark an empty cell, give a list, as in [\"unknown\"]"
                    : "write text(\"Header\"), number(\"Header\", unit: h) or date(\"Header\")"
            );
        }
        if (!Arguments.Flatten(value).All(text => text is TextValue))
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{name}' needs a list of texts",
                name == "skip"
                    ? "give the first cell of each row to leave out, as in [\"Total\"]"
                    : "give the texts that mark an empty cell, as in [\"unknown\", \"-999\"]"
            );
        }
        return value;
    }
}
