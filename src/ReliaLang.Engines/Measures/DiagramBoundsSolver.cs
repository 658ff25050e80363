using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// Proven bounds, where every module is solved exactly but the decision diagram above them is too large. Supports
/// probabilities in the steady state, at instants and as means.
/// </summary>
internal sealed class DiagramBoundsSolver(SolverContext context) : ISolver
{
    public IntervalKind Interval => IntervalKind.Bound;

    public Attempt<Func<Answer>> Consider(Question question)
    {
        var query = question.Query;
        if (query.Subject == Metric.Frequency || query is not (SteadyState { Beside: null } or Instants or MeanOver))
            return new Refusal(RefusalKind.DiagramTooLarge);

        var attempt = Modelling.For(question.Plant, query).Follow(context, query.Horizon);
        if ((attempt.Obstacle ?? attempt.Value.ObstacleTo(query.Horizon)) is { } obstacle)
            return obstacle;
        return new Func<Answer>(() => Solve(attempt.Value, query));
    }

    private static Answer Solve(SystemSolution solution, Query query)
    {
        bool isUp = query.Subject.ToReading() == Reading.Up;
        double[] least = Values(solution, query, isUp ? Reading.LeastUp : Reading.LeastDown);
        double[] most = Values(solution, query, isUp ? Reading.MostUp : Reading.MostDown);
        var caveat = new Caveat(CaveatKind.OnlyBounds);
        return new Answer(
            [.. least.Zip(most, (low, high) => Estimate.Between(low, high) with { Caveat = caveat })],
            solution.Methods | Methods.Bounds
        );
    }

    private static double[] Values(SystemSolution solution, Query query, Reading bound) =>
        query switch
        {
            SteadyState => [solution.Steady(bound)],
            Instants instants => Array.ConvertAll(instants.Times, time => solution.At(bound, time)),
            MeanOver span => [solution.Mean(bound, span.From, span.To)],
            _ => throw new System.Diagnostics.UnreachableException($"{query} is not supported."),
        };
}
