using System.Text;

namespace ReliaLang.Output;

/// <summary>Writes sections as GitHub's Markdown, in which users' text stays text.</summary>
internal static class MarkdownOutput
{
    public static void Write(IEnumerable<Section> sections, TextWriter output)
    {
        foreach (var (index, section) in sections.Index())
        {
            if (index > 0)
                output.WriteLine();
            if (section.Heading is { } heading)
                output.WriteLine($"### {Escape(heading)}\n");
            if (section.Description is { } description)
                output.WriteLine($"{Escape(description)}\n");
            if (section.Grid is { } grid)
            {
                output.WriteLine(Row((grid.Header.Length > 0 ? grid.Header : ["result", "value"]).Select(Escape)));
                output.WriteLine(
                    Row(Enumerable.Range(0, grid.Columns).Select(column => grid.IsNumeric(column) ? "---:" : "---"))
                );
                foreach (var row in grid.Rows)
                    output.WriteLine(
                        Row(
                            row.Select(cell =>
                                cell.Tone is Tone.Bad or Tone.Doubtful ? $"**{Escape(cell.Text)}**" : Escape(cell.Text)
                            )
                        )
                    );
                if (section.Notes.Length > 0)
                    output.WriteLine();
            }
            foreach (string note in section.Notes)
                output.WriteLine($"- {Escape(note)}");
        }
    }

    public static string Escape(string text)
    {
        text = Diagnostic.Printable(text);
        var escaped = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            bool isInWord =
                i > 0 && i + 1 < text.Length && char.IsLetterOrDigit(text[i - 1]) && char.IsLetterOrDigit(text[i + 1]);
            bool opensList =
                i == 0
                    ? text is ['-' or '+', ' ', ..] or ['-', '-', ..]
                    : text[i] is '.' or ')'
                        && text.AsSpan(i + 1) is [' ', ..]
                        && !text.AsSpan(0, i).ContainsAnyExceptInRange('0', '9');
            if (text[i] is '<' or '>' or '&')
                escaped.Append(
                    text[i] == '<' ? "&lt;"
                    : text[i] == '>' ? "&gt;"
                    : "&amp;"
                );
            // A word joiner keeps a name from calling on a person, and an address from becoming a link.
            else if (
                text[i] == '@'
                || text.AsSpan(i).StartsWith("://")
                || text.AsSpan(i).StartsWith("www.", StringComparison.OrdinalIgnoreCase)
            )
                escaped.Append(text[i]).Append("&#8288;");
            else
                escaped
                    .Append("\\`*[]|~#$".Contains(text[i]) || (text[i] == '_' && !isInWord) || opensList ? "\\" : "")
                    .Append(text[i]);
        }
        return escaped.ToString();
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
