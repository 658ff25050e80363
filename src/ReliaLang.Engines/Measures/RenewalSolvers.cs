using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Renewal;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Measures;

/// <summary>Follows lone items that no chain can hold through time, and keeps their solutions.</summary>
internal sealed class RenewalSolvers
{
    private const int MostKept = 5_000;

    private readonly Dictionary<Behaviour, RenewalItem?> items = [];
    private readonly Dictionary<(Behaviour, ValueArray<ItemPlan>), RenewalTimeline> timelines = [];

    /// <summary>
    /// Supports one such item, under no rule but maintenance that does not take it out, and that leaves no age behind
    /// when it clears a fault. Its frequency is supported in coherent logic. Null for anything else.
    /// </summary>
    public LoneItemSolver? For(Decomposition whole, Cluster cluster, Purpose purpose)
    {
        if (
            cluster is not { Leaves: [int leaf], Gates: [], IsFirstPassage: false }
            || whole.Plant.Nodes[leaf].Behaviour is not { } item
        )
            return null;
        if (
            !RenewalItem.Supports(item)
            || purpose.HasFlag(Purpose.FailuresAtDates)
            || (purpose.HasFlag(Purpose.Flows) && !whole.IsCoherent)
        )
            return null;

        var plans = new List<ItemPlan>();
        foreach (var rule in whole.Coupling.RulesTouching(leaf))
        {
            if (
                rule.Rule is not Maintenance { Dates.Duration: 0 } plan
                || (plan.Effect == Effect.Restore && item.Ageing is not null)
            )
                return null;
            plans.Add(new ItemPlan(plan.Dates, plan.Coverage, Resets: plan.Effect != Effect.Test));
        }
        return new LoneItemSolver(item, purpose)
        {
            Renewal = () => TimelineOf(item, [.. plans]),
            OwnPlans = [.. plans.Select(plan => plan.Timing)],
        };
    }

    private RenewalTimeline? TimelineOf(Behaviour item, ValueArray<ItemPlan> plans)
    {
        if (timelines.TryGetValue((item, plans), out var known))
            return known;
        if (items.Count + timelines.Count > MostKept)
        {
            items.Clear();
            timelines.Clear();
        }
        if (!items.TryGetValue(item, out var solved))
            items[item] = solved = RenewalItem.Of(item);
        return solved is null ? null : timelines[(item, plans)] = new RenewalTimeline(solved, [.. plans]);
    }
}
