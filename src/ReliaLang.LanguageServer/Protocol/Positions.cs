using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Protocol;

/// <summary>Between the protocol's places and the compiler's.</summary>
internal static class Positions
{
    /// <summary>A position past the end of its line, or of the text, stands for that end.</summary>
    public static int Offset(this SourceText source, Position position) =>
        position.Line >= source.LineStarts.Length ? source.Text.Length
        : position.Line < 0 ? 0
        : source.LineStarts[position.Line] + Math.Clamp(position.Character, 0, source.Line(position.Line).Length);

    public static Position PositionOf(this SourceText source, int offset) =>
        source.LineOf(offset) is var line ? new(line, offset - source.LineStarts[line]) : null!;

    public static Range ToRange(this Location at) =>
        new(at.Source.PositionOf(at.Start), at.Source.PositionOf(Math.Min(at.End, at.Source.Text.Length)));

    /// <summary>Null for a document that is no file, such as one that was never saved.</summary>
    public static string? PathOf(string uri)
    {
        if (!uri.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
            return null;
        string path = Uri.UnescapeDataString(
            uri[5..].Replace("//localhost/", "///", StringComparison.OrdinalIgnoreCase)
        );
        path = path.StartsWith("///", StringComparison.Ordinal) ? path[2..] : path;
        return path.Length == 0 || path.Contains('\0')
            ? null
            : Path.GetFullPath(OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..] : path);
    }

    public static string UriOf(string path) =>
        string.Join('/', Path.GetFullPath(path).Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString))
            is var escaped
        && escaped.StartsWith("//", StringComparison.Ordinal)
            ? $"file:{escaped}"
            : $"file:///{escaped.TrimStart('/')}";
}
