namespace ReliaLang.Engines.Diagrams;

/// <summary>An order of a circuit's blocks.</summary>
/// <param name="IsInterleaved">Such an order is either far better or far worse than the rest, which shows late.</param>
internal readonly record struct VariableOrder(int[] Blocks, bool IsInterleaved);

/// <summary>Heuristics for the order of variables. No one of them suits all trees.</summary>
internal static class VariableOrders
{
    /// <summary>The orders to try, the usual best first. Each is worked out only when it is asked for.</summary>
    public static IEnumerable<VariableOrder> Of(Circuit circuit)
    {
        var nodes = circuit.Nodes;
        bool IsGate(int node) => nodes[node].Kind != LogicKind.Input;

        // Each walk takes a gate's children by rising rank.
        yield return DepthFirstOrder(nodes, node => IsGate(node) ? 1 : 0);

        var leaves = new double[nodes.Count];
        var height = new int[nodes.Count];
        var parents = new int[nodes.Count];
        for (int node = 0; node < nodes.Count; node++)
        {
            leaves[node] = IsGate(node) ? 0 : 1;
            foreach (int child in nodes[node].Children)
            {
                leaves[node] += leaves[child >> 1];
                height[node] = Math.Max(height[node], height[child >> 1] + 1);
                parents[child >> 1]++;
            }
        }

        const double TieBreak = 1e-6;
        yield return DepthFirstOrder(nodes, node => -leaves[node]);
        yield return DepthFirstOrder(nodes, node => leaves[node]);
        yield return DepthFirstOrder(nodes, node => -parents[node]);
        yield return DepthFirstOrder(nodes, node => (IsGate(node) ? -1 : 0) - parents[node] * TieBreak);
        yield return DepthFirstOrder(nodes, node => IsGate(node) ? -height[node] : double.NegativeInfinity);
        yield return InterleavedOrder(nodes, node => -leaves[node]);
        yield return InterleavedOrder(nodes, node => IsGate(node) ? 0 : 1);
    }

    private static VariableOrder DepthFirstOrder(List<LogicNode> nodes, Func<int, double> rank)
    {
        var order = new List<int>();
        var seen = new bool[nodes.Count];

        int[]? Enter(int node)
        {
            if (seen[node])
                return null;
            seen[node] = true;
            if (nodes[node].Kind != LogicKind.Input)
                return RankedChildren(nodes[node], rank);
            order.Add(nodes[node].Threshold);
            return null;
        }

        DepthFirst.Walk(nodes.Count - 1, Enter);
        return new VariableOrder([.. order.Distinct()], IsInterleaved: false);
    }

    /// <summary>
    /// Depth first, but a new input goes next to the one last met, even if that was placed long before
    /// (Fujii, Ootomo and Hori, 1993).
    /// </summary>
    private static VariableOrder InterleavedOrder(List<LogicNode> nodes, Func<int, double> rank)
    {
        var order = new LinkedList<int>();
        var lastUnder = new LinkedListNode<int>?[nodes.Count];
        LinkedListNode<int>? last = null;

        int[]? Enter(int node)
        {
            if (lastUnder[node] is null)
            {
                if (nodes[node].Kind != LogicKind.Input)
                    return RankedChildren(nodes[node], rank);
                int block = nodes[node].Threshold;
                lastUnder[node] = last is null ? order.AddFirst(block) : order.AddAfter(last, block);
            }
            last = lastUnder[node];
            return null;
        }

        DepthFirst.Walk(nodes.Count - 1, Enter, leave: gate => lastUnder[gate] = last);
        return new VariableOrder([.. order.Distinct()], IsInterleaved: true);
    }

    private static int[] RankedChildren(LogicNode gate, Func<int, double> rank) =>
        [.. gate.Children.OrderBy(child => rank(child >> 1))];
}
