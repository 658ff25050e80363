using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Production;

/// <summary>
/// What a supply delivers. Where it was bounded or simulated, the worst and the best table that the intervals allow
/// stand beside it. More from a part never gives less from the whole, so they stay the worst and the best.
/// </summary>
internal sealed record Delivery(CapacityTable Table, CapacityTable Worst, CapacityTable Best, IntervalKind Kind)
{
    public static Delivery Exact(CapacityTable table) => new(table, table, table, IntervalKind.Exact);

    /// <summary>From the probability of delivering less than each level but the first.</summary>
    public static Delivery Estimated(double[] levels, Estimate[] below)
    {
        CapacityTable TableWith(int sign)
        {
            var rows = new List<(double, double)>();
            double reached = 0;
            foreach (var (level, capacity) in levels.Index())
            {
                double total = level == below.Length ? 1 : below[level].Value + sign * below[level].Error;
                rows.Add((capacity, Math.Min(1, total) - reached));
                reached = Math.Clamp(total, reached, 1);
            }
            return CapacityTable.Of(rows);
        }

        return new(TableWith(0), TableWith(1), TableWith(-1), below.Max(each => each.Kind));
    }

    public Delivery With(Delivery other, Func<CapacityTable, CapacityTable, CapacityTable> join) =>
        Kind == IntervalKind.Exact && other.Kind == IntervalKind.Exact
            ? Exact(join(Table, other.Table))
            : new(
                join(Table, other.Table),
                join(Worst, other.Worst),
                join(Best, other.Best),
                Kind > other.Kind ? Kind : other.Kind
            );

    /// <param name="figure">It must move only one way as more is delivered.</param>
    public Estimate Read(Func<CapacityTable, double> figure)
    {
        double value = figure(Table);
        return Kind == IntervalKind.Exact ? Estimate.Exact(value) : Between(value, figure(Worst), figure(Best));
    }

    /// <summary>Each level that it may have, rising, with its probability.</summary>
    public IEnumerable<(double Capacity, Estimate Probability)> Levels()
    {
        if (Kind == IntervalKind.Exact)
            return Table.Capacities.Zip(Table.Probabilities.Select(Estimate.Exact));

        double[] levels = Table.Mixed(Worst).Mixed(Best).Capacities;
        double Share(int level, CapacityTable upTo, CapacityTable below) =>
            (level + 1 < levels.Length ? upTo.Below(levels[level + 1]) : 1) - below.Below(levels[level]);
        return levels.Select(
            (capacity, level) =>
                (
                    capacity,
                    Between(
                        Table.ProbabilityOf(capacity),
                        Share(level, Worst, Best),
                        Math.Max(0, Share(level, Best, Worst))
                    )
                )
        );
    }

    private Estimate Between(double value, double first, double second) =>
        new(value, Math.Max(Math.Abs(first - value), Math.Abs(second - value)), Kind);
}
