using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>Simulates the chance of being down or degraded, the frequency of failures, and the first failure.</summary>
internal sealed class SimulatedMeasures(SolverContext context, Question question)
{
    /// <summary>Samples in one piece of work.</summary>
    private const int Piece = 256;

    /// <summary>The same, for long histories.</summary>
    private const int LongPiece = 4;

    /// <summary>How long a history is watched after its warm-up, in multiples of that.</summary>
    private const int WarmUpsObserved = 6;

    private readonly Plant plant = question.Plant;

    public Methods Methods { get; private set; } = Methods.Simulation;

    /// <summary>Whether every module is simulated, even one that has an exact solution.</summary>
    private bool IsForced => question.Method == MethodChoice.Simulation;

    /// <summary>The chance of being down, or degraded, at some rising times.</summary>
    public Sampled[] At(Metric metric, double[] times)
    {
        var mixed = Mix(metric, times[^1]);
        double[] never = new double[times.Length];
        double[] always = Array.ConvertAll(times, _ => 1.0);
        Func<int, double[]> downAt = mixed.IsWhole
            ? signature => Counts(metric, signature) ? always : never
            : mixed.Rest(times[^1], Purpose.Probabilities, rest =>
                Array.ConvertAll(times, time => rest.At(Reading.Down, time))
            );

        double focus = Math.Max(0, times[0] - Memory(mixed));
        return Run(mixed, new InstantGoal(times, focus, downAt), Piece, isProbability: true);
    }

    /// <summary>
    /// The mean over a span of the chance of being down or degraded, or of the frequency of failures.
    /// </summary>
    public Sampled Mean(Metric metric, double from, double to)
    {
        var mixed = Mix(metric, to);
        if (mixed.IsWhole)
            return RunSpan(mixed, metric, WholeGoal(metric, from, to), to - from, Piece);

        Func<int, RateTable> Tabulate(Reading reading, Purpose purpose) =>
            mixed.Rest(to, purpose, rest => new RateTable(rest, reading, from, to));
        var down = Tabulate(Reading.Down, Purpose.Probabilities);
        bool isFrequency = metric == Metric.Frequency;
        var rate = isFrequency ? Tabulate(Reading.Frequency, Purpose.Flows) : down;
        var goal = new SpanGoal(
            from,
            to,
            (signature, time) => rate(signature).IntegralUpTo(time),
            isFrequency ? (signature, time) => down(signature).At(time) : null
        );
        return RunSpan(mixed, metric, goal, to - from, Piece);
    }

    /// <summary>
    /// Each sample is a long history, watched after a warm-up in which every ageing item is renewed several times.
    /// </summary>
    public Sampled Steady(Metric metric)
    {
        var mixed = Mix(metric, horizon: null);
        var settling = WarmUp.Of(mixed.Module, question.Sampling.Seed);
        var (warmUp, unsettled) = settling;
        double end = (1 + WarmUpsObserved) * warmUp;
        var goal = mixed.IsWhole ? WholeGoal(metric, warmUp, end) : SteadyRestGoal(mixed, metric, warmUp, end);

        // Failures are no rarity then, and each excursion would last as long as the wait.
        goal.MayBeBiased = !settling.HasStarvedItem;
        return RunSpan(mixed, metric, goal, end - warmUp, LongPiece) with
        {
            Unsettled = unsettled is { } item ? mixed.NameOf(item) : null,
        };
    }

    /// <summary>
    /// The chance of having been down by some rising times. Parts in series that can be solved exactly still are.
    /// </summary>
    public Sampled[] Lost(double[] times)
    {
        var whole = FirstPassage.Decompose(plant);
        if (!whole.Clusters.Exists(cluster => cluster.IsFirstPassage))
            return At(Metric.Unavailability, times);

        var needy = IsForced
            ? []
            : whole.Clusters.FindAll(cluster => context.ObstacleIn(whole, cluster, times[^1]) is not null);
        int[] simulated = [.. needy.SelectMany(cluster => cluster.Outputs)];
        int[] exact = [.. whole.Plant.Nodes[whole.Plant.Target].Children.Except(simulated)];
        bool splits =
            needy.Count > 0
            && needy.Count < whole.Clusters.Count
            && exact.Length > 0
            && needy.TrueForAll(cluster => cluster.IsFirstPassage);
        if (!splits)
            return RunMission(plant, times);

        context.FastPathsTaken |= FastPath.ExactRest;
        var rest = context
            .Follow(FirstPassage.Decompose(whole.Plant.Asking(Node.AnyOf("", exact))), Purpose.Probabilities, times[^1])
            .Value;
        var lost = RunMission(whole.Plant.Asking(Node.AnyOf("", simulated)), times);
        for (int index = 0; index < times.Length; index++)
        {
            double restSurvives = rest.At(Reading.Up, times[index]);
            lost[index] = lost[index] with
            {
                Value = rest.At(Reading.Down, times[index]) + restSurvives * lost[index].Value,
                Error = restSurvives * lost[index].Error,
            };
        }
        Methods |= rest.Methods;
        return lost;
    }

    /// <summary>
    /// Where a full recovery forgets the past, the mean life is the length of a cycle over its chance of failing.
    /// </summary>
    public Sampled MeanLife()
    {
        var mixed = MixedPlant.Whole(context, plant);
        if (!IsRegenerative(mixed.Module))
        {
            var life = Run(
                mixed,
                new LifeGoal(inCycles: false) { MayBeBiased = false },
                4 * LongPiece,
                isProbability: false
            )[0];
            return life.IsUpperBound ? DownFromTheStart(life) : life;
        }

        context.FastPathsTaken |= FastPath.RegenerativeCycles;
        var cycles = Run(mixed, new LifeGoal(inCycles: true), Piece, isProbability: false);
        var length = cycles[0];
        var chance = cycles[1];
        if (length.IsUpperBound)
            return DownFromTheStart(length);
        if (double.IsPositiveInfinity(length.Value))
            return length;

        double mean = length.Value / chance.Value;
        if (chance.IsUpperBound)
            throw new RefusalException(RefusalKind.NoFailureInCycles, chance.Samples, mean);
        double relativeError = double.Hypot(length.Error / length.Value, chance.Error / chance.Value);
        return length with { Value = mean, Error = mean * relativeError, IsThin = length.IsThin || chance.IsThin };
    }

    private static Sampled DownFromTheStart(Sampled life) => new(0, 0, life.Samples);

    /// <summary>
    /// Supports items with constant failure rates that all start sound, under rules with no dates and no counters.
    /// </summary>
    private static bool IsRegenerative(Dynamics.Module module) =>
        module.Rules.All(placed => placed.Rule is { Timing: null, CounterLimits.Count: 0 })
        && module.Lumps.All(lump => lump.Behaviour is { Ageing: null, Probability: 0, IsPlain: true });

    /// <summary>
    /// For a plant that is simulated whole, whose signature is 1 while it is down and 2 while it is only degraded.
    /// </summary>
    private static bool Counts(Metric metric, int signature) =>
        metric == Metric.Degraded ? signature == 2 : (signature & 1) != 0;

    private static SpanGoal WholeGoal(Metric metric, double from, double to) =>
        metric == Metric.Frequency
            ? new SpanGoal(from, to, (_, _) => 0, (signature, _) => signature & 1)
            : new SpanGoal(from, to, (signature, time) => Counts(metric, signature) ? time : 0, null);

    private static SpanGoal SteadyRestGoal(MixedPlant mixed, Metric metric, double from, double to)
    {
        var down = mixed.Rest(0, Purpose.Probabilities, rest => rest.Steady(Reading.Down));
        if (metric != Metric.Frequency)
            return new SpanGoal(from, to, (signature, time) => down(signature) * time, null);

        var frequency = mixed.Rest(0, Purpose.Flows, rest => rest.Steady(Reading.Frequency));
        return new SpanGoal(
            from,
            to,
            (signature, time) => frequency(signature) * time,
            (signature, _) => down(signature)
        );
    }

    /// <summary>
    /// How long before an instant a failure can still matter to it, as a guide to where to force one.
    /// </summary>
    private static double Memory(MixedPlant mixed)
    {
        var items = mixed.Module.Lumps.Select(lump => lump.Behaviour).Where(item => item.CanFail).ToList();
        bool areAllRepaired = items.Count > 0 && items.TrueForAll(item => item is { Repair: not null, Detected: 1 });
        return areAllRepaired
            ? 1.5 * items.Max(item => item.Repair!.InverseCumulativeHazard(5))
            : double.PositiveInfinity;
    }

    private MixedPlant Mix(Metric metric, double? horizon)
    {
        // An exact rest counts a failure as a rise in its chance of being down, which must then be all that a rise
        // means.
        bool needsWhole =
            metric == Metric.Frequency && (!plant.IsCoherent() || plant.HasOutages || Modelling.MayFailAtDates(plant));
        bool watches = metric == Metric.Degraded;
        return IsForced || watches || needsWhole
            ? MixedPlant.Whole(context, plant, watches)
            : MixedPlant.WhereNeeded(context, plant, horizon);
    }

    private Sampled[] RunMission(Plant part, double[] times) =>
        Run(MixedPlant.Whole(context, part), new MissionGoal(times), Piece, isProbability: true);

    private Sampled RunSpan(MixedPlant mixed, Metric metric, SpanGoal goal, double length, int piece)
    {
        var found = Run(mixed, goal, piece, isProbability: metric != Metric.Frequency)[0];

        // The bound for no failure seen is on a count in one sample.
        bool isCount = found.IsUpperBound && metric == Metric.Frequency;
        return isCount ? found with { Value = found.Value / length, Error = found.Error / length } : found;
    }

    private Sampled[] Run(MixedPlant mixed, Goal goal, int piece, bool isProbability)
    {
        var found = new Sampler(mixed.Module, goal, question, piece, isProbability).Run();
        Methods |= mixed.Methods;
        return found;
    }
}
