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
        if (
            Array
                .Find(Sections.Value, section => section.StartsWith(code + ": ", StringComparison.Ordinal))
                ?.Split('\n')
            is not [var heading, .. var lines]
        )
            return null;
        var (text, isInExample) = (new StringBuilder(), false);
        foreach (string line in lines)
        {
            if (!line.StartsWith("```", StringComparison.Ordinal))
                text.Append(isInExample && line.Length > 0 ? "    " : "").Append(line).Append('\n');
            else if (isInExample = !isInExample)
                text.Append(Caption(line.Split(' '))).Append(":\n\n");
        }
        return (heading[(code.Length + 2)..], text.ToString().Trim('\n'));
    }

    private static string Caption(string[] fence) =>
        fence.Contains("wrong") ? "Wrong"
        : fence.Contains("right") ? "Right"
        : Array.Find(fence, word => word.StartsWith("file=", StringComparison.Ordinal)) is { } file
            ? $"With the file {file[5..]}"
        : "For example";
}
