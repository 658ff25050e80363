using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Modules;

/// <summary>
/// Finds what is interchangeable in a cluster: like items that can be counted, and like sub-blocks that can be sorted.
/// It knows the rules only by their footprints.
/// </summary>
internal sealed class Lumping(Decomposition whole, Cluster cluster)
{
    private readonly Plant plant = whole.Plant;
    private readonly Coupling coupling = whole.Coupling;

    /// <summary>Whether one event can both bring an item back and call a spare.</summary>
    private bool MayReturnAndCall { get; } =
        cluster
            .Leaves.SelectMany(whole.Coupling.RulesTouching)
            .Any(rule => rule.Rule.Timing is { IsOutage: true } || rule.Footprint.MayStrike);

    /// <summary>The cluster's leaves, with like ones together.</summary>
    public List<int[]> Lumps()
    {
        var lumps = new List<List<int>>();
        var latest = new Dictionary<Likeness, List<int>>();
        foreach (int leaf in cluster.Leaves)
        {
            if (StandsAlone(leaf))
            {
                lumps.Add([leaf]);
                continue;
            }

            var likeness = LikenessOf(leaf);
            if (!latest.TryGetValue(likeness, out var lump) || !Follows(leaf, lump[^1]))
            {
                lump = [];
                latest[likeness] = lump;
                lumps.Add(lump);
            }
            lump.Add(leaf);
        }
        return lumps.ConvertAll(lump => lump.ToArray());
    }

    /// <summary>
    /// Sets of sub-blocks whose states may be exchanged, each sub-block as its leaves in listed order.
    /// </summary>
    public IEnumerable<List<int>[]> LikeSubBlocks()
    {
        var families = cluster
            .Gates.Where(gate => whole.Parents(gate).Count == 1 && IsCounted(gate))
            .GroupBy(gate => whole.Parents(gate)[0]);
        foreach (var siblings in families.Where(family => family.Count() > 1).OrderBy(family => family.Key))
        {
            foreach (var alike in siblings.GroupBy(ShapeOf))
            {
                if (alike.Key is not null && alike.Count() > 1)
                    yield return [.. alike.Select(plant.LeavesUnder)];
            }
        }
    }

    private bool StandsAlone(int leaf)
    {
        if (plant.Nodes[leaf].Behaviour is not { IsFlag: false } item || leaf == plant.Target || !IsCounted(leaf))
            return true;
        var rules = coupling.RulesTouching(leaf);
        bool hasTwoWaits = item.Delay is not null && rules.Any(rule => rule.Rule is Stock);
        bool isDormantTwice = item.Dormancy is not null && rules.Count(rule => rule.Footprint.PicksSpares) > 1;
        if (hasTwoWaits || isDormantTwice)
            return true;
        if (rules.Any(rule => !rule.Footprint.TreatsItemsAlike || rule.Footprint.Watched.Contains(leaf)))
            return true;

        var pickers = rules.Where(rule => rule.Footprint.PicksSpares && rule.PlaceInQueue(leaf) is not null).ToList();
        // It then matters which of the spares are returning, and counts cannot tell.
        return pickers.Count > 1 || (MayReturnAndCall && pickers.Exists(rule => rule.Footprint.MayReact));
    }

    private bool IsCounted(int node) => whole.Parents(node).All(gate => plant.Nodes[gate].Gate!.CountsInputs);

    private Likeness LikenessOf(int leaf) =>
        new(
            plant.Nodes[leaf].Behaviour!,
            whole.UnderTarget[leaf],
            [.. coupling.RulesTouching(leaf).Select(rule => RoleIn(rule, leaf))],
            [.. whole.Parents(leaf)]
        );

    private static Role RoleIn(ActiveRule rule, int node) => new(rule.Order, rule.ActsOn(node));

    /// <summary>Where order matters, like items are interchangeable only if nothing stands between them.</summary>
    private bool Follows(int leaf, int previous) =>
        coupling.RulesTouching(leaf).All(rule => rule.PlaceInQueue(leaf) == rule.PlaceInQueue(previous) + 1);

    /// <summary>
    /// What two sub-blocks share if they are alike; null if anything outside tells this one from its siblings.
    /// </summary>
    private ValueArray<object>? ShapeOf(int top)
    {
        var nodes = plant.NodesUnder(top);
        var places = nodes.Index().ToDictionary(each => each.Item, each => each.Index);
        bool IsSeenFromOutside(int node) => node == plant.Target || !whole.Parents(node).All(places.ContainsKey);
        if (top == plant.Target || nodes.Skip(1).Any(IsSeenFromOutside))
            return null;

        var rules = coupling.RulesTouching(nodes);
        var inner = rules.FindAll(rule => LiesWithin(rule, places));
        var outer = rules.Except(inner).ToHashSet();

        ValueArray<int> Local(IEnumerable<int> inside) => [.. inside.Select(node => places[node])];

        // The order in which triggers strike several sub-blocks shows only to a rule that watches them.
        bool isUnwatched = !outer.Any(rule =>
            rule.Footprint.Watched.SelectMany(plant.LeavesUnder).Any(places.ContainsKey)
        );
        bool IgnoresOrder(ActiveRule rule) => isUnwatched && !rule.Rule.ReadsItsQueue;

        var shape = new List<object>();
        foreach (int node in nodes)
        {
            shape.Add(
                new NodeShape(ContentOf(plant.Nodes[node]), Local(plant.Nodes[node].Children), whole.UnderTarget[node])
            );
            foreach (var rule in coupling.RulesTouching(node).Where(outer.Contains))
            {
                bool isSingledOut =
                    (rule.PlaceInQueue(node) is not null && !IgnoresOrder(rule))
                    || rule.Footprint.Watched.Contains(node);
                if (isSingledOut || !rule.Footprint.TreatsItemsAlike)
                    return null;
                shape.Add(RoleIn(rule, node));
            }
        }

        foreach (var rule in rules.Where(outer.Contains))
            shape.Add(Local(rule.Footprint.Queue.Where(places.ContainsKey)));
        foreach (var rule in inner)
            shape.Add(
                new InnerRule(
                    rule.Rule,
                    Local(rule.Footprint.Items),
                    Local(rule.Footprint.Watched),
                    Local(rule.Footprint.Queue)
                )
            );
        return [.. shape];
    }

    /// <summary>Whether a rule can move with a sub-block.</summary>
    private static bool LiesWithin(ActiveRule rule, Dictionary<int, int> inside)
    {
        var footprint = rule.Footprint;
        return rule.Rule.MovesWithSubBlock
            && footprint.Items.Concat(footprint.Watched).Concat(footprint.Queue).All(inside.ContainsKey);
    }

    private static object ContentOf(Node node) => node.Behaviour ?? node.Chain?.Unnamed ?? (object)node.Gate!;

    private sealed record Role(int Rule, bool IsActedOn);

    private sealed record Likeness(
        Behaviour Behaviour,
        bool IsUnderTarget,
        ValueArray<Role> Roles,
        ValueArray<int> Parents
    );

    private sealed record NodeShape(object Content, ValueArray<int> Children, bool IsUnderTarget);

    private sealed record InnerRule(Rule Rule, ValueArray<int> Items, ValueArray<int> Watched, ValueArray<int> Queue);
}
