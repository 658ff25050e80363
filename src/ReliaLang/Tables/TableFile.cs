using System.Text;
using ReliaLang.Sheets;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A table, and where each of its rows came from.</summary>
/// <param name="Place">A row's place in words, such as "log.csv, row 7".</param>
/// <param name="At">Where in the model a message about a cell stands.</param>
/// <param name="Titles">What its source calls each column.</param>
internal sealed record SourcedTable(
    TableValue Table,
    string[] Titles,
    Func<int, string> Place,
    Func<int, int, Location> At
)
{
    public string CellPlace(int row, int column) => $"{Place(row)}, column '{Titles[column]}'";
}

/// <summary>Reads a table from a file as people save it.</summary>
internal sealed class TableFile(byte[] bytes, TableRequest request, UnitText units, FileMessages messages)
{
    private const int RowsWorthCollecting = 200_000;

    /// <summary>Null after a fault.</summary>
    /// <param name="at">Where messages about its cells are to stand.</param>
    public SourcedTable? Read(Location at)
    {
        var table = ReadCells(at);
        messages.CountTheRest();
        // The raw cells are old by now. Left to itself, the collector would keep them while the model's own lists grow
        // on top.
        if (table?.Table.Count > RowsWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return table;
    }

    /// <summary>Static, so that the table's functions do not keep the reader and the file's bytes alive.</summary>
    private static SourcedTable Sourced(
        TableValue table,
        string[] titles,
        string path,
        List<int> numbers,
        Location at
    ) => new(table, titles, row => $"{path}, row {numbers[row]}", (_, _) => at);

    private SourcedTable? ReadCells(Location at)
    {
        string path = messages.Path;
        using var workbook = Workbook.IsOne(bytes) ? new WorkbookSheet(path, bytes, request.Sheet) : null;
        if (workbook is null && request.Sheet is not null)
            throw Sheet.Fault($"{path} is not a workbook, so it has no sheet '{request.Sheet}'", "remove 'sheet'");
        var encoding = workbook is null ? new EncodingChoice(path, bytes, request) : null;
        var search = encoding?.Search ?? HeaderSearch.Best(path, [workbook!], request.Wanted);
        var columns = new ColumnFinder(search, units, messages).Find(request);
        if (messages.HasFaults)
            return null;

        var numbers = new RowGatherer(search.Header, columns, request, units, messages).Gather();
        HeaderDoubts.Tell(search, request, messages);
        encoding?.Check(TextsBeyondAscii(search.Header, columns, numbers), messages);
        if (messages.HasFaults)
            return null;

        var cells = columns
            .Select(column => new ColumnCells(column, numbers, request.MissingWords, messages))
            .Where(column => column.Request.Header.Length > 0 || column.HasText)
            .ToList();
        var zones = new TimeZones();
        ListValue[] values =
        [
            .. cells.Select(column => new ColumnReader(column, search.Header.Sheet, units, zones).Read()),
        ];
        zones.Tell(messages);
        var table = new TableValue([.. cells.Select(column => column.Name)], values);
        return messages.HasFaults ? null : Sourced(table, [.. cells.Select(column => column.Title)], path, numbers, at);
    }

    private IEnumerable<(int Row, string Text)> TextsBeyondAscii(
        Header header,
        List<FoundColumn> columns,
        List<int> numbers
    )
    {
        foreach (var column in columns)
        {
            for (int row = 0; row < column.Raw.Count; row++)
            {
                if (!Ascii.IsValid(column.Raw.Text(row)))
                    yield return (numbers[row], column.Raw.Text(row).ToString());
            }
            if (request.Listed.Length == 0 && !Ascii.IsValid(column.Name))
                yield return (header.Main.Number, column.Name);
        }
    }
}
