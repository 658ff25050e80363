namespace ReliaLang.Engines.Diagrams;

/// <summary>Walks the graph of a formula with its own stack, since a tree may be 200,000 gates deep.</summary>
internal static class DepthFirst
{
    /// <param name="enter">
    /// Called at every arrival at a node. It gives the literals to go down to, or null to turn back.
    /// </param>
    /// <param name="leave">Called once the walk has come back from all those literals.</param>
    public static void Walk(int start, Func<int, int[]?> enter, Action<int>? leave = null)
    {
        if (enter(start) is not { } children)
            return;
        var path = new Stack<(int Node, int[] Children, int Next)>();
        int node = start;
        int next = 0;
        while (true)
        {
            if (next == children.Length)
            {
                leave?.Invoke(node);
                if (path.Count == 0)
                    return;
                (node, children, next) = path.Pop();
                continue;
            }

            int child = children[next] >> 1;
            next++;
            if (enter(child) is not { } below)
                continue;
            path.Push((node, children, next));
            node = child;
            children = below;
            next = 0;
        }
    }
}
