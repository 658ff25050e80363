using System.CommandLine;
using System.Text;
using ReliaLang.Report;
using ReliaLang.Diagnostics;
using ReliaLang.Files;

namespace ReliaLang.Cli.Commands;

internal sealed class ReportCommand : ModelCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> output;
    private readonly Option<string[]> scenarios;

    public ReportCommand(Terminal terminal)
        : base("report", "Writes the results, with pictures, inputs and methods, as one HTML page.", terminal)
    {
        file = AddArgument<string>("FILE", "The model.");
        output = AddOption<string>("--output", "The page to write.", "OUT.html");
        output.Aliases.Add("-o");
        output.Required = true;
        scenarios = AddOption<string[]>("--scenario", "Runs only this scenario. May be repeated.", "S");
        AddSettings();
    }

    protected override int Run(ParseResult call)
    {
        var (path, target) = (call.GetRequiredValue(file), call.GetRequiredValue(output));
        if (target.Length == 0)
            return Terminal.Refuse("--output is empty; name a file, such as report.html");
        try
        {
            var files = new RecordingWorkspace(path, Root(call));
            var (run, page) = Working(progress => Build(call, Model.Load([path], files), progress));
            Terminal.Show(run.Diagnostics);
            if (page is null)
                return ExitStatus.Error;
            if (files.Files.Keys.Any(source => Workspace.RealPath(source) == Workspace.RealPath(target)))
                return Terminal.Refuse(
                    $"the model reads '{target}', so the report may not replace it; name another file, such as report.html"
                );

            AtomicFile.Write(target, Encoding.UTF8.GetBytes(page));
            Terminal.Out.WriteLine($"Wrote {Diagnostic.Printable(target)}. {ReportPage.Verdict(run).Text}");
            return ExitStatus.Of(run.Diagnostics, run.Requirements.Any(requirement => !requirement.Passed));
        }
        catch (ModelException mistake)
        {
            return Terminal.Refuse(mistake);
        }
    }

    private (RunResult Run, string? Page) Build(ParseResult call, Model model, IProgress<RunProgress> progress)
    {
        var log = new MeasureLog(progress);
        var options = new RunOptions
        {
            Scenarios = call.GetValue(scenarios) ?? [],
            Settings = Settings(call),
            Progress = log,
        };
        return model.Use<(RunResult, string?)>(
            options,
            session =>
            {
                var run = log.Run(session);
                return (
                    run,
                    run.HasErrors ? null : new ReportPage(new Study(model.Path, session, options, run), log).Write()
                );
            },
            diagnostics => (new RunResult([], [], diagnostics), null),
            Terminal.Cancellation
        );
    }
}
