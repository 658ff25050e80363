using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Exploring;

/// <summary>The repairs that are outstanding in a state.</summary>
/// <param name="Work">The sum of their mean times.</param>
internal readonly record struct Backlog(int Repairs, double Work)
{
    public static Backlog operator +(Backlog first, Backlog second) =>
        new(first.Repairs + second.Repairs, first.Work + second.Work);
}

/// <summary>
/// An upper bound on the mean time from any state until no repair is outstanding, while no date intervenes. It is the
/// lesser of two functions that each fall by at least 1 per unit of time on average (Foster's criterion).
/// docs/methods.md has the argument.
/// </summary>
internal sealed class RecoveryBound
{
    private const int FollowUpPasses = 4;

    /// <summary>For each field of the state that counts repairs, the mean time of one; 0 for other fields.</summary>
    private readonly double[] workOfField;

    /// <summary>1 for those fields, and 0 for the others.</summary>
    private readonly int[] repairsOfField;

    /// <summary>
    /// How many times its own length a piece of work can keep a crew busy, with all that comes meanwhile.
    /// </summary>
    private readonly double stretching;

    /// <summary>The bound by the number of repairs alone, as in Muntz, de Souza e Silva and Goyal (1989).</summary>
    private readonly double[] byRepairs;

    private RecoveryBound(WorstCase worst, double[] meanRepairs)
    {
        Worst = worst;
        var lumps = worst.Module.Lumps;
        workOfField = new double[worst.Module.FieldLimits().Count()];
        foreach (var (lump, group) in lumps.Index())
            workOfField[group.RevealedField] = meanRepairs[lump];
        repairsOfField = Array.ConvertAll(workOfField, Math.Sign);

        double load = ArrivalRate(meanRepairs);
        stretching = load < 1 ? 1 / (1 - load) : double.PositiveInfinity;

        MeanRepairs = [.. lumps.SelectMany((group, lump) => Enumerable.Repeat(meanRepairs[lump], group.Count))];
        MeanRepairs = [.. MeanRepairs.Where(mean => mean > 0).OrderDescending()];
        byRepairs = BirthAndDeath(ArrivalRate(Array.ConvertAll(meanRepairs, mean => mean > 0 ? 1.0 : 0)));
        Longest = From(new Backlog(MeanRepairs.Length, MeanRepairs.Sum()));
    }

    public WorstCase Worst { get; }

    /// <summary>Of each item that has a repair, the longest first.</summary>
    public double[] MeanRepairs { get; }

    /// <summary>The bound from the worst state.</summary>
    public double Longest { get; }

    /// <summary>
    /// Supports items with constant rates of failure and repair, under rules that describe themselves. Null for
    /// anything else, and where failures may outrun the crews.
    /// </summary>
    public static RecoveryBound? Of(Module module)
    {
        if (WorstCase.Of(module) is not { FewestCrews: > 0 } worst || module.Lumps.Any(lump => lump.Chain is not null))
            return null;
        if (!module.Lumps.All(lump => lump.Behaviour.Repair is null or ExponentialDistribution { Rate: > 0 }))
            return null;
        var bound = new RecoveryBound(worst, [.. module.Lumps.Select(lump => lump.Behaviour.Repair?.Mean ?? 0)]);
        return double.IsFinite(bound.Longest) ? bound : null;
    }

    public double From(Backlog backlog) =>
        backlog.Repairs == 0 ? 0 : double.MinNative(backlog.Work * stretching, byRepairs[backlog.Repairs]);

    public Backlog BacklogOf(ReadOnlySpan<int> fields)
    {
        int repairs = 0;
        double work = 0;
        for (int field = 0; field < fields.Length; field++)
        {
            repairs += fields[field] * repairsOfField[field];
            work += fields[field] * workOfField[field];
        }
        return new Backlog(repairs, work);
    }

    public Backlog After(Backlog backlog, ReadOnlySpan<(int Field, int Change)> changes)
    {
        foreach (var (field, change) in changes)
            backlog += new Backlog(change * repairsOfField[field], change * workOfField[field]);
        return backlog;
    }

    /// <summary>The most that failures add per unit of time to a sum over the items, follow-ups included.</summary>
    /// <param name="amounts">For each lumped group, what one failure adds.</param>
    public double ArrivalRate(double[] amounts)
    {
        var chances = new double[amounts.Length];
        foreach (var (lumps, chance) in Worst.FollowUps)
        {
            foreach (int lump in lumps)
                chances[lump] += chance;
        }
        if (chances.Max() >= 1)
            return double.PositiveInfinity;

        // Each pass starts from an upper bound on what a failure and all its follow-ups add, and gives a closer one.
        var totals = new double[amounts.Length];
        Array.Fill(totals, amounts.Max() / (1 - chances.Max()));
        for (int pass = 0; pass < FollowUpPasses; pass++)
        {
            double[] closer = [.. amounts];
            foreach (var (lumps, chance) in Worst.FollowUps)
            {
                double following = chance * lumps.Max(lump => totals[lump]);
                foreach (int lump in lumps)
                    closer[lump] += following;
            }
            totals = closer;
        }
        return totals.Select((total, lump) => total * Worst.FailureRate(lump)).Sum();
    }

    /// <summary>The times to drain in a chain that has the most failures, and repairs only the slowest items.</summary>
    private double[] BirthAndDeath(double failureRate)
    {
        int items = MeanRepairs.Length;
        var repairRates = new double[items + 1];
        for (int count = 1; count <= items; count++)
            repairRates[count] = repairRates[count - 1] + (count <= Worst.FewestCrews ? 1 / MeanRepairs[count - 1] : 0);

        var times = new double[items + 1];
        for (int count = items; count > 0; count--)
        {
            double detours = count < items ? failureRate * times[count + 1] : 0;
            times[count] = (1 + detours) / repairRates[count];
        }
        for (int count = 1; count <= items; count++)
            times[count] += times[count - 1];
        return times;
    }
}
