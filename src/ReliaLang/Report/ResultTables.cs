using ReliaLang.Output;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>The requirements and the reports, with what the model's comments say of them.</summary>
internal sealed class ResultTables(Study study)
{
    private const int MostRows = 500;
    private const int PageWidth = 116;
    private const int MostValuesInSummary = 13;
    private const int MostPointsListed = 60;

    private readonly List<IGrouping<string, Result>> reports =
    [
        .. study.Run.Results.OrderBy(result => result.Report.Order).GroupBy(result => result.Name),
    ];

    private readonly ReadableTables readable = new(study);

    private ResultLayout Layout => field ??= new ResultLayout(study.Run, PageWidth, showsAllRows: false);

    public string Requirements()
    {
        if (study.Run.Requirements.Count == 0)
            return "";
        string[] header = ["requirement", "scenario", "result", "found"];
        var rows = study.Run.Requirements.GroupBy(each => each.Declaration).SelectMany(same => Rows([.. same]));
        return Html.Table(header.Select(name => Html.Head(name)), rows);
    }

    public string Summary()
    {
        var described = new HashSet<string>();
        string markup = string.Concat(Layout.Summary().Select(section => SummaryTable(section.Grid!, described)));
        if (!study.Run.Results.Any(ShowsError))
            return markup;
        return markup
            + Html.Note(
                "A figure after ± is half the 95 % interval of a simulated result, or a bound on the error of another."
            );
    }

    /// <summary>Each larger report: its charts, then its table.</summary>
    public string Details() => string.Concat(reports.Select(Detail));

    /// <summary>The rows of one requirement, which share a cell for its name.</summary>
    private static IEnumerable<string> Rows(List<Requirement> scenarios)
    {
        var first = scenarios[0];
        string name =
            Html.Text("b", first.Name)
            + Html.Text("code", first.Name == first.Condition ? null : first.Condition)
            + Html.Text("small", first.Declaration.Syntax.Description);
        foreach (var each in scenarios)
        {
            string head = each == first ? $"<td class=\"name\" rowspan=\"{scenarios.Count}\">{name}</td>" : "";
            yield return head
                + Html.Cell(each.Scenario)
                + Html.Cell(Cells.Verdict(each))
                + Html.Cell(VerdictWording.Comparison(each));
        }
    }

    private static bool ShowsError(Result result) =>
        result.Value.Raw.Weight < MostRows
        && result.Value.Leaves("").Take(MostRows).Any(leaf => leaf.Value.Raw is Quantity { Error: > 0 });

    private static bool FitsOnPage(Result result) =>
        result.Value.Raw is not ListValue { Count: > MostRows } && result.Value.Raw.Weight < 50 * MostRows;

    /// <summary>Whether a label is a report's name, alone or with a unit, a field or an index.</summary>
    private static bool IsLabelOf(string report, string label) =>
        label == report
        || (label.StartsWith(report, StringComparison.Ordinal) && label[report.Length] is ' ' or '.' or '[');

    /// <param name="described">The reports whose description has been shown, which happens once.</param>
    private string SummaryTable(Grid grid, HashSet<string> described)
    {
        bool isTurned = grid.Header is ["scenario", ..];
        var rows = new List<string>();
        foreach (var row in grid.Rows)
        {
            string name = Html.Named(row[0].Text, isTurned ? null : Description(row[0].Text, described));
            rows.Add(name + string.Concat(row.Skip(1).Select(cell => Html.Cell(cell with { IsNumber = true }))));
        }
        var header = Header(grid, isTurned).Select((name, column) => Html.Head(name, grid.IsNumeric(column)));
        string markup = Html.Table(header, rows);
        if (!isTurned)
            return markup;
        foreach (string label in grid.Header[1..])
        {
            if (Description(label, described) is { } description)
                markup += $"<p class=\"note\">{Html.Text("b", label)} {Html.Escape(description)}</p>\n";
        }
        return markup;
    }

    private string[] Header(Grid grid, bool isTurned)
    {
        if (grid.Header.Length > 0)
            return [isTurned ? "scenario" : "result", .. grid.Header[1..]];
        bool hasOnlyBase = study.Session.Scenarios.Count() == 1;
        return ["result", hasOnlyBase ? "value" : study.Scenarios[0]];
    }

    private string? Description(string label, HashSet<string> described)
    {
        var report = reports.Find(each => IsLabelOf(each.Key, label));
        return report is not null && described.Add(report.Key) ? report.First().Report.Syntax.Description : null;
    }

    private string Detail(IGrouping<string, Result> report)
    {
        var first = report.First();
        string charts = Picture.Draw(Charts(report));
        var table = first.Value.Table;
        if (table is null && report.All(result => result.Value.Raw.Weight <= MostValuesInSummary))
            return charts;
        string head = Html.Text("h3", report.Key) + Html.Text("p", first.Report.Syntax.Description) + charts;
        if (table is { Names: ["time", "value"], Count: > MostPointsListed } && charts.Length > 0)
            return head + Html.Note($"'relia run --report {report.Key}' lists the points.");

        if (report.All(FitsOnPage) && readable.Of([.. report]) is { } sections)
            return head + string.Concat(sections.Select(Markup));

        var layout = report.All(FitsOnPage) ? new ResultLayout(study.Run, PageWidth, showsAllRows: true) : Layout;
        return head + string.Concat(layout.Detail(report).Select(Markup));

        string Markup(Section section) =>
            Html.Text("h4", section.Heading == report.Key ? null : section.Heading)
            + Html.Table(section.Grid!)
            + string.Concat(section.Notes.Select(Html.Note));
    }

    private IEnumerable<Picture> Charts(IGrouping<string, Result> report)
    {
        var variants = report.GroupBy(result => result.Value.Raw).ToList();
        bool isRanking = report.First().Value.Table is { } first && TableCharts.IsRanking(first);
        return variants
            .Take(isRanking ? 1 : variants.Count)
            .SelectMany(same =>
                same.Key is ListValue list && (TableValue.From(list) ?? Swept(same.First(), list)) is { } table
                    ? TableCharts.Of(
                        variants.Count == 1
                            ? report.Key
                            : $"{report.Key} in {Wording.Series(same.Select(result => result.Scenario), "and")}",
                        table
                    )
                    : []
            );
    }

    /// <summary>For "[f(x) with { … } for x in xs]", the table of x and f(x).</summary>
    private TableValue? Swept(Result result, ListValue list)
    {
        var written = result.Report.Syntax.Value is AsSyntax shown ? shown.Target : result.Report.Syntax.Value;
        return
            written is ComprehensionSyntax { Clauses: [{ Variable: { } variable } clause] }
            && study.Evaluate(clause.Source, result.Scenario) is ListValue source
            && source.Count == list.Count
            ? new TableValue([variable.Text, result.Name], [source, list])
            : null;
    }
}
