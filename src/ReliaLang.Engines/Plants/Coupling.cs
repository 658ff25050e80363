using System.Runtime.InteropServices;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Plants;

/// <summary>A rule that can have an effect in its plant.</summary>
/// <param name="order">Its place among those.</param>
internal sealed class ActiveRule(int order, PlacedRule placed, Footprint footprint)
{
    /// <summary>Up to this many nodes are searched one by one, which takes no memory.</summary>
    private const int Few = 8;

    public int Order { get; } = order;

    public PlacedRule Placed { get; } = placed;

    public Rule Rule => Placed.Rule;

    public Footprint Footprint { get; } = footprint;

    private HashSet<int> Items => field ??= [.. Footprint.Items];

    private HashSet<int> HeldBack => field ??= [.. Footprint.MayHoldBack];

    private Dictionary<int, int> Places =>
        field ??= Footprint
            .Queue.Index()
            .DistinctBy(each => each.Item)
            .ToDictionary(each => each.Item, each => each.Index);

    public bool ActsOn(int leaf) =>
        Footprint.Items.Length <= Few ? Footprint.Items.Contains(leaf) : Items.Contains(leaf);

    public bool MayHoldBack(int leaf) =>
        Footprint.MayHoldBack.Count <= Few ? Footprint.MayHoldBack.Contains(leaf) : HeldBack.Contains(leaf);

    public int? PlaceInQueue(int node)
    {
        int place =
            Footprint.Queue.Length <= Few ? Array.IndexOf(Footprint.Queue, node) : Places.GetValueOrDefault(node, -1);
        return place >= 0 ? place : null;
    }
}

/// <summary>Which of a plant's rules have any effect, and so which items depend on one another.</summary>
internal sealed class Coupling
{
    private readonly Plant plant;
    private readonly bool hasPhases;
    private readonly List<ActiveRule>?[] touching;

    public Coupling(Plant plant)
    {
        this.plant = plant;
        hasPhases = plant.Timings.Any(dates => dates.IsPhase);
        Sets = new DisjointSets(plant.Nodes.Length);
        touching = new List<ActiveRule>?[plant.Nodes.Length];
        foreach (var placed in plant.Rules)
        {
            if (placed.Rule.FootprintIn(plant, placed) is not { Items.Length: > 0 } footprint)
                continue;
            var rule = new ActiveRule(Rules.Count, placed, footprint);
            Rules.Add(rule);

            List<int> leaves = [.. footprint.Items];
            foreach (int watched in footprint.Watched)
                leaves.AddRange(plant.LeavesUnder(watched));
            if (placed.Rule.Timing is not { IsPhase: true })
                leaves.RemoveAll(plant.IsPhase);
            if (footprint.Ties)
                Sets.JoinAll(leaves);
            Touch(CollectionsMarshal.AsSpan(leaves), rule);
            Touch(footprint.Watched, rule);
            Touch(footprint.Queue, rule);
        }
    }

    /// <summary>In the plant's order.</summary>
    public List<ActiveRule> Rules { get; } = [];

    /// <summary>Leaves that depend on one another share a set.</summary>
    public DisjointSets Sets { get; }

    /// <summary>The nodes that any rule reads.</summary>
    public IEnumerable<int> Watched => Rules.SelectMany(rule => rule.Footprint.Watched);

    /// <summary>The rules that act on a node, read it or a gate above it, or hold it in their queue.</summary>
    public IReadOnlyList<ActiveRule> RulesTouching(int node) => touching[node] ?? (IReadOnlyList<ActiveRule>)[];

    /// <summary>The rules that touch any of some nodes, in the plant's order.</summary>
    public List<ActiveRule> RulesTouching(IEnumerable<int> nodes) =>
        [.. nodes.SelectMany(RulesTouching).Distinct().OrderBy(rule => rule.Order)];

    /// <summary>The phases that some rules read. No rule is said to touch a phase but its own.</summary>
    public IEnumerable<int> PhasesReadBy(IEnumerable<ActiveRule> rules) =>
        hasPhases
            ? rules
                .SelectMany(rule => rule.Footprint.Watched)
                .SelectMany(plant.LeavesUnder)
                .Where(plant.IsPhase)
                .Distinct()
            : [];

    private void Touch(ReadOnlySpan<int> nodes, ActiveRule rule)
    {
        foreach (int node in nodes)
        {
            if (plant.IsPhase(node) && rule.Rule.Timing is not { IsPhase: true })
                continue;
            var rules = touching[node] ??= [];
            if (rules.Count == 0 || rules[^1] != rule)
                rules.Add(rule);
        }
    }
}
