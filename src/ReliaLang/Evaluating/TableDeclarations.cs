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
        var (syntax, units) = (symbol.Syntax, Units(evaluator, symbol));
        if (syntax.File is not { } file)
            return new InlineTable(units, mistake => evaluator.Report(mistake, syntax.Head)).Read(
                syntax.Body!.Rows,
                syntax.Head,
                symbol.Name
            );

        var requests = columns
            .Select(entry =>
                (
                    entry.Label!.Text,
                    Request: evaluator.Guarded(entry.Value.At, () =>
                        evaluator.Expressions.Evaluate(entry.Value, null) switch
                        {
                            ColumnRequest request => request,
                            Unknown unknown => unknown,
                            var texts when entry.Label.Text == "skip" => Arguments
                                .Flatten(texts)
                                .All(text => text is TextValue)
                                ? texts
                                : throw new ModelException(
                                    DiagnosticKind.WrongKind,
                                    "'skip' needs a list of texts",
                                    "give the first cell of each row to leave out, as in [\"Total\"]"
                                ),
                            var other => throw new ModelException(
                                DiagnosticKind.WrongKind,
                                $"'{entry.Label.Text}' must say how to read a column, but this is {other.Kind}",
                                "write text(\"Header\"), number(\"Header\", unit: h) or date(\"Header\")"
                            ),
                        }
                    )
                )
            )
            .ToList();
        if (requests.Exists(column => column.Request is Unknown))
            return null;

        string path = Workspace.Beside(syntax.At.Source.Path, file.Path.Value);
        var encoding = file.Encoding is { } stated ? DelimitedSheet.Named(stated.Value, stated.At) : null;
        return new TableFile(
            path,
            (evaluator.Model.FilesOf?.Invoke(syntax.At.Source) ?? evaluator.Model.Workspace).ReadInside(
                path,
                Limits.DataBytes
            ),
            units,
            syntax.Head,
            (problem, message, help) => evaluator.Report(problem, syntax.Head, message, help, message)
        )
        {
            Skipped =
            [
                .. requests
                    .SelectMany(column => Arguments.Flatten(column.Request))
                    .OfType<TextValue>()
                    .Select(text => text.Text),
            ],
        }.Read(
            file.Sheet?.Value,
            encoding,
            [
                .. requests
                    .Where(column => column.Request is ColumnRequest)
                    .Select(column => (column.Text, (ColumnRequest)column.Request)),
            ],
            expected
        );
    }
}
