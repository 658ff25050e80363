using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// What some samples add up to. It is all plain sums in one array, which can be sent to another machine.
/// </summary>
internal sealed class Tally(int width)
{
    private const int FewestEffective = 10;

    private const double NegligibleShare = 1e-4;

    private const int SamplesAt = 0;
    private const int EventsAt = 1;
    private const int EverDownAt = 2;
    private const int DownsAt = 3;
    private const int DeepestDownsAt = 4;
    private const int SumsAt = 5;

    public double[] Numbers { get; } = new double[SumsAt + 3 * width];

    public long Samples => (long)Numbers[SamplesAt];

    public double Events => Numbers[EventsAt];

    /// <summary>
    /// The samples in which an output went down. An exact rest makes every sample a hit, even if there is none.
    /// </summary>
    public double EverDown => Numbers[EverDownAt];

    /// <summary>
    /// Whether the deepest excursions matter, so that deeper ones, which get no forcing, are likely to as well.
    /// </summary>
    private bool IsTooDeep => Numbers[DeepestDownsAt] > 0.05 * Numbers[DownsAt];

    public Span<double> Sums => Numbers.AsSpan(SumsAt, width);

    /// <summary>For each figure, the samples that added to it.</summary>
    public Span<double> Hits => Numbers.AsSpan(SumsAt + width, width);

    private Span<double> Squares => Numbers.AsSpan(SumsAt + 2 * width);

    public void AddSamples(Simulator simulator, long seed, long first, long count)
    {
        var figures = new double[width];
        long eventsBefore = simulator.Events;
        for (long sample = first; sample < first + count; sample++)
        {
            Array.Clear(figures);
            simulator.Sample(new RandomStream(seed, sample), figures);
            Numbers[EverDownAt] += simulator.WasEverDown ? 1 : 0;
            Numbers[DownsAt] += simulator.Downs;
            Numbers[DeepestDownsAt] += simulator.DeepestDowns;
            AddFigures(figures);
        }
        Numbers[SamplesAt] += count;
        Numbers[EventsAt] += simulator.Events - eventsBefore;
    }

    public void Add(double[] other) => Precise.AddScaled(Numbers, 1, other);

    /// <param name="known">What is added to the mean of the samples.</param>
    public Sampled Estimate(int figure, double known)
    {
        var found = Estimate(figure);

        // A part that could not move the sum even if it were far off does not make it doubtful.
        bool matters = found.Value + found.Error > NegligibleShare * known;
        return found with
        {
            Value = found.Value + known,
            IsThin = found.IsThin && matters,
            IsTooDeep = IsTooDeep && matters,
        };
    }

    private Sampled Estimate(int figure)
    {
        // The rule of three: no hit in n samples puts the chance of one below 3 / n, with 95 % confidence.
        double unseen = 3.0 / Samples;
        double hits = Hits[figure];
        if (hits == 0)
            return new Sampled(unseen, unseen, Samples) { IsUpperBound = true };

        double mean = Sums[figure] / Samples;
        if (double.IsPositiveInfinity(mean))
            return new Sampled(mean, 0, Samples);
        double variance = Math.Max(0, Squares[figure] / Samples - mean * mean);
        double standardError = Math.Sqrt(variance / Math.Max(1, Samples - 1));

        // An estimate that a few samples make up is skewed, and the normal interval is too narrow for it.
        double effective = Squares[figure] == 0 ? 0 : Sums[figure] / Squares[figure] * Sums[figure];
        double skew = Math.Pow(Math.Max(0, 1 - effective / hits), 2);
        double widening = 1 + 2 / hits + 20 * skew / Math.Max(effective, FewestEffective);
        double error = Math.Max(1.96 * standardError * widening, mean * unseen);
        return new Sampled(mean, error, Samples) { IsThin = EverDown < FewestEffective || effective < FewestEffective };
    }

    private void AddFigures(double[] figures)
    {
        var sums = Sums;
        var squares = Squares;
        var hits = Hits;
        for (int index = 0; index < figures.Length; index++)
        {
            sums[index] += figures[index];
            squares[index] += figures[index] * figures[index];
            hits[index] += figures[index] > 0 ? 1 : 0;
        }
    }
}
