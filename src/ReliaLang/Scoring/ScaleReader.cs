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
    private static readonly string[] Columns = ["level", "label", "from", "upto", "below", "value"];

    private readonly TableValue table = source.Table;
    private bool isSound = true;

    public Scale? Read()
    {
        foreach (string column in table.Names.Except(Columns))
        {
            if (Wording.Nearest(column, Columns.Except(table.Names)) is { } near)
                throw new ModelException(
                    DiagnosticKind.BadScale,
                    $"a scale has no column '{column}'",
                    Advice.DidYouMean(column, near),
                    head
                );
        }
        if (!table.Names.Contains("level") || table.Count == 0)
            throw new ModelException(
                DiagnosticKind.BadScale,
                $"the scale '{name}' has no levels",
                "give it a column 'level', and a row for each",
                head
            );
        if (table.Count > 10_000)
            throw ModelException.PastLimit("the number of levels", 10_000, "use a formula in place of the scale", head);

        Value[] levels =
        [
            .. Rows.Select(row =>
                Cell(row, "level") is { } level && (level is TextValue or Quantity { Dimension.IsPlain: true })
                    ? level
                    : Fail(
                        DiagnosticKind.BadScale,
                        row,
                        "level",
                        "a level is a plain number or a word",
                        "put quantities under 'upto' or 'value'"
                    )
            ),
        ];
        var (values, edges) = (Quantities("value"), Quantities("from", "upto", "below"));
        if (values is not null)
            foreach (int row in Rows.Where(row => Cell(row, "value") is null))
                Fail(
                    DiagnosticKind.BadScale,
                    row,
                    "value",
                    "this level has no value, but others have",
                    "give every level one"
                );
        if (!isSound)
            return null;

        var scale = new Scale(name, levels, [.. Rows.Select(row => Cell(row, "label")?.ToString())])
        {
            Values = values is null
                ? null
                : new NumberList([.. Rows.Select(row => Number(row, "value")!.Value)], values),
            Edges = edges is null ? null : (new BandScale([.. Rows.Select(Band)]), edges),
        };
        foreach (string column in (string[])["level", "label"])
        {
            foreach (int row in Rows)
            {
                if (Cell(row, column) is Quantity { Dimension.IsPlain: false } amount)
                    Fail(
                        DiagnosticKind.DoubtfulScheme,
                        row,
                        column,
                        $"this label is a quantity, so a rating of {amount} is taken as that quantity and not as this label",
                        "put it in words, such as 'up to 8 h'"
                    );
                else if (Cell(row, column) is { } key && scale.Index(key, row) is { } other)
                    Fail(
                        DiagnosticKind.Duplicate,
                        Math.Max(row, other),
                        column,
                        $"'{key}' stands for two levels",
                        "give each its own level and label, whatever the letter case"
                    );
            }
        }
        foreach (int row in Rows.Skip(1).Where(row => scale.Points[row] <= scale.Points[row - 1] && isSound).Take(1))
            Fail(
                DiagnosticKind.DoubtfulScheme,
                row,
                "level",
                $"level {levels[row]} follows level {levels[row - 1]}, but a scale lists its levels from least to most",
                "audits go by this order; turn it round unless a lower number means more"
            );
        if (scale.Edges is var (ladder, dimension))
            CheckEdges(scale, ladder, dimension);
        return isSound ? scale : null;
    }

    private IEnumerable<int> Rows => Enumerable.Range(0, table.Count);

    private Value? Cell(int row, string column) =>
        table.Names.Contains(column) && table.Column(column)[row] is not MissingValue and var cell ? cell : null;

    private double? Number(int row, string column) => (Cell(row, column) as Quantity)?.Number;

    private string UpperColumn(int row) =>
        Cell(row, "below") is not null || !table.Names.Contains("upto") ? "below" : "upto";

    private Unknown Fail(DiagnosticKind problem, int row, string column, string message, string help)
    {
        isSound &= problem.Severity != Severity.Error;
        report(
            new ModelException(problem, message, help, source.At(row, Math.Max(0, Array.IndexOf(table.Names, column))))
        );
        return Unknown.Value;
    }

    /// <summary>The dimension that some columns share; null if they are all empty.</summary>
    private Dimension? Quantities(params string[] columns)
    {
        Dimension? shared = null;
        foreach (var (row, column) in Rows.SelectMany(row => columns.Select(column => (row, column))))
        {
            if (Cell(row, column) is not { } cell)
                continue;
            if (cell is not Quantity quantity)
                Fail(
                    DiagnosticKind.BadScale,
                    row,
                    column,
                    $"'{Wording.Short($"{cell}")}' is not a number, or has a unit that is not declared",
                    "write a number with its unit; an empty edge is open"
                );
            else if ((shared ?? Dimension.Any).Meet(quantity.Dimension) is { } met)
                shared = met;
            else
                Fail(
                    DiagnosticKind.WrongUnit,
                    row,
                    column,
                    $"this is {quantity.Kind}, but the cells before it hold {shared!.Description}",
                    "give them all the same unit, in each cell or as '[unit]' in the header"
                );
        }
        return shared == Dimension.Any ? Dimension.None : shared;
    }

    /// <summary>A level with no upper edge ends where the next begins, if that is stated.</summary>
    private Band Band(int row) =>
        (Number(row, "from") ?? double.NegativeInfinity) is var from && Number(row, "upto") is { } upto
            ? new Band(from, upto, IncludesTo: true)
        : (Number(row, "below") ?? (row + 1 < table.Count ? Number(row + 1, "from") : null)) is { } below
            ? new Band(from, below, IncludesTo: false)
        : new Band(from, double.PositiveInfinity, IncludesTo: true);

    private void CheckEdges(Scale scale, BandScale ladder, Dimension dimension)
    {
        Quantity Shown(double number) => new(number, dimension);
        foreach (int row in Rows)
        {
            var (band, before) = (
                ladder.Bands[row],
                row == 0 ? new Band(0, double.NegativeInfinity, true) : ladder.Bands[row - 1]
            );
            bool isLevelWithBefore = row > 0 && Precise.Coincide(band.To, before.To);
            if (Cell(row, "upto") is not null && Cell(row, "below") is not null)
                Fail(DiagnosticKind.BadScale, row, "below", "this level has two upper edges", "keep 'upto' or 'below'");
            else if (double.IsPositiveInfinity(before.To))
                Fail(
                    DiagnosticKind.BadScale,
                    row,
                    UpperColumn(row),
                    $"the edges are out of order: level {scale.Levels[row - 1]} is open, so nothing can reach this one",
                    "only the last level may have an empty edge"
                );
            else if (isLevelWithBefore ? before.IncludesTo || !band.IncludesTo : band.To < before.To)
                Fail(
                    DiagnosticKind.BadScale,
                    row,
                    UpperColumn(row),
                    $"the edges are out of order: {Shown(band.To)} is not above {Shown(before.To)}",
                    "list the levels from least to most"
                );
            else if (band.From > band.To)
                Fail(
                    DiagnosticKind.BadScale,
                    row,
                    "from",
                    $"the edges are out of order: this level runs from {Shown(band.From)} down to {Shown(band.To)}",
                    "swap them"
                );
            else if (row > 0 && double.IsFinite(band.From) && !Precise.Coincide(band.From, before.To))
            {
                Fail(
                    DiagnosticKind.DoubtfulScheme,
                    row,
                    "from",
                    band.From < before.To
                        ? $"levels {scale.Levels[row - 1]} and {scale.Levels[row]} overlap from {Shown(band.From)} to {Shown(before.To)}, where the lower level is taken"
                        : $"there is a gap from {Shown(before.To)} to {Shown(band.From)}, between levels {scale.Levels[row - 1]} and {scale.Levels[row]}",
                    "start each level where the one before it ends"
                );
            }
            if (
                isSound
                && scale.Values is { } values
                && values.Dimension == dimension
                && !ladder.Holds(row, values.Numbers[row])
            )
                Fail(
                    DiagnosticKind.DoubtfulScheme,
                    row,
                    "value",
                    $"the value {values[row]} lies outside its own level, {scale.Levels[row]}",
                    "choose a value between the level's edges"
                );
        }
    }
}
