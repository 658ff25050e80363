using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Sheets;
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
    /// <summary>
    /// A comma before this many digits may separate thousands, so it is not read as a decimal separator.
    /// </summary>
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
            var rest = new ModelException(DiagnosticKind.BadRating, message, "fix these, and run it again");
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
            column = Array.FindIndex(table.Names, name => Heading.Key(name) == Heading.Key(input));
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
        string place = column is { } index ? source.CellPlace(row, index) : source.Place(row);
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
            if (IsPercentageForLevel(scale, cell))
            {
                Complain(PercentageForLevel(scale, cell), row, column);
                continue;
            }
            int position = scale.Find(cell);
            if (position >= 0)
            {
                ratings[row] = new Rating(stands[position], position);
                continue;
            }
            // A column of labels is read as text, so a quantity among them is still text here.
            cell = Number(cell);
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

    /// <summary>100 % is the number 1, but nobody means the first of several whole levels by it.</summary>
    private bool IsPercentageForLevel(Scale scale, Value cell)
    {
        if (cell.Cell is not { } origin || !(origin.Column.IsInPercent || origin.Text?.EndsWith('%') == true))
            return false;
        bool isLabel = cell is TextValue && scale.Find(cell) >= 0;
        var numbered = scale.Levels.OfType<Quantity>();
        bool countsUp =
            numbered.All(level => double.IsInteger(level.Number)) && numbered.Any(level => level.Number > 1);
        return countsUp && !isLabel && scale.Find(Number(cell)) >= 0;
    }

    private static ModelException PercentageForLevel(Scale scale, Value cell) =>
        new(
            DiagnosticKind.BadRating,
            $"'{Wording.Short(cell.Cell?.Text ?? "")}' is a percentage, not a level of '{scale.Name}'",
            $"check that this is the right column, and its format; {scale.Choices}"
        );

    private Value Number(Value cell) => cell is TextValue text ? QuantityIn(text.Text) ?? cell : cell;

    private Quantity? QuantityIn(string text)
    {
        if (units.QuantityInCell(text) is { } quantity)
            return quantity;
        bool hasDecimalComma =
            text.Split(',') is [_, var decimals] && NumberText.DigitsAt(decimals, 0) != DigitsInGroup;
        return hasDecimalComma ? units.QuantityInCell(text.Replace(',', '.')) : null;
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
