using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

/// <summary>Regroups the inputs of conjunctions, so that more of a formula falls into modules.</summary>
internal static class Coalescing
{
    /// <summary>In a list of the conjunctions that read a literal, stands for a gate of another kind.</summary>
    private const long OtherGate = -1;

    /// <summary>Merges each conjunction whose only parent is a conjunction into that parent.</summary>
    public static int Flatten(Logic logic, int root)
    {
        var nodes = logic.Nodes;
        var order = logic.Under(root);
        int[] parents = logic.CountParents(order);
        var isAbsorbed = new bool[nodes.Count];
        foreach (int node in order.Where(node => nodes[node].Kind == LogicKind.And))
        {
            foreach (int child in nodes[node].Children)
            {
                bool isPlainConjunction = !Literals.IsNegated(child) && logic[child].Kind == LogicKind.And;
                isAbsorbed[child >> 1] = isPlainConjunction && parents[child >> 1] == 1;
            }
        }

        var moved = new int[nodes.Count];
        var children = new List<int>();
        var pending = new Stack<int>();

        void PushChildren(int node)
        {
            int[] literals = nodes[node].Children;
            for (int i = literals.Length - 1; i >= 0; i--)
                pending.Push(literals[i]);
        }

        foreach (int node in order.Where(node => !isAbsorbed[node]))
        {
            children.Clear();
            PushChildren(node);
            while (pending.TryPop(out int child))
            {
                if (isAbsorbed[child >> 1])
                    PushChildren(child >> 1);
                else
                    children.Add(Literals.Translate(child, moved));
            }
            moved[node] = logic.Like(node, [.. children]);
        }
        return Literals.Translate(root, moved);
    }

    /// <summary>Modules that occur in just the same conjunctions become one. It changes the gates in place.</summary>
    public static void Gather(Logic logic, int root)
    {
        var nodes = logic.Nodes;
        var order = logic.Under(root);
        bool[] isModule = logic.Modules(root);
        var holders = Holders(logic, order);

        bool CanJoin(int literal) =>
            holders[literal] is { } gates
            && holders[literal ^ 1] is null
            && isModule[literal >> 1]
            && !gates.Contains(OtherGate);

        bool IsWholeGate(int[] group) =>
            holders[group[0]] is [long only] && nodes[(int)only].Children.Length <= group.Length;

        var groups = order
            .SelectMany(node => (int[])[2 * node, 2 * node + 1])
            .Where(CanJoin)
            .GroupBy(literal => new SequenceKey([.. holders[literal]!]))
            .Select(group => group.ToArray());
        var joints = new Dictionary<int, int>();
        foreach (int[] group in groups)
        {
            if (group.Length == 1 || IsWholeGate(group))
                continue;
            int joint = logic.NewAnd(group);
            foreach (int literal in group)
                joints[literal] = joint;
        }

        foreach (int node in order)
        {
            var gate = nodes[node];
            if (gate.Kind == LogicKind.And && Array.Exists(gate.Children, joints.ContainsKey))
                gate.Children = [.. gate.Children.Select(child => joints.GetValueOrDefault(child, child)).Distinct()];
        }
    }

    /// <summary>For each literal, the conjunctions that read it; null if nothing does.</summary>
    private static List<long>?[] Holders(Logic logic, List<int> order)
    {
        var holders = new List<long>?[2 * logic.Nodes.Count];
        foreach (int node in order)
        {
            long holder = logic.Nodes[node].Kind == LogicKind.And ? node : OtherGate;
            foreach (int child in logic.Nodes[node].Children)
            {
                holders[child] ??= [];
                holders[child]!.Add(holder);
            }
        }
        return holders;
    }
}
