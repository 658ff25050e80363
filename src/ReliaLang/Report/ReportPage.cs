using ReliaLang.Output;
using ReliaLang.Text;

namespace ReliaLang.Report;

/// <summary>
/// The whole page, in the order in which a reviewer asks: does it pass, what came out, why, and from what.
/// </summary>
internal sealed class ReportPage(Study study, MeasureLog log)
{
    public static (string Text, Tone Tone) Verdict(RunResult run)
    {
        var all = run.Requirements.GroupBy(requirement => requirement.Declaration).ToList();
        int failed = all.Count(same => same.Any(each => !each.Passed && !each.Undecided)),
            undecided = all.Count(same => same.Any(each => !each.Passed)) - failed;
        int scenarios = run.Requirements.DistinctBy(requirement => requirement.Scenario).Count();
        string Share(int count, string one, string many) =>
            count == 0 ? "" : $"{count} of {Wording.Count(all.Count, "requirement")} {(count == 1 ? one : many)}. ";
        return all.Count == 0 ? ("The model states no requirement.", Tone.Plain)
            : failed + undecided > 0
                ? (
                    (Share(failed, "fails", "fail") + Share(undecided, "is undecided", "are undecided")).TrimEnd(),
                    failed > 0 ? Tone.Bad : Tone.Doubtful
                )
            : (
                $"{(all.Count == 1 ? "The requirement holds" : all.Count == 2 ? "Both requirements hold" : $"All {all.Count} requirements hold")}{(scenarios > 2 ? $" in all {scenarios} scenarios" : scenarios == 2 ? " in both scenarios" : "")}.",
                Tone.Good
            );
    }

    public string Write()
    {
        var (results, systems, provenance) = (
            new ResultTables(study),
            new SystemPictures(study),
            new Provenance(study)
        );
        var parts = new List<(string Title, string Body)>
        {
            ("Requirements", results.Requirements()),
            ("Warnings", Warnings()),
            ("Results", results.Summary() + results.Details()),
            ("Through time", Picture.Draw(TimeCurves.Of(study, log))),
            ("Uncertainty", Picture.Draw(SpreadPictures.Of(study, log))),
            ("Fits", Picture.Draw(ProbabilityPlots.Of(study))),
            ("Risk", Picture.Draw(HeatMaps.Of(study))),
            (
                "Structure",
                Picture.Draw(systems.Blocks()) + Picture.Draw(systems.Faults()) + Picture.Draw(systems.States())
            ),
            ("Inputs", provenance.Inputs()),
            ("Methods", provenance.Methods()),
            ("Files", provenance.Files()),
        }.FindAll(part => part.Body.Length > 0);
        static string Anchor(string title) => title.ToLowerInvariant().Replace(' ', '-');
        var (name, (verdict, tone)) = (Path.GetFileName(study.Path), Verdict(study.Run));
        if (study.Run.Diagnostics.Count > 0)
            verdict +=
                $" There {(study.Run.Diagnostics.Count == 1 ? "is" : "are")} {Wording.Count(study.Run.Diagnostics.Count, "warning")}.";

        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="relia {Release.Version}">
            {Html.Text("title", $"{name}: reliability report")}
            <style>
            {StyleSheet.Text}
            </style>
            </head>
            <body>
            <header>
            <p class="kicker">Reliability report</p>
            {Html.Text("h1", name)}
            {string.Concat(
                Introduction().Select((paragraph, index) => Html.Text("p", paragraph, index == 0 ? "lead" : null))
            )}
            {Html.Text("p", verdict, $"verdict {Html.Style(tone)}")}{Departures()}
            <nav>{string.Join(' ', parts.Select(part => $"<a href=\"#{Anchor(part.Title)}\">{part.Title}</a>"))}</nav>
            </header>
            <main>
            {string.Concat(
                parts.Select(part =>
                    $"<section id=\"{Anchor(part.Title)}\"><h2>{part.Title}</h2>\n{part.Body}</section>\n"
                )
            )}</main>
            </body>
            </html>

            """.ReplaceLineEndings(
            "\n"
        );
    }

    /// <summary>The paragraphs of the comment that opens the file, unless it describes the first declaration.</summary>
    private string[] Introduction()
    {
        string[] lines = study
            .Model.Main.Tree.Source.Text.ReplaceLineEndings("\n")
            .Split('\n', StringSplitOptions.TrimEntries);
        string[] comment =
        [
            .. lines.TakeWhile(line => line.StartsWith('#')).Select(line => line.TrimStart('#').Trim()),
        ];
        return lines.ElementAtOrDefault(comment.Length) is { Length: > 0 }
            ? []
            : string.Join('\n', comment).Split("\n\n", StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The hashes cannot show what the command line changed, so the page says it first.</summary>
    private string Departures() =>
        (
            !study.Options.Replacements.Any()
                ? ""
                : Html.Text(
                    "p",
                    $"Replaced on the command line: {string.Join(", ", study.Options.Replacements.Select(setting => $"{setting.Key} = {setting.Value}"))}.",
                    "verdict doubtful"
                )
        )
        + (
            study.Session.Scenarios.Except(study.Scenarios).ToList() is [_, ..] left
                ? Html.Text("p", $"Scenarios that were not run: {Wording.Series(left, "and")}.", "verdict doubtful")
                : ""
        );

    private string Warnings() =>
        study.Run.Diagnostics.Count == 0
            ? ""
            : Html.Table(
                [Html.Head("code"), Html.Head("warning"), Html.Head("place")],
                study.Run.Diagnostics.Select(warning =>
                    $"{Html.Cell(new Cell(warning.Code, Tone.Doubtful))}<td>{Html.Escape(warning.Message)}{Html.Text("small", warning.Help)}</td><td class=\"place\">{Html.Escape(study.Place(warning.At))}</td>"
                )
            );
}
