using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Protocol;

/// <summary>Between the protocol's places and the compiler's.</summary>
internal static class Positions
{
    /// <summary>A position past the end of its line, or of the text, stands for that end.</summary>
    public static int Offset(this SourceText source, Position position)
    {
        if (position.Line < 0)
            return 0;
        if (position.Line >= source.LineStarts.Length)
            return source.Text.Length;
        return source.LineStarts[position.Line] + Math.Clamp(position.Character, 0, source.Line(position.Line).Length);
    }

    public static Position PositionOf(this SourceText source, int offset)
    {
        int line = source.LineOf(offset);
        return new Position(line, offset - source.LineStarts[line]);
    }

    public static Range ToRange(this Location at) =>
        new(at.Source.PositionOf(at.Start), at.Source.PositionOf(Math.Min(at.End, at.Source.Text.Length)));

    /// <summary>Null for a document that is no file, such as one that was never saved.</summary>
    public static string? PathOf(string uri)
    {
        if (!uri.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
            return null;
        string escaped = uri["file:".Length..].Replace("//localhost/", "///", StringComparison.OrdinalIgnoreCase);
        string path = Uri.UnescapeDataString(escaped);
        if (path.StartsWith("///", StringComparison.Ordinal))
            path = path[2..];
        if (path.Length == 0 || path.Contains('\0'))
            return null;
        bool startsWithDrive = OperatingSystem.IsWindows() && path is ['/', _, ':', ..];
        return Path.GetFullPath(startsWithDrive ? path[1..] : path);
    }

    public static string UriOf(string path)
    {
        string[] steps = Path.GetFullPath(path).Split(Path.DirectorySeparatorChar);
        string escaped = string.Join('/', steps.Select(Uri.EscapeDataString));
        bool isNetworkShare = escaped.StartsWith("//", StringComparison.Ordinal);
        return isNetworkShare ? $"file:{escaped}" : $"file:///{escaped.TrimStart('/')}";
    }
}
