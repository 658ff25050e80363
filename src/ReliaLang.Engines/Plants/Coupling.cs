using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Plants;

/// <summary>Which of a plant's rules have any effect, and so which items depend on one another.</summary>
internal sealed class Coupling
{
    private readonly Plant plant;
    private readonly Dictionary<int, List<int>> crewsOver = [],
        plansOf = [];
    private readonly Dictionary<int, int> rank = [],
        groupOf = [];

    public Coupling(Plant plant)
    {
        this.plant = plant;
        Sets = new DisjointSets(plant.Nodes.Length);
        // Outer blocks first, because the outermost crew sets the order of service.
        for (int node = plant.Nodes.Length - 1; node >= 0; node--)
        {
            if (plant.Nodes[node].Rules is { } rules)
                AddRules(node, rules);
        }
        for (int group = 0; group < plant.Groups.Length; group++)
        {
            foreach (int item in plant.Groups[group].Items)
                groupOf[item] = group;
            Sets.JoinAll(plant.Groups[group].Items);
        }
        for (int plan = 0; plan < plant.Plans.Length; plan++)
        {
            foreach (int item in plant.Plans[plan].Items)
                Append(plansOf, item, plan);
        }
    }

    /// <summary>Leaves that depend on one another share a set.</summary>
    public DisjointSets Sets { get; }

    /// <summary>Blocks whose spares fail at another rate, or may not start.</summary>
    public HashSet<int> Standbys { get; } = [];

    public HashSet<int> Stops { get; } = [];

    /// <summary>Leaves that some rule acts on.</summary>
    public HashSet<int> Governed { get; } = [];

    /// <summary>Pairs of crew blocks would serve their shared items in different orders; this is one of them.</summary>
    public int? ConflictingCrew { get; private set; }

    /// <summary>The blocks over an item that can run short of crews.</summary>
    public IReadOnlyList<int> CrewsOver(int item) => crewsOver.GetValueOrDefault(item) ?? (IReadOnlyList<int>)[];

    public IReadOnlyList<int> PlansOf(int item) => plansOf.GetValueOrDefault(item) ?? (IReadOnlyList<int>)[];

    /// <summary>An item's place in the queue for crews.</summary>
    public int Rank(int item) => rank.GetValueOrDefault(item, -1);

    public int GroupOf(int item) => groupOf.GetValueOrDefault(item, -1);

    private void AddRules(int node, Rules rules)
    {
        var block = plant.Nodes[node];
        var leaves = plant.LeavesUnder(node);
        bool anyCanFail = leaves.Exists(leaf => plant.Nodes[leaf].Behaviour is { CanFail: true });
        if (block.Needed < block.Children.Length && ((rules.SpareFactor != 1 && anyCanFail) || rules.StartFailure > 0))
            Standbys.Add(node);
        if (rules.Stops && anyCanFail && !(block.Children is [int only] && plant.Nodes[only].IsLeaf))
            Stops.Add(node);
        if (Standbys.Contains(node) || Stops.Contains(node))
            Couple(leaves);

        var repairable = leaves.FindAll(leaf => plant.Nodes[leaf].Behaviour is { Repair: not null });
        if (repairable.Count <= rules.Crews)
            return;
        Couple(repairable);
        int before = -1;
        foreach (int item in repairable)
        {
            Append(crewsOver, item, node);
            rank.TryAdd(item, rank.Count);
            if (rank[item] < before)
                ConflictingCrew = node;
            before = rank[item];
        }
    }

    private void Couple(List<int> leaves)
    {
        Sets.JoinAll(leaves);
        Governed.UnionWith(leaves);
    }

    private static void Append(Dictionary<int, List<int>> lists, int key, int value)
    {
        if (!lists.TryGetValue(key, out var list))
            lists[key] = list = [];
        list.Add(value);
    }
}
