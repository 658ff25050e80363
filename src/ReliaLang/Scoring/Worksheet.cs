using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Scores the rows of a table, and reports every row that cannot be scored, up to a limit.</summary>
internal sealed class Worksheet(
    Score score,
    SourcedTable source,
    UnitText units,
    Action<ModelException, Location> report
)
{
    private readonly TableValue table = source.Table;
    private int faults;

    public TableValue? Scored()
    {
        int[] columns = [.. score.Inputs.Select(input => ColumnOf(input.Name))];
        Rating[][] ratings = [.. columns.Select((column, input) => Ratings(input, column))];
        if (faults == 0)
        {
            var results = score.Run(table.Count, (row, input) => ratings[input][row]);
            for (int row = 0; row < table.Count; row++)
            {
                if (score.Fault(results, row) is { } fault)
                    Complain(fault, row, null);
            }
            var added = score.Columns(results).ToList();
            if (added.Find(column => table.Names.Contains(column.Name)).Name is { } taken)
                throw new ModelException(
                    DiagnosticKind.BadTable,
                    $"the worksheet has a column '{taken}' of its own, and its score adds one",
                    "rename it, or list the columns to read"
                );
            if (faults == 0)
                return new TableValue(
                    [.. table.Names, .. added.Select(column => column.Name)],
                    [.. table.Columns, .. added.Select(column => column.Cells)]
                );
        }
        if (faults > Limits.BadCellsShown)
            report(
                new ModelException(
                    DiagnosticKind.BadRating,
                    $"{faults - Limits.BadCellsShown:N0} more ratings are bad than the {Limits.BadCellsShown} shown",
                    "mend these, and run it again"
                ),
                source.At(table.Count - 1, 0)
            );
        return null;
    }

    private int ColumnOf(string input) =>
        Array.IndexOf(table.Names, input) is >= 0 and var exact ? exact
        : Array.FindIndex(table.Names, name => HeaderRow.Key(name) == HeaderRow.Key(input)) is >= 0 and var column
            ? column
        : throw new ModelException(
            DiagnosticKind.BadTable,
            $"the worksheet has no column '{input}', which '{score.Name}' rates",
            Wording.Suggest(input, table.Names, "its columns are")
        );

    private void Complain(ModelException fault, int row, int? column)
    {
        if (++faults > Limits.BadCellsShown)
            return;
        string place = source.Place(row) + (column is { } index ? $", column '{table.Names[index]}'" : "");
        report(new ModelException(fault.Kind, $"{place}: {fault.Message}", fault.Help), source.At(row, column ?? 0));
    }

    private Rating[] Ratings(int input, int column)
    {
        var (cells, scale, ratings) = (table.Columns[column], score.Inputs[input].Scale, new Rating[table.Count]);
        double[] stands = scale.Stands.Numbers;
        for (int row = 0; row < ratings.Length; row++)
        {
            var cell = cells[row];
            if (scale.Find(cell) is >= 0 and var position)
            {
                ratings[row] = new Rating(stands[position], position);
                continue;
            }
            // A column of labels is read as text, so a quantity among them is still text here.
            if (cell is TextValue text)
                cell = units.Quantity(text.Text)
                    ?? (
                        text.Text.Split(',') is [_, var decimals] && NumberText.DigitsAt(decimals, 0) != 3
                            ? units.Quantity(text.Text.Replace(',', '.'))
                            : null
                    )
                    ?? cell;
            if (
                faults > Limits.BadCellsShown
                && (
                    cell is not Quantity quantity
                    || (
                        quantity.Dimension.IsPlain
                            ? scale.Find(cell) < 0
                            : quantity.Dimension != scale.Stands.Dimension
                                && quantity.Dimension != scale.Edges?.Dimension
                    )
                )
            )
            {
                faults++;
                continue;
            }
            try
            {
                ratings[row] = score.Rate(input, cell);
            }
            catch (ModelException fault)
            {
                Complain(fault, row, column);
            }
        }
        return ratings;
    }
}
