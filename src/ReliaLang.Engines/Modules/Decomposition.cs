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
    /// <summary>The home of a gate over several sets.</summary>
    private const int Mixed = -1;

    /// <summary>The home of a gate over no leaf.</summary>
    private const int Constant = -2;

    private readonly List<int>?[] parents;
    private bool? isCoherent;

    /// <param name="wholes">Nodes that must each lie within one cluster, as its only output.</param>
    /// <param name="firstPassage">Whether those are followed only until they first go down.</param>
    /// <param name="joined">Leaves that must lie in one cluster.</param>
    public Decomposition(
        Plant plant,
        IReadOnlyList<int> wholes,
        bool firstPassage = false,
        IEnumerable<int>? joined = null
    )
    {
        Plant = plant;
        UnderTarget = plant.Reach(plant.Target);
        Coupling = new Coupling(plant);
        Coupling.Sets.JoinAll(joined ?? []);
        foreach (int whole in wholes)
            Coupling.Sets.JoinAll(plant.LeavesUnder(whole));

        int[] home = Homes(plant, Coupling, wholes);
        var clusters = FindOutputs(home);
        bool[] matters = plant.Reach([plant.Target, .. Coupling.Watched]);
        parents = new List<int>?[plant.Nodes.Length];
        for (int index = 0; index < plant.Nodes.Length; index++)
        {
            var node = plant.Nodes[index];
            var cluster = home[index] >= 0 ? clusters[home[index]] : null;
            if (node.IsLeaf)
                cluster?.Leaves.Add(index);
            if (node.IsLeaf || !matters[index])
                continue;

            cluster?.Gates.Add(index);
            foreach (int child in node.Children)
                (parents[child] ??= []).Add(index);
        }

        foreach (int whole in wholes.Where(whole => home[whole] >= 0))
            clusters[home[whole]]!.IsFirstPassage = firstPassage;
        Clusters = [.. clusters.OfType<Cluster>()];
    }

    public Plant Plant { get; }

    public Coupling Coupling { get; }

    /// <summary>The clusters that the target depends on.</summary>
    public List<Cluster> Clusters { get; }

    public bool[] UnderTarget { get; }

    /// <summary>The short cuts that this way of splitting the plant takes.</summary>
    public FastPath FastPaths { get; set; }

    public bool IsCoherent => isCoherent ??= Plant.IsCoherent();

    /// <summary>Whether the logic above the clusters can be written as a formula.</summary>
    public bool CanBeEncoded
    {
        get
        {
            var networks = Plant
                .Nodes.Index()
                .Where(each => each.Item.Gate is { CountsInputs: false } && UnderTarget[each.Index]);
            return networks.All(each =>
                Clusters.Exists(cluster => cluster.Gates.Contains(each.Index)) || each.Item.Gate!.CanBeEncoded
            );
        }
    }

    public IEnumerable<int> Leaves => Clusters.SelectMany(cluster => cluster.Leaves);

    /// <summary>The finest split for questions about one instant.</summary>
    public static Decomposition Of(Plant plant)
    {
        var written = CommonCauseEvents.WriteOutIndependent(plant);
        bool isRewritten = !ReferenceEquals(written, plant);
        return new Decomposition(written, [])
        {
            FastPaths = isRewritten ? FastPath.IndependentCommonCauses : FastPath.None,
        };
    }

    /// <summary>One cluster for all of the target.</summary>
    public static Decomposition Whole(Plant plant, bool firstPassage = false) =>
        new(plant, [plant.Target], firstPassage);

    /// <summary>
    /// The gates that read a node, once for each time they list it, less those that matter to nothing.
    /// </summary>
    public IReadOnlyList<int> Parents(int node) => parents[node] ?? (IReadOnlyList<int>)[];

    /// <summary>For each node, the set that holds all its leaves, or a negative number if there is none.</summary>
    public static int[] Homes(Plant plant, Coupling coupling, IReadOnlyList<int> wholes)
    {
        bool[] holdsGates = SetsThatHoldGates(plant, coupling, wholes);
        var home = new int[plant.Nodes.Length];
        for (int node = 0; node < home.Length; node++)
        {
            home[node] = plant.Nodes[node].IsLeaf ? coupling.Sets.Find(node) : Constant;
            foreach (int child in plant.Nodes[node].Children)
            {
                if (home[child] == Constant)
                    continue;
                bool isInside = home[child] >= 0 && holdsGates[home[child]];
                bool agrees = home[node] == Constant || home[node] == home[child];
                home[node] = isInside && agrees ? home[child] : Mixed;
            }
        }
        return home;
    }

    /// <summary>
    /// Logic over a lone item stays outside its cluster, so that it keeps its closed form, unless it is read.
    /// </summary>
    private static bool[] SetsThatHoldGates(Plant plant, Coupling coupling, IReadOnlyList<int> wholes)
    {
        var holdsGates = new bool[plant.Nodes.Length];
        for (int node = 0; node < holdsGates.Length; node++)
        {
            int set = coupling.Sets.Find(node);
            holdsGates[set] |= set != node;
        }
        foreach (int gate in wholes.Concat(coupling.Watched).Where(node => !plant.Nodes[node].IsLeaf))
        {
            if (plant.LeavesUnder(gate) is [int only])
                holdsGates[coupling.Sets.Find(only)] = true;
        }
        return holdsGates;
    }

    /// <summary>
    /// Makes a cluster for each set that the target can see, with the highest nodes that lie within it.
    /// </summary>
    private Cluster?[] FindOutputs(int[] home)
    {
        var clusters = new Cluster?[home.Length];
        var visible = new bool[home.Length];
        visible[Plant.Target] = true;
        for (int node = Plant.Target; node >= 0; node--)
        {
            if (!visible[node])
                continue;
            if (home[node] >= 0)
            {
                (clusters[home[node]] ??= new Cluster()).Outputs.Add(node);
                continue;
            }
            foreach (int child in Plant.Nodes[node].Children)
                visible[child] = true;
        }
        foreach (var cluster in clusters)
            cluster?.Outputs.Reverse();
        return clusters;
    }
}
