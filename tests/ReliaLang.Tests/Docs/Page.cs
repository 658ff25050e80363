namespace ReliaLang.Tests.Docs;

/// <summary>A fenced block of a page.</summary>
/// <param name="Start">The index of its first line of content.</param>
/// <param name="Heading">The nearest heading above it, with its # signs.</param>
/// <param name="Words">What follows the opening fence: the language, then options.</param>
internal sealed record Example(string Page, int Start, string Heading, string[] Words, string[] Lines)
{
    public string Language => Words.FirstOrDefault("");

    public string[] Options => [.. Words.Skip(1)];

    public string? FileName =>
        Array.Find(Options, option => option.StartsWith("file=", StringComparison.Ordinal))?["file=".Length..];

    public string Text => string.Concat(Lines.Select(line => line + "\n"));

    /// <summary>The message code that its heading starts with, if any.</summary>
    public string? Code => Heading.StartsWith("## REL", StringComparison.Ordinal) ? Heading[3..].Split(':')[0] : null;

    public string Place => $"{Page}:{Start}";

    public bool Is(string option) => Options.Contains(option);
}

/// <summary>A Markdown page, split into prose and fenced blocks.</summary>
internal sealed class Page
{
    public Page(string path)
    {
        Lines = Manual.Read(path).Split('\n');
        string heading = "";
        for (int i = 0; i < Lines.Length; i++)
        {
            string line = Lines[i],
                fence = line[..(line.Length - line.TrimStart('`').Length)];
            if (fence.Length < 3)
            {
                // An indented block would be shown to the reader but never run.
                Assert.False(
                    line.TrimStart().StartsWith("```", StringComparison.Ordinal),
                    $"{path}:{i + 1}: start a fence at the margin."
                );
                if (line.StartsWith('#'))
                    Headings.Add(heading = line);
                Prose.Add(line);
                continue;
            }

            int end = Array.IndexOf(Lines, fence, i + 1);
            Assert.True(end > 0, $"{path}:{i + 1}: this block is never closed.");
            Examples.Add(
                new Example(
                    path,
                    i + 1,
                    heading,
                    line[fence.Length..].Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    Lines[(i + 1)..end]
                )
            );
            i = end;
        }
    }

    public string[] Lines { get; }

    public List<string> Prose { get; } = [];

    public List<string> Headings { get; } = [];

    public List<Example> Examples { get; } = [];
}
