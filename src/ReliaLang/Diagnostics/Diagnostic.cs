using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang;

/// <summary>How serious a <see cref="Diagnostic"/> is.</summary>
public enum Severity
{
    /// <summary>A likely mistake. The model still runs.</summary>
    Warning,

    /// <summary>A mistake. Whatever depends on it has no result.</summary>
    Error,
}

/// <summary>A message about a place in a model.</summary>
public sealed class Diagnostic
{
    private const int WidestLine = 160;

    internal Diagnostic(DiagnosticKind kind, Location at, string message, Advice advice)
    {
        Kind = kind;
        At = at;
        Message = message;
        Advice = advice;
    }

    /// <summary>The kind of message, such as <c>REL0201</c>.</summary>
    public string Code => Kind.Code;

    /// <summary>Whether this is an error or a warning.</summary>
    public Severity Severity => Kind.Severity;

    /// <summary>The cause.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Help => Advice.Text;

    /// <summary>The path of the file.</summary>
    public string File => At.Source.Path;

    /// <summary>The line, from 1.</summary>
    public int Line => At.Line;

    /// <summary>The column, from 1.</summary>
    public int Column => At.Column;

    internal DiagnosticKind Kind { get; }

    internal Location At { get; }

    internal Advice Advice { get; }

    /// <summary>The message as the command prints it, with its source line and a caret.</summary>
    public override string ToString() => Render((text, _) => text);

    /// <param name="paint">
    /// Colours a piece of text; its second argument says whether that is the emphasis or the frame.
    /// </param>
    internal string Render(Func<string, bool, string> paint)
    {
        string severity = Severity switch
        {
            Severity.Error => "error",
            Severity.Warning => "warning",
        };
        string number = $"{Line}";
        string margin = new(' ', number.Length + 1);
        bool hasSource = At.Source.Text.Length > 0;
        string place = hasSource ? $"{File}:{Line}:{Column}" : File;
        List<string> lines =
        [
            $"{paint($"{severity} {Code}", true)}: {Printable(Message)}",
            margin + paint("--> ", false) + Printable(place),
        ];
        if (hasSource)
        {
            var (excerpt, indent, width) = Excerpt();
            lines.Add(margin + paint(" |", false));
            lines.Add(paint($" {number} | ", false) + excerpt);
            lines.Add(margin + paint(" | ", false) + new string(' ', indent) + paint(new string('^', width), true));
        }
        lines.Add(margin + paint(" = ", false) + Printable(Help));
        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Users' text must not steer the terminal.</summary>
    internal static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(Printable)) : text;

    private static char Printable(char letter)
    {
        if (char.IsWhiteSpace(letter))
            return ' ';
        return char.IsControl(letter) ? '\uFFFD' : letter;
    }

    /// <summary>The source line, or the part of a long one round the place, and where the carets go under it.</summary>
    private (string Text, int Indent, int Width) Excerpt()
    {
        string line = Printable(At.Source.Line(Line - 1));
        int start = Math.Min(Column - 1, line.Length);
        int cut = line.Length > WidestLine ? Math.Max(0, start - WidestLine / 2) : 0;
        string shown = line[cut..Math.Min(line.Length, cut + WidestLine)];
        int indent = start - cut;
        int width = Math.Max(1, Math.Min(At.End - At.Start, shown.Length - indent));
        return (shown, indent, width);
    }
}
