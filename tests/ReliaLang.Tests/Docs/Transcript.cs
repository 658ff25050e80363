using System.Text.RegularExpressions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

/// <summary>Plays the commands of a console block in this process.</summary>
internal static partial class Transcript
{
    private const string Prompt = "$ ",
        Cut = "...";
    private static readonly string[] Launchers = ["relia", "dotnet run --project src/ReliaLang.Cli --"];

    /// <summary>The block as it should read: each command, followed by what it prints today.</summary>
    public static List<string> Replay(Example example)
    {
        var (lines, status) = (new List<string>(), 0);
        Assert.True(
            example.Lines is [var first, ..] && IsCommand(first),
            $"{example.Place}: a console block starts with '{Prompt}relia'."
        );
        foreach (var (index, line) in example.Lines.Index().Where(each => IsCommand(each.Item)))
        {
            string command = line[Prompt.Length..],
                output;
            (status, output) = command == "echo $?" ? (0, $"{status}") : Run(Arguments(command, example.Place));
            string[] printed =
                output.Length == 0 ? [] : [.. output.TrimEnd().Split('\n').Select(each => each.TrimEnd())];
            string[] shown = [.. example.Lines.Skip(index + 1).TakeWhile(each => !IsCommand(each))];
            lines.AddRange([
                line,
                .. shown is [.. var kept, Cut] && kept.Length < printed.Length
                    ? [.. printed[..kept.Length], Cut]
                    : printed,
            ]);
        }
        return lines;
    }

    /// <summary>Messages stand before results, as on a terminal, because only results are buffered.</summary>
    private static (int Status, string Output) Run(string[] arguments)
    {
        if (arguments is [.. var call, ">", var file] && Relia.Run(call) is var saved)
        {
            File.WriteAllText(file, saved.Output);
            return (saved.Status, saved.Errors);
        }
        var outcome = Relia.Run(arguments);
        return (outcome.Status, outcome.Errors + outcome.Output);
    }

    private static bool IsCommand(string line) => line.StartsWith(Prompt, StringComparison.Ordinal);

    private static string[] Arguments(string command, string place)
    {
        string? launcher = Array.Find(Launchers, each =>
            $"{command} ".StartsWith($"{each} ", StringComparison.Ordinal)
        );
        Assert.True(launcher is not null, $"{place}: '{command}' cannot be played; put it in an sh block.");
        return [.. Word().Matches(command[launcher.Length..]).Select(word => Quoted().Replace(word.Value, "$2"))];
    }

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|\S)+""")]
    private static partial Regex Word();

    [GeneratedRegex("""(["'])(.*?)\1""")]
    private static partial Regex Quoted();
}
