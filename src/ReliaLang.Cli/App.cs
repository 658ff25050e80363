using System.CommandLine;
using ReliaLang.Cli.Commands;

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
            var call = Commands(terminal)
                .Parse(
                    arguments.Length == 0 ? ["--help"] : arguments,
                    new ParserConfiguration { ResponseFileTokenReplacer = null }
                );
            int status =
                call.Errors.Count > 0
                    ? Refuse(call, terminal)
                    : call.Invoke(
                        new InvocationConfiguration
                        {
                            Output = terminal.Out,
                            Error = terminal.Errors,
                            EnableDefaultExceptionHandler = false,
                            ProcessTerminationTimeout = null,
                        }
                    );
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
                $"this is a fault in relia, not in the model; please report it ({failure.GetType().Name}: {failure.Message})"
            );
        }
    }

    private static int Refuse(ParseResult call, Terminal terminal)
    {
        var command = call.CommandResult.Command;
        string cause = string.Join(
            ' ',
            call.Errors[0].Message.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries)
        );
        if (call.UnmatchedTokens is not [var stray, ..])
            return terminal.Refuse(
                $"{cause}{(cause[^1] is '.' or '?' ? "" : ".")} See 'relia {(command is RootCommand ? "" : command.Name + " ")}--help'."
            );
        return terminal.Refuse(
            command is RootCommand
                ? $"there is no command '{stray}'; "
                    + (
                        stray.EndsWith(".rel", StringComparison.Ordinal)
                            ? $"did you mean 'relia run {stray}'?"
                            : Text.Wording.Suggest(
                                stray,
                                command.Subcommands.Select(each => each.Name),
                                "the commands are"
                            )
                    )
                : $"'relia {command.Name}' does not take '{stray}'; {Text.Wording.Suggest(stray, command.Options.Select(option => option.Name), "its options are")}"
        );
    }
}
