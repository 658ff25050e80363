using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Gauss-Seidel sweeps for chains too wide to eliminate. Every state must settle relative to its own size.
/// </summary>
internal static class GaussSeidel
{
    private const double Tolerance = 1e-9;

    /// <summary>A smaller change is only rounding.</summary>
    private const double Rounding = 1e-14;
    private const int Window = 4;
    private const int UndampedSweeps = 100;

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

        void SweepOnce(bool isFirst)
        {
            double returning = leak is null ? 0 : Outflow(vector, leak);
            Sweep(into, exit, vector, restart, returning, keepsOld: isFirst);
        }

        return Settle(vector, rates.Count + rates.Size, SweepOnce);
    }

    /// <summary>Sweeps a distribution until it has settled. The sweep is told whether it is the first.</summary>
    public static double[] Settle(double[] vector, double cost, Action<bool> sweepOnce)
    {
        var before = new double[vector.Length];
        var changes = new List<double>();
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
            if (sweep < UndampedSweeps)
                continue;
            Precise.Scale(vector, 0.9);
            Precise.AddScaled(vector, 0.1, before);
        }
        throw new RefusalException(RefusalKind.IterationDoesNotSettle, vector.Length);
    }

    /// <param name="keepsOld">For the first sweep, which would else lose the start, as nothing flows into it.</param>
    private static void Sweep(
        SparseMatrix into,
        double[] exit,
        double[] vector,
        double[]? restart,
        double returning,
        bool keepsOld
    )
    {
        int[] starts = into.RowStart;
        int[] sources = into.Columns;
        double[] rates = into.Values;
        for (int state = 0; state < vector.Length; state++)
        {
            double inflow = restart is null ? 0 : returning * restart[state];
            int end = starts[state + 1];
            for (int k = starts[state]; k < end; k++)
                inflow += vector[sources[k]] * rates[k];
            vector[state] = inflow / exit[state] + (keepsOld ? vector[state] : 0);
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

    /// <summary>
    /// The changes still to come form a geometric series, whose ratio is taken as the worst of the last few.
    /// </summary>
    private static bool HasSettled(List<double> changes)
    {
        if (changes.Count <= Window)
            return false;
        if (changes[^1] < Rounding)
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
