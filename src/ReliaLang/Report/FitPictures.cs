using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Finds the estimates from field data in a study, and gives each its picture.</summary>
internal static class FitPictures
{
    private const int MostMarks = 400;

    public static IEnumerable<Picture> Of(Study study) =>
        study
            .Values(DeclarationKind.Report, DeclarationKind.Let, DeclarationKind.Param)
            .SelectMany(each => Find(each.Symbol.Name, each.Value, study.InFirstScenario))
            .DistinctBy(found => found.Source, ReferenceEqualityComparer.Instance)
            .Select(found => found.Picture);

    /// <summary>The ends are kept whole, since that is where a distribution fails to fit.</summary>
    public static IEnumerable<T> Thinned<T>(List<T> all) =>
        all.Where((_, index) => index < 50 || index >= all.Count - 50 || index % (1 + all.Count / MostMarks) == 0);

    private static IEnumerable<(object Source, Picture Picture)> Find(string name, Value value, string scenario)
    {
        (object, Picture)[] One(object source, string title, Func<string, (string Markup, string Caption)> draw) =>
            [(source, new Picture(title, () => WithScenario(draw(title))))];
        (string, string) WithScenario((string Markup, string Caption) drawn) =>
            (drawn.Markup, drawn.Caption + scenario);

        return value switch
        {
            DistributionValue { Source: { } source } distribution => One(
                source,
                $"Probability plot of {name}",
                new ProbabilityPlot(distribution, source).Draw
            ),
            Describable { Background: SurvivalData data } => One(data, $"Survival in {name}", title =>
                SurvivalPlots.Steps(title, data)
            ),
            Describable { Background: GrowthData data } => One(data, $"Failures through time in {name}", title =>
                SurvivalPlots.Growth(title, data)
            ),
            RecordValue record => record.Names.SelectMany(field =>
                Find(field == "law" ? name : $"{name}.{field}", record[field], scenario)
            ),
            ListValue { Count: <= 100 } list and not NumberList => list.SelectMany(
                (item, index) => Find($"{name}[{index + 1}]", item, scenario)
            ),
            _ => [],
        };
    }
}
