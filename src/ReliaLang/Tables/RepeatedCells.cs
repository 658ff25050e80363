using ReliaLang.Sheets;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>
/// Gives one column's empty cells the value above them: inside merged ranges, or wherever it fills down.
/// </summary>
internal sealed class RepeatedCells
{
    private readonly FoundColumn column;
    private readonly Queue<MergedRange> ranges;
    private readonly bool hasRanges;
    private RawCell above = RawCell.Empty;
    private RawCell merged = RawCell.Empty;
    private (int Row, string Text, int Count) pastRange;
    private (int Row, string Text, string Shown) hidden;
    private (int Row, string Text, string Skipped) pastSkipped;
    private string? skipped;

    public RepeatedCells(FoundColumn column, Header header)
    {
        this.column = column;
        bool IsDownThisColumn(MergedRange range) =>
            range.FirstColumn == column.Index
            && range.FirstRow > header.LastRowNumber
            && range.LastRow > range.FirstRow;
        var repeated = column.IsRated || column.Request.FillsDown ? header.Sheet.Merges.Where(IsDownThisColumn) : [];
        ranges = new Queue<MergedRange>(repeated.OrderBy(range => range.FirstRow));
        hasRanges = ranges.Count > 0;
    }

    /// <summary>
    /// The cell that a person sees in a row. It must be asked for each row that is not blank, in order.
    /// </summary>
    public RawCell Shown(int number, List<RawCell> row)
    {
        var own = column.Index < row.Count ? row[column.Index] : RawCell.Empty;
        while (ranges.Count > 0 && ranges.Peek().LastRow < number)
        {
            ranges.Dequeue();
            merged = RawCell.Empty;
        }
        if (!ranges.TryPeek(out var range) || !range.HasRow(number))
            return own;
        if (number == range.FirstRow)
            merged = own;
        if (hidden.Row == 0 && !own.IsEmpty && own.Text != merged.Text)
            hidden = (number, own.Text, merged.Text);
        return merged;
    }

    /// <summary>Takes the cell of a row that the model skips, which may be the heading of the rows below.</summary>
    public void Skip(RawCell shown)
    {
        if (!shown.IsEmpty)
            skipped = shown.Text;
    }

    /// <summary>The cell that counts for a row which is kept.</summary>
    public RawCell Filled(int number, RawCell shown)
    {
        if (!shown.IsEmpty || !column.Request.FillsDown)
        {
            skipped = null;
            return above = shown;
        }
        if (skipped is not null && pastSkipped.Row == 0)
            pastSkipped = (number, above.Text, skipped);
        if (hasRanges && !above.IsEmpty)
            pastRange = pastRange.Count == 0 ? (number, above.Text, 1) : pastRange with { Count = pastRange.Count + 1 };
        return above;
    }

    public void Tell(FileMessages messages)
    {
        string title = Wording.Short(column.Title);
        if (pastRange.Count > 0)
            messages.Warn(
                $"{messages.Path}, row "
                    + $"{pastRange.Row}{(pastRange.Count > 1 ? $" and {pastRange.Count - 1:N0} more" : "")}, "
                    + $"column '{title}': 'fill_down' runs past a merged range, and gives this empty cell "
                    + $"'{Wording.Short(pastRange.Text)}'",
                "fill the cell, or merge it with those above if it shares their value"
            );
        if (pastSkipped.Row > 0)
            messages.Warn(
                $"{messages.Path}, row {pastSkipped.Row}, column '{title}': 'fill_down' gives this empty cell "
                    + $"'{Wording.Short(pastSkipped.Text)}', from above the skipped "
                    + $"'{Wording.Short(pastSkipped.Skipped)}'",
                "if the skipped row is a heading, type its text in the first row under it"
            );
        if (hidden.Row > 0)
            messages.Warn(
                $"{messages.Path}, row {hidden.Row}, column '{title}': '{Wording.Short(hidden.Text)}' is hidden in a "
                    + $"merged range, and the '{Wording.Short(hidden.Shown)}' that the range shows is read",
                "unmerge the range, and check its cells"
            );
    }
}
