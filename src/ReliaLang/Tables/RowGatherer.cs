using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Sheets;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>
/// Fills the columns from the rows under a header. It leaves out no row that has cells without saying so.
/// </summary>
internal sealed class RowGatherer(
    Header header,
    List<FoundColumn> columns,
    TableRequest request,
    UnitText units,
    FileMessages messages
)
{
    private const int UnusedRowsNamed = 5;

    private readonly RowDoubts doubts = new(messages.Path, header, units);
    private readonly Dictionary<string, int> skips = request
        .Skipped.DistinctBy(Heading.Key)
        .ToDictionary(Heading.Key, _ => 0);
    private readonly HashSet<string> missingWords = new(request.MissingWords, StringComparer.OrdinalIgnoreCase);
    private readonly RepeatedCells[] repeats = [.. columns.Select(column => new RepeatedCells(column, header))];
    private readonly bool allFillDown = columns.TrueForAll(column => column.Request.FillsDown);
    private readonly List<int> numbers = [];
    private readonly List<int> unused = [];
    private readonly List<int> padded = [];
    private int skippedThrough;
    private (int Row, string Text)? wordInUnusedRow;

    /// <returns>The number of each row that was kept.</returns>
    public List<int> Gather()
    {
        var shown = new RawCell[columns.Count];
        foreach (var (number, row) in header.Sheet.Rows().SkipWhile(row => row.Number <= header.LastRowNumber))
        {
            if ((number & 0xFFF) == 0)
                Work.Check();
            int end = row.FindLastIndex(cell => !cell.IsEmpty);
            if (end < 0)
                continue;
            for (int place = 0; place < shown.Length; place++)
                shown[place] = repeats[place].Shown(number, row);
            if (number <= skippedThrough || (skips.Count > 0 && CountIfSkipped(number, row)))
            {
                foreach (var (column, cell) in repeats.Zip(shown))
                    column.Skip(cell);
                continue;
            }
            CheckWidth(number, row, end);
            if (IsUnused(row, shown))
                LeaveOut(number, row);
            else
                Keep(number, row, shown);
        }
        Tell();
        return numbers;
    }

    private static bool IsWord(RawCell cell) => cell.Kind == CellKind.Text && cell.Text.Any(char.IsLetter);

    /// <summary>A first cell that is merged starts every row of its range.</summary>
    private bool CountIfSkipped(int number, List<RawCell> row)
    {
        int start = row.FindIndex(cell => !cell.IsEmpty);
        string first = Heading.Key(row[start].Text);
        if (!skips.TryGetValue(first, out int count))
            return false;
        skips[first] = count + 1;
        skippedThrough = header
            .Sheet.Merges.FirstOrDefault(range => range.FirstRow == number && range.FirstColumn == start)
            .LastRow;
        return true;
    }

    /// <summary>
    /// With no list, a worksheet's row is unused if it has no rating and no word, as when it is only numbered.
    /// </summary>
    private bool IsUnused(List<RawCell> row, RawCell[] shown)
    {
        if (request.Listed.Length == 0)
        {
            return request.Rated.Length > 0
                && columns.Zip(shown).All(each => each.First.IsRated ? each.Second.IsEmpty : !IsWord(each.Second));
        }
        for (int place = 0; place < shown.Length; place++)
        {
            bool isMissing = columns[place].Request.Kind != ColumnKind.Text && missingWords.Contains(shown[place].Text);
            if (!shown[place].IsEmpty && !isMissing)
                return false;
        }
        // Where every listed column fills down, only the other cells can show that a row is in use.
        bool isInUse = row.Where(cell => !cell.IsEmpty)
            .Index()
            .Any(each => IsWord(each.Item) || (each.Index > 0 && each.Item.Text != "0"));
        return !allFillDown || numbers.Count == 0 || !isInUse;
    }

    private void LeaveOut(int number, List<RawCell> row)
    {
        CheckCount(unused.Count);
        unused.Add(number);
        if (
            wordInUnusedRow is null
            && row.FindIndex(cell => IsWord(cell) && !missingWords.Contains(cell.Text)) is >= 0 and var index
        )
            wordInUnusedRow = (number, row[index].Text);
    }

    private void Keep(int number, List<RawCell> row, RawCell[] shown)
    {
        CheckCount(numbers.Count);
        numbers.Add(number);
        int repeated = 0;
        for (int place = 0; place < shown.Length; place++)
        {
            var cell = repeats[place].Filled(number, shown[place]);
            columns[place].Raw.Add(cell);
            if (columns[place].Index < row.Count && row[columns[place].Index].IsEmpty && !cell.IsEmpty)
                repeated++;
        }
        doubts.SeeKept(number, row, repeated);
    }

    private void CheckCount(int rows)
    {
        if (rows == Limits.ListLength || (long)rows * columns.Count > Limits.TableCells)
            throw new ModelException(
                DiagnosticKind.PastLimit,
                $"{messages.Path} exceeds the limit of {Limits.ListLength:N0} rows or {Limits.TableCells:N0} cells",
                "list only the columns that are needed, or split the file"
            );
    }

    private void CheckWidth(int number, List<RawCell> row, int end)
    {
        if (end >= header.Names.Length)
        {
            TooMany(number, $"{end + 1}", $", and cell {end + 1} is '{Wording.Short(row[end].Text)}'");
            return;
        }
        if (row.Count > header.Names.Length)
            padded.Add(number);
        doubts.SeeLayout(number, row);
    }

    private void TooMany(int row, string count, string detail) =>
        messages.Fault(
            $"{messages.Path}, row {row}: there are {count} cells, which is too many for a header of "
                + $"{header.Names.Length}{detail}",
            $"put quotes around a cell that holds the separator '{header.Sheet.Separator}'"
        );

    private void Tell()
    {
        // A separator at the end of every row is a habit. In only some rows, it is a cell that was split.
        if (padded.Count < numbers.Count + unused.Count)
            padded.ForEach(number => TooMany(number, "more", ""));
        foreach (var (message, help) in doubts.All())
            messages.Warn(message, help);
        foreach (var column in repeats)
            column.Tell(messages);
        foreach (string unmet in request.Skipped.Where(text => skips[Heading.Key(text)] == 0))
            messages.Warn(
                $"{messages.Path} has no row that starts with '{unmet}', which is to be skipped",
                "give the whole text of the row's first cell, or remove it from 'skip:'"
            );
        if (unused.Count > 0)
            TellUnused();
    }

    private void TellUnused()
    {
        List<string> named = [.. unused.Take(UnusedRowsNamed).Select(number => $"{number}")];
        if (unused.Count > UnusedRowsNamed)
            named.Add($"{unused.Count - UnusedRowsNamed:N0} more");
        string rows = unused.Count == 1 ? $"row {unused[0]} is" : $"rows {Wording.Series(named, "and")} are";
        string columnsMeant = request.Listed.Length > 0 ? "listed column" : "rating";
        string word = wordInUnusedRow is var (row, text) ? $", though row {row} holds '{Wording.Short(text)}'" : "";
        messages.Warn(
            $"{messages.Path}: {rows} empty in every {columnsMeant}, and left out{word}",
            "to count such a row, fill it in or list a column that it fills; to drop it without a warning, delete it"
        );
    }
}
