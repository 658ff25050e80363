namespace ReliaLang.Text;

internal static class JsonText
{
    /// <summary>A text in quotes, with JSON's escapes.</summary>
    public static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) =>
        letter switch
        {
            '"' or '\\' => $"\\{letter}",
            '\n' => "\\n",
            _ when char.IsControl(letter) || letter is '\u2028' or '\u2029' => $"\\u{(int)letter:x4}",
            _ => $"{letter}",
        };
}
