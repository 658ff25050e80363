using System.CommandLine;
using System.Text;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

/// <summary>How one model stood against its snapshot.</summary>
internal sealed record TestOutcome(string Path, IReadOnlyList<Diagnostic> Diagnostics)
{
    public int Figures { get; init; }

    public bool LacksSnapshot { get; init; }

    public bool WasWritten { get; init; }

    public List<Movement> Moved { get; init; } = [];

    public List<Requirement> Unmet { get; init; } = [];

    public bool HasErrors => ExitStatus.Of(Diagnostics) == ExitStatus.Error;

    public bool HasFailed => LacksSnapshot || Moved.Count > 0 || Unmet.Count > 0;
}

internal sealed class TestCommand : ModelCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<bool> accept;
    private readonly Option<double> tolerance;
    private readonly Option<string> format;

    public TestCommand(Terminal terminal)
        : base("test", "Compares each model's results with NAME.snap beside it.", terminal)
    {
        paths = AddArgument<string[]>("PATH", "Models, or folders of them.", ArgumentArity.OneOrMore);
        accept = AddOption<bool>("--accept", "Writes the snapshots.");
        tolerance = AddOption<double>("--tolerance", "The relative difference up to which numbers agree.", "X");
        tolerance.DefaultValueFactory = _ => Figure.UsualTolerance;
        format = AddFormat("text", "junit");
    }

    protected override int Run(ParseResult call)
    {
        if (call.GetValue(tolerance) is not (>= 1e-9 and < 1))
            return Terminal.Refuse("--tolerance must be at least 1e-9, since a snapshot keeps 10 digits, and below 1");
        var outcomes = new List<TestOutcome>();
        foreach (string path in ModelsIn(call.GetRequiredValue(paths)))
        {
            var run = Working(progress =>
                Load(call, path).Run(new RunOptions { Progress = progress }, Terminal.Cancellation)
            );
            // A file that asks for nothing is a catalogue for others to import.
            if (run is { HasErrors: false, Results: [], Requirements: [] } && !File.Exists(Snapshot.PathFor(path)))
                continue;
            outcomes.Add(
                run.HasErrors
                    ? new TestOutcome(path, run.Diagnostics)
                    : Compare(path, Root(call), run, call.GetValue(accept), call.GetValue(tolerance))
            );
            Terminal.Show(outcomes[^1].Diagnostics);
            if (call.GetValue(format) == "text")
                TestOutput.Write(outcomes[^1], Terminal);
        }
        if (call.GetValue(format) == "junit")
            TestOutput.WriteJUnit(outcomes, Terminal.Out);
        else
            Terminal.Out.WriteLine(
                $"{outcomes.Count(each => !each.HasFailed && !each.HasErrors)} passed, {outcomes.Count(each => each.HasFailed || each.HasErrors)} failed"
            );
        return ExitStatus.Of(
            outcomes.SelectMany(outcome => outcome.Diagnostics),
            outcomes.Exists(outcome => outcome.HasFailed)
        );
    }

    private static TestOutcome Compare(string path, string? root, RunResult run, bool accepts, double tolerance)
    {
        var (file, figures) = (Snapshot.PathFor(path), Figure.Of(run));
        var outcome = new TestOutcome(path, run.Diagnostics)
        {
            Figures = figures.Count,
            Unmet = [.. run.Requirements.Where(requirement => !requirement.Passed)],
        };
        List<Figure>? stored = null;
        try
        {
            // A snapshot that is a link must not lead out of the root, to be shown or overwritten.
            var workspace = new Workspace(path, root);
            if (File.Exists(file) || new FileInfo(file).LinkTarget is not null)
                stored = Snapshot.Read(Workspace.Decode(file, workspace.ReadInside(file, Limits.DataBytes)));
        }
        catch (ModelException mistake) when (!accepts || mistake.Kind == DiagnosticKind.OutsideRoot)
        {
            return new TestOutcome(
                path,
                [
                    .. run.Diagnostics,
                    new Diagnostic(mistake.Kind, mistake.At ?? Location.StartOf(file), mistake.Message, mistake.Help),
                ]
            );
        }
        catch (ModelException)
        {
            // Accepting is how a damaged snapshot is mended.
        }

        var moved = stored is null ? [] : Movement.Between(stored, figures, tolerance);
        if (!accepts)
            return outcome with { LacksSnapshot = stored is null, Moved = moved };
        if (stored is not null && moved.Count == 0)
            return outcome;
        // A figure that still agrees keeps its line, so that the diff in git shows only what moved.
        var kept = stored?.ToDictionary(figure => figure.Key) ?? [];
        AtomicFile.Write(
            file,
            Encoding.UTF8.GetBytes(
                Snapshot.Write(
                    figures.Select(figure =>
                        kept.GetValueOrDefault(figure.Key) is { } old && old.Agrees(figure, tolerance / 10)
                            ? old
                            : figure
                    )
                )
            )
        );
        return outcome with { WasWritten = true };
    }
}
