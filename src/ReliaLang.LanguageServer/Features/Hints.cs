using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Running;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Features;

/// <summary>Each result and verdict, at the end of the declaration that asks for it.</summary>
internal static class Hints
{
    private const int MostInTooltip = 30;

    /// <param name="isWhole">Whether all scenarios have been run.</param>
    public static InlayHint[] Of(RunResult run, bool isWhole, Protocol.Range asked) =>
        [
            .. Results(run)
                .Concat(Verdicts(run, isWhole))
                .Where(hint => hint.Position.Line >= asked.Start.Line && hint.Position.Line <= asked.End.Line)
                .OrderBy(hint => hint.Position.Line),
        ];

    private static IEnumerable<InlayHint> Results(RunResult run) =>
        run
            .Results.GroupBy(result => result.Report)
            .Select(same =>
            {
                var shown = same.Select(result => (result.Scenario, Text: Hovers.Shown(result.Value.Raw))).ToList();
                bool differs = shown.DistinctBy(each => each.Text).Count() > 1;
                return Hint(
                    same.Key.Syntax.At,
                    $"= {shown[0].Text}{(differs ? $" in {shown[0].Scenario}" : "")}",
                    (differs ? shown.Select(each => $"{each.Scenario}: {each.Text}") : [])
                        .Take(MostInTooltip)
                        .Append(same.First().Method)
                );
            });

    private static IEnumerable<InlayHint> Verdicts(RunResult run, bool isWhole) =>
        run
            .Requirements.GroupBy(requirement => requirement.Declaration)
            .Select(same =>
            {
                var worst = same.FirstOrDefault(each => !each.Passed && !each.Undecided)
                    ?? same.FirstOrDefault(each => !each.Passed)
                    ?? same.First();
                string where =
                    same.Count() == 1
                        ? isWhole
                            ? ""
                            : $" in {Session.Base}"
                        : worst.Passed
                            ? $" in all {same.Count()} scenarios"
                            : $" in {worst.Scenario}";
                string found =
                    Figures.Comparison(worst) is [_, ..] compared && (!worst.Passed || same.Count() == 1)
                        ? $": {compared}"
                        : "";
                return Hint(
                    same.Key.Syntax.At,
                    $"{Figures.Verdict(worst)}{where}{found}",
                    same.Take(MostInTooltip)
                        .Select(each =>
                            $"{each.Scenario}: {Figures.Verdict(each)} {Figures.Comparison(each)}".TrimEnd()
                        )
                );
            });

    private static InlayHint Hint(Location at, string label, IEnumerable<string?> lines) =>
        new(
            at.ToRange().End,
            Diagnostic.Printable(label.Length > 160 ? Wording.Short(label) : label),
            string.Join('\n', lines.OfType<string>()) is [_, ..] tooltip ? tooltip : null
        );
}
