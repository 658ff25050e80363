using System.CommandLine;

namespace ReliaLang.Cli.Commands;

internal sealed class ExplainCommand : ModelCommand
{
    private const string CodePrefix = "REL";

    private readonly Argument<string[]> words;
    private readonly Option<string?> scenario;
    private readonly Option<string> format;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Shows how a result came about, or what a message's code means.", terminal)
    {
        words = AddArgument<string[]>(
            "FILE R | CODE",
            "A model and one of its reports or named requirements; or a code such as REL0212.",
            new ArgumentArity(1, 2)
        );
        scenario = AddOption<string?>("--scenario", "The scenario; base by default.", "S");
        AddSettings();
        format = AddFormat("text", "markdown");
    }

    protected override int Run(ParseResult call)
    {
        string[] given = call.GetRequiredValue(words);
        if (given is not [var path, var name])
            return ExplainCode(given[0]);
        var options = InOneScenario(call, scenario);
        var chosen = Enum.Parse<ExplainFormat>(call.GetRequiredValue(format), ignoreCase: true);
        return WorkAndWrite(open => Load(call, path).ExplainTo(open, name, chosen, options, Terminal.Cancellation));
    }

    private int ExplainCode(string word)
    {
        bool hasPrefix = word.StartsWith(CodePrefix, StringComparison.OrdinalIgnoreCase);
        if (!int.TryParse(hasPrefix ? word[CodePrefix.Length..] : word, out int number))
            return Terminal.Refuse(
                $"'{word}' is not a code such as REL0212; "
                    + "to explain a result, give the model and the report: relia explain FILE R"
            );
        string code = $"{CodePrefix}{number:D4}";
        if (MessageCatalogue.Find(code) is not var (title, text))
            return Terminal.Refuse($"there is no message {code}");
        Terminal.Out.WriteLine($"{code}: {title}\n\n{text}");
        return ExitStatus.Success;
    }
}
