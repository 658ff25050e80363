using ReliaLang.Text;

namespace ReliaLang.Output;

/// <summary>Writes sections as aligned plain text.</summary>
internal static class TextOutput
{
    public const int Gap = 3;

    public static void Write(IEnumerable<Section> sections, OutputWriter output)
    {
        foreach (var (index, section) in sections.Index())
        {
            if (index > 0)
                output.Out.WriteLine();
            if (section.Heading is { } heading)
                output.Out.WriteLine(output.Styled(Diagnostic.Printable(heading), Tone.Strong));
            if (section.Grid is { } grid)
                foreach (string line in Lines(grid, output.Styled))
                    output.Out.WriteLine(line);
            foreach (string note in section.Notes)
                output.Out.WriteLine("  " + output.Styled(Diagnostic.Printable(note), Tone.Faint));
        }
    }

    public static int[] Widths(Grid grid) =>
        [.. Enumerable.Range(0, grid.Columns).Select(column => Measure(grid, column).Width)];

    public static string Plain(IEnumerable<Section> sections) =>
        OutputWriter.Capture(output => Write(sections, output));

    private static IEnumerable<string> Lines(Grid grid, Func<string, Tone, string> paint)
    {
        var columns = Enumerable.Range(0, grid.Columns).Select(column => Measure(grid, column)).ToArray();
        string Line(IEnumerable<Cell> cells) => string.Join(new string(' ', Gap), cells.Select(Padded)).TrimEnd();
        string Padded(Cell cell, int column)
        {
            string text = Diagnostic.Printable(cell.Text);
            int before = cell.IsNumber ? columns[column].Whole - WholeDigits(text) : 0;
            int after = Math.Max(0, columns[column].Width - before - Wording.Width(text));
            return new string(' ', before) + paint(text, cell.Tone) + new string(' ', after);
        }

        if (grid.Header.Length > 0)
        {
            yield return Line(grid.Header.Select(name => new Cell(name, Tone.Strong)));
            yield return Line(columns.Select(column => new Cell(new string('-', column.Width), Tone.Faint)));
        }
        foreach (var row in grid.Rows)
            yield return Line(row);
    }

    private static (int Whole, int Width) Measure(Grid grid, int column)
    {
        int whole = grid
            .Rows.Select(row => row[column].IsNumber ? WholeDigits(row[column].Text) : 0)
            .DefaultIfEmpty()
            .Max();
        var widths = grid.Rows.Select(row =>
            Wording.Width(row[column].Text) + (row[column].IsNumber ? whole - WholeDigits(row[column].Text) : 0)
        );
        return (whole, widths.Append(grid.Header.Length > 0 ? Wording.Width(grid.Header[column]) : 0).Max());
    }

    private static int WholeDigits(string number) =>
        Math.Max(1, number.TakeWhile(letter => letter is '-' or '+' || char.IsAsciiDigit(letter)).Count());
}
