using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>The requirements and the reports, with what the model's comments say of them.</summary>
internal sealed class ResultTables(Study study)
{
    private const int MostRows = 500,
        PageWidth = 116;

    private readonly List<IGrouping<string, Result>> reports =
    [
        .. study.Run.Results.OrderBy(result => result.Report.Order).GroupBy(result => result.Name),
    ];

    private ResultLayout Layout => field ??= new ResultLayout(study.Run, PageWidth, showsAllRows: false);

    public string Requirements()
    {
        if (study.Run.Requirements.Count == 0)
            return "";
        var rows = study
            .Run.Requirements.GroupBy(requirement => requirement.Declaration)
            .SelectMany(same =>
                same.Select(
                    (each, index) =>
                        (
                            index > 0
                                ? ""
                                : $"<td class=\"name\" rowspan=\"{same.Count()}\">{Html.Text("b", each.Name)}{Html.Text("code", each.Name == each.Condition ? null : each.Condition)}{Html.Text("small", same.Key.Syntax.Description)}</td>"
                        )
                        + Html.Cell(each.Scenario)
                        + Html.Cell(Cells.Verdict(each))
                        + Html.Cell(Figures.Comparison(each))
                )
            );
        return Html.Table(
            ((string[])["requirement", "scenario", "result", "found"]).Select(name => Html.Head(name)),
            rows
        );
    }

    public string Summary()
    {
        var (markup, described) = ("", new HashSet<string>());
        string? Description(string label) =>
            reports.Find(report =>
                label == report.Key
                || (
                    label.StartsWith(report.Key, StringComparison.Ordinal)
                    && label[report.Key.Length] is ' ' or '.' or '['
                )
            )
                is { } found
            && described.Add(found.Key)
                ? found.First().Report.Syntax.Description
                : null;
        foreach (var grid in Layout.Summary().Select(section => section.Grid!))
        {
            bool isTurned = grid.Header is ["scenario", ..];
            string[] header =
                grid.Header.Length == 0
                    ?
                    [
                        "result",
                        study.Scenarios[0] == Running.Session.Base && study.Session.Scenarios.Count() == 1
                            ? "value"
                            : study.Scenarios[0],
                    ]
                    : [isTurned ? "scenario" : "result", .. grid.Header[1..]];
            markup += Html.Table(
                header.Select((name, column) => Html.Head(name, grid.IsNumeric(column))),
                [
                    .. grid.Rows.Select(row =>
                        Html.Named(row[0].Text, isTurned ? null : Description(row[0].Text))
                        + string.Concat(row.Skip(1).Select(cell => Html.Cell(cell with { IsNumber = true })))
                    ),
                ]
            );
            foreach (string label in isTurned ? grid.Header[1..] : [])
            {
                if (Description(label) is { } description)
                    markup += $"<p class=\"note\">{Html.Text("b", label)} {Html.Escape(description)}</p>\n";
            }
        }
        return markup
            + (
                study.Run.Results.Any(result =>
                    result.Value.Raw.Weight < MostRows
                    && result.Value.Leaves("").Take(MostRows).Any(leaf => leaf.Value.Raw is Quantity { Error: > 0 })
                )
                    ? Html.Note(
                        "A figure after ± is half the 95 % interval of a simulated result, or a bound on the error of another."
                    )
                    : ""
            );
    }

    /// <summary>Each larger report: its charts, then its table.</summary>
    public string Details() =>
        string.Concat(
            reports.Select(report =>
            {
                var (first, charts) = (report.First(), Picture.Draw(Charts(report)));
                var table = first.Value.Raw is ListValue list ? TableValue.From(list) : null;
                if (table is null && report.All(result => result.Value.Raw.Weight <= 13))
                    return charts;
                string head = Html.Text("h3", report.Key) + Html.Text("p", first.Report.Syntax.Description) + charts;
                if (table is { Names: ["time", "value"], Count: > 60 } && charts.Length > 0)
                    return head + Html.Note($"'relia run --report {report.Key}' lists the points.");
                var layout = report.All(result =>
                    result.Value.Raw is not ListValue { Count: > MostRows } && result.Value.Raw.Weight < 50 * MostRows
                )
                    ? new ResultLayout(study.Run, PageWidth, showsAllRows: true)
                    : Layout;
                return head
                    + string.Concat(
                        layout
                            .Detail(report)
                            .Select(section =>
                                Html.Text("h4", section.Heading == report.Key ? null : section.Heading)
                                + Html.Table(section.Grid!)
                                + string.Concat(section.Notes.Select(Html.Note))
                            )
                    );
            })
        );

    private IEnumerable<Picture> Charts(IGrouping<string, Result> report)
    {
        var variants = report.GroupBy(result => result.Value.Raw).ToList();
        return variants.SelectMany(same =>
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
