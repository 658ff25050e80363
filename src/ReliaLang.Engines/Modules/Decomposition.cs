using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>Items that depend on one another, and the nodes through which the rest of the plant sees them.</summary>
internal sealed class Cluster
{
    public List<int> Leaves { get; } = [];

    public List<int> Gates { get; } = [];

    public List<int> Outputs { get; } = [];

    /// <summary>Whether the one output is followed only until it first goes down.</summary>
    public bool IsFirstPassage { get; set; }
}

/// <summary>A plant split into independent clusters. The nodes above their outputs are plain logic.</summary>
internal sealed class Decomposition
{
    private const int Mixed = -1,
        Constant = -2;

    private readonly List<int>?[] parents;

    /// <param name="wholes">Nodes that must each lie within one cluster, as its only output.</param>
    /// <param name="joined">Leaves that must lie in one cluster.</param>
    public Decomposition(
        Plant plant,
        IReadOnlyList<int> wholes,
        bool firstPassage = false,
        IEnumerable<int>? joined = null
    )
    {
        Plant = plant;
        Coupling = new Coupling(plant);
        Coupling.Sets.JoinAll(joined ?? []);
        foreach (int whole in wholes)
            Coupling.Sets.JoinAll(plant.LeavesUnder(whole));
        bool[] live = plant.Reach([plant.Target, .. Coupling.Standbys, .. Coupling.Stops]);
        int[] home = Homes(plant, Coupling, wholes);
        UnderTarget = plant.Reach(plant.Target);

        var clusters = new Cluster?[plant.Nodes.Length];
        var visible = new bool[plant.Nodes.Length];
        visible[plant.Target] = true;
        for (int node = plant.Target; node >= 0; node--)
        {
            if (!visible[node])
                continue;
            if (home[node] >= 0)
                (clusters[home[node]] ??= new Cluster()).Outputs.Add(node);
            else
                foreach (int child in plant.Nodes[node].Children)
                    visible[child] = true;
        }

        parents = new List<int>?[plant.Nodes.Length];
        for (int node = 0; node < plant.Nodes.Length; node++)
        {
            if (home[node] >= 0 && clusters[home[node]] is { } cluster && (live[node] || plant.Nodes[node].IsLeaf))
                (plant.Nodes[node].IsLeaf ? cluster.Leaves : cluster.Gates).Add(node);
            if (!live[node])
                continue;
            foreach (int child in plant.Nodes[node].Children)
                (parents[child] ??= []).Add(node);
        }
        foreach (int whole in wholes.Where(whole => home[whole] >= 0))
            clusters[home[whole]]!.IsFirstPassage = firstPassage;
        Clusters = [.. clusters.OfType<Cluster>()];
        foreach (var cluster in Clusters)
            cluster.Outputs.Reverse();
    }

    public Plant Plant { get; }

    public Coupling Coupling { get; }

    /// <summary>The clusters that the target depends on.</summary>
    public List<Cluster> Clusters { get; }

    public bool[] UnderTarget { get; }

    public IEnumerable<int> Leaves => Clusters.SelectMany(cluster => cluster.Leaves);

    public IEnumerable<MaintenancePlan> Plans =>
        Leaves.SelectMany(Coupling.PlansOf).Distinct().Order().Select(plan => Plant.Plans[plan]);

    public static Decomposition Of(Plant plant) => new(CcfEvents.WhereIndependent(plant), []);

    public static Decomposition Whole(Plant plant, bool firstPassage = false) =>
        new(plant, [plant.Target], firstPassage);

    /// <summary>The gates that read a node, once for each time they list it. Gates that matter to nothing are left out.</summary>
    public IReadOnlyList<int> Parents(int node) => parents[node] ?? (IReadOnlyList<int>)[];

    /// <summary>For each node, the set that holds all its leaves, or a negative number if there is none.</summary>
    public static int[] Homes(Plant plant, Coupling coupling, IReadOnlyList<int> wholes)
    {
        var (home, sizes) = (new int[plant.Nodes.Length], new int[plant.Nodes.Length]);
        for (int node = 0; node < home.Length; node++)
            sizes[coupling.Sets.Find(node)]++;
        // Logic over a lone item stays outside its cluster, so that the item keeps its closed form.
        foreach (
            int node in wholes.Concat(coupling.Stops).Concat(coupling.Standbys).Where(node => !plant.Nodes[node].IsLeaf)
        )
        {
            if (plant.LeavesUnder(node) is [int only])
                sizes[coupling.Sets.Find(only)]++;
        }
        for (int node = 0; node < home.Length; node++)
        {
            home[node] = plant.Nodes[node].IsLeaf ? coupling.Sets.Find(node) : Constant;
            foreach (int child in plant.Nodes[node].Children)
            {
                if (home[child] == Constant)
                    continue;
                bool fits =
                    home[child] >= 0 && sizes[home[child]] > 1 && (home[node] == Constant || home[node] == home[child]);
                home[node] = fits ? home[child] : Mixed;
            }
        }
        return home;
    }
}
