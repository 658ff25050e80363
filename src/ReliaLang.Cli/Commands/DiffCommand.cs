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
        var (paths, name) = (call.GetRequiredValue(files), call.GetValue(revision));
        if (paths.Length != (name is null ? 2 : 1))
            return Terminal.Refuse(
                "give two models, as in 'relia diff OLD NEW', or one and a revision, as in 'relia diff FILE --base main'"
            );
        ModelDiff diff;
        bool isNew = false;
        try
        {
            var old =
                name is null ? Load(call, paths[0])
                : new Revision(paths[0], Root(call), name) is var earlier && earlier.Holds(paths[0])
                    ? Model.Load([paths[0]], earlier)
                : null;
            isNew = old is null;
            diff = Working(progress =>
                ModelDiff.Of(old, Load(call, paths[^1]), new RunOptions { Progress = progress }, Terminal.Cancellation)
            );
        }
        catch (ModelException mistake)
        {
            diff = new ModelDiff
            {
                Old = new RunResult([], [], []),
                New = new RunResult(
                    [],
                    [],
                    [new Diagnostic(mistake.Kind, Location.StartOf(paths[0]), mistake.Message, mistake.Help)]
                ),
            };
        }

        // The old model's warnings are history. Its errors are why there is nothing to compare.
        List<Diagnostic> diagnostics =
        [
            .. diff
                .Old.Diagnostics.Where(each => each.Severity == Severity.Error)
                .Select(each =>
                    name is null
                        ? each
                        : new Diagnostic(each.Kind, each.At, $"{each.Message} (in the revision '{name}')", each.Help)
                ),
            .. diff.New.Diagnostics,
        ];
        int status = ExitStatus.Of(diagnostics, diff.New.Requirements.Any(requirement => !requirement.Passed));
        var output = new DiffOutput(
            diff,
            name is null
                ? $"{paths[1]} against {paths[0]}"
                : $"{paths[0]} against {name}{(isNew ? ", which does not have it" : "")}"
        );
        if (call.GetValue(format) == "json")
            Terminal.WriteJson(json => output.WriteJson(json, diagnostics));
        else
            Terminal.Show(diagnostics);
        if (status == ExitStatus.Error)
            return status;
        if (call.GetValue(format) == "text")
            TextOutput.Write(output.Sections(), Terminal);
        if (call.GetValue(format) == "markdown")
            MarkdownOutput.Write(output.Sections(), Terminal.Out);
        return status;
    }
}
