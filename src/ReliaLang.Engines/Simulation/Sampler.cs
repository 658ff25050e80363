using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>A simulated figure, with what is known against it.</summary>
/// <param name="Error">Half the 95 % interval.</param>
internal readonly record struct Sampled(double Value, double Error, long Samples)
{
    /// <summary>Whether nothing was seen, so that the value is only the upper end of the interval.</summary>
    public bool IsUpperBound { get; init; }

    /// <summary>An item that had not settled when the warm-up of a steady state had to end.</summary>
    public string? Unsettled { get; init; }

    public bool IsThin { get; init; }

    public bool IsTooDeep { get; init; }

    public bool IsUnfinished { get; init; }

    /// <summary>With the gravest of its caveats.</summary>
    public Estimate ToEstimate() => new(Value, Error, IntervalKind.Confidence, GravestCaveat());

    private Caveat? GravestCaveat()
    {
        if (IsUpperBound)
            return new Caveat(CaveatKind.NothingSeen, Samples);
        if (Unsettled is not null)
            return new Caveat(CaveatKind.Unsettled, Item: Unsettled);
        if (IsThin)
            return new Caveat(CaveatKind.FewSamples, Samples);
        if (IsTooDeep)
            return new Caveat(CaveatKind.TooDeep);
        return IsUnfinished ? new Caveat(CaveatKind.BudgetEnded, Samples) : null;
    }
}

/// <summary>
/// Takes samples until the figures are sharp or the budget ends. Each sample has its own stream, and pieces are added
/// in order, so the number of cores does not matter.
/// </summary>
/// <param name="piece">Samples in one piece of work: fewer where each is long.</param>
/// <param name="isProbability">Whether the figures' complements must be sharp too.</param>
internal sealed class Sampler(Module module, Goal goal, Question question, int piece, bool isProbability)
{
    private const double Aim = 0.01;
    private const int FewestHits = 100;

    /// <summary>More figures than this are a curve.</summary>
    private const int MostSingleFigures = 20;

    private readonly Sampling sampling = question.Sampling;
    private readonly Tally total = new(goal.Width);

    private bool WantsMore => sampling.Samples is null && double.IsFinite(total.Sums[0]) && !AreSharp();

    public Sampled[] Run()
    {
        Take(sampling.Samples ?? 16 * piece);
        while (WantsMore)
        {
            double affordableEvents = question.BudgetShare * Limits.SimulationWork / (module.Lumps.Count + 4);
            double affordable =
                Math.Min(question.BudgetShare * Limits.SampleBudget, affordableEvents / total.Events * total.Samples)
                - total.Samples;
            if (affordable < piece)
                break;
            long pieces = (long)(Math.Min(total.Samples / 2, affordable) / piece);
            Take(pieces * piece);
        }

        bool isUnfinished = WantsMore;
        return
        [
            .. Enumerable
                .Range(0, goal.Width)
                .Select(figure =>
                    total.Estimate(figure) with
                    {
                        IsUnfinished = isUnfinished,
                        IsTooDeep = total.IsTooDeep,
                    }
                ),
        ];
    }

    private void Take(long count)
    {
        foreach (double[] block in sampling.Blocks.Run(total.Samples, count, piece, NewWorker))
            total.Add(block);
    }

    private BlockWorker NewWorker()
    {
        var simulator = new Simulator(module, goal);
        return (first, count) =>
        {
            var tally = new Tally(goal.Width);
            tally.AddSamples(simulator, sampling.Seed, first, count);
            return tally.Numbers;
        };
    }

    private bool AreSharp()
    {
        double peak = total.Sums.ToArray().Max();
        return peak > 0 && Enumerable.Range(0, goal.Width).All(figure => IsExcused(figure, peak) || IsSharp(figure));
    }

    /// <summary>
    /// Along a curve, only the figures near its peak can be sharp; and of several times, the first is often 0.
    /// </summary>
    private bool IsExcused(int figure, double peak)
    {
        if (goal.Width == 1 || goal is LifeGoal)
            return false;
        return total.Hits[figure] == 0 || (goal.Width > MostSingleFigures && total.Sums[figure] < peak / 2);
    }

    private bool IsSharp(int figure)
    {
        if (Math.Min(total.Hits[figure], total.EverDown) < FewestHits)
            return false;

        // A mean life from cycles is the ratio of two figures, which share the aim.
        double aim = goal is LifeGoal ? Aim / Math.Sqrt(goal.Width) : Aim;
        var (value, error, _) = total.Estimate(figure);
        return error <= aim * (isProbability ? Math.Min(value, 1 - value) : value);
    }
}
