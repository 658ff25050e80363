using OxyPlot.Axes;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Picks a chart for a table by its columns.</summary>
internal static class TableCharts
{
    private const int MostBars = 20;
    private const int MostPoints = 20_000;
    private const int MostLines = 12;
    private const int MostDots = 40;

    public static IEnumerable<Picture> Of(string title, TableValue table)
    {
        if (table.Count < 2)
            return [];
        if (table.Names is ["name", .., "share", "cumulative"] && AreNumbers(table, 1))
            return [new($"Pareto chart of {title}", () => Pareto(title, table))];
        if (table.Names is ["year", "count"] && AreNumbers(table, 0))
            return [new($"Count per year of {title}", () => Yearly(title, table))];
        if (table.Names is ["name", ..] && table.Names.Contains("fussell_vesely") && AreNumbers(table, 1))
            return [new($"Importance of each event: {title}", () => Importance(title, table))];
        if (table.Names is ["name", "share"] && table.Column("share").All(IsFraction))
            return [new($"Largest shares: {title}", () => Shares(title, table))];
        if (table.Names is ["capacity", "probability"] && AreNumbers(table, 0))
            return [];
        return table.Count > 2 && AreNumbers(table, 0) ? Sweeps(title, table) : [];
    }

    private static bool AreNumbers(TableValue table, int from) =>
        table.Columns.Skip(from).All(column => column is NumberList || column.All(cell => cell is Quantity));

    private static bool IsFraction(Value cell) => cell is Quantity { Dimension.IsPlain: true, Number: >= -1 and <= 1 };

    private static ResultValue[] Cells(ListValue column) => [.. column.Select(cell => new ResultValue(cell))];

    private static double[] Numbers(ListValue column) => [.. column.Select(cell => ((Quantity)cell).Number)];

    private static (string, string) Pareto(string title, TableValue table)
    {
        var plot = Ranking(
            [.. table.Column("name").Zip(Numbers(table.Column("share")))],
            Plot.Linear("share [%]", 0, 100)
        );
        plot.Line(
            Numbers(table.Column("cumulative")).Take(MostBars).Select((share, row) => (100 * share, (double)row)),
            1,
            "cumulative",
            hasDots: true
        );
        return (
            plot.Draw(title, height: RankingHeight(table)),
            "Each one's share of the total, and the running sum." + Cut(table)
        );
    }

    private static (string, string) Importance(string title, TableValue table)
    {
        var rows = table.Column("name").Zip(Numbers(table.Column("fussell_vesely")));
        var plot = Ranking(
            [.. rows.OrderByDescending(row => row.Second)],
            Plot.Linear("Fussell-Vesely importance [%]", 0)
        );
        return (
            plot.Draw(title, height: RankingHeight(table)),
            "The share of the unavailability, or of an outcome's frequency, that goes if the event never occurs."
                + Cut(table)
        );
    }

    private static (string, string) Shares(string title, TableValue table)
    {
        var rows = table.Column("name").Zip(Numbers(table.Column("share"))).OrderByDescending(row => row.Second);
        return (
            Ranking([.. rows], Plot.Linear("share [%]", 0)).Draw(title, height: RankingHeight(table)),
            Cut(table).Trim()
        );
    }

    /// <summary>
    /// Whether its chart is a bar for each name, which takes too much room to repeat for each scenario.
    /// </summary>
    public static bool IsRanking(TableValue table) => table.Names is ["name", ..];

    private static Plot Ranking(List<(Value Name, double Share)> rows, Axis across)
    {
        var shown = rows.Take(MostBars).ToList();
        var plot = new Plot(
            across,
            Plot.Marked(
                null,
                shown.Count - 0.4,
                -0.6,
                shown.Select((row, index) => ((double)index, string.Concat(Svg.Wrap($"{row.Name}", 260, 1)))),
                hasGrid: false
            )
        );
        plot.Bars(shown.Select((row, index) => (0.0, index - 0.35, 100 * row.Share, index + 0.35)), "share");
        return plot;
    }

    private static double RankingHeight(TableValue table) => 64 + 24 * Math.Min(table.Count, MostBars);

    private static string Cut(TableValue table) =>
        table.Count > MostBars ? $" The largest {MostBars} of {table.Count:N0} are drawn." : "";

    private static (string, string) Yearly(string title, TableValue table)
    {
        double[] years = Numbers(table.Column("year"));
        double[] counts = Numbers(table.Column("count"));
        var up = Plot.Linear("count", 0, Math.Max(1, 1.05 * counts.Max()));
        up.MinimumMajorStep = 1;
        var marks = years
            .Where((_, row) => row % (1 + years.Length / 18) == 0)
            .Select(year => (year, Wording.Number(year)));
        var plot = new Plot(Plot.Marked("year", years.Min() - 0.6, years.Max() + 0.6, marks, hasGrid: false), up);
        plot.Bars(years.Zip(counts, (year, count) => (year - 0.38, 0.0, year + 0.38, count)));
        return (plot.Draw(title, height: 240), "");
    }

    /// <summary>
    /// A first column that only rises or only falls is what was varied. The other columns share a chart where they
    /// share a unit.
    /// </summary>
    private static IEnumerable<Picture> Sweeps(string title, TableValue table)
    {
        double[] varied = Numbers(table.Columns[0]);
        int[] steps = [.. varied.Zip(varied.Skip(1), (before, after) => after.CompareTo(before)).Distinct()];
        // A curve through time holds both sides of each jump.
        bool isCurve = table.Names is ["time", "value"] && steps.Contains(1) && !steps.Contains(-1);
        if (!varied.All(double.IsFinite) || !(steps is [not 0] || isCurve))
            return [];
        var columns = table.Names.Zip(table.Columns, (name, column) => new Column(name, Cells(column))).ToList();
        var across = columns[0];
        if (across.Unit is null)
            return [];
        string opening = columns is [_, var only] && only.Name == title ? "" : $"{title}: ";
        return columns.Skip(1).Where(column => column.Unit is not null).GroupBy(column => column.Unit).Select(Chart);

        Picture Chart(IEnumerable<Column> lines)
        {
            string names = Wording.Series(lines.Select(column => column.Name), "and");
            return new Picture($"{opening}{names} against {across.Name}", () => Sweep(title, across, [.. lines]));
        }
    }

    private static (string, string)? Sweep(string title, Column across, List<Column> lines)
    {
        if (across.Cells.Length > MostPoints || lines.Count > MostLines)
            throw Picture.LeftOut($"it has more than {MostPoints:N0} rows or {MostLines} lines");
        double[] xs = [.. across.Cells.Select(cell => cell.Number).Order()];
        double[] ys =
        [
            .. lines.SelectMany(line => line.Cells).Select(cell => cell.Number).Where(double.IsFinite).Order(),
        ];
        if (ys.Length == 0)
            return null;
        bool isLogX = xs[0] > 0 && xs[^1] >= 30 * xs[0] && xs[xs.Length / 2] < 0.25 * xs[^1];
        bool isLogY = ys[0] > 0 && ys[^1] >= 300 * ys[0] && ys[ys.Length / 2] < 0.1 * ys[^1];
        string xTitle = Figures.Labelled(across.Name, across.Unit);
        string yTitle = lines is [var only] ? Figures.Labelled(only.Name, only.Unit) : lines[0].Unit!;
        double floor = ys[0] >= 0 && ys[0] < ys[^1] / 2 ? 0 : double.NaN;
        var plot = new Plot(
            isLogX ? Plot.Decades(xTitle, xs[0], xs[^1]) : Plot.Linear(xTitle, xs[0], xs[^1]),
            isLogY ? Plot.Decades(yTitle, ys[0], ys[^1]) : Plot.Linear(yTitle, floor)
        );
        double X(ResultValue cell) => isLogX ? Math.Log10(cell.Number) : cell.Number;
        double Y(double number) => isLogY ? Math.Log10(Math.Max(number, ys[0] / 10)) : number;

        foreach (var (index, line) in lines.Index())
            plot.Line(
                [.. across.Cells.Zip(line.Cells, (x, y) => (X(x), Y(y.Number)))],
                index,
                line.Name,
                hasDots: xs.Length <= MostDots
            );
        var errors = lines
            .SelectMany(line => across.Cells.Zip(line.Cells))
            .Where(point => point.Second.Error is not null)
            .Select(point =>
                (
                    X(point.First),
                    Y(point.Second.Number - point.Second.Error!.Value),
                    Y(point.Second.Number + point.Second.Error.Value)
                )
            )
            .ToList();
        if (errors.Count > 0)
            plot.Strokes(errors);
        string strokes = errors.Count > 0 ? "Upright strokes show each figure's error. " : "";
        string axes = (isLogX, isLogY) switch
        {
            (true, true) => "Both axes are logarithmic.",
            (true, false) => "The horizontal axis is logarithmic.",
            (false, true) => "The vertical axis is logarithmic.",
            (false, false) => "",
        };
        return (plot.Draw(title), strokes + axes);
    }

    private sealed record Column(string Name, ResultValue[] Cells)
    {
        public string? Unit { get; } = Figures.SharedUnit(Cells);
    }
}
