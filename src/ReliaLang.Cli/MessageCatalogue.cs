using System.Text;

namespace ReliaLang.Cli;

/// <summary>The manual's page of messages, which is built into the tool so that the two cannot differ.</summary>
internal static class MessageCatalogue
{
    private static readonly Lazy<string[]> Sections = new(() =>
        new StreamReader(typeof(MessageCatalogue).Assembly.GetManifestResourceStream("messages.md")!)
            .ReadToEnd()
            .ReplaceLineEndings("\n")
            .Split("\n## ")
    );

    /// <summary>A code's title, and its text with the examples set in from the margin.</summary>
    public static (string Title, string Text)? Find(string code)
    {
        string opening = $"{code}: ";
        string? section = Array.Find(Sections.Value, each => each.StartsWith(opening, StringComparison.Ordinal));
        if (section?.Split('\n') is not [var heading, .. var lines])
            return null;
        var text = new StringBuilder();
        bool isInExample = false;
        foreach (string line in lines)
        {
            if (!line.StartsWith("```", StringComparison.Ordinal))
            {
                text.Append(isInExample && line.Length > 0 ? "    " : "").Append(line).Append('\n');
                continue;
            }
            isInExample = !isInExample;
            if (isInExample)
                text.Append(Caption(line.Split(' '))).Append(":\n\n");
        }
        return (heading[opening.Length..], text.ToString().Trim('\n'));
    }

    private static string Caption(string[] fence)
    {
        const string FileOpening = "file=";
        if (fence.Contains("wrong"))
            return "Wrong";
        if (fence.Contains("right"))
            return "Right";
        string? file = Array.Find(fence, word => word.StartsWith(FileOpening, StringComparison.Ordinal));
        return file is null ? "For example" : $"With the file {file[FileOpening.Length..]}";
    }
}
