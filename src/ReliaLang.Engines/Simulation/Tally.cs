using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>What some samples add up to. It is all plain sums in one array, so that it can be added and sent to another machine.</summary>
internal sealed class Tally(Goal goal)
{
    private const int FewestEffective = 10;
    private const int SamplesAt = 0,
        EventsAt = 1,
        EverDownAt = 2,
        DownsAt = 3,
        DeepestDownsAt = 4,
        SumsAt = 5;

    public double[] Numbers { get; } = new double[SumsAt + 3 * goal.Width];

    public long Samples => (long)Numbers[SamplesAt];

    public double Events => Numbers[EventsAt];

    /// <summary>The samples in which an output went down. An exact rest makes every sample a hit, even if there is none.</summary>
    public double EverDown => Numbers[EverDownAt];

    /// <summary>Whether the deepest excursions matter, so that deeper ones, which get no forcing, are likely to as well.</summary>
    public bool IsTooDeep => Numbers[DeepestDownsAt] > 0.05 * Numbers[DownsAt];

    public Span<double> Sums => Numbers.AsSpan(SumsAt, goal.Width);

    public Span<double> Hits => Numbers.AsSpan(SumsAt + goal.Width, goal.Width);

    private Span<double> Squares => Numbers.AsSpan(SumsAt + 2 * goal.Width);

    public static double[] Of(Module module, Goal goal, long seed, long first, long count)
    {
        var (tally, simulator, figures) = (new Tally(goal), new Simulator(module, goal), new double[goal.Width]);
        Span<double> sums = tally.Sums,
            squares = tally.Squares,
            hits = tally.Hits;
        for (long sample = first; sample < first + count; sample++)
        {
            Array.Clear(figures);
            simulator.Sample(new RandomStream(seed, sample), figures);
            tally.Numbers[EverDownAt] += simulator.WasEverDown ? 1 : 0;
            for (int i = 0; i < figures.Length; i++)
                (sums[i], squares[i], hits[i]) = (
                    sums[i] + figures[i],
                    squares[i] + figures[i] * figures[i],
                    hits[i] + (figures[i] > 0 ? 1 : 0)
                );
        }
        (tally.Numbers[SamplesAt], tally.Numbers[EventsAt]) = (count, simulator.Events);
        (tally.Numbers[DownsAt], tally.Numbers[DeepestDownsAt]) = simulator.Downs;
        return tally.Numbers;
    }

    public void Add(double[] other)
    {
        for (int i = 0; i < Numbers.Length; i++)
            Numbers[i] += other[i];
    }

    public Sampled Estimate(int figure)
    {
        // The rule of three: no hit in n samples puts the chance of one below 3 / n, with 95 % confidence.
        double mean = Sums[figure] / Samples,
            unseen = 3.0 / Samples;
        if (Hits[figure] == 0)
            return new Sampled(unseen, unseen, Samples, IsUpperBound: true);
        if (double.IsPositiveInfinity(mean))
            return new Sampled(mean, 0, Samples);
        double deviation = Math.Sqrt(Math.Max(0, Squares[figure] / Samples - mean * mean) / Math.Max(1, Samples - 1));
        // An estimate that a few samples make up is skewed, and the normal interval is too narrow for it.
        double effective = Squares[figure] == 0 ? 0 : Sums[figure] / Squares[figure] * Sums[figure],
            skew = Math.Pow(Math.Max(0, 1 - effective / Hits[figure]), 2);
        double widening = 1 + 2 / Hits[figure] + 20 * skew / Math.Max(effective, FewestEffective);
        return new Sampled(
            mean,
            Math.Max(1.96 * deviation * widening, mean * unseen),
            Samples,
            IsThin: EverDown < FewestEffective || effective < FewestEffective
        );
    }
}
