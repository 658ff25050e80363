namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// One module of a formula in its own numbering, children first, with the modules under it as plain inputs.
/// Each input is a function of the variables of one block.
/// </summary>
internal sealed class Circuit
{
    /// <param name="widthOf">How many variables the block of a shared node, or of a lone input, has.</param>
    public Circuit(Logic logic, int top, bool[] isModule, Func<int, int> widthOf)
    {
        var localIndex = new Dictionary<int, int>();
        var blockOfOwner = new Dictionary<int, int>();

        void Add(int origin, LogicNode node)
        {
            localIndex[origin] = Nodes.Count;
            Nodes.Add(node);
            Origins.Add(origin);
        }

        void AddInput(int origin)
        {
            var source = logic.Nodes[origin];
            int owner = source is { Kind: LogicKind.Input, Children: [int shared] } ? shared >> 1 : origin;
            if (blockOfOwner.TryAdd(owner, Blocks.Count))
                Blocks.Add((owner, source.Kind == LogicKind.Input ? widthOf(owner) : 1));
            Add(origin, new LogicNode(LogicKind.Input, blockOfOwner[owner], []));
        }

        void AddGate(int origin)
        {
            var source = logic.Nodes[origin];
            int[] children = Array.ConvertAll(source.Children, child => 2 * localIndex[child >> 1] + (child & 1));
            Add(origin, new LogicNode(source.Kind, source.Threshold, children));
        }

        int[]? Enter(int origin)
        {
            if (localIndex.ContainsKey(origin))
                return null;
            bool isOwnGate = logic.Nodes[origin].Kind != LogicKind.Input && (origin == top || !isModule[origin]);
            if (isOwnGate)
                return logic.Nodes[origin].Children;
            AddInput(origin);
            return null;
        }

        DepthFirst.Walk(top, Enter, AddGate);
        LastUse = new int[Nodes.Count];
        for (int node = 0; node < Nodes.Count; node++)
        {
            foreach (int child in Nodes[node].Children)
                LastUse[child >> 1] = node;
        }
    }

    /// <summary>The ways in which a node can work on the top.</summary>
    [Flags]
    private enum Polarity
    {
        None = 0,
        Plain = 1,
        Negated = 2,
        Both = Plain | Negated,
    }

    /// <summary>An input's threshold is its block.</summary>
    public List<LogicNode> Nodes { get; } = [];

    /// <summary>For each node, its index in the whole formula.</summary>
    public List<int> Origins { get; } = [];

    public List<(int Owner, int Width)> Blocks { get; } = [];

    /// <summary>For each node, the last gate that reads it.</summary>
    public int[] LastUse { get; }

    /// <summary>For each block, its first variable under an order of the blocks.</summary>
    public int[] FirstVariables(int[] order)
    {
        var first = new int[order.Length];
        int variables = 0;
        foreach (int block in order)
        {
            first[block] = variables;
            variables += Blocks[block].Width;
        }
        return first;
    }

    /// <summary>Whether every input works only one way on the top, and is independent of the others.</summary>
    public bool IsMonotone()
    {
        var polarities = new Polarity[Nodes.Count];
        polarities[^1] = Polarity.Plain;
        for (int node = Nodes.Count - 1; node >= 0; node--)
        {
            var own = polarities[node];
            if (own == Polarity.Both || Nodes[node].Kind == LogicKind.Xor)
                return false;
            var opposite = own ^ Polarity.Both;
            foreach (int child in Nodes[node].Children)
                polarities[child >> 1] |= Literals.IsNegated(child) ? opposite : own;
        }
        return Nodes.Count(node => node.Kind == LogicKind.Input) == Blocks.Count;
    }
}
