using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>How long a history runs before it is taken to be in the steady state.</summary>
/// <param name="Unsettled">The slot of an item that needs longer than can be afforded.</param>
internal readonly record struct WarmUp(double Length, int? Unsettled)
{
    private const int Renewals = 8,
        Trials = 8,
        MostEvents = 40_000;

    /// <summary>The share of all the time that a law's spells take which may lie beyond the warm-up.</summary>
    private const double TailShare = 0.002;

    public static WarmUp Of(Module module, long seed)
    {
        var slots = module.Slots;
        // A constant rate has no past to forget; what takes time is repair, ageing, and failing for good.
        double Slowest(Slot slot) =>
            slot.Chain is { } chain
                ? ChainSettling.TimeScale(chain)
                : Mean(slot.Behaviour.Repair) * Math.Min(slots.Length, 20)
                    + (
                        slot.Behaviour is { Ageing: null, Repair: not null, Detected: 1 }
                            ? 0
                            : Mean(slot.Behaviour.Life)
                    );
        double rate = slots.Sum(slot => slot.Behaviour.Rate),
            length = Math.Max(20 * slots.Max(Slowest), rate > 0 ? 4 / rate : 1);
        double[] tails = Array.ConvertAll(slots, slot =>
            slot.Behaviour.CanFail
                ? Math.Max(Tail(slot.Behaviour.Repair), slot.Behaviour.Ageing is null ? 0 : Tail(slot.Behaviour.Life))
                : 0
        );
        var failing = Enumerable
            .Range(0, slots.Length)
            .Where(slot => slots[slot].Behaviour.CanFail)
            .ToLookup(slot => slots[slot].Behaviour is { Repair: not null, Detected: 1 });
        int[] ageing = [.. failing[true].Where(slot => slots[slot].Behaviour is { Ageing: not null, Probability: 0 })];
        if (ageing.Length == 0 && !failing[false].Any() && tails.Max() <= length)
            return new WarmUp(length, null);
        for (; ; length *= 2)
        {
            // An item that can fail for good must have done so early in every trial, however seldom it runs.
            var pilot = new Simulator(module, new SpanGoal(0, length, 1, (_, _) => 0, null));
            var early = new Simulator(module, new SpanGoal(0, length / 4, 1, (_, _) => 0, null));
            List<int> unsettled = [.. Enumerable.Range(0, slots.Length).Where(slot => tails[slot] > length)];
            for (int trial = 0; trial < Trials && failing[false].Any(); trial++)
            {
                early.Sample(new RandomStream(seed, -2 - trial), new double[1]);
                unsettled.AddRange(failing[false].Where(slot => !early.HasFailedForGood(slot)));
            }
            pilot.Sample(new RandomStream(seed, -1), new double[1]);
            unsettled.AddRange(ageing.Where(slot => pilot.FailureCounts[slot] < Renewals));
            if (unsettled.Count == 0)
                return new WarmUp(length, null);
            if (pilot.Events >= MostEvents || length >= 1e15)
                return new WarmUp(length, unsettled[0]);
        }
    }

    private static double Mean(Distribution? law) => law?.MeanLife() is { } mean && double.IsFinite(mean) ? mean : 0;

    /// <summary>With a heavy tail, the rare long spells hold much of the time, and a short history has met none of them.</summary>
    private static double Tail(Distribution? law)
    {
        const double Ratio = 1.1;
        if (Mean(law) is not (> 0 and var mean))
            return 0;
        double time = mean * 1e15;
        for (double beyond = 0; time > mean && beyond < TailShare * mean; time /= Ratio)
            beyond += Math.Exp(-law!.CumulativeHazard(time)) * time * Math.Log(Ratio);
        return time * Ratio;
    }
}
