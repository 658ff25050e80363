using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

internal readonly record struct Answer(double Value, Methods Methods);

/// <summary>The way in to the exact solvers: picks the decomposition that a question needs, and follows it through time.</summary>
internal sealed class Analyst
{
    private readonly PartCache cache = new();

    public DiagramCache Diagrams { get; } = new();

    public Course Follow(Decomposition whole, Purpose purpose, double horizon, bool degraded = false) =>
        new(
            whole,
            [.. whole.Clusters.Select(cluster => cache.Compile(whole, cluster, purpose, degraded, horizon))],
            degraded,
            Diagrams
        );

    public Part Compile(Decomposition whole, Cluster cluster, double horizon) =>
        cache.Compile(whole, cluster, Purpose.Probabilities, watches: false, horizon);

    /// <param name="horizon">Null for the steady state.</param>
    public bool CanSolve(Decomposition whole, Cluster cluster, double? horizon)
    {
        try
        {
            var part = Compile(whole, cluster, horizon ?? 0);
            if (horizon is not { } time)
                part.SteadyState(new double[part.Readings]);
            else if (part.Timeline.At(time) is var last)
                last.Sample(Math.Max(0, time - last.Start), time, new double[part.Readings]);
            return true;
        }
        catch (RefusalException refusal) when (refusal.Refusal.Kind <= RefusalKind.TooManyStates)
        {
            return false;
        }
    }

    /// <summary>A course whose "down" is the plant's.</summary>
    public Course Availability(Plant plant, double horizon) =>
        Follow(Decomposition.Of(plant), Purpose.Probabilities, horizon);

    /// <summary>A course whose "down" means "up, with a component failed".</summary>
    public Course Degradation(Plant plant, double horizon) =>
        Follow(Decomposition.Of(plant), Purpose.Probabilities, horizon, degraded: true);

    /// <summary>A course whose "down" means "has been down".</summary>
    public Course Survival(Plant plant, double horizon) =>
        Follow(FirstPassage.Decompose(plant), Purpose.Probabilities, horizon);

    /// <summary>A course that also has frequencies.</summary>
    public Course Failures(Plant plant, double horizon) => Follow(Decomposition.Of(plant), Purpose.Flows, horizon);

    /// <summary>The expected number of failures after one time, up to and including another.</summary>
    public Answer ExpectedFailures(Plant plant, double from, double to)
    {
        bool startsAtOutages =
            plant.Plans.Any(plan => plan.Timing.Duration > 0)
            && plant.Nodes.Any(node => node.Rules is { StartFailure: > 0 });
        bool failsAtDates = startsAtOutages || (plant.Plans.Length > 0 && !plant.IsCoherent());
        // Several modules can change at one date, so failures at dates need one chain for all.
        var course = failsAtDates
            ? Follow(Decomposition.Whole(plant), Purpose.Flows | Purpose.FailuresAtDates, to)
            : Failures(plant, to);
        double failures = course.Integral(Metric.Frequency, from, to);
        if (failsAtDates && course.Parts is [{ Timeline: var timeline }])
        {
            var (stretch, last) = (timeline.At(from), timeline.At(to));
            while (stretch != last)
                failures += (stretch = timeline.At(stretch.End)).FailuresAtStart;
        }
        return new Answer(failures, course.Methods);
    }
}
