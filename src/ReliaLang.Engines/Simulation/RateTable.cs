using ReliaLang.Engines.Measures;

namespace ReliaLang.Engines.Simulation;

/// <summary>An exact reading through a span, as a table of some thousand cells with an edge at every date.</summary>
internal sealed class RateTable
{
    private const int Cells = 2000;

    private readonly double[] edges;
    private readonly double[] integrals;

    public RateTable(SystemSolution solution, Reading reading, double from, double to)
    {
        List<double> times = [from];
        List<double> sums = [0];
        foreach (var interval in solution.Intervals(from, to))
        {
            int cells = (int)Math.Ceiling(Cells * interval.Length / (to - from));
            var even = Enumerable.Range(1, cells - 1).Select(cell => interval.Length * cell / cells);
            double[] cuts = [.. interval.Edges().Union(even).Order()];
            foreach (var (start, end) in cuts.Zip(cuts.Skip(1)))
            {
                // The two-point Gauss rule.
                double middle = (start + end) / 2;
                double reach = (end - start) / Math.Sqrt(12);
                double mean =
                    (
                        solution.Within(interval, reading, middle - reach)
                        + solution.Within(interval, reading, middle + reach)
                    ) / 2;
                times.Add(interval.Start + end);
                sums.Add(sums[^1] + (end - start) * mean);
            }
        }
        edges = [.. times];
        integrals = [.. sums];
    }

    public double At(double time) => MeanOf(CellOf(time));

    public double IntegralUpTo(double time)
    {
        int cell = CellOf(time);
        return integrals[cell] + MeanOf(cell) * (time - edges[cell]);
    }

    private int CellOf(double time)
    {
        int found = Array.BinarySearch(edges, time);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, edges.Length - 2);
    }

    private double MeanOf(int cell)
    {
        double width = edges[cell + 1] - edges[cell];
        return width > 0 ? (integrals[cell + 1] - integrals[cell]) / width : 0;
    }
}
