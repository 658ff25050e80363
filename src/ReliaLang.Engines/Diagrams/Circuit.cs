namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// One module of a formula in its own numbering, children first, with the modules under it as plain inputs.
/// Each input is a function of the variables of one block.
/// </summary>
internal sealed class Circuit
{
    private readonly Dictionary<int, int> local = [];

    /// <param name="widthOf">How many variables the block of a shared node, or of a lone input, has.</param>
    public Circuit(Logic logic, int top, bool[] isModule, Func<int, int> widthOf)
    {
        var blocks = new Dictionary<int, int>();
        int Add(int node)
        {
            if (local.TryGetValue(node, out int known))
                return known;
            var source = logic.Nodes[node];
            if (source.Kind == LogicKind.Input || (node != top && isModule[node]))
            {
                int owner = source is { Kind: LogicKind.Input, Children: [int shared] } ? shared >> 1 : node;
                if (blocks.TryAdd(owner, blocks.Count))
                    Blocks.Add((owner, source.Kind == LogicKind.Input ? widthOf(owner) : 1));
                Nodes.Add(new LogicNode(LogicKind.Input, blocks[owner], []));
            }
            else
            {
                int[] children = Array.ConvertAll(source.Children, child => 2 * Add(child >> 1) + (child & 1));
                Nodes.Add(new LogicNode(source.Kind, source.Threshold, children));
            }
            Origins.Add(node);
            return local[node] = Nodes.Count - 1;
        }

        Add(top);
        LastUse = new int[Nodes.Count];
        for (int node = 0; node < Nodes.Count; node++)
        {
            foreach (int child in Nodes[node].Children)
                LastUse[child >> 1] = node;
        }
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
        for (int place = 1; place < order.Length; place++)
            first[order[place]] = first[order[place - 1]] + Blocks[order[place - 1]].Width;
        return first;
    }

    /// <summary>Whether every input works only one way on the top, and is independent of the others.</summary>
    public bool IsMonotone()
    {
        const int Plain = 1,
            Both = 3;
        var signs = new int[Nodes.Count];
        signs[^1] = Plain;
        for (int node = Nodes.Count - 1; node >= 0; node--)
        {
            if (signs[node] == Both || Nodes[node].Kind == LogicKind.Xor)
                return false;
            foreach (int child in Nodes[node].Children)
                signs[child >> 1] |= child % 2 == 0 ? signs[node] : Both - signs[node];
        }
        return Nodes.Count(node => node.Kind == LogicKind.Input) == Blocks.Count;
    }

    /// <summary>Orders of the blocks to try, the usual best first. No one of them suits all trees.</summary>
    /// <remarks>The interleaved ones are either far better or far worse than the rest, and which it is shows late.</remarks>
    public IEnumerable<(int[] Order, bool IsInterleaved)> Orders()
    {
        var (weight, depth, parents) = (new double[Nodes.Count], new int[Nodes.Count], new int[Nodes.Count]);
        for (int node = 0; node < Nodes.Count; node++)
        {
            weight[node] = Nodes[node].Kind == LogicKind.Input ? 1 : 0;
            foreach (int child in Nodes[node].Children)
                (weight[node], depth[node], parents[child >> 1]) = (
                    weight[node] + weight[child >> 1],
                    Math.Max(depth[node], depth[child >> 1] + 1),
                    parents[child >> 1] + 1
                );
        }
        bool IsGate(int node) => Nodes[node].Kind != LogicKind.Input;
        yield return (DepthFirst(node => IsGate(node) ? 1 : 0), false);
        yield return (DepthFirst(node => -weight[node]), false);
        yield return (DepthFirst(node => weight[node]), false);
        yield return (DepthFirst(node => -parents[node]), false);
        yield return (DepthFirst(node => IsGate(node) ? -1 - parents[node] * 1e-6 : -parents[node] * 1e-6), false);
        yield return (DepthFirst(node => IsGate(node) ? -depth[node] : -1e9), false);
        yield return (Interleaved(node => -weight[node]), true);
        yield return (Interleaved(node => IsGate(node) ? 0 : 1), true);
    }

    private int[] DepthFirst(Func<int, double> rank)
    {
        var (order, seen) = (new List<int>(), new bool[Nodes.Count]);
        void Visit(int node)
        {
            if (seen[node])
                return;
            seen[node] = true;
            if (Nodes[node].Kind == LogicKind.Input)
                order.Add(Nodes[node].Threshold);
            foreach (int child in Nodes[node].Children.Select(child => child >> 1).OrderBy(rank))
                Visit(child);
        }

        Visit(Nodes.Count - 1);
        return [.. order.Distinct()];
    }

    /// <summary>Depth first, but a new input goes next to the one last met, even if that was placed long before.</summary>
    private int[] Interleaved(Func<int, double> rank)
    {
        var (order, ends) = (new LinkedList<int>(), new LinkedListNode<int>?[Nodes.Count]);
        LinkedListNode<int>? last = null;
        void Visit(int node)
        {
            if (ends[node] is null && Nodes[node].Kind == LogicKind.Input)
                ends[node] = last is null
                    ? order.AddFirst(Nodes[node].Threshold)
                    : order.AddAfter(last, Nodes[node].Threshold);
            foreach (
                int child in ends[node] is null
                    ? Nodes[node].Children.Select(child => child >> 1).OrderBy(rank)
                    : Enumerable.Empty<int>()
            )
                Visit(child);
            last = ends[node] ??= last;
        }

        Visit(Nodes.Count - 1);
        return [.. order.Distinct()];
    }
}
