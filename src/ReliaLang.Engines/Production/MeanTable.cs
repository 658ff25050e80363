using MathNet.Numerics.Integration;
using ReliaLang.Engines.Measures;

namespace ReliaLang.Engines.Production;

/// <summary>
/// The mean of a capacity table over a span, by adaptive Gauss-Legendre quadrature of all its levels at once.
/// </summary>
internal static class MeanTable
{
    private const double Tolerance = 1e-8;

    /// <summary>A probability below this need not keep its digits.</summary>
    private const double Negligible = 1e-18;

    private const int MostCuts = 20_000;

    // A panel's error is taken as the difference between these two.
    private static readonly GaussLegendreRule Fine = new(0, 1, 10);
    private static readonly GaussLegendreRule Coarse = new(0, 1, 7);

    /// <param name="tablesAt">Takes rising times.</param>
    public static CapacityTable Over(IEnumerable<Interval> intervals, Func<double[], CapacityTable[]> tablesAt)
    {
        // The latest panel comes first, so that the faint levels of the start are judged against the whole.
        var panels = new Stack<(double From, double To)>();
        foreach (var interval in intervals)
        {
            double[] edges = [.. interval.Edges().Select(edge => interval.Start + edge)];
            foreach (var panel in edges.Zip(edges.Skip(1)))
                panels.Push(panel);
        }

        double length = panels.Sum(panel => panel.To - panel.From);
        var total = CapacityTable.Empty;
        for (int cuts = 0; panels.TryPop(out var panel); )
        {
            var (from, to) = panel;
            double[] TimesOf(GaussLegendreRule rule) =>
                Array.ConvertAll(rule.Abscissas, node => from + (to - from) * node);
            double[] times = [.. TimesOf(Fine).Union(TimesOf(Coarse)).Order()];
            var tables = tablesAt(times);
            CapacityTable Apply(GaussLegendreRule rule) =>
                TimesOf(rule)
                    .Zip(rule.Weights, (time, weight) =>
                        tables[Array.IndexOf(times, time)].Weighted(weight * (to - from) / length)
                    )
                    .Aggregate(total, (sum, term) => sum.Mixed(term));

            var fine = Apply(Fine);
            if (Agree(fine, Apply(Coarse)))
            {
                total = fine;
                continue;
            }

            if (++cuts > MostCuts)
                throw new RefusalException(RefusalKind.IntegralDoesNotSettle);
            panels.Push((from, (from + to) / 2));
            panels.Push(((from + to) / 2, to));
        }
        return total;
    }

    private static bool Agree(CapacityTable first, CapacityTable second)
    {
        static bool AreClose(double one, double other) => Math.Abs(one - other) <= Tolerance * one + Negligible;
        return Array.TrueForAll(first.Capacities, level =>
            AreClose(first.Below(level), second.Below(level)) && AreClose(first.Reaching(level), second.Reaching(level))
        );
    }
}
