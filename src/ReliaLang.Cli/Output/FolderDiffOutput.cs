using System.Text.Json;
using ReliaLang.Diagnostics;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Text;

namespace ReliaLang.Cli.Output;

/// <summary>One model of a folder, compared with itself at a revision.</summary>
internal sealed record ComparedModel(ModelPair Files, ModelDiff Diff)
{
    public List<Diagnostic> OldErrors => [.. Diff.Old.Diagnostics.Where(each => each.Severity == Severity.Error)];

    public List<Diagnostic> NewErrors => [.. Diff.New.Diagnostics.Where(each => each.Severity == Severity.Error)];

    public int Unmet => Diff.New.Requirements.Count(requirement => !requirement.Passed);

    public string Status
    {
        get
        {
            if (Files.New is null)
                return "deleted";
            if (Diff.New.HasErrors)
                return "broken";
            if (Files.Old is null)
                return "added";
            if (Diff.Old.HasErrors)
                return "broken at base";
            if (Files.Old != Files.New)
                return "renamed";
            return Diff is { Inputs: [], Results: [], Requirements: [] } ? "unchanged" : "changed";
        }
    }
}

/// <summary>Writes the diffs of a folder's models: a line for each, and then what a reviewer must read.</summary>
internal sealed class FolderDiffOutput(
    List<ComparedModel> models,
    string folder,
    string revision,
    List<Diagnostic> diagnostics
)
{
    private const int MostErrorsShown = 3;

    public IEnumerable<Section> Sections()
    {
        var notable = models.FindAll(model => model.Status != "unchanged" || model.Unmet > 0);
        var grid = new Grid("model", "status", "results moved", "requirements changed", "not met");
        foreach (var model in notable)
        {
            static Cell Count(int count, Tone tone = Tone.Plain) =>
                new($"{count:N0}", count > 0 ? tone : Tone.Plain, IsNumber: true);
            bool isKnown = !model.Diff.New.HasErrors;
            grid.Add([
                model.Files.Either,
                new Cell(model.Status, isKnown ? Tone.Plain : Tone.Bad),
                .. isKnown
                    ?
                    [
                        Count(model.Diff.Results.Count),
                        Count(model.Diff.Requirements.Count),
                        Count(model.Unmet, Tone.Bad),
                    ]
                    : Enumerable.Repeat(new Cell("?", IsNumber: true), 3),
            ]);
        }
        yield return new Section(
            $"{folder} against {revision}",
            notable.Count > 0 ? grid : null,
            [.. Notes(models.Count - notable.Count)]
        );
        foreach (var section in notable.SelectMany(SectionsOf))
            yield return section;
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("schema", 1);
        json.WriteObjects("models", models, model =>
        {
            json.WriteString("file", model.Files.New);
            json.WriteString("old_file", model.Files.Old);
            json.WriteString("status", model.Status);
            new DiffOutput(model.Diff, "").WriteChanges(json);
        });
        JsonOutput.WriteDiagnostics(diagnostics, json);
    }

    private static string[] Listed(List<Diagnostic> errors) =>
        [
            .. errors.Take(MostErrorsShown).Select(error => $"{error.File}:{error.Line}: {error.Message}"),
            .. errors.Count > MostErrorsShown
                ? [$"{errors.Count - MostErrorsShown:N0} more errors are not shown."]
                : (string[])[],
        ];

    private IEnumerable<string> Notes(int unchanged)
    {
        if (unchanged > 0)
            yield return $"No change in meaning, and no result moved, in "
                + $"{Wording.Count(unchanged, unchanged < models.Count ? "other model" : "model")}.";
        foreach (var gap in diagnostics.Where(each => each.Kind == DiagnosticKind.NotCompared && each.File == folder))
            yield return $"Its old models are not compared: {gap.Message}.";
    }

    private IEnumerable<Section> SectionsOf(ComparedModel model)
    {
        var (old, now) = model.Files;
        string title = model.Files.Either;
        if (old is null)
            title += ", which is new";
        else if (now is null)
            title += ", which is deleted";
        else if (old != now)
            title += $", renamed from {old}";
        if (model.Diff.New.HasErrors)
            return [new Section(title, null, ["It has errors, so nothing is compared.", .. Listed(model.NewErrors)])];
        var sections = new DiffOutput(model.Diff, title).Sections();
        if (!model.Diff.Old.HasErrors)
            return sections;
        string[] notes =
        [
            $"It has errors in {revision}, so its old results are not known.",
            .. Listed(model.OldErrors),
        ];
        return sections.Skip(1).Prepend(new Section(title, null, notes));
    }
}
