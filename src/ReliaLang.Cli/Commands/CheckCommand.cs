using System.CommandLine;
using ReliaLang.Cli.Output;
using ReliaLang.Output;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

internal sealed class CheckCommand : ModelCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<string> format;

    public CheckCommand(Terminal terminal)
        : base("check", "Finds errors and warnings, without solving.", terminal)
    {
        paths = AddArgument<string[]>("PATH", "Models, or folders of them.", ArgumentArity.OneOrMore);
        format = AddFormat("text", "json", "sarif");
    }

    protected override int Run(ParseResult call)
    {
        var models = ModelsIn(call.GetRequiredValue(paths));
        // A file that several models import is reported once.
        var diagnostics = Working(_ =>
            models
                .SelectMany(path => Load(call, path).Check(Terminal.Cancellation))
                .DistinctBy(each => (Path.GetFullPath(each.File), each.Line, each.Column, each.Message))
                .ToList()
        );
        if (call.GetValue(format) == "json")
        {
            Terminal.WriteJson(json => JsonOutput.Write(RunResult.Empty(diagnostics), json));
        }
        else if (call.GetValue(format) == "sarif")
        {
            Terminal.WriteJson(json => SarifOutput.Write(diagnostics, json));
        }
        else
        {
            Terminal.Show(diagnostics);
            int errorCount = diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);
            string errors = Wording.Count(errorCount, "error");
            string warnings = Wording.Count(diagnostics.Count - errorCount, "warning");
            Terminal.Errors.WriteLine($"{Wording.Count(models.Count, "model")} checked: {errors}, {warnings}.");
        }
        return ExitStatus.Of(diagnostics);
    }
}
