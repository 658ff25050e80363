using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang;

/// <summary>How serious a <see cref="Diagnostic"/> is.</summary>
public enum Severity
{
    /// <summary>A likely slip. The model still runs.</summary>
    Warning,

    /// <summary>A mistake. Whatever depends on it has no result.</summary>
    Error,
}

/// <summary>A message about a place in a model.</summary>
public sealed class Diagnostic
{
    private const int WidestLine = 160;

    internal Diagnostic(DiagnosticKind problem, Location at, string message, string help) =>
        (Kind, At, Message, Help) = (problem, at, message, help);

    /// <summary>The kind of message, such as <c>REL0201</c>.</summary>
    public string Code => Kind.Code;

    /// <summary>Whether this is an error or a warning.</summary>
    public Severity Severity => Kind.Severity;

    /// <summary>The cause.</summary>
    public string Message { get; }

    /// <summary>What to do about it.</summary>
    public string Help { get; }

    /// <summary>The path of the file.</summary>
    public string File => At.Source.Path;

    /// <summary>The line, from 1.</summary>
    public int Line => At.Line;

    /// <summary>The column, from 1.</summary>
    public int Column => At.Column;

    internal DiagnosticKind Kind { get; }

    internal Location At { get; }

    /// <summary>The message as the command prints it, with its source line and a caret.</summary>
    public override string ToString() => Render((text, _) => text);

    /// <param name="paint">Colours a piece of text; its second argument says whether that is the emphasis or the frame.</param>
    internal string Render(Func<string, bool, string> paint)
    {
        var text = new StringBuilder();
        string number = $"{Line}",
            margin = new(' ', number.Length + 1);
        text.Append(paint($"{(Severity == Severity.Error ? "error" : "warning")} {Code}", true))
            .Append(": ")
            .Append(Printable(Message))
            .Append('\n');
        text.Append(margin).Append(paint("--> ", false)).Append(Printable(File));
        text.Append(At.Source.Text.Length > 0 ? $":{Line}:{Column}\n" : "\n");
        if (At.Source.Text.Length > 0)
        {
            string line = Printable(At.Source.Line(Line - 1));
            int start = Math.Min(Column - 1, line.Length),
                cut = line.Length > WidestLine ? Math.Max(0, start - WidestLine / 2) : 0;
            line = line[cut..Math.Min(line.Length, cut + WidestLine)];
            int width = Math.Max(1, Math.Min(At.End - At.Start, line.Length - (start - cut)));
            text.Append(margin)
                .Append(paint(" |", false))
                .Append('\n')
                .Append(paint($" {number} | ", false))
                .Append(line)
                .Append('\n');
            text.Append(margin)
                .Append(paint(" | ", false))
                .Append(' ', start - cut)
                .Append(paint(new string('^', width), true))
                .Append('\n');
        }
        return text.Append(margin).Append(paint(" = ", false)).Append(Printable(Help)).Append('\n').ToString();
    }

    /// <summary>Users' text must not steer the terminal.</summary>
    internal static string Printable(string text) =>
        text.Any(char.IsControl)
            ? string.Concat(
                text.Select(letter =>
                    char.IsWhiteSpace(letter) ? ' '
                    : char.IsControl(letter) ? '\uFFFD'
                    : letter
                )
            )
            : text;
}
