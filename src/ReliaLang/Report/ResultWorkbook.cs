using ReliaLang.Output;
using ReliaLang.Running;
using ReliaLang.Syntax;
using ReliaLang.Values;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace ReliaLang.Report;

/// <summary>
/// Writes the results, the scored worksheets and the equipment as an XLSX workbook. Every cell is a number, a date, a
/// truth or a text, and none is a formula.
/// </summary>
internal sealed class ResultWorkbook(Study study)
{
    // The limits of Excel.
    private const int MostRows = 1_048_575;
    private const int MostColumns = 16_384;
    private const int LongestText = 32_767;
    private const int LongestSheetName = 31;

    private const int WidestColumn = 60;
    private const int RowsThatSetWidths = 200;

    /// <summary>Excel reserves this name.</summary>
    private readonly HashSet<string> names = new(["History"], StringComparer.OrdinalIgnoreCase);

    public byte[] Write()
    {
        var sheets = Sheets().Where(sheet => sheet.Rows.Count > 0).ToList();
        if (sheets.Find(sheet => sheet.Rows.Count > MostRows || sheet.Header.Length > MostColumns) is { } large)
            throw Diagnostics.ModelException.PastLimit(
                $"the size of the sheet '{large.Name}'",
                MostRows,
                "write it with 'relia run --format csv'"
            );
        using var stream = new MemoryStream();
        // The stream is in memory, so nothing here waits.
        WriteAsync(stream, sheets).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    private static object? ContentOf(ResultValue value) =>
        value.Kind switch
        {
            ResultKind.Number => double.IsFinite(value.Number) ? value.Number : Figures.Number(value),
            ResultKind.Boolean => value.IsTrue,
            ResultKind.Date => value.Date.Year >= 1901 ? value.Date : value.ToString(),
            ResultKind.Missing => value.Raw is BooleanValue ? value.ToString() : null,
            ResultKind.Text or ResultKind.List or ResultKind.Record => Cells.Of(value, withUnit: true).Text,
        };

    private static object? ErrorOf(ResultValue value) =>
        value is { Kind: ResultKind.Number, Error: { } error } ? (double.IsFinite(error) ? error : "infinite") : null;

    private static string? KindOfError(ResultValue value) =>
        value switch
        {
            not { Kind: ResultKind.Number, Error: not null } => null,
            { IsBounded: true } => "proven bound",
            { IsBounded: false } => "95 % confidence",
        };

    private static DataCell ToCell(object? content) =>
        content switch
        {
            null => new DataCell(),
            double number => new DataCell(number),
            bool truth => new DataCell(truth),
            DateTime date => new DataCell(date),
            string text => new DataCell(text.Length <= LongestText ? text : text[..(LongestText - 1)] + "…"),
            _ => throw new System.Diagnostics.UnreachableException($"No cell holds {content.GetType().Name}."),
        };

    /// <summary>
    /// A column's unit stands in its header, unless its cells differ. Errors get columns of their own.
    /// </summary>
    private static Sheet TableSheet(string name, List<(string Scenario, TableValue Table)> tables)
    {
        List<string> header = ["scenario"];
        List<Func<TableValue, int, object?>> columns = [];
        foreach (var (column, title) in tables[0].Table.Names.Index())
        {
            ResultValue At(TableValue table, int row) => new(table.Columns[column][row]);
            var cells = tables.SelectMany(each => each.Table.Columns[column]).Select(cell => new ResultValue(cell));
            string? unit = Figures.SharedUnit(cells);
            Add(Figures.Labelled(title, unit), (table, row) => ContentOf(At(table, row)));
            if (unit is null)
                Add($"{title}: unit", (table, row) =>
                    At(table, row) is { Kind: ResultKind.Number } cell ? cell.Unit : null
                );
            if (tables.Exists(each => each.Table.Columns[column].HasError))
                Add($"{title}: ±", (table, row) => ErrorOf(At(table, row)));
        }
        var rows = tables.SelectMany(each =>
            Enumerable
                .Range(0, each.Table.Count)
                .Select(row => (object?[])[each.Scenario, .. columns.Select(read => read(each.Table, row))])
        );
        return new Sheet(name, [.. header], [.. rows]);

        void Add(string title, Func<TableValue, int, object?> read)
        {
            header.Add(title);
            columns.Add(read);
        }
    }

    private IEnumerable<Sheet> Sheets()
    {
        var reports = study.Run.Results.OrderBy(result => result.Report.Order).GroupBy(result => result.Name).ToList();
        bool IsOneTable(IGrouping<string, Result> report) =>
            report.First().Value.Table is { Count: > 0 } first
            && report.All(result => result.Value.Table?.Names.SequenceEqual(first.Names) == true);

        yield return Summary();
        yield return new Sheet(
            "Requirements",
            ["requirement", "scenario", "result", "found", "condition", "description"],
            [
                .. study.Run.Requirements.Select(each =>
                    (object?[])
                        [
                            each.Name,
                            each.Scenario,
                            VerdictWording.Word(each),
                            VerdictWording.Comparison(each),
                            each.Condition,
                            each.Declaration.Syntax.Description,
                        ]
                ),
            ]
        );
        yield return new Sheet(
            "Warnings",
            ["code", "warning", "advice", "place"],
            [
                .. study.Run.Diagnostics.Select(each =>
                    (object?[])[each.Code, each.Message, each.Help, study.Place(each.At)]
                ),
            ]
        );
        yield return Results(reports.Where(report => !IsOneTable(report)).SelectMany(report => report));
        foreach (var report in reports.Where(IsOneTable))
            yield return TableSheet(report.Key, [.. report.Select(result => (result.Scenario, result.Value.Table!))]);
        foreach (var (symbol, value) in study.Values(DeclarationKind.Fmeca).Where(each => each.Value is TableValue))
            yield return TableSheet(
                symbol.Name,
                [.. study.Scenarios.Select(scenario => (scenario, (TableValue)study.ValueOf(symbol, scenario)))]
            );
        yield return Parameters();
        yield return EquipmentSheet();
    }

    private Sheet Summary()
    {
        var cover = new Cover(study);
        var lines = cover
            .Facts.Concat(cover.Signatures)
            .Append((Label: "Verdict", ReportPage.Verdict(study.Run).Text))
            .ToList();
        lines.AddRange(ReportPage.Introduction(study).Select(text => ("Introduction", text.ReplaceLineEndings(" "))));
        lines.AddRange(ReportPage.Departures(study).Select(note => ("Note", note)));
        lines.AddRange(
            study
                .Run.Results.Where(result => result.When is not null)
                .Select(result => ($"{result.Name}, in {result.Scenario}", result.When!))
        );
        lines.Add(("Made by", $"relia {Release.Version}"));
        lines.AddRange(new Provenance(study).Hashes().Select(file => ($"SHA-256 of {file.Name}", file.Hash)));
        return new Sheet(
            "Summary",
            ["Reliability report", cover.Title],
            lines.ConvertAll(line => (object?[])[line.Label, line.Text])
        );
    }

    private static Sheet Results(IEnumerable<Result> results) =>
        new(
            "Results",
            ["result", "scenario", "value", "unit", "±", "kind of ±", "method", "description"],
            [
                .. from result in results
                from leaf in result.Value.Leaves(result.Name)
                let unit = leaf.Value.Kind == ResultKind.Number ? leaf.Value.Unit : null
                select (object?[])
                    [
                        leaf.Path,
                        result.Scenario,
                        ContentOf(leaf.Value),
                        unit,
                        ErrorOf(leaf.Value),
                        KindOfError(leaf.Value),
                        result.Method,
                        result.Report.Syntax.Description,
                    ],
            ]
        );

    private Sheet Parameters()
    {
        var rows =
            from param in study.Declarations.Where(symbol => symbol.Kind == DeclarationKind.Param)
            from scenario in study.Scenarios
            let value = study.ValueOf(param, scenario)
            let plain = new ResultValue(value.Weight <= 1 ? value : new TextValue(WhatIfTable.Brief(value)))
            let unit = plain.Kind == ResultKind.Number ? plain.Unit : null
            select (object?[])[param.Name, scenario, ContentOf(plain), unit, param.Syntax.Description];
        return new Sheet("Parameters", ["parameter", "scenario", "value", "unit", "description"], [.. rows]);
    }

    private Sheet EquipmentSheet()
    {
        (string Title, Func<EquipmentRow, object?> Read)[] columns =
        [
            ("tag", row => row.Tag),
            ("description", row => row.Description),
            ("constant rate [1/h]", row => row.Rate),
            ("mean repair time [h]", row => row.MeanRepairTime),
            ("coverage", row => row.Coverage),
            ("full test interval [h]", row => row.FullTestInterval),
            ("copies", row => row.Copies),
            ("failure", row => row.Failure),
            ("repair", row => row.Repair),
            ("capacity", row => row.Item.Capacity is { } rated ? study.Units.Written(rated) : null),
            ("tests", row => row.Tests),
            ("other maintenance", row => row.Overhauls),
            ("scenario", _ => study.Scenarios[0]),
            ("source line", row => row.Place),
        ];
        var rows = new Equipment(study).Rows.ConvertAll(row => Array.ConvertAll(columns, column => column.Read(row)));
        return new Sheet("Equipment", Array.ConvertAll(columns, column => column.Title), rows);
    }

    private async Task WriteAsync(Stream stream, List<Sheet> sheets)
    {
        var options = new SpreadCheetahOptions
        {
            DocumentProperties = null,
            DefaultDateTimeFormat = NumberFormat.Custom("yyyy-mm-dd hh:mm"),
        };
        using var book = await Spreadsheet.CreateNewAsync(stream, options).ConfigureAwait(false);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var (wish, header, rows) in sheets)
        {
            var layout = new WorksheetOptions { FrozenRows = 1 };
            foreach (var (column, title) in header.Index())
            {
                int widest = rows.Take(RowsThatSetWidths).Max(row => row[column] is string text ? text.Length : 14);
                layout.Column(column + 1).Width = Math.Min(WidestColumn, Math.Max(widest, title.Length) + 3);
            }
            await book.StartWorksheetAsync(FreshName(wish), layout).ConfigureAwait(false);
            await book.AddHeaderRowAsync(header, bold).ConfigureAwait(false);
            foreach (object?[] row in rows)
                await book.AddRowAsync(Array.ConvertAll(row, ToCell)).ConfigureAwait(false);
        }
        await book.FinishAsync().ConfigureAwait(false);
    }

    /// <summary>Excel bars some characters, and tells no names apart by their case.</summary>
    private string FreshName(string wish)
    {
        string plain = string.Concat(
            wish.Select(letter => @"/\*?[]:'".Contains(letter) || char.IsSurrogate(letter) ? '_' : letter)
        );
        string name = plain[..Math.Min(plain.Length, LongestSheetName)];
        for (int count = 2; !names.Add(name); count++)
            name = $"{plain[..Math.Min(plain.Length, LongestSheetName - 1 - $"{count}".Length)]} {count}";
        return name;
    }

    private sealed record Sheet(string Name, string[] Header, List<object?[]> Rows);
}
