namespace ReliaLang.Report;

/// <summary>The text of report.css. Its dark colours are for screens only, so that a page prints on white.</summary>
internal static class StyleSheet
{
    public static string Text => field ??= Read();

    private static string Read()
    {
        using var reader = new StreamReader(typeof(StyleSheet).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd().TrimEnd();
    }
}
