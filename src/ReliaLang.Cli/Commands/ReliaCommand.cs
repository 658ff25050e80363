using System.CommandLine;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

/// <summary>What all commands share.</summary>
internal abstract class ReliaCommand : Command
{
    protected ReliaCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    protected abstract int Run(ParseResult call);

    protected Argument<T> AddArgument<T>(string name, string description, ArgumentArity? arity = null)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity ?? ArgumentArity.ExactlyOne };
        argument.Validators.Add(given =>
        {
            var words = given.Tokens.Select(token => token.Value);
            if (words.Select(word => MistakeIn(word, name)).OfType<string>().FirstOrDefault() is { } mistake)
                given.AddError(mistake);
        });
        Arguments.Add(argument);
        return argument;
    }

    protected Option<T> AddOption<T>(string name, string description, string? helpName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = helpName };
        Options.Add(option);
        return option;
    }

    protected Option<string> AddFormat(params string[] formats)
    {
        var format = AddOption<string>("--format", "How to write the output.");
        format.DefaultValueFactory = _ => formats[0];
        return format.AcceptOnlyFromAmong(formats);
    }

    /// <summary>Does work that may take long, with its progress on the terminal.</summary>
    protected T Working<T>(Func<IProgress<RunProgress>, T> work)
    {
        using var progress = new ProgressLine(Terminal);
        return work(progress);
    }

    /// <summary>The parser takes an unknown option for an argument, so it is caught here.</summary>
    private string? MistakeIn(string word, string argument)
    {
        if (word.Length == 0)
            return $"{argument} is empty.";
        if (word[0] != '-' || Path.Exists(word))
            return null;
        var help = Wording.Suggest(word, Options.Select(option => option.Name), "the options are");
        return $"there is no option '{word}'; {help}";
    }
}
