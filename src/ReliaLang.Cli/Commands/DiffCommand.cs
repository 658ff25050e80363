using System.CommandLine;
using System.Text.Json;
using ReliaLang.Cli.Output;
using ReliaLang.Diagnostics;
using ReliaLang.Files;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Commands;

internal sealed class DiffCommand : ModelCommand
{
    private readonly Argument<string[]> files;
    private readonly Option<string?> revision;
    private readonly Option<string> format;

    public DiffCommand(Terminal terminal)
        : base("diff", "Shows what changed in the inputs, the results and the requirements.", terminal)
    {
        files = AddArgument<string[]>(
            "FILE",
            "The old model and the new; or, with --base, one model or a folder of them.",
            new ArgumentArity(1, 2)
        );
        revision = AddOption<string?>("--base", "The git revision to compare with.", "REV");
        format = AddFormat("text", "json", "markdown");
    }

    protected override int Run(ParseResult call)
    {
        string[] paths = call.GetRequiredValue(files);
        string? baseRevision = call.GetValue(revision);
        if (paths.Length != (baseRevision is null ? 2 : 1))
            return Terminal.Refuse(
                "give two models, as in 'relia diff OLD NEW', "
                    + "or one and a revision, as in 'relia diff FILE --base main'"
            );

        // A change may have deleted the whole folder.
        bool isFolder = Directory.Exists(paths[0]) || (!File.Exists(paths[0]) && !Path.HasExtension(paths[0]));
        return baseRevision is not null && isFolder
            ? OfFolder(call, paths[0], baseRevision)
            : OfModel(call, paths, baseRevision);
    }

    private static Diagnostic AtStart(ModelException mistake, string path) =>
        new(mistake.Kind, Location.StartOf(path), mistake.Message, mistake.Help);

    private static Diagnostic InRevision(Diagnostic error, string? revision) =>
        revision is null
            ? error
            : new Diagnostic(error.Kind, error.At, $"{error.Message} (in the revision '{revision}')", error.Help);

    private static bool HasUnmet(ModelDiff diff) => diff.New.Requirements.Any(requirement => !requirement.Passed);

    private int OfModel(ParseResult call, string[] paths, string? baseRevision)
    {
        string title = baseRevision is null ? $"{paths[1]} against {paths[0]}" : $"{paths[0]} against {baseRevision}";
        ModelDiff diff;
        try
        {
            var old = baseRevision is null ? Load(call, paths[0]) : LoadAt(call, baseRevision, paths[0]);
            if (old is null)
                title += ", which does not have it";
            diff = Compare(old, Load(call, paths[^1]));
            if (diff.Old.HasErrors)
                diff = new ModelDiff { Old = diff.Old, New = diff.New };
        }
        catch (ModelException mistake)
        {
            diff = new ModelDiff { Old = RunResult.Empty([]), New = RunResult.Empty([AtStart(mistake, paths[0])]) };
        }

        // The old model's warnings are history. Its errors are why there is nothing to compare.
        var oldErrors = diff.Old.Diagnostics.Where(each => each.Severity == Severity.Error);
        List<Diagnostic> diagnostics =
        [
            .. oldErrors.Select(each => InRevision(each, baseRevision)),
            .. diff.New.Diagnostics,
        ];
        int status = ExitStatus.Of(diagnostics, HasUnmet(diff));
        var output = new DiffOutput(diff, title);
        Write(
            call,
            diagnostics,
            json => output.WriteJson(json, diagnostics),
            status == ExitStatus.Error ? [] : output.Sections()
        );
        return status;
    }

    /// <summary>Null if the revision does not have the file.</summary>
    private Model? LoadAt(ParseResult call, string baseRevision, string path)
    {
        var commit = Commit.Find(baseRevision, Path.GetDirectoryName(Path.GetFullPath(path))!, path);
        var old = new Revision(path, Root(call), commit);
        return old.Holds(path) ? Model.Load([path], old) : null;
    }

    private int OfFolder(ParseResult call, string folder, string baseRevision)
    {
        var diagnostics = new List<Diagnostic>();
        var models = new List<ComparedModel>();
        void NotCompared(string path, string cause, Advice help) =>
            diagnostics.Add(new Diagnostic(DiagnosticKind.NotCompared, Location.StartOf(path), cause, help));
        try
        {
            var commit = Commit.Find(baseRevision, folder, folder);
            var now = ModelsIn([folder]).FindAll(File.Exists);
            var pairs = ModelPairs.Under(folder, now, commit, absent =>
                NotCompared(folder, absent.Message, absent.Help)
            );
            if (pairs.Count == 0)
                throw Git.Refusal(
                    $"there is no model under '{folder}', now or in the revision '{baseRevision}'",
                    "check the path"
                );
            foreach (var pair in pairs)
            {
                var old = pair.Old is null ? null : Model.Load([pair.Old], new Revision(pair.Old, Root(call), commit));
                var model = new ComparedModel(pair, Compare(old, pair.New is null ? null : Load(call, pair.New)));
                if (model.OldErrors.FirstOrDefault() is { } error)
                    NotCompared(
                        pair.Either,
                        $"in the revision '{baseRevision}' this model has errors, so its old results are not "
                            + $"known: {error.Message}",
                        error.Advice
                    );
                diagnostics.AddRange(model.Diff.New.Diagnostics);
                models.Add(model);
            }
        }
        catch (ModelException mistake)
        {
            diagnostics.Add(AtStart(mistake, folder));
            models.Clear();
        }

        // Models that import one file repeat its messages.
        diagnostics = [.. diagnostics.DistinctBy(each => each.ToString())];
        var output = new FolderDiffOutput(models, folder, baseRevision, diagnostics);
        Write(call, diagnostics, output.WriteJson, models.Count == 0 ? [] : output.Sections());
        return ExitStatus.Of(diagnostics, models.Exists(model => HasUnmet(model.Diff)));
    }

    private ModelDiff Compare(Model? old, Model? now) =>
        Working(progress => Model.Diff(old, now, new RunOptions { Progress = progress }, Terminal.Cancellation));

    private void Write(
        ParseResult call,
        List<Diagnostic> diagnostics,
        Action<Utf8JsonWriter> writeJson,
        IEnumerable<Section> sections
    )
    {
        if (call.GetValue(format) == "json")
        {
            Terminal.WriteJson(writeJson);
            return;
        }
        Terminal.Show(diagnostics);
        if (call.GetValue(format) == "text")
            TextOutput.Write(sections, Terminal);
        else
            MarkdownOutput.Write(sections, Terminal.Out);
    }
}
