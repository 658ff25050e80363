using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Scoring;

/// <summary>Makes a scale of a table, and checks that its levels fit together.</summary>
internal sealed class ScaleReader(string name, Location head, SourcedTable source, Action<ModelException> report)
{
    private const int MostLevels = 10_000;

    private static readonly string[] Columns = ["level", "label", "from", "upto", "below", "value"];

    private readonly TableValue table = source.Table;
    private bool isSound = true;

    private IEnumerable<int> Rows => Enumerable.Range(0, table.Count);

    /// <summary>Null after a mistake.</summary>
    public Scale? Read()
    {
        CheckShape();
        Value[] levels = [.. Rows.Select(Level)];
        var valueDimension = SharedDimension("value");
        var edgeDimension = SharedDimension("from", "upto", "below");
        if (valueDimension is not null)
        {
            foreach (int row in Rows.Where(row => Cell(row, "value") is null))
                Fail(row, "value", "this level has no value, but others have", "give every level one");
        }
        if (!isSound)
            return null;

        var scale = new Scale(name, levels, [.. Rows.Select(row => Cell(row, "label")?.ToString())])
        {
            Values = valueDimension is null ? null : new NumberList(NumbersIn("value"), valueDimension),
            Edges = edgeDimension is null ? null : (new BandScale([.. Rows.Select(Band)]), edgeDimension),
        };
        IndexColumn(scale, "level");
        IndexColumn(scale, "label");
        if (isSound)
            WarnIfLevelsFall(scale);
        if (scale.Edges is var (bands, dimension))
        {
            foreach (int row in Rows)
            {
                CheckEdges(scale, bands, dimension, row);
                WarnIfValueIsOutside(scale, bands, dimension, row);
            }
        }
        return isSound ? scale : null;
    }

    private void CheckShape()
    {
        foreach (string column in table.Names.Except(Columns))
        {
            if (Wording.Nearest(column, Columns.Except(table.Names)) is { } near)
                throw BadShape($"a scale has no column '{column}'", Advice.DidYouMean(column, near));
        }
        if (!table.Names.Contains("level") || table.Count == 0)
            throw BadShape($"the scale '{name}' has no levels", "give it a column 'level', and a row for each");
        if (table.Count > MostLevels)
            throw ModelException.PastLimit(
                "the number of levels",
                MostLevels,
                "use a formula in place of the scale",
                head
            );
    }

    private ModelException BadShape(string message, Advice help) => new(DiagnosticKind.BadScale, message, help, head);

    /// <summary>Null if it is empty, or there is no such column.</summary>
    private Value? Cell(int row, string column)
    {
        if (!table.Names.Contains(column))
            return null;
        var cell = table.Column(column)[row];
        return cell is MissingValue ? null : cell;
    }

    private double? Number(int row, string column) => (Cell(row, column) as Quantity)?.Number;

    private double[] NumbersIn(string column) => [.. Rows.Select(row => Number(row, column)!.Value)];

    private string UpperColumn(int row) =>
        Cell(row, "below") is not null || !table.Names.Contains("upto") ? "below" : "upto";

    private void Fail(int row, string column, string message, Advice help) =>
        Report(DiagnosticKind.BadScale, row, column, message, help);

    private void Warn(int row, string column, string message, Advice help) =>
        Report(DiagnosticKind.DoubtfulScheme, row, column, message, help);

    private void Report(DiagnosticKind kind, int row, string column, string message, Advice help)
    {
        isSound &= kind.Severity != Severity.Error;
        var at = source.At(row, Math.Max(0, Array.IndexOf(table.Names, column)));
        report(new ModelException(kind, message, help, at));
    }

    private Value Level(int row)
    {
        var level = Cell(row, "level");
        if (level is TextValue or Quantity { Dimension.IsPlain: true })
            return level;
        Fail(row, "level", "a level is a plain number or a word", "put quantities under 'upto' or 'value'");
        return Unknown.Value;
    }

    /// <summary>The dimension that some columns share; null if they are all empty.</summary>
    private Dimension? SharedDimension(params string[] columns)
    {
        Dimension? shared = null;
        foreach (var (row, column) in Rows.SelectMany(row => columns.Select(column => (row, column))))
        {
            if (Cell(row, column) is not { } cell)
                continue;
            if (cell is not Quantity quantity)
            {
                string message = $"'{Wording.Short($"{cell}")}' is not a number, or has a unit that is not declared";
                Fail(row, column, message, "write a number with its unit; an empty edge is open");
            }
            else if ((shared ?? Dimension.Any).Meet(quantity.Dimension) is { } met)
            {
                shared = met;
            }
            else
            {
                Report(
                    DiagnosticKind.WrongUnit,
                    row,
                    column,
                    $"this is {quantity.Kind}, but the cells before it hold {shared!.Description}",
                    "give them all the same unit, in each cell or as '[unit]' in the header"
                );
            }
        }
        return shared == Dimension.Any ? Dimension.None : shared;
    }

    /// <summary>A level with no upper edge ends where the next begins, if that is stated.</summary>
    private Band Band(int row)
    {
        double from = Number(row, "from") ?? double.NegativeInfinity;
        if (Number(row, "upto") is { } upto)
            return new Band(from, upto, IncludesTo: true);
        double? nextFrom = row + 1 < table.Count ? Number(row + 1, "from") : null;
        if ((Number(row, "below") ?? nextFrom) is { } below)
            return new Band(from, below, IncludesTo: false);
        return new Band(from, double.PositiveInfinity, IncludesTo: true);
    }

    /// <summary>Makes each cell of a column stand for its level.</summary>
    private void IndexColumn(Scale scale, string column)
    {
        foreach (int row in Rows)
        {
            var key = Cell(row, column);
            if (key is Quantity { Dimension.IsPlain: false })
            {
                Warn(
                    row,
                    column,
                    $"this label is a quantity, so a rating of {key} is taken as that quantity and not as this label",
                    "put it in words, such as 'up to 8 h'"
                );
            }
            else if (key is not null && scale.Index(key, row) is { } other)
            {
                Report(
                    DiagnosticKind.Duplicate,
                    Math.Max(row, other),
                    column,
                    $"'{key}' stands for two levels",
                    "give each its own level and label, whatever the letter case"
                );
            }
        }
    }

    private void WarnIfLevelsFall(Scale scale)
    {
        for (int row = 1; row < table.Count; row++)
        {
            if (scale.Points[row] > scale.Points[row - 1])
                continue;
            Warn(
                row,
                "level",
                $"level {scale.Levels[row]} follows level {scale.Levels[row - 1]}, "
                    + "but a scale lists its levels from least to most",
                "audits go by this order; turn it round unless a lower number means more"
            );
            return;
        }
    }

    private void CheckEdges(Scale scale, BandScale bands, Dimension dimension, int row)
    {
        Quantity Shown(double number) => new(number, dimension);
        void OutOfOrder(string column, string how, string help) =>
            Fail(row, column, $"the edges are out of order: {how}", help);

        var band = bands.Bands[row];
        var before = row == 0 ? new Band(0, double.NegativeInfinity, IncludesTo: true) : bands.Bands[row - 1];
        // Two levels may share an upper edge only as 'below x' and then 'upto x'.
        bool sharesEdge = row > 0 && Precise.Coincide(band.To, before.To);
        bool fallsShort = sharesEdge ? before.IncludesTo || !band.IncludesTo : band.To < before.To;
        if (Cell(row, "upto") is not null && Cell(row, "below") is not null)
        {
            Fail(row, "below", "this level has two upper edges", "keep 'upto' or 'below'");
        }
        else if (double.IsPositiveInfinity(before.To))
        {
            string how = $"level {scale.Levels[row - 1]} is open, so nothing can reach this one";
            OutOfOrder(UpperColumn(row), how, "only the last level may have an empty edge");
        }
        else if (fallsShort)
        {
            string how = $"{Shown(band.To)} is not above {Shown(before.To)}";
            OutOfOrder(UpperColumn(row), how, "list the levels from least to most");
        }
        else if (band.From > band.To)
        {
            OutOfOrder("from", $"this level runs from {Shown(band.From)} down to {Shown(band.To)}", "swap them");
        }
        else if (row > 0 && double.IsFinite(band.From) && !Precise.Coincide(band.From, before.To))
        {
            string both = $"levels {scale.Levels[row - 1]} and {scale.Levels[row]}";
            string message =
                band.From < before.To
                    ? $"{both} overlap from {Shown(band.From)} to {Shown(before.To)}, where the lower level is taken"
                    : $"there is a gap from {Shown(before.To)} to {Shown(band.From)}, between {both}";
            Warn(row, "from", message, "start each level where the one before it ends");
        }
    }

    private void WarnIfValueIsOutside(Scale scale, BandScale bands, Dimension dimension, int row)
    {
        if (!isSound || scale.Values is not { } values || values.Dimension != dimension)
            return;
        if (bands.Holds(row, values.Numbers[row]))
            return;
        string message = $"the value {values[row]} lies outside its own level, {scale.Levels[row]}";
        Warn(row, "value", message, "choose a value between the level's edges");
    }
}
