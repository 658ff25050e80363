using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Gauss-Seidel sweeps for chains too wide to eliminate. Every state must settle relative to its own size.</summary>
internal static class GaussSeidel
{
    private const double Tolerance = 1e-9;
    private const int Window = 4;

    public static double[] SteadyState(SparseMatrix rates) => Iterate(rates, null, null);

    /// <summary>The mean time in each state before leaking out.</summary>
    public static double[] SojournTimes(SparseMatrix rates, double[] leak, double[] start)
    {
        // Plain sweeps would need as many rounds as there are repairs before the failure. Sending what leaks
        // back to the start makes it a steady state, which settles as fast as the repairs do.
        double total = Precise.Sum(start);
        var shares = Iterate(rates, leak, [.. start.Select(mass => mass / total)]);
        Precise.Scale(shares, total / Outflow(shares, leak));
        return shares;
    }

    private static double[] Iterate(SparseMatrix rates, double[]? leak, double[]? restart)
    {
        var into = rates.Transposed();
        var exit = (double[])rates.RowSums.Clone();
        var vector = new double[rates.Size];
        if (leak is not null)
            Precise.AddScaled(exit, 1, leak);
        if (restart is null)
            vector[0] = 1;
        else
            restart.CopyTo(vector, 0);

        return Settle(vector, rates.Count + rates.Size, isFirst =>
            Sweep(into, exit, vector, restart, leak is null ? 0 : Outflow(vector, leak), keepFirst: isFirst)
        );
    }

    /// <summary>Sweeps a distribution until it has settled. The sweep is told whether it is the first.</summary>
    public static double[] Settle(double[] vector, double cost, Action<bool> sweepOnce)
    {
        var (before, changes) = (new double[vector.Length], new List<double>());
        for (int sweep = 0; sweep * cost < Limits.SolverWork; sweep++)
        {
            Work.Check();
            vector.CopyTo(before, 0);
            sweepOnce(sweep == 0);
            Precise.Scale(vector, 1 / Precise.Sum(vector));
            changes.Add(GreatestChange(before, vector));
            if (HasSettled(changes))
                return vector;
            // A chain that goes round in a circle can make the sweeps do the same; damping breaks the circle.
            if (sweep < 100)
                continue;
            Precise.Scale(vector, 0.9);
            Precise.AddScaled(vector, 0.1, before);
        }
        throw new RefusalException(RefusalKind.IterationDoesNotSettle, vector.Length);
    }

    private static void Sweep(
        SparseMatrix into,
        double[] exit,
        double[] vector,
        double[]? restart,
        double returning,
        bool keepFirst
    )
    {
        var (starts, sources, rates) = (into.RowStart, into.Columns, into.Values);
        for (int state = 0; state < vector.Length; state++)
        {
            double inflow = restart is null ? 0 : returning * restart[state];
            for (int k = starts[state], end = starts[state + 1]; k < end; k++)
                inflow += vector[sources[k]] * rates[k];
            vector[state] = inflow / exit[state] + (keepFirst ? vector[state] : 0);
        }
    }

    private static double GreatestChange(double[] before, double[] after)
    {
        double greatest = 0;
        for (int i = 0; i < after.Length; i++)
        {
            double difference = Math.Abs(after[i] - before[i]);
            if (difference > greatest * after[i] && difference > 1e-308)
                greatest = difference / Math.Max(after[i], before[i]);
        }
        return greatest;
    }

    /// <summary>The changes still to come form a geometric series, whose ratio is taken as the worst of the last few.</summary>
    private static bool HasSettled(List<double> changes)
    {
        if (changes.Count <= Window)
            return false;
        if (changes[^1] < 1e-14)
            return true;
        double ratio = Enumerable.Range(1, Window).Max(back => changes[^back] / changes[^(back + 1)]);
        return ratio < 1 && changes[^1] < Tolerance / 10 && changes[^1] * ratio / (1 - ratio) < Tolerance;
    }

    private static double Outflow(double[] vector, double[] leak)
    {
        double sum = 0;
        for (int i = 0; i < vector.Length; i++)
            sum += vector[i] * leak[i];
        return sum;
    }
}
