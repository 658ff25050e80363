using System.Collections.Concurrent;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Takes samples in batches, until the figures that are asked for are sharp or the budget ends. Each sample has its own
/// stream, and pieces are added in order, so the number of cores does not matter. It keeps the sums after each batch,
/// so another figure of the same histories comes out as if it had been asked for first.
/// </summary>
/// <param name="piece">Samples in one piece of work: fewer where each is long.</param>
internal sealed class Sampler(Module module, Goal goal, Question question, int piece)
{
    public const double UsualPrecision = 0.01;

    private const int FewestHits = 100;

    /// <summary>More figures than this are a curve.</summary>
    private const int MostSingleFigures = 20;

    private readonly Sampling sampling = question.Sampling;
    private readonly List<Tally> totals = [];
    private readonly ConcurrentBag<Simulator> idle = [];

    /// <summary>A biased history looks at every ageing item in each event.</summary>
    private double WorkPerEvent =>
        goal.MayBeBiased ? 1 + module.Lumps.Count(lump => lump.Behaviour.Ageing is not null) / 4.0 : 1;

    /// <summary>Every figure, once those that are wanted are sharp.</summary>
    public Sampled[] Run(Aim aim)
    {
        if (totals.Count == 0)
            Take(sampling.Samples ?? 16 * piece);
        bool WantsMore(Tally total) =>
            sampling.Samples is null && double.IsFinite(total.Sums[0]) && !AreSharp(total, aim);

        int batch = 0;
        while (WantsMore(totals[batch]) && (batch + 1 < totals.Count || TakeMore()))
            batch++;
        var found = totals[batch];
        bool isUnfinished = WantsMore(found);
        return
        [
            .. Enumerable
                .Range(0, goal.Width)
                .Select(figure => found.Estimate(figure, aim.Known) with { IsUnfinished = isUnfinished }),
        ];
    }

    private static bool IsSharp(Tally total, int figure, Aim aim)
    {
        if (Math.Min(total.Hits[figure], total.EverDown) < FewestHits)
            return false;
        var (value, error, _) = total.Estimate(figure, aim.Known);
        return error <= aim.Precision * (aim.AreProbabilities ? Math.Min(value, 1 - value) : value);
    }

    private bool TakeMore()
    {
        var total = totals[^1];
        double affordableEvents = question.BudgetShare * Limits.SimulationWork / WorkPerEvent;
        double affordable =
            Math.Min(question.BudgetShare * Limits.SampleBudget, affordableEvents / total.Events * total.Samples)
            - total.Samples;
        if (affordable < piece)
            return false;
        Take((long)(Math.Min(total.Samples / 4, affordable) / piece) * piece);
        return true;
    }

    private void Take(long count)
    {
        var total = new Tally(goal.Width);
        if (totals.Count > 0)
            total.Add(totals[^1].Numbers);
        foreach (double[] block in sampling.Blocks.Run(total.Samples, count, piece, () => WorkOut))
            total.Add(block);
        totals.Add(total);
    }

    private double[] WorkOut(long first, long count)
    {
        var simulator = idle.TryTake(out var used) ? used : new Simulator(module, goal);
        var tally = new Tally(goal.Width);
        tally.AddSamples(simulator, sampling.Seed, first, count);
        idle.Add(simulator);
        return tally.Numbers;
    }

    private bool AreSharp(Tally total, Aim aim)
    {
        if (aim.Figures is { } wanted)
            return Array.TrueForAll(wanted, figure => IsSharp(total, figure, aim));

        // Along a curve, only the figures near its peak can be sharp; and of several times, the first is often 0.
        double peak = total.Sums.ToArray().Max();
        bool IsExcused(int figure) =>
            total.Hits[figure] == 0 || (goal.Width > MostSingleFigures && total.Sums[figure] < peak / 2);
        return peak > 0
            && Enumerable.Range(0, goal.Width).All(figure => IsExcused(figure) || IsSharp(total, figure, aim));
    }
}

/// <summary>What must be sharp before sampling stops.</summary>
/// <param name="Precision">The share of a figure that half its interval may be.</param>
/// <param name="AreProbabilities">Whether the figures' complements must be sharp too.</param>
/// <param name="Figures">Null for the values at some times.</param>
internal sealed record Aim(double Precision, bool AreProbabilities, int[]? Figures = null)
{
    /// <summary>A part of each figure that is known exactly, and that the samples leave out.</summary>
    public double Known { get; init; }
}
