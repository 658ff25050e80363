using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <param name="Error">Half the 95 % interval.</param>
/// <param name="IsUpperBound">Whether nothing was seen, so that the value is only a bound.</param>
/// <param name="IsUnfinished">Whether the budget ended before the interval was within 1 %.</param>
/// <param name="IsThin">Whether so few samples make up the value that its interval cannot be trusted.</param>
/// <param name="IsTooDeep">Whether failing takes more unlikely faults at once than are forced.</param>
internal readonly record struct Sampled(
    double Value,
    double Error,
    long Samples,
    bool IsUpperBound = false,
    bool IsUnfinished = false,
    bool IsThin = false,
    bool IsTooDeep = false
);

/// <summary>Turns samples into estimates. Each sample has its own stream, and pieces are added in order, so the cores do not matter.</summary>
internal static class Sampler
{
    private const double Aim = 0.01;
    private const int FewestHits = 100;

    /// <param name="piece">Samples in one piece of work: fewer where each is long.</param>
    /// <param name="isProbability">Whether the figures' complements must be within 1 % too.</param>
    public static Sampled[] Run(Module module, Goal goal, Sampling sampling, int piece, bool isProbability)
    {
        var total = new Tally(goal);
        // A mean life from cycles is the ratio of two figures, which share the 1 %.
        double aim = goal is LifeGoal ? Aim / Math.Sqrt(goal.Width) : Aim;
        bool IsSharp(int figure) =>
            Math.Min(total.Hits[figure], total.EverDown) >= FewestHits
            && total.Estimate(figure) is { Value: var value, Error: var error }
            && error <= aim * (isProbability ? Math.Min(value, 1 - value) : value);
        // Along a curve, only the figures near its peak can be sharp: the first is often 0.
        bool AreSharp() =>
            total.Sums.ToArray().Max() is var peak
            && peak > 0
            && Enumerable
                .Range(0, goal.Width)
                .All(figure =>
                    (goal.Width > 20 && total.Sums[figure] < peak / 2)
                    || (goal.Width > 1 && goal is not LifeGoal && total.Hits[figure] == 0)
                    || IsSharp(figure)
                );
        void Take(long count) =>
            sampling
                .Blocks.Run(total.Samples, count, piece, () =>
                    (first, some) => Tally.Of(module, goal, sampling.Seed, first, some)
                )
                .ToList()
                .ForEach(total.Add);
        Take(sampling.Samples ?? 16 * piece);
        while (sampling.Samples is null && double.IsFinite(total.Sums[0]) && !AreSharp())
        {
            double affordable =
                Math.Min(
                    Limits.SampleBudget,
                    Limits.SimulationWork / (module.Slots.Length + 4) / total.Events * total.Samples
                ) - total.Samples;
            if (affordable < piece)
                break;
            Take((long)(Math.Min(total.Samples / 2, affordable) / piece) * piece);
        }
        bool isUnfinished = sampling.Samples is null && double.IsFinite(total.Sums[0]) && !AreSharp();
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
}
