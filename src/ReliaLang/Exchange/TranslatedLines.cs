using System.Text;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>
/// A .rel model written from another tool's files, which knows the place that each of its lines came from.
/// </summary>
internal sealed record Translation(SourceText Source, List<Location> Origins)
{
    public Location Origin(Location at) => at.Source == Source ? Origins[Math.Min(at.Line, Origins.Count) - 1] : at;
}

/// <summary>Gathers the lines of a translation, each with the place that it came from.</summary>
internal sealed class TranslatedLines
{
    private const int Width = 110;

    private readonly List<(string Text, Location From)> lines = [];

    public void Add(string line, Location from) => lines.Add((line, from));

    public void AddAll(IEnumerable<string> texts, Location from) => lines.AddRange(texts.Select(line => (line, from)));

    public void Prepend(IEnumerable<string> texts, Location from) =>
        lines.InsertRange(0, texts.Select(line => (line, from)));

    public Translation ToTranslation(string path)
    {
        var text = new StringBuilder();
        var origins = new List<Location>();
        string? previous = null;
        foreach (var (line, from) in lines)
        {
            bool isSecondBlank = line.Length == 0 && previous is "";
            previous = line;
            if (isSecondBlank)
                continue;
            foreach (var (index, part) in Wrapped(line).Index())
            {
                text.Append(index == 0 ? "" : "  ").Append(part).Append('\n');
                origins.Add(from);
            }
        }
        return new Translation(new SourceText(path, text.ToString()), origins);
    }

    /// <summary>Breaks a long gate after an operator, where the declaration goes on.</summary>
    private static List<string> Wrapped(string line)
    {
        if (line.Length <= Width || line.TrimStart()[0] is '#' or '|')
            return [line];
        var parts = new List<string>();
        int start = 0;
        int lastBreak = 0;
        bool isInBackticks = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] == '`')
                isInBackticks = !isInBackticks;
            if (!isInBackticks && CanBreakAt(line, i))
                lastBreak = i;
            if (i - start > Width && lastBreak > start)
            {
                parts.Add(line[start..lastBreak]);
                start = lastBreak + 1;
            }
        }
        parts.Add(line[start..]);
        return parts;
    }

    private static bool CanBreakAt(string line, int index)
    {
        if (line[index] != ' ')
            return false;
        var before = line.AsSpan(0, index);
        bool hasBody = line[^1] == '}';
        return before.EndsWith(" or") || before.EndsWith(" and") || (before.EndsWith(",") && !hasBody);
    }
}
