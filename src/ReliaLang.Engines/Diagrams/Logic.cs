using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

internal enum LogicKind
{
    Constant,

    /// <summary>
    /// Something that is not looked into. Inputs with one child share that child, which stands for what they have
    /// in common.
    /// </summary>
    Input,
    And,
    AtLeast,
    Xor,

    /// <summary>Holds several formulas side by side, so that they are rewritten together. It has no value.</summary>
    Bundle,
}

internal sealed class LogicNode(LogicKind kind, int threshold, int[] children)
{
    public LogicKind Kind { get; } = kind;

    /// <summary>For an input, the number by which its owner knows it.</summary>
    public int Threshold { get; } = threshold;

    public int[] Children { get; set; } = children;
}

/// <summary>
/// A Boolean formula as a graph with no two equal gates. A literal is twice a node's index, plus 1 if it is negated.
/// </summary>
internal sealed class Logic
{
    /// <summary>Rewriting only makes a diagram smaller, so it may end before nothing is left to rewrite.</summary>
    private const int RewritingRounds = 3;
    private const int FewestNodesToRewriteAgain = 24;

    private readonly Dictionary<SequenceKey, int> knownGates = [];

    public List<LogicNode> Nodes { get; } = [new(LogicKind.Constant, 0, [])];

    public LogicNode this[int literal] => Nodes[literal >> 1];

    public int Input(int number, params int[] sharing) => Add(new LogicNode(LogicKind.Input, number, sharing));

    public int And(IEnumerable<int> literals)
    {
        var seen = new HashSet<int>();
        int[] children = [.. literals.Where(literal => literal != Bdd.True && seen.Add(literal))];
        if (Array.Exists(children, literal => literal == Bdd.False || seen.Contains(literal ^ 1)))
            return Bdd.False;
        return children switch
        {
            [] => Bdd.True,
            [int only] => only,
            _ => Gate(LogicKind.And, 0, children),
        };
    }

    public int AtLeast(int threshold, int[] literals)
    {
        int needed = threshold - literals.Count(literal => literal == Bdd.True);
        int[] children = Array.FindAll(literals, literal => literal > Bdd.True);
        if (needed <= 0)
            return Bdd.True;
        if (needed > children.Length)
            return Bdd.False;
        if (needed == children.Length)
            return And(children);
        if (needed == 1)
            return And(children.Select(literal => literal ^ 1)) ^ 1;
        return Gate(LogicKind.AtLeast, needed, children);
    }

    public int Bundle(int[] formulas) => Add(new LogicNode(LogicKind.Bundle, 0, formulas));

    public int Xor(int[] literals)
    {
        int negated = literals.Count(literal => literal == Bdd.True) & 1;
        int[] children = Array.FindAll(literals, literal => literal > Bdd.True);
        int parity = children switch
        {
            [] => Bdd.False,
            [int only] => only,
            _ => Gate(LogicKind.Xor, 0, children),
        };
        return parity ^ negated;
    }

    /// <summary>A gate of the same kind as a node, over other inputs.</summary>
    public int Like(int node, int[] children) =>
        Nodes[node].Kind switch
        {
            LogicKind.And => And(children),
            LogicKind.AtLeast => AtLeast(Nodes[node].Threshold, children),
            LogicKind.Xor => Xor(children),
            LogicKind.Bundle => Bundle(children),
            LogicKind.Constant or LogicKind.Input => 2 * node,
        };

    /// <summary>A conjunction that is no other node, for a rewriting that changes gates in place.</summary>
    public int NewAnd(int[] children) => Add(new LogicNode(LogicKind.And, 0, children));

    /// <summary>The nodes under a literal, children first.</summary>
    public List<int> Under(int root)
    {
        var order = new List<int>();
        var seen = new bool[Nodes.Count];

        int[]? Enter(int node)
        {
            if (seen[node])
                return null;
            seen[node] = true;
            return Nodes[node].Children;
        }

        DepthFirst.Walk(root >> 1, Enter, order.Add);
        return order;
    }

    /// <summary>For each node, how often some gates read it.</summary>
    public int[] CountParents(List<int> gates)
    {
        var parents = new int[Nodes.Count];
        foreach (int gate in gates)
        {
            foreach (int child in Nodes[gate].Children)
                parents[child >> 1]++;
        }
        return parents;
    }

    /// <summary>
    /// Merges a gate into its only parent where both are of one kind, and gathers inputs that always stand together.
    /// </summary>
    public int Simplify(int root)
    {
        for (int round = 0; round < RewritingRounds && root > Bdd.True; round++)
        {
            root = Coalesce(root);
            if (Nodes.Count < FewestNodesToRewriteAgain)
                break;
        }
        return root;
    }

    /// <summary>Takes out what gates have in common, from a formula that has been simplified.</summary>
    public int Factor(int root)
    {
        CommonInputs.Share(this, root);
        knownGates.Clear();
        root = Coalesce(root);
        for (int round = 0; round < RewritingRounds && root > Bdd.True; round++)
            root = Coalesce(Factoring.Distribute(this, root));
        return root;
    }

    /// <summary>
    /// The nodes that share nothing under them with the rest, by the visiting times of Dutuit and Rauzy (1996).
    /// </summary>
    public bool[] Modules(int root)
    {
        var firstVisit = new int[Nodes.Count];
        var lastVisit = new int[Nodes.Count];
        var leftAt = new int[Nodes.Count];
        var childrenFirst = new List<int>();
        int clock = 0;

        int[]? Enter(int node)
        {
            clock++;
            lastVisit[node] = clock;
            if (firstVisit[node] != 0)
                return null;
            firstVisit[node] = clock;
            return Nodes[node].Children;
        }

        void Leave(int node)
        {
            clock++;
            leftAt[node] = clock;
            childrenFirst.Add(node);
        }

        DepthFirst.Walk(root >> 1, Enter, Leave);
        var isModule = new bool[Nodes.Count];
        foreach (int node in childrenFirst)
        {
            int earliest = int.MaxValue;
            int latest = 0;
            foreach (int child in Nodes[node].Children)
            {
                earliest = Math.Min(earliest, firstVisit[child >> 1]);
                latest = Math.Max(latest, lastVisit[child >> 1]);
            }
            isModule[node] = earliest > firstVisit[node] && latest < leftAt[node];
            // From here on, a node's times take in all that lies under it.
            firstVisit[node] = Math.Min(firstVisit[node], earliest);
            lastVisit[node] = Math.Max(lastVisit[node], latest);
        }
        return isModule;
    }

    private int Coalesce(int root)
    {
        int flat = Coalescing.Flatten(this, root);
        Coalescing.Gather(this, flat);
        // Gates have changed in place, so their keys no longer describe them.
        knownGates.Clear();
        return flat;
    }

    private int Gate(LogicKind kind, int threshold, int[] children)
    {
        var key = new SequenceKey([(long)kind, threshold, .. children.Order().Select(child => (long)child)]);
        if (knownGates.TryGetValue(key, out int known))
            return known;
        int literal = Add(new LogicNode(kind, threshold, children));
        knownGates[key] = literal;
        return literal;
    }

    private int Add(LogicNode node)
    {
        Nodes.Add(node);
        return 2 * (Nodes.Count - 1);
    }
}
