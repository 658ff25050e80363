using System.CommandLine;
using ReliaLang.Diagnostics;
using ReliaLang.Formatting;
using ReliaLang.Running;

namespace ReliaLang.Cli.Commands;

internal sealed class ImportCommand : ModelCommand
{
    private readonly Argument<string[]> files;

    public ImportCommand(Terminal terminal)
        : base("import", "Writes fault trees in the Open-PSA format as a .rel model, on standard output.", terminal) =>
        files = AddArgument<string[]>("FILE", "The .xml files that make up one model.", ArgumentArity.OneOrMore);

    protected override int Run(ParseResult call)
    {
        var (model, diagnostics) = Working(_ =>
            Model.Import(call.GetRequiredValue(files)) is var read ? (read, read.Check(Terminal.Cancellation)) : default
        );
        Terminal.Show(diagnostics);
        int status = ExitStatus.Of(diagnostics);
        if (status != ExitStatus.Success)
            return status;
        var source = model.Bound!.Main.Tree.Source;
        Terminal.Out.Write(
            DeepStack.Run(() => Formatter.Format(source, new DiagnosticBag()), Terminal.Cancellation) ?? source.Text
        );
        return status;
    }
}
