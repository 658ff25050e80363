using System.Diagnostics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>Answers from closed forms and Markov chains, joined by a decision diagram.</summary>
internal sealed class ExactSolver(SolverContext context) : ISolver
{
    /// <summary>Whether it leaves large chains to a solver that may need only part of them.</summary>
    public bool TakesOnlySmallChains { get; init; }

    public IntervalKind Interval => IntervalKind.Exact;

    public Attempt<Func<Answer>> Consider(Question question)
    {
        var query = question.Query;
        var modelling = Modelling.For(question.Plant, query);
        var attempt = context.Follow(modelling.Whole, modelling.Purpose, query.Horizon ?? 0, TakesOnlySmallChains);
        if (TakesOnlySmallChains && attempt.Obstacle?.Kind == RefusalKind.TooManyStates)
            return new Refusal(RefusalKind.OutsideScope);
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
        if (solution.Modules.Any(module => module.FailsAtFixedTimeIn(span.From, span.To)))
            return new Refusal(RefusalKind.FailsAtFixedTime);
        bool countsDates = purpose.HasFlag(Purpose.FailuresAtDates);
        return Offer(solution, span, () => [solution.MeanFrequency(span.From, span.To, countsDates)]);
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
