using System.CommandLine;
using ReliaLang.LanguageServer;

namespace ReliaLang.Cli.Commands;

internal sealed class LspCommand : ReliaCommand
{
    public LspCommand(Terminal terminal)
        : base("lsp", "Serves an editor on standard input and output, by the Language Server Protocol.", terminal) =>
        AddOption<bool>("--stdio", "Changes nothing. Some editors always pass it.");

    protected override int Run(ParseResult call) =>
        Server.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), App.Version, Terminal.Cancellation)
            ? ExitStatus.Success
            : ExitStatus.Failed;
}
