using ReliaLang.Engines;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>Picks the items that are worth solving a measure again for, where there are too many to try each.</summary>
internal static class Suspects
{
    private const int MostOfEachRanking = 10;

    /// <summary>
    /// The first of several rankings, since measures differ in what they feel: downtime, the number of failures, and
    /// lost capacity in a system that stays up.
    /// </summary>
    /// <param name="items">The nodes of each item: itself, or its copies.</param>
    public static List<T> Likeliest<T>(SolvedMeasure measure, SolverContext context, List<T> items)
        where T : IEnumerable<int>
    {
        var events = Importances(measure, context).ToLookup(each => each.Leaf);
        if (events.Count == 0)
            return [];

        double RateOf(int leaf) =>
            measure.Plant.Nodes[leaf].Behaviour is { CanFail: true } item ? 1 / item.Life.MeanLife() : 0;
        double CapacityOf(int leaf) =>
            (measure.System.Expansion.Instances[leaf].Value as ComponentValue)?.Capacity?.Number ?? 0;
        IEnumerable<T> First(Func<Importance, double> weight) =>
            items
                .OrderByDescending(copies => copies.SelectMany(node => events[node]).Sum(weight))
                .Take(MostOfEachRanking);

        return
        [
            .. First(each => Math.Abs(each.Drop))
                .Union(First(each => Math.Abs(each.Top.Difference) * RateOf(each.Leaf)))
                .Union(First(each => each.Probability))
                .Union(First(each => each.Probability * CapacityOf(each.Leaf))),
        ];
    }

    private static IEnumerable<Importance> Importances(SolvedMeasure measure, SolverContext context)
    {
        double? lastDate = measure.Plant.Timings.Max(dates =>
            (double?)dates.First + (double.IsFinite(dates.Every) ? dates.Every : 0)
        );
        Query? when = measure.Question?.Query switch
        {
            MeanOver span => span with { Metric = Metric.Unavailability },
            Instants instants => new Instants(Metric.Unavailability, [instants.Times[^1]]),

            // The end is often a maintenance date, just after which nothing is down.
            { Horizon: { } end and < double.PositiveInfinity } => new Instants(
                Metric.Unavailability,
                [end * (1 - 1e-9)]
            ),
            _ => lastDate > 0 ? new MeanOver(Metric.Unavailability, 0, lastDate.Value) : null,
        };

        try
        {
            bool isEstimated = (measure.Result.Trace.Methods & (Methods.Truncation | Methods.Simulation)) != 0;
            var plant = isEstimated
                ? Simplified(measure.Plant)
                : measure.Plant.Keeping(placed => placed.Rule is not CommonCause);
            return new Causes(context, plant, when).Importances().Events;
        }
        catch (RefusalException)
        {
            // A tree that is too large for its diagram gets no list of items.
            return [];
        }
    }

    /// <summary>
    /// Independent items with constant rates and the same means, which is enough to pick those to try.
    /// </summary>
    private static Plant Simplified(Plant plant)
    {
        static Behaviour Constant(Behaviour item) =>
            new(
                item.CanFail ? 1 / item.Life.MeanLife() : 0,
                Repair: item.Repair is null
                    ? null
                    : new ExponentialDistribution(1 / Math.Max(item.Repair.MeanLife(), 1e-9)),
                Probability: item.Probability,
                Detected: item.Detected
            );
        var items = Enumerable
            .Range(0, plant.Nodes.Length)
            .Where(node => plant.Nodes[node].Behaviour is { IsFlag: false });
        return plant
            .Keeping(placed => placed.Rule is Maintenance or Phase)
            .Replacing(items, item => Node.Of(plant.Nodes[item].Name, Constant(plant.Nodes[item].Behaviour!)));
    }
}
