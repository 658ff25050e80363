using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>The measures by simulation.</summary>
/// <param name="isForced">Whether every module is simulated, even one that has an exact solution.</param>
internal sealed class SimulatedMeasures(Analyst analyst, Plant plant, Sampling sampling, bool isForced)
{
    private const int Piece = 256,
        LongPiece = 4,
        WarmUpsObserved = 6;

    public Methods Methods { get; private set; } = Methods.Simulation;

    /// <summary>An item that had not settled when the warm-up of a steady state had to end.</summary>
    public string? Unsettled { get; private set; }

    /// <summary>The chance of being down, or degraded, at some rising times.</summary>
    public Sampled[] At(double[] times, bool degraded)
    {
        var mixed = Mix(times[^1], degraded);
        double[][] certain = [new double[times.Length], [.. times.Select(_ => 1.0)]];
        var downAt = mixed.IsWhole
            ? signature => certain[Counts(signature, degraded) ? 1 : 0]
            : mixed.Rest(times[^1], false, course => Array.ConvertAll(times, time => course.At(Metric.Down, time)));
        var items = mixed.Module.Slots.Select(slot => slot.Behaviour).Where(item => item.CanFail).ToList();
        double memory =
            items.Count > 0 && items.TrueForAll(item => item is { Repair: not null, Detected: 1 })
                ? items.Max(item => item.Repair!.InverseCumulativeHazard(5)) * 1.5
                : double.PositiveInfinity;
        return Run(mixed, new InstantGoal(times, Math.Max(0, times[0] - memory), downAt), Piece, isProbability: true);
    }

    /// <summary>The mean over a span of the chance of being down or degraded, or of the frequency of failures.</summary>
    public Sampled Mean(double from, double to, Metric aspect, bool degraded)
    {
        bool isFrequency = aspect == Metric.Frequency;
        var mixed = Mix(
            to,
            degraded,
            isFrequency && (!plant.IsCoherent() || plant.Plans.Any(plan => plan.Timing.Duration > 0))
        );
        var goal = mixed.IsWhole
            ? new SpanGoal(
                from,
                to,
                to - from,
                (signature, time) => !isFrequency && Counts(signature, degraded) ? time : 0,
                isFrequency ? (signature, _) => signature & 1 : null
            )
            : new SpanGoal(
                from,
                to,
                to - from,
                mixed.Tabulated(aspect, from, to).Accrued,
                isFrequency ? mixed.Tabulated(Metric.Down, from, to).At : null
            );
        return PerHour(Run(mixed, goal, Piece, !isFrequency)[0], isFrequency ? to - from : 1);
    }

    /// <summary>Each sample is a long history, watched after a warm-up in which every ageing item has been renewed several times.</summary>
    public Sampled Steady(Metric aspect, bool degraded)
    {
        bool isFrequency = aspect == Metric.Frequency;
        var mixed = Mix(null, degraded, isFrequency && !plant.IsCoherent());
        Func<int, double> rate = mixed.IsWhole
            ? signature => !isFrequency && Counts(signature, degraded) ? 1 : 0
            : mixed.Rest(0, isFrequency, course => course.Steady(aspect));
        Func<int, double> down = mixed.IsWhole
            ? signature => signature & 1
            : mixed.Rest(0, false, course => course.Steady(Metric.Down));
        var (warmUp, unsettled) = WarmUp.Of(mixed.Module, sampling.Seed);
        Unsettled ??= unsettled is { } slot ? mixed.NameOf(slot) : null;
        double length = WarmUpsObserved * warmUp;
        var goal = new SpanGoal(
            warmUp,
            warmUp + length,
            length,
            (signature, time) => rate(signature) * time,
            isFrequency ? (signature, _) => down(signature) : null
        );
        return PerHour(Run(mixed, goal, LongPiece, !isFrequency)[0], isFrequency ? length : 1);
    }

    /// <summary>The chance of having been down by some rising times. Parts in series that can be solved exactly still are.</summary>
    public Sampled[] Lost(double[] times)
    {
        var whole = FirstPassage.Decompose(plant);
        if (!whole.Clusters.Exists(cluster => cluster.IsFirstPassage))
            return At(times, degraded: false);
        var needy = isForced ? [] : whole.Clusters.FindAll(cluster => !analyst.CanSolve(whole, cluster, times[^1]));
        int[] simulated = [.. needy.SelectMany(cluster => cluster.Outputs)],
            exact = [.. whole.Plant.Nodes[whole.Plant.Target].Children.Except(simulated)];
        if (
            needy.Count == 0
            || needy.Count == whole.Clusters.Count
            || exact.Length == 0
            || !needy.TrueForAll(cluster => cluster.IsFirstPassage)
        )
            return Run(new MixedPlant(analyst, plant, null), new MissionGoal(times), Piece, isProbability: true);

        var rest = analyst.Survival(whole.Plant.Asking(Node.AnyOf("", exact)), times[^1]);
        var found = Run(
            new MixedPlant(analyst, whole.Plant.Asking(Node.AnyOf("", simulated)), null),
            new MissionGoal(times),
            Piece,
            isProbability: true
        );
        Sampled[] joined =
        [
            .. found.Zip(times, (lost, time) =>
                rest.At(Metric.Up, time) is var kept
                    ? lost with
                    {
                        Value = rest.At(Metric.Down, time) + kept * lost.Value,
                        Error = kept * lost.Error,
                    }
                    : lost
            ),
        ];
        Methods |= rest.Methods;
        return joined;
    }

    /// <summary>Where a full recovery forgets the past, the mean life is the length of a cycle over its chance of failing, however small.</summary>
    public Sampled MeanLife()
    {
        var mixed = new MixedPlant(analyst, plant, null);
        bool forgets =
            mixed.Module.Plans.Length == 0
            && Array.TrueForAll(mixed.Module.Slots, slot => slot.Behaviour is { Ageing: null, Probability: 0 });
        var found = Run(mixed, new LifeGoal(forgets), forgets ? Piece : 4 * LongPiece, isProbability: false);
        if (found is not [var length, var chance] || double.IsPositiveInfinity(length.Value))
            return found[0].IsUpperBound ? new Sampled(0, 0, found[0].Samples) : found[0];
        if (length.IsUpperBound)
            return new Sampled(0, 0, length.Samples);
        if (chance.IsUpperBound)
            throw new RefusalException(RefusalKind.NoFailureInCycles, chance.Samples, length.Value / chance.Value);
        return length with
        {
            Value = length.Value / chance.Value,
            Error =
                length.Value / chance.Value * double.Hypot(length.Error / length.Value, chance.Error / chance.Value),
            IsThin = length.IsThin || chance.IsThin,
        };
    }

    private static bool Counts(int signature, bool degraded) => degraded ? signature == 2 : (signature & 1) != 0;

    /// <summary>The bound for no failure seen is on a count in one sample.</summary>
    private static Sampled PerHour(Sampled found, double hours) =>
        found.IsUpperBound ? found with { Value = found.Value / hours, Error = found.Error / hours } : found;

    private MixedPlant Mix(double? horizon, bool degraded, bool mustBeWhole = false) =>
        new(
            analyst,
            plant,
            isForced || degraded || mustBeWhole
                ? null
                : MixedPlant.NeedingSimulation(analyst, new Decomposition(plant, []), horizon),
            degraded
        );

    private Sampled[] Run(MixedPlant mixed, Goal goal, int piece, bool isProbability)
    {
        var found = Sampler.Run(mixed.Module, goal, sampling, piece, isProbability);
        Methods |= mixed.Methods;
        return found;
    }
}
