namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Builds ordered binary decision diagrams with complement edges, in flat arrays. A function is an edge:
/// twice a node's index, plus 1 if it is negated. A lower variable is nearer the root.
/// </summary>
internal sealed class Bdd
{
    public const int False = 0,
        True = 1;

    private const int MostMemos = 1 << 22;

    private readonly NodeTable nodes = new(terminals: 1);
    private (int First, int Second, int Result)[] computed = new (int, int, int)[16];

    public int Count => nodes.Count;

    /// <summary>How many conjunctions have been worked out, which measures the effort the same way on any machine.</summary>
    public long Steps { get; private set; }

    public StepBudget Budget { get; set; } = new(long.MaxValue);

    public int NodeLimit { get; set; } = int.MaxValue;

    /// <summary>Whether a limit was met. Results are meaningless from then on, until this is cleared.</summary>
    public bool HasStopped { get; set; }

    public int Variable(int variable) => Choose(variable, False, True);

    public int TopVariable(int edge) => nodes[edge >> 1].Variable;

    /// <summary>The function that is <paramref name="high"/> if a variable above both is true, and else <paramref name="low"/>.</summary>
    public int Choose(int variable, int low, int high)
    {
        if (low == high)
            return low;
        int negated = low & 1;
        return 2 * nodes.Find(variable, low ^ negated, high ^ negated) + negated;
    }

    public int And(int a, int b)
    {
        if (a > b)
            (a, b) = (b, a);
        if (a <= True)
            return a == True ? b : False;
        if ((a ^ b) <= 1)
            return a == b ? a : False;
        if (computed.Length < Math.Min(Count, MostMemos))
            computed = new (int, int, int)[4 * computed.Length];
        ref var memo = ref computed[NodeTable.Hash(a, b, 0) & (computed.Length - 1)];
        if (memo.First == a && memo.Second == b)
            return memo.Result;

        if (HasStopped |= Steps >= Budget.Steps)
            return False;
        if ((++Steps & 0xFFFFF) == 0)
            Work.Check();
        Decision x = nodes[a >> 1],
            y = nodes[b >> 1];
        int top = Math.Min(x.Variable, y.Variable);
        var (a0, a1) = x.Variable == top ? (x.Low ^ (a & 1), x.High ^ (a & 1)) : (a, a);
        var (b0, b1) = y.Variable == top ? (y.Low ^ (b & 1), y.High ^ (b & 1)) : (b, b);
        int low = And(a0, b0),
            high = And(a1, b1);
        if (HasStopped |= Count > NodeLimit - 2)
            return False;
        int result = Choose(top, low, high);
        computed[NodeTable.Hash(a, b, 0) & (computed.Length - 1)] = (a, b, result);
        return result;
    }

    public int Or(int a, int b) => And(a ^ 1, b ^ 1) ^ 1;

    public int Xor(int a, int b) => Or(And(a, b ^ 1), And(a ^ 1, b));

    /// <summary>The function of a gate, given those of the nodes that it reads.</summary>
    public int Gate(LogicNode gate, int[] functions)
    {
        var inputs = gate.Children.Select(child => functions[child >> 1] ^ (child & 1));
        return gate.Kind == LogicKind.Xor
            ? inputs.OrderByDescending(TopVariable).Aggregate(False, Xor)
            : AtLeast(gate.Kind == LogicKind.And ? gate.Children.Length : gate.Threshold, inputs);
    }

    /// <summary>True while at least some of the inputs are.</summary>
    public int AtLeast(int threshold, IEnumerable<int> inputs)
    {
        // From the bottom up, so that each step only adds to the top of what is there.
        int[] ordered = [.. inputs.OrderByDescending(TopVariable)];
        if (threshold <= 0 || threshold > ordered.Length)
            return threshold <= 0 ? True : False;
        var reached = new int[threshold + 1];
        reached[0] = True;
        for (int i = 0; i < ordered.Length && !HasStopped; i++)
        {
            Work.Check();
            int leastUseful = Math.Max(1, threshold - (ordered.Length - 1 - i));
            for (int count = Math.Min(threshold, i + 1); count >= leastUseful; count--)
                reached[count] = Or(reached[count], And(ordered[i], reached[count - 1]));
        }
        return reached[threshold];
    }

    /// <summary>Drops all nodes but those of some functions, whose edges are changed to match.</summary>
    public void KeepOnly(Span<int> roots)
    {
        int[] indexes = NewIndexes(roots);
        nodes.Renumber(indexes, node => Moved(node, indexes));
        foreach (ref int root in roots)
            root = Moved(root, indexes);
        Array.Clear(computed);
    }

    /// <summary>Copies out the nodes that one function uses.</summary>
    public Diagram Extract(int root)
    {
        int[] indexes = NewIndexes([root]);
        var kept = new Decision[indexes[root >> 1] + 1];
        kept[0] = nodes[0];
        for (int node = 1; node <= root >> 1; node++)
        {
            if (indexes[node] != 0)
                kept[indexes[node]] = Moved(nodes[node], indexes);
        }
        return new Diagram(kept, Moved(root, indexes));
    }

    /// <summary>Copies out all the nodes, under the edges that they have here.</summary>
    public Diagram Everything() => new([.. Enumerable.Range(0, Count).Select(node => nodes[node])], False);

    private static int Moved(int edge, int[] indexes) => 2 * indexes[edge >> 1] + (edge & 1);

    private static Decision Moved(Decision node, int[] indexes) =>
        new(node.Variable, Moved(node.Low, indexes), Moved(node.High, indexes));

    /// <summary>Numbers the nodes of some functions from 1, and gives all others 0.</summary>
    private int[] NewIndexes(ReadOnlySpan<int> roots)
    {
        var indexes = new int[Count];
        foreach (int root in roots)
            indexes[root >> 1] = 1;
        for (int node = Count - 1; node > 0; node--)
        {
            if (indexes[node] != 0)
                indexes[nodes[node].Low >> 1] = indexes[nodes[node].High >> 1] = 1;
        }
        indexes[0] = 0;
        for (int node = 1, kept = 0; node < Count; node++)
            indexes[node] *= kept += indexes[node];
        return indexes;
    }
}
