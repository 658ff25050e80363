using ReliaLang.Sheets;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>
/// Watches for rows that may not be data, or may hide some. Each kind of doubt is told once, at its first row.
/// </summary>
internal sealed class RowDoubts(string path, Header header, UnitText units)
{
    private const string DeleteIt =
        "delete it from the file, or name its first cell in the table's braces, as in 'skip: [\"Total\"]'";
    private static readonly HashSet<string> TotalWords = new(
        [
            "total",
            "totals",
            "subtotal",
            "subtotals",
            "zwischensumme",
            "mezisoučet",
            "sum",
            "summe",
            "gesamt",
            "celkem",
            "součet",
            "spolu",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly OrderedDictionary<string, (int Row, int Count, string Help)> doubts = [];
    private readonly int width = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
    private readonly int firstNamed = Array.FindIndex(header.Names, name => name.Length > 0);
    private (int Number, string Text, int Start, int Filled, bool IsApart) last = (
        header.LastRowNumber,
        "",
        0,
        0,
        false
    );
    private int rows;
    private int lastTotalRow;
    private int latestStart;
    private int fewestFilled = int.MaxValue;

    /// <summary>Takes each row that becomes a row of the table.</summary>
    /// <param name="repeated">How many of its empty cells take their value from above.</param>
    public void SeeKept(int number, List<RawCell> row, int repeated)
    {
        if (rows > 0)
        {
            latestStart = Math.Max(latestStart, last.Start);
            fewestFilled = Math.Min(fewestFilled, last.Filled);
        }
        rows++;
        int start = row.FindIndex(cell => !cell.IsEmpty);
        int filled = row.Count(cell => !cell.IsEmpty);
        last = (number, row[start].Text, start, filled, number > last.Number + 1);
        // A lone figure under repeated cells is more likely a total than a row that goes on from the one above.
        if (repeated > 0 && (filled > 1 || !IsFigure(row[start])))
            last = last with { Start = Math.Min(start, firstNamed), Filled = filled + repeated };
        if (IsTotal(last.Text) && (filled < width || row.Skip(start + 1).All(IsFigure)))
            NoteTotal(number);
        else if (IsOnlyNumbered(row, start, filled))
            Note(
                number,
                "this looks like an unused row of a form, but is read as a row like any other",
                "delete it from the file, or list only columns that it leaves empty"
            );
        if (rows == 1 && IsMoreHeader(row))
            Note(
                number,
                "this looks like a second row of the header, but is read as a row like any other",
                "list a column by the name that this row gives it, or name its first cell in 'skip:'"
            );
        else if (rows == 1 && row.TrueForAll(IsUnit))
            Note(
                number,
                "this looks like a row of units, but is read as a row like any other",
                "put each unit in its header, as in 'repair [h]', and delete the row"
            );
        if (
            last.Text == header.Main[start]
            && row.Select(cell => cell.Text).Take(width).SequenceEqual(header.Main.Cells.Take(width))
        )
            Note(number, "the header comes again, and is read as a row like any other", DeleteIt);
    }

    /// <summary>Takes each row that is neither blank nor skipped.</summary>
    public void SeeLayout(int number, List<RawCell> row)
    {
        if (row.Count < width && !IsTotal(row.Find(cell => !cell.IsEmpty).Text))
            Note(
                number,
                $"there are fewer cells than the header's {width}, so the last columns are taken as empty",
                "add the missing separators, and put quotes around a cell that holds a line break"
            );
        for (int column = 0; column < row.Count && width > 1 && header.Sheet.Separator is { } separator; column++)
        {
            // Two stray quotes make one valid cell of all between them. Its ends then complete the rows that they stand
            // in.
            var text = row[column].Text.AsSpan();
            if (
                text.Contains('\n')
                    ? text[(text.LastIndexOf('\n') + 1)..].Count(separator) == column
                        && text.Count(separator) >= width - 1
                    : IsDitto(text, separator, column)
            )
                Note(
                    number,
                    "a quoted cell runs over lines that look like rows of their own",
                    "if they are, remove the stray quotes"
                );
        }
    }

    public IEnumerable<(string Message, string Help)> All()
    {
        if (IsTotal(last.Text) && last.Number != lastTotalRow)
            NoteTotal(last.Number);
        else if (
            rows > 2
            && !IsTotal(last.Text)
            && last.Filled < fewestFilled
            && (last.Start > latestStart || last.IsApart || (last.Filled == 1 && width > 2))
        )
            Note(
                last.Number,
                $"'{Wording.Short(last.Text)}' looks like a total or a note, but is read as a row like any other",
                DeleteIt
            );
        var found = new List<(string Message, string Help)>();
        foreach (var (message, (row, count, help)) in doubts)
        {
            string others = count > 1 ? $" and {count - 1:N0} more" : "";
            found.Add(($"{path}, row {row}{others}: {message}", help));
        }
        return found;
    }

    /// <summary>"Pumps total" is one, but "Total loss of flow" is a failure mode.</summary>
    private static bool IsTotal(string text)
    {
        var words = text.AsSpan().TrimEnd(": ");
        var lastWord = words[(words.LastIndexOfAny(' ', '-') + 1)..];
        return TotalWords.GetAlternateLookup<ReadOnlySpan<char>>().Contains(lastWord);
    }

    private static bool IsFigure(RawCell cell) => cell.Text is "" or [>= '0' and <= '9' or '-', ..];

    /// <summary>A form numbers its rows in advance, and its formulas give 0 for them.</summary>
    private bool IsOnlyNumbered(List<RawCell> row, int start, int filled) =>
        width > 2
        && 2 * filled <= width
        && start == firstNamed
        && row[start].Text.All(char.IsAsciiDigit)
        && row.Skip(start + 1).All(cell => cell.Text is "" or "0");

    /// <summary>Words that name a column which the header leaves unnamed, under a first cell that is empty.</summary>
    private bool IsMoreHeader(List<RawCell> row) =>
        firstNamed < row.Count
        && row[firstNamed].IsEmpty
        && row.TrueForAll(cell => !TopRow.IsFigure(cell.Text))
        && row.Zip(header.Names).Skip(firstNamed).Any(each => !each.First.IsEmpty && each.Second.Length == 0);

    /// <summary>Ditto marks in two rows leave only the cells between them, since the line break is trimmed.</summary>
    private bool IsDitto(ReadOnlySpan<char> text, char separator, int column) =>
        (column == 0 ? text.StartsWith(separator) : column == width - 1 && text.EndsWith(separator))
        && text.Count(separator) == width - 1;

    private bool IsUnit(RawCell cell) =>
        cell.Text is "" or "-" or ['[', .., ']'] or ['(', .., ')'] || units.Read(cell.Text) is not null;

    private void NoteTotal(int number)
    {
        lastTotalRow = number;
        Note(number, "this looks like a total, but is read as a row like any other", DeleteIt);
    }

    private void Note(int number, string message, string help)
    {
        var known = doubts.GetValueOrDefault(message, (Row: number, Count: 0, Help: help));
        doubts[message] = known with { Count = known.Count + 1 };
    }
}
