namespace ReliaLang.Sheets;

/// <summary>The text of a header, or the name of a sheet.</summary>
internal static class Heading
{
    /// <summary>It without its letter case and spacing.</summary>
    public static string Key(string header) =>
        string.Concat(header.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('\uFEFF' or '\u200B')))
            .ToUpperInvariant();

    /// <summary>"hours [h]" as its name and its unit.</summary>
    public static (string Name, string? Unit) Split(string header) =>
        header.EndsWith(']') && header.LastIndexOf('[') is > 0 and var open
            ? (header[..open].Trim(), header[(open + 1)..^1].Trim())
            : (header, null);

    public static string OnOneLine(string header) =>
        string.Join(' ', header.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
}
