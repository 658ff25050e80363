using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A table, and where each of its rows came from.</summary>
/// <param name="Place">A row's place in words, such as "log.csv, row 7".</param>
/// <param name="At">Where in the model a message about a cell stands.</param>
internal sealed record SourcedTable(TableValue Table, Func<int, string> Place, Func<int, int, Location> At);

/// <summary>
/// Reads a table from a file as people save it. No row is dropped unless it is blank, or the model says so.
/// </summary>
internal sealed class TableFile(
    string path,
    byte[] bytes,
    UnitText units,
    Location at,
    Action<DiagnosticKind, string, string> report
)
{
    private const int RowsWorthCollecting = 200_000;
    private static readonly int[] UsualCodePages = [1250, 1252];
    private static readonly int[] OtherCodePages = [1251, 1253, 1254, 1257, 852];
    private int faults;

    /// <summary>
    /// Rows whose first filled cell is one of these texts are left out, whatever its letter case and spacing.
    /// </summary>
    public string[] Skipped { get; init; } = [];

    /// <param name="listed">
    /// The columns to read, by the names that the model gives them; if empty, all are read.
    /// </param>
    /// <param name="expected">Headers that help to find the header row when all columns are read.</param>
    public SourcedTable? Read(
        string? sheet,
        Encoding? stated,
        (string Name, ColumnRequest Request)[] listed,
        string[] expected
    )
    {
        var table = ReadCells(sheet, stated, listed, expected);
        // The raw cells are old by now. Left to itself, the collector would keep them while the model's own lists grow
        // on top.
        if (table?.Table.Count > RowsWorthCollecting)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return table;
    }

    private SourcedTable? ReadCells(
        string? sheet,
        Encoding? stated,
        (string Name, ColumnRequest Request)[] listed,
        string[] expected
    )
    {
        string[] wanted = listed.Length > 0 ? [.. listed.Select(column => column.Request.Header)] : expected;
        if (WorkbookSheet.IsWorkbook(bytes))
        {
            using var workbook = new WorkbookSheet(path, bytes, sheet);
            return Convert(Gather(Header([workbook], wanted), listed, expected));
        }
        if (sheet is not null)
            throw Sheet.Fault($"{path} is not a workbook, so it has no sheet '{sheet}'", "remove 'sheet'");
        if (UnicodeText.Detect(bytes) is var (encoding, mark))
            return Convert(
                Gather(Header(DelimitedSheet.Readings(path, bytes, encoding, mark), wanted), listed, expected)
            );
        if (stated is UTF8Encoding || bytes is [0xEF, 0xBB, 0xBF, ..])
            throw Sheet.Fault(
                $"{path} is said to be UTF-8, but holds bytes that are not",
                "state its true encoding, or save it again as UTF-8"
            );

        List<HeaderRow> Under(IEnumerable<Encoding> encodings) =>
            [.. encodings.Select(each => Header(DelimitedSheet.Readings(path, bytes, each, 0), wanted))];
        static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;
        var headers = Under(stated is null ? UsualCodePages.Select(CodePage) : [stated]);
        if (stated is null && headers.Max(header => header.Found) < wanted.Distinct().Count())
            headers.AddRange(Under(OtherCodePages.Select(CodePage)));
        var best = headers.FindAll(header => header.Found == headers.Max(each => each.Found));
        var cells = Gather(best[0], listed, expected);
        foreach (var other in best.Skip(1))
            CheckSameText(cells, ((DelimitedSheet)best[0].Sheet).Encoding, ((DelimitedSheet)other.Sheet).Encoding);
        return Convert(cells);
    }

    private HeaderRow Header(IEnumerable<Sheet> readings, string[] wanted) =>
        HeaderRow.Best(readings, wanted)
        ?? throw Sheet.Fault($"{path} is empty", "a table needs at least its header row");

    private void Complain(string message, string help)
    {
        if (++faults <= Limits.BadCellsShown)
            report(DiagnosticKind.BadData, message, help);
    }

    private void Warn(string message, string help) => report(DiagnosticKind.DoubtfulData, message, help);

    private Cells Gather(HeaderRow header, (string Name, ColumnRequest Request)[] listed, string[] expected)
    {
        var columns =
            listed.Length > 0
                ? [.. listed.Select(column => Listed(header, column.Name, column.Request))]
                : AllColumns(header, expected);
        var cells = new Cells(
            header,
            [
                .. columns
                    .Where(column => column.Index >= 0)
                    .Select(column => (column.Name, column.Request, column.Index, new RawColumn())),
            ],
            [],
            listed.Length == 0
        );
        if (faults > 0)
            return cells;
        var padded = new List<int>();
        var doubts = new RowDoubts(path, header, units);
        var skips = Skipped.DistinctBy(HeaderRow.Key).ToDictionary(HeaderRow.Key, _ => 0);
        var above = new RawCell[cells.Columns.Count];
        Array.Fill(above, new RawCell(""));
        foreach (var (number, row) in header.Sheet.Rows().SkipWhile(row => row.Number <= header.Number))
        {
            if ((number & 0xFFF) == 0)
                Work.Check();
            int end = row.FindLastIndex(cell => !cell.IsEmpty);
            if (end < 0)
                continue;
            if (skips.Count > 0 && CountIfSkipped(row, skips))
                continue;
            if (
                cells.Numbers.Count == Limits.ListLength
                || (long)cells.Numbers.Count * cells.Columns.Count > Limits.TableCells
            )
                throw new ModelException(
                    DiagnosticKind.PastLimit,
                    $"{path} is past the limit of {Limits.ListLength:N0} rows or {Limits.TableCells:N0} cells",
                    "list only the columns that are needed, or split the file"
                );
            if (end >= header.Names.Length)
                TooMany(header, number, end + 1, $", and cell {end + 1} is '{Wording.Short(row[end].Text)}'");
            else if (row.Count > header.Names.Length)
                padded.Add(number);
            cells.Numbers.Add(number);
            for (int place = 0; place < above.Length; place++)
            {
                var (_, request, index, raw) = cells.Columns[place];
                if (request.FillsDown && index < row.Count && row[index].IsEmpty)
                    row[index] = above[place];
                above[place] = index < row.Count ? row[index] : new RawCell("");
                raw.Add(above[place]);
            }
            if (end < header.Names.Length)
                doubts.See(number, row);
        }
        // A separator at the end of every row is a habit. In only some rows, it is a cell that was split.
        if (padded.Count < cells.Numbers.Count)
            padded.ForEach(number => TooMany(header, number, null, ""));
        foreach (var (message, help) in doubts.All())
            Warn(message, help);
        foreach (string unmet in Skipped.Where(text => skips[HeaderRow.Key(text)] == 0))
            Warn(
                $"{path} has no row that starts with '{unmet}', which is to be skipped",
                "give the whole text of the row's first cell, or remove it from 'skip:'"
            );
        WarnOfHeader(header);
        return cells;
    }

    private static bool CountIfSkipped(List<RawCell> row, Dictionary<string, int> skips)
    {
        string first = HeaderRow.Key(row.Find(cell => !cell.IsEmpty).Text);
        if (!skips.TryGetValue(first, out int count))
            return false;
        skips[first] = count + 1;
        return true;
    }

    private void WarnOfHeader(HeaderRow header)
    {
        if (header.Doubtful is { } skipped)
        {
            Warn(
                $"{path}: row {header.Number} is taken as the header, and row {skipped} above it as a title",
                header.Found > 0
                    ? "if that row is data, move the header above it"
                    : "list the columns in braces, so that their names find the header"
            );
        }
        else if (header.Figure is { } figure)
        {
            Warn(
                $"{path}: row {header.Number} is taken as the header, though '{figure}' looks like data",
                "add a row of names above it, or list the columns in braces"
            );
        }
    }

    private void TooMany(HeaderRow header, int row, int? count, string detail) =>
        Complain(
            $"{path}, row {row}: there are {count?.ToString() ?? "more"} cells, "
                + $"which is too many for a header of {header.Names.Length}{detail}",
            $"put quotes round a cell that holds the separator '{header.Sheet.Separator}'"
        );

    /// <summary>
    /// A unit in the file's header counts too, so that an export that changes it cannot go unnoticed.
    /// </summary>
    private (string Name, ColumnRequest Request, int Index) Listed(HeaderRow header, string name, ColumnRequest request)
    {
        int index = Find(header, request.Header);
        if (index < 0 || request.Reads != ColumnKind.Number)
            return (name, request, index);
        string place = $"{path}, row {header.Number}: the header '{Wording.Short(header.Names[index])}'";
        if (HeaderRow.Split(header.Names[index]).Unit is not { } suffix)
        {
            if (
                InRoundBrackets(header.Names[index]) is var (words, hinted)
                && (request.Unit is { } given ? !IsSame(given, hinted) : words == "%")
            )
                Warn(
                    $"{place} speaks of '{words}', but '{name}' is read "
                        + $"{(request.Unit is null ? "as a plain number" : "in another unit")}",
                    "mend 'unit:', since only a unit in square brackets is applied by itself"
                );
            return (name, request, index);
        }
        if (units.Read(suffix) is not { } unit)
        {
            if (HeaderRow.Key(request.Header) != HeaderRow.Key(header.Names[index]))
                Warn(
                    $"{place} has a unit that is not known, and is not applied",
                    "check that 'unit:' means the same, and name the header in full"
                );
            return (name, request, index);
        }
        if (request.Unit is { } asked && !IsSame(asked, unit))
            Complain(
                $"{place} has another unit than the model gives for '{name}'",
                "remove 'unit:', so that the header's applies, or mend the header"
            );
        return (name, request.In(unit), index);
    }

    private static bool IsSame(Unit a, Unit b) =>
        a.Dimension == b.Dimension && Precise.Coincide(a.Times(1).Number, b.Times(1).Number);

    /// <summary>What a header such as "Repair (min)" seems to be in.</summary>
    private (string Words, Unit Unit)? InRoundBrackets(string header)
    {
        if (!header.EndsWith(')'))
            return null;
        string words = header[(header.LastIndexOf('(') + 1)..^1].Trim();
        var symbols = words
            .Split('/', StringSplitOptions.TrimEntries)
            .Select(word => Unit.OtherSpellings.GetValueOrDefault(word, word));
        return units.Read(string.Join('/', symbols)) is { } unit ? (words, unit) : null;
    }

    private int Find(HeaderRow header, string name)
    {
        try
        {
            return header.ColumnOf(name, path);
        }
        catch (ModelException mistake)
        {
            Complain(mistake.Message, mistake.Help.Text);
            return -1;
        }
    }

    private List<(string Name, ColumnRequest Request, int Index)> AllColumns(HeaderRow header, string[] expected)
    {
        var expectedAt = expected.ToLookup(name => Find(header, name));
        var seen = new HashSet<string>();
        var columns = new List<(string Name, ColumnRequest Request, int Index)>();
        foreach (var (index, written) in header.Names.Index())
        {
            string[] words = written.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
            var (name, suffix) = HeaderRow.Split(string.Join(' ', words));
            var unit = suffix is null ? null : units.Read(suffix);
            bool hasUnknownUnit = suffix is not null && unit is null;
            if (expectedAt[index].FirstOrDefault() is { } expectedName)
            {
                name = expectedName;
                if (hasUnknownUnit)
                    Complain(
                        $"{path}, row {header.Number}: there is no unit '{suffix}'",
                        $"declare it with 'unit', or remove it from the header '{written}'"
                    );
            }
            else if (hasUnknownUnit)
            {
                name = $"{name} [{suffix}]";
            }
            else if (name.Length == 0)
            {
                name = $"column{index + 1}";
            }
            if (!seen.Add(name))
                Complain(
                    $"{path}, row {header.Number}: two columns are called '{name}'",
                    "rename one in the file, or list the columns that are needed"
                );
            columns.Add((name, new ColumnRequest(written, ColumnKind.Inferred) { Unit = unit }, index));
        }
        return columns;
    }

    /// <summary>Asks, if two code pages that both fit the headers read any cell differently.</summary>
    private void CheckSameText(Cells cells, Encoding first, Encoding second)
    {
        var texts = cells.Columns.SelectMany(column =>
            Enumerable
                .Range(0, column.Raw.Count)
                .Where(row => !Ascii.IsValid(column.Raw.Text(row)))
                .Select(row => (Row: cells.Numbers[row], Text: column.Raw.Text(row).ToString()))
                .Concat(cells.IsWhole ? [(cells.Header.Number, column.Name)] : [])
        );
        foreach (var (row, text) in texts)
        {
            string other = second.GetString(first.GetBytes(text));
            if (other != text)
                throw Sheet.Fault(
                    $"{path} is not Unicode, and row {row} reads '{Wording.Short(text)}' in {first.WebName} but "
                        + $"'{Wording.Short(other)}' in {second.WebName}",
                    $"say which after the path: encoding \"{first.WebName}\""
                );
        }
    }

    private SourcedTable? Convert(Cells cells)
    {
        // Copied, so that the table's functions below do not keep this reader and the file's bytes alive.
        var numbers = cells.Numbers;
        string file = path;
        var kept = cells.Columns.FindAll(column =>
            column.Request.Header.Length > 0
            || Enumerable.Range(0, column.Raw.Count).Any(row => !column.Raw.Text(row).IsEmpty)
        );
        ListValue[] columns =
            faults > 0
                ? []
                :
                [
                    .. kept.Select(column =>
                        new ColumnReader(
                            column.Raw,
                            column.Request,
                            cells.Header.Sheet,
                            units,
                            Placer(file, numbers, Wording.Short(cells.Header.Names[column.Index])),
                            Complain,
                            Warn
                        ).Read()
                    ),
                ];
        if (faults > Limits.BadCellsShown)
            report(
                DiagnosticKind.BadData,
                $"{path} has {faults - Limits.BadCellsShown:N0} more faults than the {Limits.BadCellsShown} shown",
                "mend these, and run it again"
            );
        var head = at;
        return faults > 0
            ? null
            : new SourcedTable(
                new TableValue([.. kept.Select(column => column.Name)], columns),
                row => $"{file}, row {numbers[row]}",
                (_, _) => head
            );
    }

    /// <summary>Made apart from the reading, so that an empty cell does not keep the whole file in memory.</summary>
    private static Func<int, string> Placer(string file, List<int> numbers, string column) =>
        row => $"{file}, row {numbers[row]}, column '{column}'";

    private sealed record Cells(
        HeaderRow Header,
        List<(string Name, ColumnRequest Request, int Index, RawColumn Raw)> Columns,
        List<int> Numbers,
        bool IsWhole
    );
}
