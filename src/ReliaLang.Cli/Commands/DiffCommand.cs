using System.CommandLine;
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
            "The old model and the new; or, with --base, the one model.",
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

        string title = baseRevision is null ? $"{paths[1]} against {paths[0]}" : $"{paths[0]} against {baseRevision}";
        ModelDiff diff;
        try
        {
            var old = baseRevision is null ? Load(call, paths[0]) : LoadAt(baseRevision, paths[0], Root(call));
            if (old is null)
                title += ", which does not have it";
            diff = Working(progress =>
                Load(call, paths[^1]).DiffFrom(old, new RunOptions { Progress = progress }, Terminal.Cancellation)
            );
        }
        catch (ModelException mistake)
        {
            var diagnostic = new Diagnostic(mistake.Kind, Location.StartOf(paths[0]), mistake.Message, mistake.Help);
            diff = new ModelDiff { Old = RunResult.Empty([]), New = RunResult.Empty([diagnostic]) };
        }

        // The old model's warnings are history. Its errors are why there is nothing to compare.
        var oldErrors = diff.Old.Diagnostics.Where(each => each.Severity == Severity.Error);
        List<Diagnostic> diagnostics =
        [
            .. oldErrors.Select(each => InRevision(each, baseRevision)),
            .. diff.New.Diagnostics,
        ];
        int status = ExitStatus.Of(diagnostics, diff.New.Requirements.Any(requirement => !requirement.Passed));
        var output = new DiffOutput(diff, title);
        if (call.GetValue(format) == "json")
        {
            Terminal.WriteJson(json => output.WriteJson(json, diagnostics));
            return status;
        }
        Terminal.Show(diagnostics);
        if (status == ExitStatus.Error)
            return status;
        if (call.GetValue(format) == "text")
            TextOutput.Write(output.Sections(), Terminal);
        else
            MarkdownOutput.Write(output.Sections(), Terminal.Out);
        return status;
    }

    /// <summary>Null if the revision does not have the file.</summary>
    private static Model? LoadAt(string revision, string path, string? root)
    {
        var files = new Revision(path, root, revision);
        return files.Holds(path) ? Model.Load([path], files) : null;
    }

    private static Diagnostic InRevision(Diagnostic error, string? revision) =>
        revision is null
            ? error
            : new Diagnostic(error.Kind, error.At, $"{error.Message} (in the revision '{revision}')", error.Help);
}
