using System.Diagnostics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>Answers from closed forms and Markov chains, joined by a decision diagram.</summary>
internal sealed class ExactSolver(SolverContext context) : ISolver
{
    public IntervalKind Interval => IntervalKind.Exact;

    public Attempt<Func<Answer>> Consider(Question question)
    {
        var query = question.Query;
        var modelling = Modelling.For(question.Plant, query);
        var attempt = modelling.Follow(context, query.Horizon);
        if (attempt.IsBlocked)
            return attempt.Obstacle;

        var solution = attempt.Value;
        if (!solution.Structure.IsExact)
            return new Refusal(RefusalKind.DiagramTooLarge);
        var reading = query.Subject.ToReading();
        return query switch
        {
            SteadyState steady => Offer(solution, query, () =>
                steady.Metrics.Select(metric => solution.Steady(metric.ToReading()))
            ),
            Instants instants => Offer(solution, query, () =>
                instants.Times.Select(time => solution.At(reading, time))
            ),
            MeanOver { Metric: Metric.Frequency } span => OfferFrequency(solution, span, modelling.Purpose),
            MeanOver span => Offer(solution, query, () => [solution.Mean(reading, span.From, span.To)]),
            Curve curve => OfferCurve(solution, curve),

            // These look only as far ahead as they need to, so only the search itself can tell if it gets there.
            FirstCrossing crossing => Found(solution, SolutionScan.FirstTime(solution, crossing.Level, crossing.To)),
            MeanTimeToFailure => Found(solution, new MeanLife(context, question.Plant, solution).Find()),
            _ => throw new UnreachableException($"The exact solver does not know {query}."),
        };
    }

    private static Attempt<Func<Answer>> Offer(SystemSolution solution, Query query, Func<IEnumerable<double>> solve)
    {
        if (solution.ObstacleTo(query.Horizon) is { } obstacle)
            return obstacle;
        return new Func<Answer>(() => Exactly(solution, solve()));
    }

    private static Attempt<Func<Answer>> Found(SystemSolution solution, Attempt<double> value)
    {
        if (value.IsBlocked)
            return value.Obstacle;
        return new Func<Answer>(() => Exactly(solution, [value.Value]));
    }

    private static Attempt<Func<Answer>> OfferCurve(SystemSolution solution, Curve curve)
    {
        if (solution.ObstacleTo(curve.To) is { } obstacle)
            return obstacle;
        return new Func<Answer>(() =>
        {
            var points = SolutionScan.Curve(solution, curve.Metric.ToReading(), curve.To);
            return Exactly(solution, points.Select(point => point.Value)) with
            {
                Times = [.. points.Select(point => point.Time)],
            };
        });
    }

    private static Attempt<Func<Answer>> OfferFrequency(SystemSolution solution, MeanOver span, Purpose purpose)
    {
        bool IsInSpan(double time) => time > span.From && (time <= span.To || Precise.Coincide(time, span.To));
        if (solution.Modules.Any(module => module.FixedFailureTime is { } time && IsInSpan(time)))
            return new Refusal(RefusalKind.FailsAtFixedTime);

        return Offer(solution, span, () =>
        {
            double failures = solution.Integral(Reading.Frequency, span.From, span.To);
            if (purpose.HasFlag(Purpose.FailuresAtDates))
                failures += FailuresAtDates(solution, span);
            return [failures / (span.To - span.From)];
        });
    }

    private static double FailuresAtDates(SystemSolution solution, MeanOver span)
    {
        if (solution.Modules is not [{ Timeline: var timeline }])
            return 0;
        var stretch = timeline.At(span.From);
        var last = timeline.At(span.To);
        double failures = 0;
        while (stretch != last)
        {
            stretch = timeline.At(stretch.End);
            failures += stretch.FailuresAtStart;
        }
        return failures;
    }

    private static Answer Exactly(SystemSolution solution, IEnumerable<double> values)
    {
        // The solution knows its methods only once the values have been worked out.
        double[] found = [.. values];
        if (Array.Exists(found, double.IsNaN))
            throw new RefusalException(RefusalKind.RatesTooFarApart);
        var caveat = solution.Methods.HasFlag(Methods.TakenAsIndependent)
            ? new Caveat(CaveatKind.CyclesTakenAsIndependent)
            : null;
        var methods = solution.Methods == Methods.None ? Methods.ClosedForm : solution.Methods;
        return new Answer([.. found.Select(value => Estimate.Exact(value) with { Caveat = caveat })], methods);
    }
}
