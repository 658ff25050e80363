using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>A cell of a header that holds a wanted name.</summary>
/// <param name="Row">Its index among the top rows.</param>
internal readonly record struct HeaderCell(int Row, int Column);

/// <summary>The rows that name a sheet's columns. The rows above them are titles, and those below are data.</summary>
/// <param name="main">The index of the row that was found first; others have joined it from above or below.</param>
internal sealed class Header(Sheet sheet, List<TopRow> rows, int first, int main, int last)
{
    /// <summary>How many rows a header may reach beyond its main one.</summary>
    public const int Reach = 4;

    private readonly MergedRange[] merges = [.. sheet.Merges.Where(range => range.FirstRow <= rows[last].Number)];

    public Sheet Sheet => sheet;

    public TopRow Main => rows[main];

    public int LastRowNumber => rows[last].Number;

    /// <summary>The lowest name of each column, with what stands under it in brackets.</summary>
    public string[] Names => field ??= [.. Enumerable.Range(0, Rows.Max(row => rows[row].Cells.Length)).Select(NameOf)];

    private IEnumerable<int> Rows => Enumerable.Range(first, last - first + 1);

    /// <summary>Every text in it.</summary>
    public IEnumerable<string> Texts => Rows.SelectMany(row => rows[row].Cells).Where(cell => cell.Length > 0);

    public string TextAt(HeaderCell cell) => rows[cell.Row][cell.Column];

    public bool IsInMainRow(HeaderCell cell) => cell.Row == main;

    public bool Has(string name) => Called(name).Count > 0;

    /// <summary>Whether it has a column for a request, however many others would do as well.</summary>
    public bool Serves(ColumnRequest request) => Matches(request).Count >= (request.Nth ?? 1);

    /// <summary>One cell for each column that has the name, from left to right.</summary>
    public List<HeaderCell> Called(string name)
    {
        var cells = Rows.SelectMany(row => rows[row].ColumnsCalled(name).Select(column => new HeaderCell(row, column)))
            .Concat(first == last ? [] : JoinedNames(name))
            .OrderBy(cell => cell.Column)
            .ThenByDescending(cell => cell.Row)
            .DistinctBy(cell => cell.Column)
            .ToList();
        // "Detection" may be both a column and the heading of a group.
        var single = cells.FindAll(cell => NamesBelow(cell).Count < 2);
        return single.Count > 0 ? single : cells;
    }

    /// <summary>
    /// Those of the name's columns that stand under the header that the request gives, if it gives one.
    /// </summary>
    public List<HeaderCell> Matches(ColumnRequest request)
    {
        var cells = Called(request.Header);
        if (request.Under is not { } group)
            return cells;
        string key = Heading.Key(group);
        return cells.FindAll(cell => Groups(cell).Any(label => Heading.Key(TextAt(label)) == key));
    }

    /// <summary>The texts that stand over a cell, the nearest first.</summary>
    /// <param name="onlyMergedIn">A row in which a text reaches no further than its own cell or range.</param>
    public IEnumerable<HeaderCell> Groups(HeaderCell cell, int onlyMergedIn = -1)
    {
        for (int row = cell.Row - 1; row >= Math.Max(0, first - Reach); row--)
        {
            if (
                Covering(row, cell.Column) is { } label
                && (row != onlyMergedIn || label.Column == cell.Column || IsMerged(label))
            )
                yield return label;
        }
    }

    /// <summary>Every text that reaches over a column, in the header or just above it.</summary>
    public IEnumerable<string> TextsOver(int column) =>
        Groups(new HeaderCell(last + 1, column), onlyMergedIn: last).Select(TextAt);

    /// <summary>The lowest cell that names a column, and is no mere unit under its name.</summary>
    public HeaderCell CellOf(int column)
    {
        int[] filled = [.. Rows.Where(row => rows[row][column].Length > 0)];
        return new HeaderCell(
            filled.LastOrDefault(row => row == filled[0] || !IsUnit(rows[row][column]), main),
            column
        );
    }

    public bool IsMerged(HeaderCell cell) => RangeAt(cell.Row, cell.Column) is not null;

    /// <summary>The names that lower rows give to the columns which a cell spans.</summary>
    public List<string> NamesBelow(HeaderCell cell)
    {
        if (cell.Row == last)
            return [];
        return
        [
            .. Enumerable
                .Range(cell.Column, Names.Length - cell.Column)
                .TakeWhile(column => Covering(cell.Row, column) == cell)
                .Where(column => CellOf(column).Row > cell.Row)
                .Select(column => Names[column]),
        ];
    }

    private static bool IsUnit(string text) => text is ['[', .., ']'] or ['(', .., ')'] || UnitText.IsTimeWord(text);

    private IEnumerable<HeaderCell> JoinedNames(string name) =>
        Enumerable
            .Range(0, Names.Length)
            .Where(column => Heading.Key(Names[column]) == Heading.Key(name))
            .Select(CellOf);

    private string NameOf(int column)
    {
        var cell = CellOf(column);
        var texts = Rows.Where(row => row >= cell.Row).Select(row => rows[row][column]);
        return string.Join(' ', texts.Where(text => text.Length > 0));
    }

    private MergedRange? RangeAt(int row, int column)
    {
        int index = Array.FindIndex(merges, range => range.HasRow(rows[row].Number) && range.HasColumn(column));
        return index < 0 ? null : merges[index];
    }

    /// <summary>
    /// The text of a row that reaches over a column. A merged one reaches as far as its range. Any other reaches to the
    /// next text, which is all that delimited text keeps of a range.
    /// </summary>
    private HeaderCell? Covering(int row, int column)
    {
        for (int start = column; start >= 0; start--)
        {
            if (RangeAt(row, start) is { } range)
            {
                bool isOwn = start == column && rows[row][range.FirstColumn].Length > 0;
                return isOwn ? new HeaderCell(row, range.FirstColumn) : null;
            }
            if (rows[row][start].Length > 0)
                return new HeaderCell(row, start);
            if (row > first && rows[row - 1][start].Length > 0)
                return null;
        }
        return null;
    }
}
