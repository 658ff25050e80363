using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Running;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Each result and verdict, at the end of the declaration that asks for it.</summary>
internal static class Hints
{
    private const int MostInTooltip = 30;
    private const int LongestLabel = 160;

    /// <param name="isWhole">Whether all scenarios have been run.</param>
    public static InlayHint[] Of(RunResult run, bool isWhole, Protocol.Range asked) =>
        [
            .. Results(run)
                .Concat(Verdicts(run, isWhole))
                .Where(hint => hint.Position.Line >= asked.Start.Line && hint.Position.Line <= asked.End.Line)
                .OrderBy(hint => hint.Position.Line),
        ];

    private static IEnumerable<InlayHint> Results(RunResult run)
    {
        foreach (var same in run.Results.GroupBy(result => result.Report))
        {
            var shown = same.Select(result => (result.Scenario, Text: Hovers.Shown(result.Value.Raw))).ToList();
            string label = $"= {shown[0].Text}";
            var tooltip = new List<string?>();
            if (shown.Exists(each => each.Text != shown[0].Text))
            {
                label += $" in {shown[0].Scenario}";
                tooltip.AddRange(shown.Take(MostInTooltip).Select(each => $"{each.Scenario}: {each.Text}"));
            }
            tooltip.Add(same.First().Method);
            yield return Hint(same.Key.Syntax.At, label, tooltip);
        }
    }

    private static IEnumerable<InlayHint> Verdicts(RunResult run, bool isWhole)
    {
        foreach (var same in run.Requirements.GroupBy(requirement => requirement.Declaration))
        {
            var worst = same.FirstOrDefault(each => each.HasFailed)
                ?? same.FirstOrDefault(each => !each.Passed)
                ?? same.First();
            int scenarios = same.Count();
            string label = VerdictWording.Word(worst);
            if (scenarios > 1)
                label += worst.Passed ? $" in all {scenarios} scenarios" : $" in {worst.Scenario}";
            else if (!isWhole)
                label += $" in {Session.Base} so far";
            if (VerdictWording.Comparison(worst) is [_, ..] comparison && (!worst.Passed || scenarios == 1))
                label += $": {comparison}";
            var tooltip = same.Take(MostInTooltip)
                .Select(each =>
                    $"{each.Scenario}: {VerdictWording.Word(each)} {VerdictWording.Comparison(each)}".TrimEnd()
                );
            yield return Hint(same.Key.Syntax.At, label, tooltip);
        }
    }

    private static InlayHint Hint(Location at, string label, IEnumerable<string?> lines) =>
        new(
            at.ToRange().End,
            Diagnostic.Printable(label.Length > LongestLabel ? Wording.Short(label) : label),
            string.Join('\n', lines.OfType<string>()) is [_, ..] tooltip ? tooltip : null
        );
}
