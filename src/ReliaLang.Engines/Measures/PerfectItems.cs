using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Measures;

/// <summary>Asks what a plant would be if some items never failed.</summary>
internal static class PerfectItems
{
    /// <summary>The items still go out for maintenance.</summary>
    public static Plant WithPerfect(this Plant plant, IReadOnlySet<int> items)
    {
        Node Perfect(Node item) =>
            item.Chain is { } chain
                ? Node.Of(item.Name, chain.Held(isDown: false) with { IsMachine = chain.IsMachine, Down = chain.Down })
                : Node.Of(item.Name, new Behaviour { AlwaysStarts = true });

        var rules = plant.Rules.Select(placed =>
            placed.Rule is CommonCause or Trigger or Stock ? placed.Without(items.Contains) : placed
        );
        var perfect = plant.Replacing(items, item => Perfect(plant.Nodes[item]));
        return perfect with { Rules = [.. rules.Where(placed => placed.Over.Length > 0)] };
    }

    /// <summary>The same plant, in which one plan has its effect at once and takes nothing out of service.</summary>
    public static Plant WithoutOutage(this Plant plant, PlacedRule planned)
    {
        var plan = (Maintenance)planned.Rule;
        var instant = planned with { Rule = plan with { Dates = plan.Dates with { Duration = 0 } } };
        return plant with { Rules = Array.ConvertAll(plant.Rules, placed => placed == planned ? instant : placed) };
    }

    /// <summary>The maintenance plans that have a duration.</summary>
    public static List<PlacedRule> Outages(this Plant plant) =>
        [.. plant.Rules.Where(placed => placed.Rule is Maintenance { Dates.IsOutage: true })];
}
