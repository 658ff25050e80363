using ReliaLang.Running;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Output;

/// <summary>Arranges the results of a run as tables, with the scenarios side by side.</summary>
internal sealed class ResultLayout(RunResult run, int width, bool showsAllRows)
{
    private const int MostRows = 60;
    private const int MostInlineValues = 12;

    private readonly string[] scenarios =
    [
        .. run
            .Results.Select(result => result.Scenario)
            .Union(run.Requirements.Select(requirement => requirement.Scenario)),
    ];
    private readonly List<IGrouping<string, Result>> reports =
    [
        .. run.Results.OrderBy(result => result.Report.Order).GroupBy(result => result.Name),
    ];

    private bool IsOnlyBase => scenarios is [Running.Session.Base];

    public List<Section> Sections() => [.. Summary(), .. Details(), .. Requirements(), .. Methods()];

    /// <summary>The reports that are one value, or a few.</summary>
    public IEnumerable<Section> Summary() =>
        SideBySide(null, [.. reports.Where(IsSmall).SelectMany(Lines)], mayTurn: true);

    /// <summary>The reports that need a table of their own.</summary>
    public IEnumerable<Section> Details() => reports.Where(report => !IsSmall(report)).SelectMany(Detail);

    public IEnumerable<Section> Detail(IGrouping<string, Result> report)
    {
        string? description = report.First().Report.Syntax.Description;
        if (!report.All(result => result.Value.Table is not null))
            return SideBySide(report.Key, [.. Lines(report)], mayTurn: false)
                .Select((section, index) => index == 0 ? section with { Description = description } : section);
        // A table that no scenario changes is shown once.
        var variants = report.GroupBy(result => result.Value.Raw).ToList();
        return variants.Select(
            (same, index) =>
                Table(
                    HeadingOf(same, namesScenarios: variants.Count > 1),
                    same.First().Value.Table!,
                    index == 0 ? description : null
                )
        );
    }

    public IEnumerable<Section> Requirements()
    {
        if (run.Requirements.Count == 0)
            yield break;
        var grid = IsOnlyBase
            ? new Grid("requirement", "result", "found")
            : new Grid("requirement", "scenario", "result", "found");
        foreach (var same in run.Requirements.GroupBy(requirement => requirement.Declaration))
        {
            string name = Wording.Short(same.First().Name);
            // Among many scenarios, only those that do not pass need a line each.
            var passing = scenarios.Length > 4 ? same.Where(requirement => requirement.Passed).ToList() : [];
            if (passing.Count > 1)
                grid.Add(
                    name,
                    passing.Count == scenarios.Length
                        ? "all"
                        : Wording.Short(string.Join(", ", passing.Select(each => each.Scenario))),
                    Cells.Verdict(passing[0]),
                    ""
                );
            foreach (var each in same.Where(requirement => passing.Count < 2 || !requirement.Passed))
                grid.Add([
                    name,
                    .. IsOnlyBase ? [] : (Cell[])[each.Scenario],
                    Cells.Verdict(each),
                    VerdictWording.Comparison(each),
                ]);
        }
        yield return new Section(null, grid);
    }

    public IEnumerable<Section> Methods()
    {
        string[] lines =
        [
            .. reports
                .Select(report =>
                    (report.Key, Methods: report.Aggregate(Engines.Methods.None, (all, result) => all | result.Methods))
                )
                .Where(report => report.Methods != Engines.Methods.None)
                .GroupBy(report => report.Methods)
                .Select(same =>
                    Wording.Series(same.Select(report => report.Key), "and")
                    + $": {Engines.MethodNames.Describe(same.Key)}"
                ),
        ];
        return lines.Length == 0 ? [] : [new Section("Methods", null, lines)];
    }

    public static string HeadingOf(IEnumerable<Result> same, bool namesScenarios)
    {
        var first = same.First();
        string heading = namesScenarios
            ? $"{first.Name}, in {Wording.Series(same.Select(result => result.Scenario), "and")}"
            : first.Name;
        return first.When is { } when ? $"{heading} ({when})" : heading;
    }

    private static bool IsSmall(IGrouping<string, Result> report) =>
        report.All(result => result.Value.Raw.Weight <= MostInlineValues + 1 && result.Value.Table is null);

    private IEnumerable<Line> Lines(IGrouping<string, Result> report)
    {
        var lines = new Dictionary<string, Line>();
        foreach (var result in report)
        {
            foreach (var (path, value) in result.Value.Leaves(report.Key))
            {
                if (!lines.TryGetValue(path, out var line))
                {
                    line = new Line(path, new ResultValue?[scenarios.Length]);
                    lines[path] = line;
                }
                line.Values[Array.IndexOf(scenarios, result.Scenario)] = value;
            }
        }
        return lines.Values;
    }

    private IEnumerable<Section> SideBySide(string? heading, List<Line> lines, bool mayTurn)
    {
        if (lines.Count == 0)
            return [];
        var shown = heading is null || showsAllRows ? lines : lines.Take(MostRows).ToList();
        var grid = IsOnlyBase ? new Grid() : new Grid(["", .. scenarios]);
        foreach (var line in shown)
        {
            string? unit = IsOnlyBase ? null : Figures.SharedUnit(line.Values);
            grid.Add([
                Figures.Labelled(line.Path, unit),
                .. line.Values.Select(value => Cells.Of(value, withUnit: unit is null)),
            ]);
        }
        // Many scenarios read better down the page than across it.
        if (mayTurn && scenarios.Length > 6 && lines.Count <= 2 * scenarios.Length)
            grid = Turned(grid);
        var parts = Cut(grid).ToList();
        return parts.Select(
            (part, index) =>
                new Section(
                    index == 0 ? heading : null,
                    part,
                    index == parts.Count - 1 ? More(lines.Count - shown.Count) : []
                )
        );
    }

    private static Grid Turned(Grid grid)
    {
        var turned = new Grid(["scenario", .. grid.Rows.Select(row => row[0].Text)]);
        for (int column = 1; column < grid.Columns; column++)
            turned.Add([grid.Header[column], .. grid.Rows.Select(row => row[column])]);
        return turned;
    }

    /// <summary>Splits a table that is too wide into several, each with the first column.</summary>
    private IEnumerable<Grid> Cut(Grid grid)
    {
        int[] widths = TextOutput.Widths(grid);
        int end = 1;
        while (end < grid.Columns)
        {
            int start = end;
            long used = widths[0];
            do
            {
                used += TextOutput.Gap + widths[end];
                end++;
            } while (end < grid.Columns && used + TextOutput.Gap + widths[end] <= width);
            var part = new Grid(grid.Header.Length == 0 ? [] : [grid.Header[0], .. grid.Header[start..end]]);
            foreach (var row in grid.Rows)
                part.Add([row[0], .. row[start..end]]);
            yield return part;
        }
    }

    private Section Table(string heading, TableValue table, string? description)
    {
        int count = showsAllRows ? table.Count : Math.Min(table.Count, MostRows);
        var columns = table.Names.Zip(table.Columns, (name, column) => Cells.Column(name, column.Take(count)));
        var grid = Grid.OfColumns([.. columns], count);
        return new Section(heading, grid, table.Count == 0 ? ["No rows."] : More(table.Count - count))
        {
            Description = description,
        };
    }

    private static string[] More(int rows) =>
        rows == 0
            ? []
            : [$"{rows:N0} more {(rows == 1 ? "row is" : "rows are")} not shown; 'relia run --report NAME' shows all."];

    private sealed record Line(string Path, ResultValue?[] Values);
}
