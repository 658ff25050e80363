using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Where a chain with constant rates ends up, and how long it takes to get there.</summary>
internal static class LongRun
{
    /// <summary>The limit of the distribution. A chain with several ends shares its start out among them.</summary>
    public static double[] Distribution(SparseMatrix rates, double[] start, ref Methods methods)
    {
        var ends = ClosedClasses.Find(rates);
        var arrivals = (double[])start.Clone();
        if (ends.Count > 1)
            rates.Spread(TimeBeforeTheEnd(rates, start, ends, ref methods), 1, arrivals);

        var limit = new double[rates.Size];
        foreach (int[] end in ends)
        {
            double share = ends.Count == 1 ? 1 : end.Sum(state => arrivals[state]);
            if (share == 0)
                continue;
            var inner = end.Length == 1 ? [1.0] : SteadyState(rates.Among(end).Inner, ref methods);
            for (int i = 0; i < end.Length; i++)
                limit[end[i]] = share * inner[i];
        }
        if (ends.TrueForAll(end => end.Length == 1))
            methods |= Methods.Elimination;
        return limit;
    }

    /// <summary>The mean time to reach a state that is never left; infinite if it may never be reached.</summary>
    public static double TimeToReach(SparseMatrix rates, double[] start, int sink, ref Methods methods)
    {
        var ends = ClosedClasses.Find(rates);
        if (ends.TrueForAll(end => end[0] == sink))
            return Precise.Sum(TimeBeforeTheEnd(rates, start, ends, ref methods));
        methods |= Methods.Elimination;
        return double.PositiveInfinity;
    }

    private static double[] SteadyState(SparseMatrix rates, ref Methods methods)
    {
        if (Prepared(rates, ref methods) is not { } eliminator)
            return GaussSeidel.SteadyState(rates);
        return eliminator.SteadyState();
    }

    private static double[] TimeBeforeTheEnd(SparseMatrix rates, double[] start, List<int[]> ends, ref Methods methods)
    {
        int[] passing = [.. Enumerable.Range(0, rates.Size).Except(ends.SelectMany(end => end))];
        double[] times = [.. passing.Select(state => start[state])];
        var all = new double[rates.Size];
        if (Precise.Sum(times) == 0)
            return all;

        var (inner, leak) = rates.Among(passing);
        if (Prepared(inner, ref methods) is { } eliminator)
        {
            eliminator.AddLeak(leak);
            eliminator.SojournTimes(times);
        }
        else
        {
            times = GaussSeidel.SojournTimes(inner, leak, times);
        }
        if (!double.IsFinite(Precise.Sum(times)))
            throw new RefusalException(RefusalKind.MeanTimeTooLong);
        for (int i = 0; i < passing.Length; i++)
            all[passing[i]] = times[i];
        return all;
    }

    private static Eliminator? Prepared(SparseMatrix rates, ref Methods methods)
    {
        var eliminator = new Eliminator(rates.Size, rates);
        methods |= eliminator.IsAffordable ? Methods.Elimination : Methods.GaussSeidel;
        if (!eliminator.IsAffordable)
            return null;
        eliminator.Reset();
        eliminator.Add(rates);
        return eliminator;
    }
}
