using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Syntax;

/// <summary>One line of an inline table, cut into trimmed cells.</summary>
/// <param name="Comment">What follows the last '|'.</param>
internal sealed record InlineRow(Location At, Location[] Cells, string Comment)
{
    /// <summary>A row of dashes, which is only there for the eye.</summary>
    public bool IsRule =>
        Cells.Length > 0
        && Cells.All(cell => cell.Text.Contains('-') && cell.Text.All(letter => letter is '-' or ':' or '+'))
        && Cells.Any(cell => cell.End - cell.Start > 1 || cell.Source.Text[cell.Start - 1] == '|');

    /// <summary>
    /// The header and then the other rows, rules included. Each has as many cells as the header, if it can.
    /// </summary>
    public static List<InlineRow> Split(IEnumerable<Location> lines)
    {
        var rows = new List<InlineRow>();
        foreach (var line in lines)
            rows.Add(Split(line, rows.Find(row => !row.IsRule)?.Cells.Length));
        return rows;
    }

    /// <summary>
    /// The header and the rows of data; null if one has the wrong number of cells, which is reported.
    /// </summary>
    public static List<InlineRow>? Data(Location[] lines, Location owner, Action<ModelException> report)
    {
        var rows = Split(lines).FindAll(row => !row.IsRule);
        if (rows.Count == 0)
            throw new ModelException(
                DiagnosticKind.BadTable,
                "this has no rows",
                "start with a header such as '| level | value |', on a line of its own",
                owner
            );
        var wrong = rows.FindAll(row => row.Cells.Length != rows[0].Cells.Length || row.Cells.Length == 0);
        foreach (var row in wrong)
            report(
                new ModelException(
                    DiagnosticKind.BadTable,
                    $"this row has {Wording.Count(row.Cells.Length, "cell")}, "
                        + $"but the header has {rows[0].Cells.Length}",
                    "put a '|' between cells, and one at each end",
                    row.At
                )
            );
        return wrong.Count == 0 ? rows : null;
    }

    private static InlineRow Split(Location line, int? width)
    {
        string text = line.Text.TrimEnd();
        var cells = new List<Location>();
        int start = 1;
        while (start < text.Length)
        {
            int end = text.IndexOf('|', start);
            if (StartsComment(text.AsSpan(start), cells.Count, width))
                break;
            if (end < 0)
                end = text.Length;
            var cell = text.AsSpan(start, end - start);
            int first = line.Start + start + (cell.Length - cell.TrimStart().Length);
            cells.Add(line with { Start = first, End = first + cell.Trim().Length });
            start = end + 1;
        }
        string comment = start < text.Length ? text[start..].Trim() : "";
        var trimmed = line with { End = line.Start + text.Length };
        return new InlineRow(trimmed, [.. cells], comment);
    }

    /// <summary>
    /// A cell may start with '#' too, so that opens a comment only once the row is full, or where no '|' closes the
    /// line.
    /// </summary>
    /// <param name="width">The number of cells in the header; null for the header itself.</param>
    private static bool StartsComment(ReadOnlySpan<char> rest, int cellsBefore, int? width)
    {
        rest = rest.TrimStart();
        if (rest is not ['#', ..])
            return false;
        if (!rest.Contains('|') || cellsBefore == width)
            return true;
        return width is null && rest is ['#', ' ', not '|', ..] && rest[^1] != '|';
    }
}
