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
        if (all.Count == 0)
            return ("The model states no requirement.", Tone.Plain);
        if (run.Requirements.All(each => each.Passed))
            return (AllHold(all.Count, run.Requirements.DistinctBy(each => each.Scenario).Count()), Tone.Good);

        bool hasScenarios = run.Requirements.Any(each => each.Scenario != Running.Session.Base);
        bool hasFailed = run.Requirements.Any(each => each.HasFailed);
        string text =
            Share(each => each.HasFailed, "fails", "fail")
            + Share(each => each.Undecided, "is undecided", "are undecided");
        return (text.TrimEnd(), hasFailed ? Tone.Bad : Tone.Doubtful);

        string Share(Func<Requirement, bool> isMeant, string one, string many)
        {
            const int MostNamed = 4;
            var meant = all.FindAll(same => same.Any(isMeant));
            string Named(IEnumerable<Requirement> same) =>
                Wording.Short(same.First().Name)
                + (
                    hasScenarios
                        ? $" in {Wording.Series(same.Where(isMeant).Select(each => each.Scenario), "and")}"
                        : ""
                );
            string named =
                string.Join("; ", meant.Take(MostNamed).Select(Named))
                + (meant.Count > MostNamed ? "; and others" : "");
            return meant.Count == 0
                ? ""
                : $"{meant.Count} of {Wording.Count(all.Count, "requirement")} {(meant.Count == 1 ? one : many)}: "
                    + $"{named}. ";
        }
    }

    public string Write()
    {
        var results = new ResultTables(study);
        var systems = new SystemPictures(study);
        var provenance = new Provenance(study);
        var cover = new Cover(study);
        var findings = new Findings(study, log);
        string eventTrees = Picture.Draw(EventTreeDiagram.Of(study, log));
        var parts = new List<(string Title, string Body)>
        {
            ("Requirements", results.Requirements()),
            ("Warnings", Warnings()),
            ("The system", eventTrees.Length > 0 ? eventTrees : Picture.Draw(systems.Whole())),
            ("Results", results.Summary() + results.Details()),
            ("Largest contributors", findings.LargestContributors()),
            ("Through time", Picture.Draw(TimeCurves.Of(study, log))),
            ("Uncertainty", Picture.Draw(SpreadPictures.Of(study, log))),
            ("Fits", Picture.Draw(FitPictures.Of(study))),
            ("Risk", Picture.Draw(HeatMaps.Of(study))),
            (
                "Structure",
                Picture.Draw(systems.Blocks()) + Picture.Draw(systems.Faults()) + Picture.Draw(systems.States())
            ),
            ("Assumptions", findings.AssumptionsInForce()),
            ("Inputs", new Equipment(study).Markup() + provenance.Inputs(cover.Declaration)),
            ("Methods", provenance.Methods()),
            ("Files", provenance.Files()),
        }.FindAll(part => part.Body.Length > 0);
        string name = cover.Title;
        var (verdict, tone) = Verdict(study.Run);
        int warnings = study.Run.Diagnostics.Count;
        if (warnings > 0)
            verdict += $" There {(warnings == 1 ? "is" : "are")} {Wording.Count(warnings, "warning")}.";
        var departures = Departures(study).Select(note => Html.Text("p", note, "verdict doubtful"));
        var introduction = Introduction(study)
            .Select((text, index) => Html.Text("p", text, index == 0 ? "lead" : null));
        var links = parts.Select(part => $"<a href=\"#{Anchor(part.Title)}\">{part.Title}</a>");
        var sections = parts.Select(part =>
            $"<section id=\"{Anchor(part.Title)}\"><h2>{part.Title}</h2>\n{part.Body}</section>\n"
        );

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
            {cover.RunningHeader()}
            </style>
            </head>
            <body>
            <header>
            <p class="kicker">Reliability report</p>
            {Html.Text("h1", name)}
            {cover.Markup()}
            {string.Concat(introduction)}
            {Html.Text("p", verdict, $"verdict {Html.Style(tone)}")}{string.Concat(departures)}
            <nav>{string.Join(' ', links)}</nav>
            </header>
            <main>
            {string.Concat(sections)}</main>
            </body>
            </html>

            """.ReplaceLineEndings("\n");
    }

    private static string Anchor(string title) => title.ToLowerInvariant().Replace(' ', '-');

    private static string AllHold(int requirements, int scenarios)
    {
        string what = requirements switch
        {
            1 => "The requirement holds",
            2 => "Both requirements hold",
            _ => $"All {requirements} requirements hold",
        };
        return scenarios switch
        {
            1 => $"{what}.",
            2 => $"{what} in both scenarios.",
            _ => $"{what} in all {scenarios} scenarios.",
        };
    }

    /// <summary>The paragraphs of the comment that opens the file, unless it describes the first declaration.</summary>
    public static string[] Introduction(Study study)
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
    public static List<string> Departures(Study study)
    {
        var notes = new List<string>();
        var replaced = study.Options.Replacements.Select(each => $"{each.Key} = {each.Value}").ToList();
        if (replaced.Count > 0)
            notes.Add($"Replaced on the command line: {string.Join(", ", replaced)}.");
        var leftOut = study.Session.Scenarios.Except(study.Scenarios).ToList();
        if (leftOut.Count > 0)
            notes.Add($"Scenarios that were not run: {Wording.Series(leftOut, "and")}.");
        return notes;
    }

    private string Warnings()
    {
        if (study.Run.Diagnostics.Count == 0)
            return "";
        return Html.Table(
            [Html.Head("code"), Html.Head("warning"), Html.Head("place")],
            study.Run.Diagnostics.Select(Row)
        );

        string Row(Diagnostic warning) =>
            Html.Cell(new Cell(warning.Code, Tone.Doubtful))
            + $"<td>{Html.Escape(warning.Message)}{Html.Text("small", warning.Help)}</td>"
            + $"<td class=\"place\">{Html.Escape(study.Place(warning.At))}</td>";
    }
}
