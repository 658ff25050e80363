using System.CommandLine;
using System.Text;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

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
            var outcome = run.HasErrors ? new TestOutcome(path, run.Diagnostics) : Compare(call, path, run);
            outcomes.Add(outcome);
            Terminal.Show(outcome.Diagnostics);
            if (call.GetValue(format) == "text")
                TestOutput.Write(outcome, Terminal);
        }
        int passed = outcomes.Count(outcome => outcome.HasPassed);
        if (call.GetValue(format) == "junit")
            TestOutput.WriteJUnit(outcomes, Terminal.Out);
        else
            Terminal.Out.WriteLine($"{passed} passed, {outcomes.Count - passed} failed");
        return ExitStatus.Of(
            outcomes.SelectMany(outcome => outcome.Diagnostics),
            outcomes.Exists(outcome => outcome.HasFailed)
        );
    }

    /// <summary>Null if the model has no snapshot.</summary>
    private static Snapshot? ReadSnapshot(string model, string? root)
    {
        string file = Snapshot.PathFor(model);
        // A snapshot that is a link must not lead out of the root, to be shown or overwritten.
        var workspace = new Workspace(model, root);
        if (!File.Exists(file) && new FileInfo(file).LinkTarget is null)
            return null;
        var source = Workspace.Decode(file, workspace.ReadInside(file, Limits.DataBytes));
        return new SnapshotReader(source).Read();
    }

    private TestOutcome Compare(ParseResult call, string path, RunResult run)
    {
        string file = Snapshot.PathFor(path);
        bool accepts = call.GetValue(accept);
        Snapshot? stored;
        try
        {
            stored = ReadSnapshot(path, Root(call));
        }
        catch (ModelException mistake) when (!accepts || mistake.Kind == DiagnosticKind.OutsideRoot)
        {
            var error = new Diagnostic(
                mistake.Kind,
                mistake.At ?? Location.StartOf(file),
                mistake.Message,
                mistake.Help
            );
            return new TestOutcome(path, [.. run.Diagnostics, error]);
        }
        catch (ModelException)
        {
            // Accepting is how a damaged snapshot is fixed.
            stored = null;
        }

        var figures = Figure.Of(run);
        var outcome = new TestOutcome(path, run.Diagnostics)
        {
            Figures = figures.Count,
            Unmet = [.. run.Requirements.Where(requirement => !requirement.Passed)],
        };
        var (moved, byInterval) = stored?.Compare(figures, call.GetValue(tolerance)) ?? ([], 0);
        if (!accepts)
            return outcome with { LacksSnapshot = stored is null, Moved = moved, ByInterval = byInterval };
        if (stored is not null && moved.Count == 0 && byInterval == 0)
            return outcome;
        string text = Snapshot.Write(stored?.Renewed(figures, call.GetValue(tolerance)) ?? figures);
        AtomicFile.Write(file, Encoding.UTF8.GetBytes(text));
        return outcome with { WasWritten = true };
    }
}
