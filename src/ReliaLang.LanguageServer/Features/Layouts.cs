using ReliaLang.Diagnostics;
using ReliaLang.Formatting;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

internal static class Layouts
{
    /// <summary>What 'relia fmt' would change; nothing while there is a syntax error.</summary>
    public static TextEdit[] Edits(SourceText source) =>
        Formatter.Format(source, new DiagnosticBag())?.Replace("\n", source.NewLine) is { } text && text != source.Text
            ? [new TextEdit(new Location(source, 0, source.Text.Length).ToRange(), text)]
            : [];
}
