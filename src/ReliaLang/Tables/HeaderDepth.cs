using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>Finds the rows above and below a header's main row that belong to it.</summary>
internal sealed class HeaderDepth(Sheet sheet, List<TopRow> rows, int main, ColumnRequest[] wanted)
{
    private readonly MergedRange[] merges =
    [
        .. sheet.Merges.Where(range => range.FirstRow <= rows[main].Number + Header.Reach),
    ];
    private int first;
    private int last;

    /// <summary>The index of the header's first row, once it has been found.</summary>
    public int First => first;

    private Header Current => new(sheet, rows, first, main, last);

    public Header Find()
    {
        first = last = main;
        while (IsNear(first - 1) && MergesInto(first - 1, first).Any(range => IsNear(range)))
            first--;
        while (IsNear(last + 1) && IsMergedIn(last + 1))
            last++;
        for (int row = first - 1; IsNear(row) && IsAllWords(row); row--)
        {
            if (FillsGap(rows[row]) && AddsName(rows[row]))
                first = row;
        }
        for (int row = last + 1; IsNear(row) && IsAllWords(row); row++)
        {
            if ((FillsGap(rows[row]) || StandsOverFigures(row)) && AddsName(rows[row]))
                last = row;
        }
        return Current;
    }

    private bool IsNear(int row) =>
        row >= 0 && row < rows.Count && Math.Abs(rows[row].Number - rows[main].Number) <= Header.Reach;

    /// <summary>A label that runs down the side of a whole table is no part of its header.</summary>
    private bool IsNear(MergedRange range) => range.LastRow - rows[main].Number <= Header.Reach;

    private bool IsAllWords(int row) => !rows[row].HasFigures || NamesYears(rows[row]);

    private static bool NamesYears(TopRow row) =>
        row.CountsUp
        && row.Cells.Where(TopRow.IsFigure).All(cell => int.TryParse(cell, out int year) && year is > 1900 and < 2200);

    private IEnumerable<MergedRange> MergesInto(int upper, int lower) =>
        merges.Where(range => range.HasRow(rows[upper].Number) && range.HasRow(rows[lower].Number));

    /// <summary>
    /// Either most headers reach down into the row, or it only divides those that span several columns.
    /// </summary>
    private bool IsMergedIn(int row)
    {
        int reaching = MergesInto(row - 1, row).Count(IsNear);
        if (reaching == 0)
            return false;
        bool IsUnderGroup(int column) =>
            merges.Any(range =>
                range.HasRow(rows[row - 1].Number) && range.HasColumn(column) && range.LastColumn > range.FirstColumn
            );
        bool dividesGroups = IsAllWords(row) && rows[row].FilledColumns.All(IsUnderGroup);
        return dividesGroups || reaching > rows[row].Filled || (IsAllWords(row) && 2 * reaching >= rows[main].Filled);
    }

    private bool FillsGap(TopRow row)
    {
        string[] names = Current.Names;
        return row.FilledColumns.Any(column => column >= names.Length || names[column].Length == 0);
    }

    private bool StandsOverFigures(int row) =>
        !rows[row].HasFigures && rows.Skip(row + 1).Take(Header.Reach).Any(below => below.HasFigures);

    /// <summary>Whether it has a wanted name that the header lacks, or has it for a column with no name yet.</summary>
    private bool AddsName(TopRow row)
    {
        var header = Current;
        bool IsUnnamed(int column) => column >= header.Names.Length || header.Names[column].Length == 0;
        // A row of data would have a cell in the column that has the name already.
        bool IsBlankUnder(ColumnRequest request) =>
            row.Number < rows[main].Number || header.Called(request.Header).All(cell => row[cell.Column].Length == 0);
        return wanted.Any(request =>
            row.ColumnsCalled(request.Header)
                .Except(header.Called(request.Header).Select(cell => cell.Column))
                .Any(column => (IsUnnamed(column) && IsBlankUnder(request)) || !header.Serves(request))
        );
    }
}
