using ReliaLang.Evaluating;
using ReliaLang.Output;
using ReliaLang.Review;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>What the results take for granted, and what contributes most to them, as <c>explain</c> has it.</summary>
internal sealed class Findings(Study study, MeasureLog log)
{
    private const int MostSubjects = 8;
    private const int MostResults = 4;
    private const int MostContributors = 8;

    public string AssumptionsInForce()
    {
        var measures = log.AsWritten.Count > 0 ? log.AsWritten : log.InFirstScenario;
        var systems = Wholes(measures).DistinctBy(each => each.Subject).ToList();

        // Systems that assume the same things share one list.
        var lists = systems
            .Take(MostSubjects)
            .Select(each => (each.Subject, Markup: AssumptionsOf(each.Measure)))
            .GroupBy(each => each.Markup, each => each.Subject);
        string parts = string.Concat(
            lists.Select(same => Html.Text("h4", $"For {Wording.Series(same, "and")}") + same.Key)
        );
        string hidden =
            systems.Count > MostSubjects
                ? $" 'relia explain' gives those of {systems.Count - MostSubjects:N0} more systems."
                : "";
        return parts.Length == 0 ? "" : parts + Html.Note((study.InFirstScenario + hidden).Trim());
    }

    public string LargestContributors()
    {
        var main = Wholes(log.AsWritten.FindAll(HasContributors));
        if (main.Count == 0 || !study.Session.Enter(study.Scenarios[0], Mode.Solve))
            return "";

        var parts = main.Take(MostResults).ToLookup(each => each.IsQuick);
        string tables = string.Concat(parts[true].Select(ContributorsTo));
        var left = parts[false].Concat(main.Skip(MostResults)).Select(each => each.Result).Distinct().ToList();
        string caution =
            tables.Length > 0
                ? "Each row changes one thing alone, so the changes do not add "
                    + $"up.{log.AtPointValues}{study.InFirstScenario} "
                : "";
        string elsewhere =
            left.Count > 0
                ? "'relia explain' gives the contributors to "
                    + $"{Wording.Series(left.Select(Wording.Short), "and")}, which take longer to find."
                : "";
        return tables + Html.Note((caution + elsewhere).Trim());
    }

    private static bool HasContributors(LoggedMeasure logged) =>
        logged.Measure is { Question: not null, Result.Value: Quantity or RecordValue } measure
        && (measure.System.Expansion.ItemCount > 1 || measure.Plant.Rules.Length > 0);

    private static string AssumptionsOf(SolvedMeasure measure)
    {
        var (listed, more) = Assumptions.Of(measure.Plant);
        string items = string.Concat(listed.Select(line => Html.Text("li", line)));
        return $"<ul>{items}</ul>\n" + Html.Note(more is null ? null : $"{more}.");
    }

    /// <summary>The measures of systems whose items are not just a part of another's.</summary>
    private static List<LoggedMeasure> Wholes(List<LoggedMeasure> measures)
    {
        var items = measures.ConvertAll(each => each.Measure.System.Expansion.HeldItems.ToHashSet());
        return [.. measures.Where((_, place) => !items.Exists(items[place].IsProperSubsetOf))];
    }

    private string ContributorsTo(LoggedMeasure logged)
    {
        var (result, measure, _) = logged;
        var (tried, note) = new Contributors(study.Session.Evaluator).To(measure);
        var unit = study.Units.For(result, Contributors.FigureOf(measure.Result.Value));
        Value Shown(Value value) => ShownUnits.In(unit, Contributors.FigureOf(value));
        var rows = tried.ConvertAll(each => each with { Result = each.Result is null ? null : Shown(each.Result) });
        var value = Shown(measure.Result.Value);
        string call = Contributors.NameOfFigure(measure);
        return Html.Text("h3", Wording.Short(result))
            + Html.Text("p", $"{call} = {Figures.WithUnit(new ResultValue(value))}")
            + Html.Table(WhatIfTable.Of("item", value, rows, MostContributors))
            + Html.Note(note);
    }
}
