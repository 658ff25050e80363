using System.Text;

namespace ReliaLang.Output;

/// <summary>Writes sections as GitHub's Markdown, in which users' text stays text.</summary>
internal static class MarkdownOutput
{
    /// <summary>Keeps a name from calling on a person, and an address from becoming a link.</summary>
    private const string WordJoiner = "&#8288;";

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
                WriteTable(grid, output);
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
            if (Entity(text[i]) is { } entity)
                escaped.Append(entity);
            else if (OpensLink(text.AsSpan(i)))
                escaped.Append(text[i]).Append(WordJoiner);
            else if (IsMarkup(text, i))
                escaped.Append('\\').Append(text[i]);
            else
                escaped.Append(text[i]);
        }
        return escaped.ToString();
    }

    private static string? Entity(char letter) =>
        letter switch
        {
            '<' => "&lt;",
            '>' => "&gt;",
            '&' => "&amp;",
            _ => null,
        };

    private static bool OpensLink(ReadOnlySpan<char> rest) =>
        rest[0] == '@' || rest.StartsWith("://") || rest.StartsWith("www.", StringComparison.OrdinalIgnoreCase);

    private static bool IsMarkup(string text, int i) =>
        "\\`*[]|~#$".Contains(text[i]) || (text[i] == '_' && !IsInWord(text, i)) || OpensList(text, i);

    private static bool IsInWord(string text, int i) =>
        i > 0 && i + 1 < text.Length && char.IsLetterOrDigit(text[i - 1]) && char.IsLetterOrDigit(text[i + 1]);

    private static bool OpensList(string text, int i)
    {
        if (i == 0)
            return text is ['-' or '+', ' ', ..] or ['-', '-', ..];
        return text.AsSpan(i) is ['.' or ')', ' ', ..] && !text.AsSpan(0, i).ContainsAnyExceptInRange('0', '9');
    }

    private static void WriteTable(Grid grid, TextWriter output)
    {
        string[] header = grid.Header.Length > 0 ? grid.Header : ["result", "value"];
        var alignments = Enumerable.Range(0, grid.Columns).Select(column => grid.IsNumeric(column) ? "---:" : "---");
        output.WriteLine(Row(header.Select(Escape)));
        output.WriteLine(Row(alignments));
        foreach (var row in grid.Rows)
            output.WriteLine(Row(row.Select(Styled)));
    }

    private static string Styled(Cell cell) =>
        cell.Tone is Tone.Bad or Tone.Doubtful ? $"**{Escape(cell.Text)}**" : Escape(cell.Text);

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
