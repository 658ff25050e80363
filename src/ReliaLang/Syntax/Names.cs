namespace ReliaLang.Syntax;

internal static class Names
{
    public static readonly string[] Reserved =
    [
        "and",
        "or",
        "not",
        "xor",
        "of",
        "if",
        "then",
        "else",
        "for",
        "in",
        "with",
        "as",
        "true",
        "false",
    ];

    /// <summary>A name as it must be written: in backticks, unless it is a plain one.</summary>
    public static string Written(string name) => IsPlain(name) ? name : $"`{name}`";

    /// <summary>A text of one line, as a model writes it.</summary>
    public static string TextLiteral(string line) => $"\"{line.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private static bool IsPlain(string name) =>
        name.Length > 0
        && !char.IsDigit(name[0])
        && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
        && !Reserved.Contains(name);
}
