namespace ReliaLang.Engines.Production;

/// <summary>The capacities that a supply can have, rising, each with its probability. None has probability 0.</summary>
internal sealed class CapacityTable
{
    private CapacityTable(double[] capacities, double[] probabilities)
    {
        Capacities = capacities;
        Probabilities = probabilities;
    }

    public static CapacityTable Empty { get; } = new([], []);

    public double[] Capacities { get; }

    public double[] Probabilities { get; }

    public int Count => Capacities.Length;

    public double Mean => Capacities.Zip(Probabilities, (capacity, chance) => capacity * chance).Sum();

    /// <summary>For each number of the lowest levels, their probability.</summary>
    private double[] Lowest => field ??= RunningSums(Probabilities);

    /// <summary>The same for the highest levels, summed from the top so that a small one keeps its digits.</summary>
    private double[] Highest => field ??= RunningSums(Probabilities.Reverse());

    /// <summary>For each level, the mean shortfall against a demand of just that.</summary>
    private double[] Missing =>
        field ??= RunningSums(
            Enumerable.Range(1, Count - 1).Select(level => Lowest[level] * (Capacities[level] - Capacities[level - 1]))
        );

    /// <param name="levels">Rising.</param>
    public static CapacityTable Of(IEnumerable<(double Capacity, double Probability)> levels)
    {
        var builder = new Builder(4);
        foreach (var (capacity, probability) in levels)
            builder.Add(capacity, probability);
        return builder.Build();
    }

    /// <summary>The probability of delivering less than a demand.</summary>
    public double Below(double demand) => Math.Min(1, Lowest[CountBelow(demand)]);

    public double Reaching(double demand) => Highest[Count - CountBelow(demand)];

    public double MeanShortfall(double demand)
    {
        int count = CountBelow(demand);
        return count == 0 ? 0 : Missing[count - 1] + Lowest[count] * (demand - Capacities[count - 1]);
    }

    public double ProbabilityOf(double capacity)
    {
        int level = CountBelow(capacity);
        return level < Count && Supply.Meeting(Capacities[level]) <= capacity ? Probabilities[level] : 0;
    }

    /// <summary>The sum of two independent supplies. Whatever reaches a ceiling counts as just that.</summary>
    public CapacityTable Plus(CapacityTable other, double ceiling)
    {
        if (other.Count > Count)
            return other.Plus(this, ceiling);
        if ((double)Count * other.Count > 100.0 * Limits.CapacityLevels)
            throw new RefusalException(RefusalKind.TooManyLevels);

        CapacityTable Part(int first, int count) =>
            count == 1
                ? Moved(other.Capacities[first], other.Probabilities[first], ceiling)
                : Part(first, count / 2).Mixed(Part(first + count / 2, count - count / 2));
        return Part(0, other.Count);
    }

    /// <summary>The lesser of two independent supplies.</summary>
    public CapacityTable Least(CapacityTable other)
    {
        var builder = new Builder(Count + other.Count);
        for (int mine = 0, theirs = 0; mine < Count && theirs < other.Count; )
        {
            if (Capacities[mine] <= other.Capacities[theirs])
                builder.Add(Capacities[mine], Probabilities[mine++] * other.Highest[other.Count - theirs]);
            else
                builder.Add(other.Capacities[theirs], other.Probabilities[theirs++] * Highest[Count - mine]);
        }
        return builder.Build();
    }

    public CapacityTable Weighted(double weight) => Moved(0, weight, double.PositiveInfinity);

    /// <summary>Adds the probabilities of two tables, level by level.</summary>
    public CapacityTable Mixed(CapacityTable other)
    {
        Work.Check();
        var builder = new Builder(Count + other.Count);
        for (int mine = 0, theirs = 0; mine < Count || theirs < other.Count; )
        {
            if (theirs == other.Count || (mine < Count && Capacities[mine] <= other.Capacities[theirs]))
                builder.Add(Capacities[mine], Probabilities[mine++]);
            else
                builder.Add(other.Capacities[theirs], other.Probabilities[theirs++]);
        }
        return builder.Build();
    }

    private static double[] RunningSums(IEnumerable<double> terms)
    {
        List<double> sums = [0];
        foreach (double term in terms)
            sums.Add(sums[^1] + term);
        return [.. sums];
    }

    private int CountBelow(double demand)
    {
        int place = Array.BinarySearch(Capacities, Supply.Meeting(demand));
        return place >= 0 ? place : ~place;
    }

    private CapacityTable Moved(double added, double weight, double ceiling)
    {
        var builder = new Builder(Count);
        for (int level = 0; level < Count; level++)
            builder.Add(Math.Min(ceiling, Capacities[level] + added), Probabilities[level] * weight);
        return builder.Build();
    }

    private sealed class Builder(int room)
    {
        private readonly List<double> capacities = new(room);
        private readonly List<double> probabilities = new(room);

        public void Add(double capacity, double probability)
        {
            if (probability <= 0)
                return;
            if (capacities.Count > 0 && capacities[^1] >= Supply.Meeting(capacity))
            {
                probabilities[^1] += probability;
                return;
            }
            capacities.Add(capacity);
            probabilities.Add(probability);
        }

        public CapacityTable Build() =>
            capacities.Count <= Limits.CapacityLevels
                ? new([.. capacities], [.. probabilities])
                : throw new RefusalException(RefusalKind.TooManyLevels);
    }
}
