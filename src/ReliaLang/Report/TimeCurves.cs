using ReliaLang.Engines.Measures;

namespace ReliaLang.Report;

/// <summary>Unavailability and unreliability through time, for each system that the model measures over time.</summary>
internal static class TimeCurves
{
    private const int MostNodes = 2000,
        MostStates = 20_000,
        MostDates = 1000,
        MostVariants = 12,
        MostAlternatives = 5,
        MostInOnePlot = 4;
    private const double Year = 8760;

    public static IEnumerable<Picture> Of(Study study, MeasureLog log)
    {
        foreach (var same in log.Measures.GroupBy(measure => (measure.Subject, measure.IsSurvival)))
        {
            string quantity = same.Key.IsSurvival ? "Unreliability" : "Unavailability",
                title = $"{quantity} of {same.Key.Subject}";
            List<TimedMeasure> plain = [.. same.Where(measure => measure.With.Length == 0)],
                first =

                [
                    .. same.Where(measure => measure.Scenario == same.First().Scenario)
                        .OrderBy(measure => measure.With.Length > 0),
                ];
            // A few uses of 'with' are alternatives to compare. Many are a sweep or a search, which has a chart of its own.
            bool hasAlternatives =
                first.Where(measure => measure.With.Length > 0).DistinctBy(measure => measure.With).Count()
                is > 0
                    and <= MostAlternatives;
            if (hasAlternatives)
                yield return new Picture($"{title}, with params replaced", () => Draw(study, first, quantity, title));
            if (plain.Exists(measure => !hasAlternatives || measure.Scenario != first[0].Scenario))
                yield return new Picture(title, () => Draw(study, plain, quantity, title));
        }
    }

    private static (string, string)? Draw(Study study, List<TimedMeasure> measures, string quantity, string title)
    {
        var variants = measures
            .GroupBy(measure => measure.Variant)
            .Select(same => same.MaxBy(measure => measure.Horizon)!)
            .ToList();
        var curves = new List<Curve>();
        foreach (var measure in variants.Take(MostVariants))
        {
            // Equal curves would hide one another, so they share a line and its name.
            var points = Follow(study.Session.Evaluator.Systems.Analyst, measure);
            if (curves.FindIndex(curve => curve.Points.SequenceEqual(points)) is >= 0 and var same)
                curves[same] = curves[same] with { Name = $"{curves[same].Name} / {measure.Variant}" };
            else
                curves.Add(new Curve(measure.Variant, points));
        }
        if (curves.TrueForAll(curve => curve.Peak - curve.Points.Min(point => point.Value) <= 1e-9 * curve.Peak))
            return null;

        string caption = measures[0].IsSurvival
            ? "The probability of having been down by each time."
            : "The probability of being down at each time.";
        if (
            !measures[0].IsSurvival
            && variants.Exists(measure => measure.Plant.Plans.Any(plan => plan.Timing.First < measure.Horizon))
        )
            caption += " It jumps or turns at the dates of maintenance.";
        if (curves is [var only] && (only.Name != Running.Session.Base || study.Scenarios.Length > 1))
            caption += $" Drawn for {only.Name}.";
        if (variants.Count > MostVariants)
            caption += $" Only the first {MostVariants} cases are drawn.";
        else if (variants.Count < study.Scenarios.Length && variants.TrueForAll(measure => measure.With.Length == 0))
            caption += " Scenarios that leave it unchanged are not drawn.";
        if (curves.Count <= MostInOnePlot && curves.Max(curve => curve.Peak) <= 20 * curves.Min(curve => curve.Peak))
            return (Chart(curves, quantity.ToLowerInvariant()).Draw(title), caption);
        var panels = curves.Select(curve =>
            $"<div>{Html.Text("h5", curve.Name)}{Chart([curve], null).Draw($"{title}, {curve.Name}", 290, 170)}</div>"
        );
        return ($"<div class=\"panels\">{string.Concat(panels)}</div>", caption + " Each panel has its own scale.");
    }

    private static List<(double Time, double Value)> Follow(Analyst analyst, TimedMeasure measure)
    {
        if (measure.Plant.Nodes.Length > MostNodes)
            throw Picture.LeftOut($"the system has more than {MostNodes:N0} items and gates");
        var course = measure.IsSurvival
            ? analyst.Survival(measure.Plant, measure.Horizon)
            : analyst.Availability(measure.Plant, measure.Horizon);
        if (course.Parts.Any(part => part.Size.States > MostStates))
            throw Picture.LeftOut($"a module has more than {MostStates:N0} states");
        if (course.Intervals(0, measure.Horizon).Skip(MostDates).Any())
            throw Picture.LeftOut($"it has more than {MostDates:N0} dates of maintenance");
        return CourseScan.Curve(course, Metric.Down, measure.Horizon);
    }

    private static Plot Chart(List<Curve> curves, string? quantity)
    {
        double end = curves.Max(curve => curve.Points[^1].Time),
            unit = end >= 2 * Year ? Year : 1,
            peak = curves.Max(curve => curve.Peak);
        var up = Plot.Linear(quantity, 0, peak > 0 ? 1.05 * peak : 1);
        up.IntervalLength = quantity is null ? 28 : 40;
        var plot = new Plot(Plot.Linear(unit == 1 ? "time [h]" : "time [year]", 0, end / unit), up);
        foreach (var (index, curve) in curves.Index())
            plot.Line(curve.Points.Select(point => (point.Time / unit, point.Value)), index, curve.Name);
        return plot;
    }

    private sealed record Curve(string Name, List<(double Time, double Value)> Points)
    {
        public double Peak { get; } = Points.Max(point => point.Value);
    }
}
