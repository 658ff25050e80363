using System.Diagnostics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// Bounds the figures of a query from two solutions. Every reading of a plant is a sum of products of its modules'
/// readings, with no negative term, so the least of theirs give the least of its, and the most the most.
/// </summary>
internal sealed class FigureBounds(Query query, bool countsDates, SystemSolution least, SystemSolution most)
{
    /// <summary>For a curve, the time of each figure.</summary>
    public double[] Times { get; private set; } = [];

    public Bracket[] Find() =>
        query switch
        {
            SteadyState steady => [.. steady.Metrics.SelectMany(Of)],
            Instants or MeanOver or Curve => Of(query.Subject),
            FirstCrossing crossing => [Crossing(crossing)],
            _ => throw new UnreachableException($"{query} is not bounded here."),
        };

    private Bracket Crossing(FirstCrossing crossing) =>
        Bracket.Around(
            SolutionScan.FirstTime(most, crossing.Level, crossing.To).Value,
            SolutionScan.FirstTime(least, crossing.Level, crossing.To).Value
        );

    private Bracket[] Of(Metric metric) =>
        metric.ToReading() switch
        {
            Reading.Frequency => Between(Reading.Frequency, Reading.Frequency),
            Reading.Down => Probabilities(Down, Up, keepsComplement: false),
            Reading.Up => Probabilities(Up, Down, keepsComplement: true),
            var other => throw new UnreachableException($"No metric is read as {other}."),
        };

    private Bracket[] Down() =>
        least.Structure.IsExact ? Between(Reading.Down, Reading.Down) : Between(Reading.LeastDown, Reading.MostDown);

    private Bracket[] Up() =>
        least.Structure.IsExact ? Between(Reading.Up, Reading.Up) : Between(Reading.LeastUp, Reading.MostUp);

    /// <summary>A probability near 1 is bounded more closely through its complement.</summary>
    /// <param name="keepsComplement">
    /// Whether the bounds are then judged by that, as those of an availability are.
    /// </param>
    private static Bracket[] Probabilities(Func<Bracket[]> direct, Func<Bracket[]> opposite, bool keepsComplement)
    {
        var figures = direct();
        if (Array.TrueForAll(figures, figure => figure.Most <= 0.5))
            return figures;

        Bracket Closer(Bracket figure, Bracket complement)
        {
            if (complement.Most > 0.5)
                return figure with { Most = Math.Min(1, figure.Most) };
            var found = complement.Opposite();
            return keepsComplement ? found : new Bracket(found.Least, found.Most);
        }
        return [.. figures.Zip(opposite(), Closer)];
    }

    private Bracket[] Between(Reading lower, Reading upper) =>
        [.. Values(least, lower).Zip(Values(most, upper), Bracket.Around)];

    private double[] Values(SystemSolution solution, Reading reading)
    {
        switch (query)
        {
            case SteadyState:
                return [solution.Steady(reading)];
            case Instants instants:
                return Array.ConvertAll(instants.Times, time => solution.At(reading, time));
            case MeanOver span when reading == Reading.Frequency:
                return [solution.MeanFrequency(span.From, span.To, countsDates)];
            case MeanOver span:
                return [solution.Mean(reading, span.From, span.To)];
            case Curve curve:
                var points = SolutionScan.Curve(solution, reading, curve.To, endsTwice: solution.HasDateAt(curve.To));
                Times = [.. points.Select(point => point.Time)];
                return [.. points.Select(point => point.Value)];
            default:
                throw new UnreachableException($"{query} has no values of its own.");
        }
    }
}
