using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Simulation;

/// <summary>A short plain run, which shows whether failures are common enough to need no forcing.</summary>
/// <param name="Failures">The times that an output went down.</param>
internal readonly record struct Pilot(double Failures, long Events, int Samples)
{
    private const int EnoughFailures = 100;
    private const int MostEventsPerFailure = 500;
    private const int FewestEvents = 4_000;

    /// <summary>Apart from those of any sample and of the warm-up.</summary>
    private const long FirstStream = -1_000;

    /// <summary>
    /// Beyond this ratio of two mean repair times, a rare long outage may outweigh all the common ones.
    /// </summary>
    private const double MostSpread = 100;

    public bool FailsOften => Failures >= EnoughFailures;

    /// <param name="goal">It must not be biased.</param>
    public static Pilot Run(Module module, Goal goal, long seed)
    {
        var simulator = new Simulator(module, goal);
        var figures = new double[goal.Width];
        double failures = 0;
        int samples = 0;
        while (failures < EnoughFailures && simulator.Events + samples < FewestEvents + MostEventsPerFailure * failures)
        {
            simulator.Sample(new RandomStream(seed, FirstStream - samples++), figures);
            failures += simulator.Downs;
        }
        return new Pilot(failures, simulator.Events, samples);
    }

    /// <summary>
    /// Whether all outages last about alike, so that the common ones make up the figure. Supports items that start
    /// sound and whose every failure is revealed and repaired, under rules that cannot bring a rare long period of
    /// failures.
    /// </summary>
    public static bool HasNoLastingFault(Module module)
    {
        static bool IsSupported(Behaviour item) =>
            (item with { Delay = null }) is { IsPlain: true, Repair: not null, Detected: 1, Probability: 0 };
        var items = module.Lumps.Select(lump => lump.Behaviour).Where(item => !item.IsFlag).Distinct().ToList();
        var rules = module.Rules.Select(placed => placed.Rule).ToList();
        if (
            items.Count == 0
            || !items.TrueForAll(IsSupported)
            || !rules.TrueForAll(rule =>
                rule.IsOrdinary || rule is SharedSpares or Stock or Trigger or NotAfter or Hold
            )
        )
            return false;

        var waits = items.Select(item => item.Delay).Concat(rules.OfType<Stock>().Select(stock => stock.Resupply));
        double[] means =
        [
            .. items
                .Select(item => item.Repair)
                .Concat(waits)
                .OfType<Distribution>()
                .Distinct()
                .Select(time => time.MeanLife()),
        ];
        return means.Max() <= MostSpread * means.Min();
    }
}
