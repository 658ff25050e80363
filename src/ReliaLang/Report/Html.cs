using System.Text;
using ReliaLang.Output;

namespace ReliaLang.Report;

/// <summary>Small pieces of markup. Whatever comes from a model passes through <see cref="Escape"/>.</summary>
internal static class Html
{
    /// <summary>A table of up to this many rows is never split between printed pages.</summary>
    private const int MostRowsKeptTogether = 12;

    /// <summary>A number or a tag of up to this length is never wrapped.</summary>
    private const int LongestUnbroken = 12;

    public static string Escape(string text)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            _ = letter switch
            {
                '&' => escaped.Append("&amp;"),
                '<' => escaped.Append("&lt;"),
                '>' => escaped.Append("&gt;"),
                '"' => escaped.Append("&quot;"),
                '\r' => escaped,
                '\n' or '\t' => escaped.Append(letter),
                // A direction override could make the figures beside it read backwards.
                _ => escaped.Append(
                    char.IsControl(letter) || letter is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
                        ? '\uFFFD'
                        : letter
                ),
            };
        }
        return escaped.ToString();
    }

    public static string Text(string tag, string? text, string? style = null) =>
        string.IsNullOrEmpty(text) ? "" : $"<{tag}{Class(style)}>{Escape(text)}</{tag}>";

    public static string Note(string? text) => Text("p", text, "note");

    public static string Cell(Cell cell)
    {
        if (cell.Tone is Tone.Good or Tone.Doubtful or Tone.Bad)
            return $"<td>{Text("span", cell.Text, $"badge {Style(cell.Tone)}")}</td>";
        string? style = cell switch
        {
            { IsNumber: true, Text.Length: <= LongestUnbroken } => "number unbroken",
            { IsNumber: true } => "number",
            { Tone: Tone.Faint } => "faint",
            { Text.Length: > 0 and <= LongestUnbroken } => "unbroken",
            _ => null,
        };
        return $"<td{Class(style)}>{Escape(cell.Text)}</td>";
    }

    public static string Style(Tone tone) => tone.ToString().ToLowerInvariant();

    /// <summary>A cell with a name and, under it, what the model says of it.</summary>
    public static string Named(string name, string? description) =>
        $"<td class=\"name\">{Text("b", name)}{Text("small", description)}</td>";

    public static string Head(string text, bool isNumber = false) =>
        $"<th{Class(isNumber ? "number" : null)}>{Escape(text)}</th>";

    public static string Table(IEnumerable<string> head, IEnumerable<string> rows, string? style = null)
    {
        string header = $"<thead><tr>{string.Concat(head)}</tr></thead>";
        string[] lines = [.. rows.Select(row => $"<tr>{row}</tr>\n")];
        string body = string.Concat(lines);
        string box = lines.Length <= MostRowsKeptTogether ? "scroll short" : "scroll";
        return $"<div class=\"{box}\"><table{Class(style)}>{header}<tbody>\n{body}</tbody></table></div>\n";
    }

    public static string Table(Grid grid) =>
        Table(
            grid.Header.Select((name, column) => Head(name, grid.IsNumeric(column))),
            grid.Rows.Select(row => string.Concat(row.Select(Cell))),
            grid.Columns > 7 ? "dense" : null
        );

    private static string Class(string? style) => style is null ? "" : $" class=\"{style}\"";
}
