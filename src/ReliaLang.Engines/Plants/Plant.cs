using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Plants;

/// <summary>How an item fails and is repaired. Items with equal behaviour are alike.</summary>
/// <param name="Rate">The constant part of the hazard.</param>
/// <param name="Ageing">The rest of the hazard, if any.</param>
/// <param name="Probability">The chance of being failed for good from the start.</param>
internal sealed record Behaviour(
    double Rate = 0,
    Distribution? Ageing = null,
    Distribution? Repair = null,
    double Probability = 0,
    double Detected = 1,
    bool RepairRenews = false,
    bool AgesOnlyRunning = false
)
{
    /// <summary>Whether it is exempt from a block's start failure.</summary>
    public bool AlwaysStarts { get; init; }

    public bool CanFail => Rate > 0 || Ageing is not null;

    public Distribution Life =>
        Ageing is null ? new ExponentialDistribution(Rate)
        : Rate == 0 ? Ageing
        : new CompetingDistribution(new ExponentialDistribution(Rate), Ageing);
}

/// <summary>A Markov chain that the user wrote out.</summary>
internal sealed record HandChain(string[] States, int Start, bool[] Down, (int From, int To, double Rate)[] Moves)
{
    private readonly ILookup<int, (int From, int To, double Rate)> bySource = Moves
        .Where(move => move.Rate > 0)
        .ToLookup(move => move.From);

    public double RateOutOf(int state) => bySource[state].Sum(move => move.Rate);

    public IEnumerable<(int From, int To, double Rate)> From(int state) => bySource[state];
}

/// <summary>What a block does beyond counting its members.</summary>
internal sealed record Rules(
    double SpareFactor = 1,
    double StartFailure = 0,
    int Crews = int.MaxValue,
    bool Stops = false
);

internal enum NodeKind
{
    Item,
    Chain,

    /// <summary>Down while at least Threshold children are down.</summary>
    AtLeast,
    Not,
    Xor,
}

internal sealed record Node(NodeKind Kind, string Name, int[] Children, int Threshold = 0)
{
    public Behaviour? Behaviour { get; init; }

    public HandChain? Chain { get; init; }

    public Rules? Rules { get; init; }

    public bool IsLeaf => Kind is NodeKind.Item or NodeKind.Chain;

    /// <summary>How many members must be up.</summary>
    public int Needed => Children.Length - Threshold + 1;

    public static Node AnyOf(string name, int[] children) => new(NodeKind.AtLeast, name, children, 1);
}

internal enum Effect
{
    Renew,
    Restore,
    Test,
}

internal sealed record MaintenancePlan(string Name, int[] Items, Timing Timing, Effect Effect, double Coverage);

/// <summary>The members that the plant holds, and Shares[k − 1] for each size k of the whole group, which may be larger.</summary>
internal sealed record CcfGroup(string Name, int[] Items, double[] Shares)
{
    /// <summary>The names of the members that lie outside the plant.</summary>
    public string[] Outsiders { get; init; } = [];
}

/// <summary>
/// Everything that one measure takes in, with copies written out. A node's children come before it,
/// and leaves stand in listed order, depth first.
/// </summary>
/// <param name="Target">The node that is measured. Other nodes matter through their rules.</param>
internal sealed record Plant(Node[] Nodes, int Target, MaintenancePlan[] Plans, CcfGroup[] Groups)
{
    /// <summary>Which nodes lie under any of some nodes, these included.</summary>
    public bool[] Reach(params IEnumerable<int> tops)
    {
        var reached = new bool[Nodes.Length];
        foreach (int top in tops)
            reached[top] = true;
        for (int node = Nodes.Length - 1; node >= 0; node--)
        {
            if (!reached[node])
                continue;
            foreach (int child in Nodes[node].Children)
                reached[child] = true;
        }
        return reached;
    }

    /// <summary>The leaves under a node, once each, in listed order, depth first.</summary>
    public List<int> LeavesUnder(int top)
    {
        if (Nodes[top].IsLeaf)
            return [top];
        var (leaves, seen, pending) = (new List<int>(), new HashSet<int>(), new Stack<int>([top]));
        while (pending.TryPop(out int node))
        {
            if (!seen.Add(node))
                continue;
            if (Nodes[node].IsLeaf)
                leaves.Add(node);
            for (int i = Nodes[node].Children.Length - 1; i >= 0; i--)
                pending.Push(Nodes[node].Children[i]);
        }
        return leaves;
    }

    /// <summary>Whether nothing under the target turns a failure into good news.</summary>
    public bool IsCoherent()
    {
        bool[] under = Reach(Target);
        return !Nodes.Where((node, index) => under[index] && node.Kind is NodeKind.Not or NodeKind.Xor).Any();
    }

    /// <summary>The same plant with more gates, of which the last is the target.</summary>
    public Plant Asking(params IEnumerable<Node> gates)
    {
        Node[] nodes = [.. Nodes, .. gates];
        return this with { Nodes = nodes, Target = nodes.Length - 1 };
    }
}
