using System.CommandLine;
using ReliaLang.Cli.Commands;
using ReliaLang.Text;

namespace ReliaLang.Cli;

internal static class App
{
    public static string Version => Release.Version;

    public static RootCommand Commands(Terminal terminal) =>
        new("Runs, checks and reviews reliability models written in .rel files.")
        {
            new RunCommand(terminal),
            new CheckCommand(terminal),
            new CompileCommand(terminal),
            new ImportCommand(terminal),
            new FormatCommand(terminal),
            new TestCommand(terminal),
            new DiffCommand(terminal),
            new ExplainCommand(terminal),
            new ReportCommand(terminal),
            new MergeCommand(terminal),
            new InitCommand(terminal),
            new LspCommand(terminal),
            new CompletionsCommand(terminal),
        };

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
            var call = Commands(terminal).Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
            int status = call.Errors.Count > 0 ? terminal.Refuse(MistakeIn(call)) : Invoke(call, terminal);
            terminal.Out.Flush();
            return status;
        }
        catch (OperationCanceledException)
        {
            terminal.Errors.WriteLine("Stopped.");
            return ExitStatus.Interrupted;
        }
        catch (OutOfMemoryException)
        {
            return terminal.Refuse("the machine has too little memory for this model");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return terminal.Refuse(failure.Message);
        }
        catch (Exception failure) when (Environment.GetEnvironmentVariable("RELIA_DEBUG") is null)
        {
            return terminal.Refuse(
                "this is a bug in relia, not in the model; please report it "
                    + $"({failure.GetType().Name}: {failure.Message})"
            );
        }
    }

    private static int Invoke(ParseResult call, Terminal terminal) =>
        call.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );

    private static string MistakeIn(ParseResult call)
    {
        var command = call.CommandResult.Command;
        if (call.UnmatchedTokens is [var stray, ..])
            return command is RootCommand ? UnknownCommand(stray, command) : UnknownOption(stray, command);

        string[] words = call.Errors[0].Message.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        string cause = string.Join(' ', words);
        if (cause[^1] is not ('.' or '?'))
            cause += ".";
        string help = command is RootCommand ? "relia --help" : $"relia {command.Name} --help";
        return $"{cause} See '{help}'.";
    }

    private static string UnknownCommand(string word, Command root)
    {
        Advice help = word.EndsWith(".rel", StringComparison.Ordinal)
            ? $"did you mean 'relia run {word}'?"
            : Wording.Suggest(word, root.Subcommands.Select(each => each.Name), "the commands are");
        return $"there is no command '{word}'; {help}";
    }

    private static string UnknownOption(string word, Command command)
    {
        var help = Wording.Suggest(word, command.Options.Select(option => option.Name), "its options are");
        return $"'relia {command.Name}' does not take '{word}'; {help}";
    }
}
