using System.CommandLine;
using ReliaLang.Cli.Output;

namespace ReliaLang.Cli.Commands;

internal sealed class CompletionsCommand : ReliaCommand
{
    private readonly Argument<string> shell;

    public CompletionsCommand(Terminal terminal)
        : base("completions", "Prints the script with which a shell completes commands and options.", terminal) =>
        shell = AddArgument<string>("SHELL", "The shell.").AcceptOnlyFromAmong([.. ShellScripts.ByShell.Keys]);

    protected override int Run(ParseResult call)
    {
        Terminal.Out.WriteLine(
            ShellScripts
                .ByShell[call.GetRequiredValue(shell)]([.. call.RootCommandResult.Command.Subcommands])
                .ReplaceLineEndings("\n")
        );
        return ExitStatus.Success;
    }
}
