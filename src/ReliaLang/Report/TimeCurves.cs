using ReliaLang.Engines;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Queries;
using ReliaLang.Running;

namespace ReliaLang.Report;

/// <summary>Unavailability and unreliability through time, for each system that the model measures over time.</summary>
internal sealed class TimeCurves(
    Study study,
    MeasureLog log,
    List<TimedMeasure> measures,
    string quantity,
    string title
)
{
    private const int MostDates = 1000;
    private const int MostVariants = 12;
    private const int MostAlternatives = 5;
    private const int MostInOnePlot = 4;
    private const int ErrorBars = 20;
    private const double Year = 8760;

    /// <summary>A simulated curve gets this share of the usual budget.</summary>
    private const double BudgetShare = 0.05;

    public static IEnumerable<Picture> Of(Study study, MeasureLog log)
    {
        TimedMeasure WithoutLowDemand(TimedMeasure measure) =>
            log.InHighDemand.Contains(measure.Subject) ? measure with { Demand = null } : measure;

        foreach (
            var same in log.Measures.Select(WithoutLowDemand).GroupBy(measure => (measure.Subject, measure.IsSurvival))
        )
        {
            string quantity = same.Key.IsSurvival ? "Unreliability" : "Unavailability";
            string title = $"{quantity} of {same.Key.Subject}";
            string firstScenario = same.First().Scenario;
            List<TimedMeasure> plain = [.. same.Where(measure => measure.With.Length == 0)];
            List<TimedMeasure> inFirst =
            [
                .. same.Where(measure => measure.Scenario == firstScenario).OrderBy(measure => measure.With.Length > 0),
            ];

            // A few uses of 'with' are alternatives to compare. Many are a sweep or a search, which has a chart of its
            // own.
            int alternatives = inFirst.Select(measure => measure.With).Distinct().Count(with => with.Length > 0);
            bool compares = alternatives is > 0 and <= MostAlternatives;
            if (compares)
                yield return new Picture(
                    $"{title}, with params replaced",
                    new TimeCurves(study, log, inFirst, quantity, title).Draw
                );
            if (plain.Exists(measure => !compares || measure.Scenario != firstScenario))
                yield return new Picture(title, new TimeCurves(study, log, plain, quantity, title).Draw);
        }
    }

    private static Plot Chart(List<Line> lines, string? quantity)
    {
        double end = lines.Max(line => line.Answer.Times[^1]);
        double unit = end >= 2 * Year ? Year : 1;
        var across = Plot.Linear(unit == 1 ? "time [h]" : "time [year]", 0, end / unit);
        if (quantity is not null && lines.TrueForAll(line => line.IsOfDemand))
            return DemandChart.Of(across, lines.ConvertAll(line => (line.Name, line.Points(unit), line.Means)), unit);
        double top = lines.Max(line => line.Answer.Figures.Max(figure => figure.Value + figure.Error));
        var up = Plot.Linear(quantity, 0, top > 0 ? 1.05 * top : 1);
        up.IntervalLength = quantity is null ? 28 : 40;

        var plot = new Plot(across, up);
        foreach (var (colour, line) in lines.Index())
        {
            var points = line
                .Answer.Times.Zip(line.Answer.Figures, (time, figure) => (Time: time / unit, Figure: figure))
                .ToList();
            plot.Line(points.Select(point => (point.Time, point.Figure.Value)), colour, line.Name);
            if (!line.IsSimulated)
                continue;

            var marked = points.Where((_, index) => index % Math.Max(1, points.Count / ErrorBars) == 0);
            plot.Strokes(
                marked.Select(point =>
                    (
                        point.Time,
                        Math.Max(0, point.Figure.Value - point.Figure.Error),
                        point.Figure.Value + point.Figure.Error
                    )
                )
            );
        }
        return plot;
    }

    private (string, string)? Draw()
    {
        var variants = measures
            .GroupBy(measure => measure.Variant)
            .Select(same => same.MaxBy(measure => measure.Horizon)!)
            .ToList();
        var lines = new List<Line>();
        foreach (var measure in variants.Take(MostVariants))
        {
            // Equal curves would hide one another, so they share a line and its name.
            var answer = Follow(measure);
            var means = MeansOf(measure.Variant);
            int same = lines.FindIndex(line =>
                line.Means.SequenceEqual(means)
                && line.Answer.Times.SequenceEqual(answer.Times)
                && line.Answer.Figures.SequenceEqual(answer.Figures)
            );
            if (same >= 0)
                lines[same] = lines[same] with { Name = $"{lines[same].Name} / {measure.Variant}" };
            else
                lines.Add(new Line(measure.Variant, answer, means));
        }
        if (lines.TrueForAll(line => line.IsFlat))
            return null;

        string caption = Caption(variants, lines) + log.AtPointValues;
        bool shareAScale =
            lines.Count <= MostInOnePlot
            && (
                lines.TrueForAll(line => line.IsOfDemand)
                || lines.Max(line => line.Peak) <= 20 * lines.Min(line => line.Peak)
            );
        if (shareAScale && lines.TrueForAll(line => line.IsOfDemand))
            caption +=
                " A level line is a mean that the model asks for. For a safety function in low demand that is "
                + "its PFD, and the bands are those of IEC 61508.";
        if (shareAScale)
            return (Chart(lines, quantity.ToLowerInvariant()).Draw(title), caption);

        var panels = lines.Select(line =>
            $"<div>{Html.Text("h5", line.Name)}{Chart([line], null).Draw($"{title}, {line.Name}", 290, 170)}</div>"
        );
        return ($"<div class=\"panels\">{string.Concat(panels)}</div>", caption + " Each panel has its own scale.");
    }

    /// <summary>The highest first, so that a cut never hides the worst.</summary>
    private MeanLevel[] MeansOf(string variant)
    {
        const int MostMeans = 3;
        var means = measures
            .Where(measure => measure.Variant == variant)
            .Select(measure => measure.Demand)
            .OfType<MeanLevel>();
        return [.. means.Distinct().OrderByDescending(mean => mean.Value).Take(MostMeans)];
    }

    private string Caption(List<TimedMeasure> variants, List<Line> lines)
    {
        bool isSurvival = measures[0].IsSurvival;
        string caption = isSurvival
            ? "The probability of having been down by each time."
            : "The probability of being down at each time.";
        if (
            !isSurvival
            && variants.Exists(measure => measure.Question.Plant.Timings.Any(plan => plan.First < measure.Horizon))
        )
            caption += variants.Exists(measure => measure.Question.Plant.Timings.Any(dates => dates.IsPhase))
                ? " It jumps or turns at the dates of phases and maintenance."
                : " It jumps or turns at the dates of maintenance.";
        if (lines.Exists(line => line.IsSimulated))
            caption += " It is simulated for this picture, and the strokes are 95 % intervals.";
        if (lines.Exists(line => line.IsThin))
            caption += " Few samples make it up, so it may lie outside them.";
        if (lines is [var only] && (only.Name != Session.Base || study.Scenarios.Length > 1))
            caption += $" Drawn for {only.Name}.";

        if (variants.Count > MostVariants)
            return caption + $" Only the first {MostVariants} cases are drawn.";
        bool leavesScenariosOut =
            variants.Count < study.Scenarios.Length && variants.TrueForAll(measure => measure.With.Length == 0);
        return leavesScenariosOut
            ? caption + " Any other scenario either leaves this system unchanged, or does not measure it."
            : caption;
    }

    private Answer Follow(TimedMeasure measure)
    {
        var plant = measure.Question.Plant;
        if (plant.Nodes.Length > PageLimits.Nodes)
            throw Picture.LeftOut($"the system has more than {PageLimits.Nodes:N0} items and gates");
        var dates = plant
            .Timings.Distinct()
            .Select(plan => (measure.Horizon - plan.First) / plan.Every * (plan.Duration > 0 ? 2 : 1));
        if (dates.Sum(count => Math.Max(0, count)) > MostDates)
            throw Picture.LeftOut($"it has more than {MostDates:N0} dates of maintenance");

        var question = measure.Question with
        {
            Query = new Curve(measure.IsSurvival ? Metric.Unreliability : Metric.Unavailability, measure.Horizon),
            Sampling = new Sampling(
                study.Session.Evaluator.MostSamples,
                measure.Question.Sampling.Seed,
                SampleBlocks.AllHere
            ),
            BudgetShare = BudgetShare,
        };
        var planner = study.Session.Evaluator.Planner;
        if (
            ModuleReport
                .Of(planner.Context, question, Methods.None)
                .Exists(module => module.Size?.States > PageLimits.States)
        )
            throw Picture.LeftOut($"a module has more than {PageLimits.States:N0} states");

        var answer = planner.Solve(question);
        return answer.Methods.HasFlag(Methods.NothingSeen)
            ? throw Picture.LeftOut("no failure was seen in its simulation")
            : answer;
    }

    private sealed record Line(string Name, Answer Answer, MeanLevel[] Means)
    {
        public bool IsOfDemand => Means.Length > 0 && !IsSimulated;

        public List<(double X, double Y)> Points(double unit) =>
            [.. Answer.Times.Zip(Answer.Figures, (time, figure) => (time / unit, figure.Value))];

        public double Peak { get; } = Answer.Figures.Max(figure => figure.Value);

        public bool IsFlat => Peak - Answer.Figures.Min(figure => figure.Value) <= 1e-9 * Peak;

        public bool IsSimulated => Answer.Methods.HasFlag(Methods.Simulation);

        public bool IsThin =>
            Array.Exists(Answer.Figures, figure => figure.Caveat?.Kind is CaveatKind.FewSamples or CaveatKind.TooDeep);
    }
}
