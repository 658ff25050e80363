using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

/// <summary>Compiles clusters into parts, and keeps the chains, so that a module that a scenario or a sweep leaves unchanged is solved once.</summary>
internal sealed class PartCache
{
    /// <summary>In transitions, where every chain also counts for the trajectories that it gathers.</summary>
    private const double Capacity = 2e7,
        Overhead = 4000;

    private readonly Dictionary<SequenceKey, Part> chains = [];
    private readonly Dictionary<Behaviour, int> behaviours = [];
    private readonly Dictionary<SequenceKey, RefusalException> tooLarge = [];
    private double held;

    /// <summary>The item, if a cluster is one that a closed form covers.</summary>
    public static Behaviour? LoneItem(Decomposition whole, Cluster cluster)
    {
        if (cluster is not { Leaves: [int leaf], Gates: [] } || whole.Plant.Nodes[leaf].Behaviour is not { } item)
            return null;
        if (whole.Coupling.GroupOf(leaf) >= 0 || whole.Coupling.Governed.Contains(leaf))
            return null;
        var plans = whole.Coupling.PlansOf(leaf);
        if (!cluster.IsFirstPassage)
            return plans.Count == 0 && LonePart.Covers(item) ? item : null;
        bool isUntouched = plans
            .Select(plan => whole.Plant.Plans[plan])
            .All(plan => plan.Timing.Duration == 0 && (item.Ageing is null || plan.Effect != Effect.Renew));
        return isUntouched ? item with { Repair = null } : null;
    }

    /// <param name="horizon">The latest time that will be asked for.</param>
    public Part Compile(Decomposition whole, Cluster cluster, Purpose purpose, bool watches, double horizon)
    {
        if (LoneItem(whole, cluster) is { } item)
            return new LonePart(item, watches, purpose.HasFlag(Purpose.Flows));
        if (cluster.IsFirstPassage)
            purpose |= Purpose.FirstPassage;
        var module = new ModuleBuilder(whole, cluster, watches).Build();
        var schedule = new Schedule([.. module.Plans.Select(plan => plan.Timing)]);
        var occasions = schedule.EventsUpTo(horizon);
        var key = Key(module, purpose, occasions);
        if (chains.TryGetValue(key, out var known))
            return known;

        if (held > Capacity)
            Clear();
        if (tooLarge.TryGetValue(key, out var refusal))
            throw refusal;
        try
        {
            Part part =
                purpose <= Purpose.Flows && CrewPart.Covers(module)
                    ? new CrewPart(module, purpose == Purpose.Flows)
                    : new ChainPart(new Explorer(module, purpose).Explore(schedule, occasions));
            held += Overhead + part.Size.Transitions;
            return chains[key] = part;
        }
        catch (RefusalException limit) when (limit.Refusal.Kind == RefusalKind.TooManyStates)
        {
            // Finding that out takes seconds.
            tooLarge[key] = limit;
            throw;
        }
    }

    private void Clear()
    {
        chains.Clear();
        held = 0;
    }

    private SequenceKey Key(Module module, Purpose purpose, List<MaintenanceEvent> occasions)
    {
        List<long> key = [(long)purpose, module.Watches ? 1 : 0];
        void Numbers(params ReadOnlySpan<double> values)
        {
            key.Add(values.Length);
            foreach (double value in values)
                key.Add(BitConverter.DoubleToInt64Bits(value));
        }
        void Indexes(params ReadOnlySpan<int> values)
        {
            key.Add(values.Length);
            foreach (int value in values)
                key.Add(value);
        }
        void Each<T>(IReadOnlyCollection<T> values, Action<T> add)
        {
            key.Add(values.Count);
            foreach (var value in values)
                add(value);
        }

        Each(module.Slots, slot =>
        {
            behaviours.TryAdd(slot.Behaviour, behaviours.Count);
            Indexes([
                behaviours[slot.Behaviour],
                slot.Count,
                slot.Group,
                slot.IsWatched ? 1 : 0,
                slot.Chain?.Start ?? -1,
                .. slot.Plans,
            ]);
            Indexes(slot.Crews);
            Each(slot.Chain?.Down ?? [], down => key.Add(down ? 1 : 0));
            Each(slot.Chain?.Moves ?? [], move => Numbers(move.From, move.To, move.Rate));
        });
        Each(module.Gates, gate => Indexes([(int)gate.Kind, gate.Threshold, .. gate.Children]));
        Each(module.Standbys, block =>
            Numbers([block.Needed, block.SpareFactor, block.StartFailure, .. block.Members])
        );
        Each(module.Stops, stop => Indexes(stop.Signal));
        Indexes(module.CrewSizes);
        Indexes(module.RepairOrder);
        Each(module.Plans, plan =>
            Numbers(plan.Timing.First, plan.Timing.Every, plan.Timing.Duration, (int)plan.Effect, plan.Coverage)
        );
        Each(module.Groups, shares => Numbers(shares));
        Each(module.Outputs, output => Indexes(output.Signal, output.Beyond));
        Each(module.Symmetries, copies => Each(copies, fields => Indexes(fields)));
        // The same plans meet their occasions in the same order, so the count says which there are.
        key.Add(occasions.Count);
        return new SequenceKey([.. key]);
    }
}
