using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Formatting;

internal static class TableLayout
{
    public static IEnumerable<string> Aligned(List<InlineRow> rows)
    {
        var data = rows.FindAll(row => !row.IsRule);
        int[] widths =
        [
            .. Enumerable
                .Range(0, rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max())
                .Select(column =>
                    data.Where(row => column < row.Cells.Length)
                        .Select(row => Wording.Width(row.Cells[column].Text))
                        .Append(1)
                        .Max()
                ),
        ];
        return rows.Select(row =>
            (
                row.IsRule
                    ? string.Concat(
                        widths
                            .Take(data.FirstOrDefault(row).Cells.Length)
                            .Select(width => "|" + new string('-', width + 2))
                    )
                    : string.Concat(
                        row.Cells.Select(
                            (cell, column) =>
                                $"| {cell.Text}{new string(' ', widths[column] - Wording.Width(cell.Text))} "
                        )
                    )
            )
            + "|"
            + (row.Comment.Length > 0 ? "  " + row.Comment : "")
        );
    }
}
