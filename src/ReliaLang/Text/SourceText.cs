namespace ReliaLang.Text;

/// <summary>The text of one file, under the path that messages show for it.</summary>
internal sealed class SourceText(string path, string text)
{
    public string Path { get; } = path;

    public string Text { get; } = text;

    /// <summary>Whether this is part of the library that ships inside the tool.</summary>
    public bool IsStandard { get; init; }

    public int[] LineStarts => field ??= FindLineStarts();

    /// <summary>What its first line ends in, which is what an edit keeps to.</summary>
    public string NewLine
    {
        get
        {
            int end = Text.IndexOf('\n');
            return end > 0 && Text[end - 1] == '\r' ? "\r\n" : "\n";
        }
    }

    /// <summary>The line that holds an offset, counted from 0.</summary>
    public int LineOf(int offset)
    {
        int found = Array.BinarySearch(LineStarts, offset);
        return found >= 0 ? found : ~found - 1;
    }

    public string Line(int index)
    {
        int end = index + 1 < LineStarts.Length ? LineStarts[index + 1] : Text.Length;
        return Text[LineStarts[index]..end].TrimEnd('\r', '\n');
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int i = 0; i < Text.Length; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
                starts.Add(i + 1);
        }
        return [.. starts];
    }
}

/// <summary>A run of text. Lines and columns start at 1.</summary>
internal readonly record struct Location(SourceText Source, int Start, int End)
{
    public int Line => Source.LineOf(Start) + 1;

    public int Column => Start - Source.LineStarts[Line - 1] + 1;

    public string Text => Source.Text[Start..End];

    public static Location StartOf(string path) => new(new SourceText(path, ""), 0, 0);

    public Location Through(Location last) => this with { End = last.End };

    public bool Contains(Location inner) => inner.Source == Source && inner.Start >= Start && inner.End <= End;

    /// <summary>"line 3", or "parts.rel:3" when seen from another file.</summary>
    public string From(Location viewer) => viewer.Source == Source ? $"line {Line}" : ToString();

    public override string ToString() => $"{Source.Path}:{Line}";
}
