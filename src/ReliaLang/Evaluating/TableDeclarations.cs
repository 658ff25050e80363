using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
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
    /// <param name="expected">Columns that the table must have, if it is read whole.</param>
    public static SourcedTable? Read(
        Evaluator evaluator,
        DeclarationSymbol symbol,
        IReadOnlyList<EntrySyntax> columns,
        params string[] expected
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
        var requests = new List<(string, ColumnRequest)>();
        foreach (var (entry, value) in columns.Zip(values))
        {
            if (value is ColumnRequest request)
                requests.Add((entry.Label!.Text, request));
        }

        string path = Workspace.Beside(syntax.At.Source.Path, file.Path.Value);
        var encoding = file.Encoding is { } stated ? DelimitedSheet.Named(stated.Value, stated.At) : null;
        var workspace = evaluator.Model.FilesOf?.Invoke(syntax.At.Source) ?? evaluator.Model.Workspace;
        void Report(DiagnosticKind kind, string message, string help) =>
            evaluator.Report(kind, syntax.Head, message, help, subject: message);
        var table = new TableFile(path, workspace.ReadInside(path, Limits.DataBytes), units, syntax.Head, Report)
        {
            Skipped = [.. values.SelectMany(Arguments.Flatten).OfType<TextValue>().Select(text => text.Text)],
        };
        return table.Read(file.Sheet?.Value, encoding, [.. requests], expected);
    }

    /// <summary>A request for a column or, under 'skip', the texts that mark the rows to leave out.</summary>
    private static Value Entry(Evaluator evaluator, EntrySyntax entry)
    {
        var value = evaluator.Expressions.Evaluate(entry.Value, null);
        if (value is ColumnRequest or Unknown)
            return value;
        if (entry.Label!.Text != "skip")
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{entry.Label.Text}' must say how to read a column, but this is {value.Kind}",
                "write text(\"Header\"), number(\"Header\", unit: h) or date(\"Header\")"
            );
        }
        if (!Arguments.Flatten(value).All(text => text is TextValue))
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "'skip' needs a list of texts",
                "give the first cell of each row to leave out, as in [\"Total\"]"
            );
        }
        return value;
    }
}
