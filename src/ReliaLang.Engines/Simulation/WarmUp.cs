using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Simulation;

/// <summary>How long a history runs before it is taken to be in the steady state.</summary>
/// <param name="Unsettled">An item that needs longer than can be afforded.</param>
internal readonly record struct WarmUp(double Length, int? Unsettled)
{
    private const int Renewals = 8;
    private const int Trials = 8;
    private const int Recoveries = 6;
    private const int MostEvents = 40_000;
    private const int EventsPerItem = 400;
    private const double Longest = 1e15;

    /// <summary>
    /// The share of all the time that a distribution's durations take which may lie beyond the warm-up.
    /// </summary>
    private const double TailShare = 0.002;

    /// <summary>Whether other failures keep an item from its crew for many times what any repair takes.</summary>
    public bool HasStarvedItem { get; init; }

    /// <param name="seesFailures">Whether it must be long enough for a few failures at the constant rates.</param>
    public static WarmUp Of(Module module, long seed, bool seesFailures = true)
    {
        double rate = seesFailures ? module.Lumps.Sum(lump => lump.Behaviour.Rate) : 0;
        double timeScale = module.Lumps.Max(lump => TimeScale(lump, module.Lumps.Count));
        timeScale = RuleTimes(module).Select(Mean).Append(timeScale).Max();
        double least = Math.Max(20 * timeScale, rate > 0 ? 4 / rate : 1);
        var recovery = Recovery(module, seed);
        double length = Math.Max(least, recovery.Length);
        var found = recovery.Unsettled is null ? Lengthened(module, length, seed) : recovery with { Length = length };
        return found with { HasStarvedItem = recovery.Length > 10 * least };
    }

    /// <summary>
    /// The same for a module whose plans clear every fault that repairs do not. It leaves their periods to the caller.
    /// </summary>
    public static WarmUp UnderPlans(Module module, long seed)
    {
        static LumpedGroup Unplanned(LumpedGroup lump)
        {
            var item = lump.Behaviour;
            if (item.Repair is null)
                return lump with { Behaviour = new Behaviour { AlwaysStarts = true } };
            if (item.Ageing is not null && !lump.RenewedBy.IsZero)
                item = item with { Ageing = null, Rate = item.Rate + 1 / item.Ageing.MeanLife() };
            return lump with { Behaviour = item with { Detected = 1 } };
        }

        var rules = module.Rules.Where(placed => placed.Rule.Timing is null);
        var unplanned = module with { Lumps = [.. module.Lumps.Select(Unplanned)], Rules = [.. rules] };
        return Of(unplanned, seed, seesFailures: false);
    }

    /// <summary>Doubles a warm-up until what ages, fails for good or has a heavy tail has settled in it.</summary>
    private static WarmUp Lengthened(Module module, double length, long seed)
    {
        Behaviour[] items = [.. module.Lumps.Select(lump => lump.Behaviour)];
        int[] Those(Func<Behaviour, bool> test) =>
            [.. Enumerable.Range(0, items.Length).Where(item => test(items[item]))];
        int[] lasting = [.. Those(item => item.CanFail && !IsAlwaysRepaired(item)).Union(LostToReactions(module))];
        int[] ageing = Those(item => item is { Ageing: not null, Probability: < 1 } && IsAlwaysRepaired(item));
        double[] tails = Array.ConvertAll(items, LongestTail);
        int[] drifting = [.. DriftingMachines(module)];
        foreach (var placed in module.Rules.Where(placed => placed.Rule is Stock))
            tails[placed.Lumps[0]] = Math.Max(tails[placed.Lumps[0]], Tail(((Stock)placed.Rule).Resupply));
        foreach (int item in ageing.Length > 1 ? ageing : [])
            tails[item] = Math.Max(tails[item], TimeOutOfStep(items[item]));

        if (ageing.Length == 0 && drifting.Length == 0 && lasting.Length == 0 && tails.Max() <= length)
            return new WarmUp(length, null);

        var sound = WithSoundStart(module, ageing);
        for (; ; length *= 2)
        {
            var pilot = new Simulator(sound, SpanGoal.Idle(length));
            pilot.Sample(new RandomStream(seed, -1), new double[1]);
            List<int> unsettled =
            [
                .. Enumerable.Range(0, items.Length).Where(item => tails[item] > length),
                .. NotFailedEarly(module, lasting, length / 4, seed),
                .. ageing.Where(item => pilot.FailureCounts[item] < Renewals),
                .. drifting.Where(item => pilot.FailureCounts[item] < Renewals * module.Lumps[item].Chain!.Down.Count),
            ];
            if (unsettled.Count == 0)
                return new WarmUp(length, null);
            if (pilot.Events >= Math.Max(MostEvents, EventsPerItem * items.Length) || length >= Longest)
                return new WarmUp(length, unsettled[0]);
        }
    }

    /// <summary>How long the work takes that the rules add.</summary>
    private static IEnumerable<Distribution?> RuleTimes(Module module) =>
        module.IsOrdinary
            ? []
            : new ModuleDynamics(module)
                .RunnerOfRule.SelectMany(runner => runner?.Activities ?? [])
                .Select(activity => activity.Duration);

    /// <summary>The machines that a rule may keep in a worn state for far longer than their own rates would.</summary>
    private static IEnumerable<int> DriftingMachines(Module module) =>
        module
            .Rules.Where(placed => placed.Rule is not Crews)
            .SelectMany(placed => placed.Lumps)
            .Distinct()
            .Where(item =>
                module.Lumps[item].Chain is { IsMachine: true } machine && machine.NeedsCrew().Count(false) > 1
            );

    /// <summary>The items with no repair that a rule may fail, as a failed start does.</summary>
    private static IEnumerable<int> LostToReactions(Module module) =>
        new ModuleDynamics(module).LumpsUnderReactions.Where(item =>
            module.Lumps[item] is { Chain: null, Behaviour: { Repair: null, AlwaysStarts: false, Probability: < 1 } }
        );

    /// <summary>An item that is failed from the start of a trial would not show how long it takes to settle.</summary>
    private static Module WithSoundStart(Module module, int[] items)
    {
        var lumps = module.Lumps.ToArray();
        foreach (int item in items.Where(item => lumps[item].Behaviour.Probability > 0))
            lumps[item] = lumps[item] with { Behaviour = lumps[item].Behaviour with { Probability = double.Epsilon } };
        return module with { Lumps = [.. lumps] };
    }

    /// <summary>
    /// Several times what it takes to repair everything once. An item that is last in line for a busy crew may wait far
    /// longer than any repair takes.
    /// </summary>
    private static WarmUp Recovery(Module module, long seed)
    {
        var simulator = new Simulator(module, SpanGoal.Idle(Longest));
        double total = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            var (time, waiting) = simulator.Recover(
                new RandomStream(seed, -2 - Trials - trial),
                Math.Max(MostEvents, EventsPerItem * module.Lumps.Count)
            );
            if (waiting is not null)
                return new WarmUp(time, waiting);
            total += time;
        }
        return new WarmUp(Recoveries * total / Trials, null);
    }

    private static bool IsAlwaysRepaired(Behaviour item) => item is { Repair: not null, Detected: 1 };

    /// <summary>
    /// A constant rate has no past to forget; what takes time is repair, ageing, and failing for good.
    /// </summary>
    private static double TimeScale(LumpedGroup lump, int items)
    {
        if (lump.Chain is { } chain)
            return ChainSettling.TimeScale(chain) * (chain.IsMachine ? Math.Min(items, 20) : 1);
        var item = lump.Behaviour;
        double queue = Mean(item.Repair) * Math.Min(items, 20) + Mean(item.Delay);
        return item.Ageing is null && IsAlwaysRepaired(item) ? queue : queue + Mean(item.Life);
    }

    /// <summary>
    /// An item that can fail for good must have done so early in every trial, however seldom it runs.
    /// </summary>
    private static List<int> NotFailedEarly(Module module, int[] lasting, double early, long seed)
    {
        var simulator = new Simulator(module, SpanGoal.Idle(early));
        var sound = new List<int>();
        for (int trial = 0; trial < Trials && lasting.Length > 0; trial++)
        {
            simulator.Sample(new RandomStream(seed, -2 - trial), new double[1]);
            sound.AddRange(lasting.Where(item => !simulator.HasFailedForGood(item)));
        }
        return sound;
    }

    private static double Mean(Distribution? distribution) =>
        distribution?.MeanLife() is { } mean && double.IsFinite(mean) ? mean : 0;

    /// <summary>
    /// Items that start together fail together until the spread of their cycles has added up to about one cycle. What
    /// is left of that falls as exp(−2π² n σ² / c²), for n cycles of length c. Cycles with no spread keep step for
    /// good.
    /// </summary>
    private static double TimeOutOfStep(Behaviour item)
    {
        static double Spread(Distribution times) => (times.Quantile(0.84) - times.Quantile(0.16)) / 2;
        double spread = double.Hypot(Spread(item.Life), Spread(item.Repair!));
        spread = double.Hypot(spread, item.Delay is null ? 0 : Spread(item.Delay));
        double cycle = Mean(item.Life) + Mean(item.Repair) + Mean(item.Delay);
        if (item is { Rate: 0, Ageing: FixedDistribution, Repair: FixedDistribution, Delay: null or FixedDistribution })
            return 0;
        return cycle * Math.Pow(cycle / (Math.PI * Math.Max(spread, item.Rate * cycle * cycle / 10)), 2);
    }

    private static double LongestTail(Behaviour item)
    {
        return Math.Max(Math.Max(Tail(item.Repair), Tail(item.Delay)), item.Ageing is null ? 0 : Tail(item.Life));
    }

    /// <summary>
    /// With a heavy tail, the rare long durations hold much of the time, and a short history has met none of them.
    /// </summary>
    private static double Tail(Distribution? distribution)
    {
        const double Ratio = 1.1;
        double mean = Mean(distribution);
        if (mean == 0)
            return 0;

        double time = mean * Longest;
        double beyond = 0;
        while (time > mean && beyond < TailShare * mean)
        {
            beyond += Math.Exp(-distribution!.CumulativeHazard(time)) * time * Math.Log(Ratio);
            time /= Ratio;
        }
        return time * Ratio;
    }
}
