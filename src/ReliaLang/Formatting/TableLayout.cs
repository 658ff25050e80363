using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Formatting;

internal static class TableLayout
{
    public static IEnumerable<string> Aligned(List<InlineRow> rows)
    {
        var data = rows.FindAll(row => !row.IsRule);
        int columns = rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max();
        int[] widths = [.. Enumerable.Repeat(1, columns)];
        foreach (var (column, cell) in data.SelectMany(row => row.Cells.Index()))
            widths[column] = Math.Max(widths[column], Wording.Width(cell.Text));

        foreach (var row in rows)
        {
            var header = data.FirstOrDefault(row);
            string cells = row.IsRule ? Rule(widths[..header.Cells.Length]) : Padded(row.Cells, widths);
            yield return row.Comment.Length > 0 ? $"{cells}|  {row.Comment}" : $"{cells}|";
        }
    }

    private static string Rule(int[] widths) => string.Concat(widths.Select(width => "|" + new string('-', width + 2)));

    private static string Padded(Location[] cells, int[] widths) =>
        string.Concat(
            cells.Zip(widths, (cell, width) => $"| {cell.Text}{new string(' ', width - Wording.Width(cell.Text))} ")
        );
}
