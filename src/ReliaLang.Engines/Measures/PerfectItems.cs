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
}
