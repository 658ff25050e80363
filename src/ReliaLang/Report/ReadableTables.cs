using ReliaLang.Evaluating;
using ReliaLang.Output;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// Lays out rankings and lists of outcomes for a client: ranked, described, and with scenarios side by side.
/// </summary>
internal sealed class ReadableTables(Study study)
{
    private const int MostSideBySide = 6;
    private const string RankedBy = "fussell_vesely";

    private static readonly Dictionary<string, string> Titles = new()
    {
        ["birnbaum"] = "Birnbaum",
        [RankedBy] = "Fussell-Vesely",
        ["raw"] = "RAW",
        ["rrw"] = "RRW",
    };

    private ILookup<string, string?> Described =>
        field ??= study
            .Values(DeclarationKind.Component, DeclarationKind.Event, DeclarationKind.Maintenance)
            .SelectMany(declared => Arguments.Flatten(declared.Value).Select(item => (declared.Symbol, Item: item)))
            .ToLookup(
                each => $"{each.Item}",
                each => each.Item is SystemValue system ? Descriptions.Of(system) : each.Symbol.Syntax.Description
            );

    /// <summary>Null for a report that the usual layout suits.</summary>
    public IEnumerable<Section>? Of(List<Result> report)
    {
        List<TableValue> tables = [.. report.Select(result => result.Value.Table).OfType<TableValue>()];
        if (tables.Count < report.Count || tables.Exists(table => table.Count == 0) || report[0].Method is null)
            return null;
        if (!tables.TrueForAll(table => table.Names.SequenceEqual(tables[0].Names)))
            return null;

        if (tables[0].Names is ["name", ..] && tables[0].Names.Contains(RankedBy))
        {
            var variants = report.GroupBy(result => result.Value.Raw).ToList();
            return variants.Select(same => new Section(
                ResultLayout.HeadingOf(same, namesScenarios: variants.Count > 1),
                Ranked(same.First().Value.Table!)
            ));
        }

        bool isKeyed = tables[0].Names is ["name", "share"] or ["outcome", "frequency"] or ["capacity", "probability"];
        return isKeyed && report.Count <= MostSideBySide && tables.TrueForAll(HasDistinctKeys)
            ? [SideBySide(report, tables)]
            : null;
    }

    private static Cell KeyOf(Value key) => Cells.Of(new ResultValue(key), withUnit: true);

    private static bool HasDistinctKeys(TableValue table) =>
        table.Columns[0].DistinctBy(key => KeyOf(key).Text).Count() == table.Count;

    /// <summary>Empty also if several items have that name.</summary>
    private string DescriptionOf(string name) => Described[name].Distinct().ToList() is [{ } only] ? only : "";

    private Grid Ranked(TableValue table)
    {
        var shares = table.Column(RankedBy);
        int[] order = [.. Enumerable.Range(0, table.Count).OrderByDescending(row => (shares[row] as Quantity)?.Number)];
        var columns = table.Names.Zip(table.Columns, (name, cells) =>
            Cells.Column(Titles.GetValueOrDefault(name, name), order.Select(row => cells[row]))
        );
        return GridOf([.. columns]);
    }

    private Section SideBySide(List<Result> report, List<TableValue> tables)
    {
        string[] names = tables[0].Names;
        var keys = tables.SelectMany(table => table.Columns[0]).DistinctBy(key => KeyOf(key).Text).ToList();
        if (keys.TrueForAll(key => key is Quantity))
            keys = [.. keys.OrderByDescending(key => ((Quantity)key).Number)];

        var columns = new List<(string, Cell[])> { Cells.Column(names[0], keys) };
        foreach (var (result, table) in report.Zip(tables))
        {
            var figures = table
                .Columns[0]
                .Zip(table.Columns[1])
                .ToDictionary(row => KeyOf(row.First).Text, row => row.Second);
            string title = study.Session.Scenarios.Count() > 1 ? $"{names[1]}, {result.Scenario}" : names[1];
            columns.Add(Cells.Column(title, keys.Select(key => figures.GetValueOrDefault(KeyOf(key).Text))));
        }
        return new Section(null, GridOf(columns));
    }

    /// <summary>Where the first column names items, their descriptions follow it.</summary>
    private Grid GridOf(List<(string Title, Cell[] Cells)> columns)
    {
        var descriptions = Array.ConvertAll(columns[0].Cells, name => (Cell)DescriptionOf(name.Text));
        if (columns[0].Title == "name" && Array.Exists(descriptions, cell => cell.Text.Length > 0))
            columns.Insert(1, ("description", descriptions));

        return Grid.OfColumns(columns, descriptions.Length);
    }
}
