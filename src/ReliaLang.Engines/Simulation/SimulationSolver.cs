using System.Diagnostics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Answers by discrete-event simulation, whatever the distributions and however many states there are.
/// </summary>
internal sealed class SimulationSolver(SolverContext context) : ISolver
{
    private readonly SharedHistories shared = new();

    public IntervalKind Interval => IntervalKind.Confidence;

    public Attempt<Func<Answer>> Consider(Question question)
    {
        var query = question.Query;
        if (query is Instants { Metric: Metric.Frequency })
            return new Refusal(RefusalKind.FrequencyAtInstant);
        if (query is Curve or FirstCrossing && CurveTimes.HasTooManyDates(question.Plant, query.Horizon!.Value))
            return new Refusal(RefusalKind.TooManyDatesOnCurve);
        return new Func<Answer>(() => Solve(question));
    }

    private static Sampled[] At(SimulatedMeasures measures, Metric metric, double[] times) =>
        metric switch
        {
            Metric.Unavailability or Metric.Availability or Metric.Degraded => measures.At(metric, times),
            Metric.Unreliability or Metric.Reliability => measures.Lost(times),
            Metric.Frequency => throw new UnreachableException("A frequency at an instant is not supported."),
        };

    /// <summary>What is simulated is the bad outcome, which is the rare one.</summary>
    private static Estimate As(Metric metric, Sampled found) =>
        metric switch
        {
            Metric.Unavailability or Metric.Degraded or Metric.Unreliability => found.ToEstimate() with
            {
                Value = Math.Clamp(found.Value, 0, 1),
            },
            Metric.Availability or Metric.Reliability => found.ToEstimate() with
            {
                Value = Math.Clamp(1 - found.Value, 0, 1),
            },
            Metric.Frequency => found.ToEstimate(),
        };

    private static Sampled[] AsCurve(Sampled[] points)
    {
        // Any curve is thin where it starts to rise.
        bool isMostlySound = 4 * points.Count(point => point.IsThin) < points.Count(point => !point.IsUpperBound);
        if (isMostlySound)
            points = Array.ConvertAll(points, point => point with { IsThin = false });
        if (Array.TrueForAll(points, point => point.IsUpperBound))
            return points;

        // Beside points that were seen, a bound would stand as a false peak, so it goes into the interval instead.
        return Array.ConvertAll(points, point =>
            point.IsUpperBound ? point with { Value = point.Value - point.Error, IsUpperBound = false } : point
        );
    }

    /// <summary>
    /// The crossing of the estimated curve. Its interval runs from where the upper edge crosses to where the lower
    /// does.
    /// </summary>
    private static Estimate Crossing(Sampled[] points, double[] times, double level)
    {
        int firstPossible = Array.FindIndex(points, point => point.Value + point.Error >= level);
        if (firstPossible < 0)
            return new Estimate(
                double.PositiveInfinity,
                0,
                IntervalKind.Confidence,
                new Caveat(CaveatKind.LevelNotReached, times.Length)
            );

        int firstLikely = Array.FindIndex(points, point => (point.IsUpperBound ? 0 : point.Value) >= level);
        int firstCertain = Array.FindIndex(points, point =>
            (point.IsUpperBound ? 0 : point.Value - point.Error) >= level
        );
        double earliest = times[Math.Max(0, firstPossible - 1)];
        double likeliest = firstLikely < 0 ? times[^1] : times[firstLikely];
        double latest = firstCertain < 0 ? double.PositiveInfinity : times[firstCertain];
        double error = Math.Max(likeliest - earliest, latest - likeliest);
        return (points[^1] with { Value = likeliest, Error = error, IsUpperBound = false }).ToEstimate();
    }

    private Answer Solve(Question question)
    {
        var measures = new SimulatedMeasures(context, question, shared);
        var metric = question.Query.Subject;
        double[] times = question.Query switch
        {
            Curve curve => CurveTimes.Even(question.Plant, curve.To),
            FirstCrossing crossing => CurveTimes.WithEarlyPeaks(question.Plant, crossing.To),
            _ => [],
        };
        Estimate[] figures = question.Query switch
        {
            SteadyState steady => [.. steady.Metrics.Select(each => As(each, measures.Steady(each)))],
            Instants instants => Array.ConvertAll(At(measures, metric, instants.Times), found => As(metric, found)),
            MeanOver span => [As(metric, measures.Mean(metric, span.From, span.To))],
            Curve => Array.ConvertAll(AsCurve(At(measures, metric, times)), found => As(metric, found)),
            FirstCrossing crossing => [Crossing(measures.At(metric, times), times, crossing.Level)],
            MeanTimeToFailure => [measures.MeanLife().ToEstimate()],
            _ => throw new UnreachableException($"The simulator does not know {question.Query}."),
        };

        figures = Plausibility.Check(context, question, figures);
        var methods = measures.Methods;
        if (Array.Exists(figures, figure => figure.Kind == IntervalKind.Bound))
            methods |= Methods.Truncation;
        if (Array.Exists(figures, figure => figure.Caveat?.Kind == CaveatKind.NothingSeen))
            methods |= Methods.NothingSeen;
        if (Array.Exists(figures, figure => figure.Caveat?.SpoilsInterval == true))
            methods |= Methods.Doubtful;
        return new Answer(figures, methods) { Times = times };
    }
}
