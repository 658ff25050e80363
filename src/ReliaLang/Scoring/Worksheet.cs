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
    /// <summary>A comma before this many digits may separate thousands, so it is not read as a decimal sign.</summary>
    private const int DigitsInGroup = 3;

    private readonly TableValue table = source.Table;
    private int faults;

    /// <summary>Null after a mistake.</summary>
    public TableValue? Scored()
    {
        int[] columns = [.. score.Inputs.Select(input => ColumnOf(input.Name))];
        Rating[][] ratings = [.. columns.Select((column, input) => Ratings(input, column))];
        var scored = faults == 0 ? WithResults(ratings) : null;
        if (faults > Limits.BadCellsShown)
        {
            string message =
                $"{faults - Limits.BadCellsShown:N0} more ratings are bad than the {Limits.BadCellsShown} shown";
            var rest = new ModelException(DiagnosticKind.BadRating, message, "mend these, and run it again");
            report(rest, source.At(table.Count - 1, 0));
        }
        return faults == 0 ? scored : null;
    }

    private TableValue WithResults(Rating[][] ratings)
    {
        var results = score.Run(table.Count, (row, input) => ratings[input][row]);
        for (int row = 0; row < table.Count; row++)
        {
            if (score.Fault(results, row) is { } fault)
                Complain(fault, row, null);
        }
        var added = score.Columns(results).ToList();
        if (added.Find(column => table.Names.Contains(column.Name)).Name is { } taken)
        {
            throw new ModelException(
                DiagnosticKind.BadTable,
                $"the worksheet has a column '{taken}' of its own, and its score adds one",
                "rename it, or list the columns to read"
            );
        }
        return new TableValue(
            [.. table.Names, .. added.Select(column => column.Name)],
            [.. table.Columns, .. added.Select(column => column.Cells)]
        );
    }

    private int ColumnOf(string input)
    {
        int column = Array.IndexOf(table.Names, input);
        if (column < 0)
            column = Array.FindIndex(table.Names, name => HeaderRow.Key(name) == HeaderRow.Key(input));
        if (column >= 0)
            return column;
        throw new ModelException(
            DiagnosticKind.BadTable,
            $"the worksheet has no column '{input}', which '{score.Name}' rates",
            Wording.Suggest(input, table.Names, "its columns are")
        );
    }

    private void Complain(ModelException fault, int row, int? column)
    {
        faults++;
        if (faults > Limits.BadCellsShown)
            return;
        string place = source.Place(row);
        if (column is { } index)
            place += $", column '{table.Names[index]}'";
        report(new ModelException(fault.Kind, $"{place}: {fault.Message}", fault.Help), source.At(row, column ?? 0));
    }

    private Rating[] Ratings(int input, int column)
    {
        var scale = score.Inputs[input].Scale;
        double[] stands = scale.Stands.Numbers;
        var ratings = new Rating[table.Count];
        for (int row = 0; row < ratings.Length; row++)
        {
            var cell = table.Columns[column][row];
            int position = scale.Find(cell);
            if (position >= 0)
            {
                ratings[row] = new Rating(stands[position], position);
                continue;
            }
            // A column of labels is read as text, so a quantity among them is still text here.
            if (cell is TextValue text)
                cell = QuantityIn(text.Text) ?? cell;
            // Past the limit a bad cell is only counted, because an exception for each of a million would be slow.
            if (faults > Limits.BadCellsShown && !MayBeRated(scale, cell))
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

    private Quantity? QuantityIn(string text)
    {
        if (units.Quantity(text) is { } quantity)
            return quantity;
        bool hasDecimalComma =
            text.Split(',') is [_, var decimals] && NumberText.DigitsAt(decimals, 0) != DigitsInGroup;
        return hasDecimalComma ? units.Quantity(text.Replace(',', '.')) : null;
    }

    private static bool MayBeRated(Scale scale, Value cell)
    {
        if (cell is not Quantity { Dimension: var dimension })
            return false;
        if (dimension.IsPlain)
            return scale.Find(cell) >= 0;
        return dimension == scale.Stands.Dimension || dimension == scale.Edges?.Dimension;
    }
}
