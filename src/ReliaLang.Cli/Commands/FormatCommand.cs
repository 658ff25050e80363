using System.CommandLine;
using System.Text;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

internal sealed class FormatCommand : ModelCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<bool> check;

    public FormatCommand(Terminal terminal)
        : base("fmt", "Puts models in the standard layout. Every comment is kept.", terminal)
    {
        paths = AddArgument<string[]>("PATH", "Models, or folders of them.", ArgumentArity.OneOrMore);
        check = AddOption<bool>("--check", "Only names the files that are not formatted.");
    }

    protected override int Run(ParseResult call)
    {
        var diagnostics = new DiagnosticBag();
        bool isCheck = call.GetValue(check);
        int changed = 0;
        foreach (string path in ModelsIn(call.GetRequiredValue(paths)))
        {
            if (Format(path, isCheck, diagnostics))
                changed++;
        }
        var found = diagnostics.InOrder();
        Terminal.Show(found);
        return ExitStatus.Of(found, isCheck && changed > 0);
    }

    /// <summary>A file keeps its encoding, so that one saved on Windows is formatted too.</summary>
    /// <returns>Whether the file was out of the layout.</returns>
    private bool Format(string path, bool isCheck, DiagnosticBag diagnostics)
    {
        try
        {
            byte[] bytes = new Workspace(path, null).Read(path, Limits.FileBytes);
            var source = Workspace.Decode(path, bytes);
            string? formatted = Model.FormatSource(source, diagnostics, Terminal.Cancellation);
            if (formatted is null || formatted == source.Text)
                return false;
            var (encoding, mark) = UnicodeText.Detect(bytes) ?? (Encoding.UTF8, 0);
            if (!isCheck)
                AtomicFile.Write(path, [.. bytes.AsSpan(0, mark), .. encoding.GetBytes(formatted)]);
            Terminal.Out.WriteLine($"{Diagnostic.Printable(path)}: {(isCheck ? "not formatted" : "formatted")}");
            return true;
        }
        catch (ModelException mistake)
        {
            diagnostics.Report(mistake, Location.StartOf(path));
            return false;
        }
    }
}
