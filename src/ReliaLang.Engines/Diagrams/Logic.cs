using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

internal enum LogicKind
{
    Constant,

    /// <summary>Something that is not looked into. Inputs with one child share that child, which stands for what they have in common.</summary>
    Input,
    And,
    AtLeast,
    Xor,
}

internal sealed class LogicNode(LogicKind kind, int threshold, int[] children)
{
    public LogicKind Kind { get; } = kind;

    /// <summary>For an input, the number by which its owner knows it.</summary>
    public int Threshold { get; } = threshold;

    public int[] Children { get; set; } = children;
}

/// <summary>A Boolean formula as a graph with no two equal gates. A literal is twice a node's index, plus 1 if it is negated.</summary>
internal sealed class Logic
{
    private readonly Dictionary<SequenceKey, int> known = [];

    public List<LogicNode> Nodes { get; } = [new(LogicKind.Constant, 0, [])];

    public LogicNode this[int literal] => Nodes[literal >> 1];

    public int Input(int number, params int[] sharing) => Add(new LogicNode(LogicKind.Input, number, sharing));

    public int And(IEnumerable<int> literals)
    {
        var seen = new HashSet<int>();
        int[] children = [.. literals.Where(literal => literal != Bdd.True && seen.Add(literal))];
        if (Array.Exists(children, literal => literal == Bdd.False || seen.Contains(literal ^ 1)))
            return Bdd.False;
        return children.Length <= 1 ? children.FirstOrDefault(Bdd.True) : Gate(LogicKind.And, 0, children);
    }

    public int AtLeast(int threshold, int[] literals)
    {
        threshold -= literals.Count(literal => literal == Bdd.True);
        literals = Array.FindAll(literals, literal => literal > Bdd.True);
        return threshold <= 0 ? Bdd.True
            : threshold > literals.Length ? Bdd.False
            : threshold == literals.Length ? And(literals)
            : threshold == 1 ? And(literals.Select(literal => literal ^ 1)) ^ 1
            : Gate(LogicKind.AtLeast, threshold, literals);
    }

    public int Xor(int[] literals) =>
        Array.FindAll(literals, literal => literal > Bdd.True) is var children
            ? (children.Length <= 1 ? children.FirstOrDefault() : Gate(LogicKind.Xor, 0, children))
                ^ (literals.Count(literal => literal == Bdd.True) & 1)
            : 0;

    /// <summary>A gate of the same kind as a node, over other inputs.</summary>
    public int Like(int node, int[] children) =>
        Nodes[node].Kind switch
        {
            LogicKind.And => And(children),
            LogicKind.AtLeast => AtLeast(Nodes[node].Threshold, children),
            LogicKind.Xor => Xor(children),
            _ => 2 * node,
        };

    /// <summary>A conjunction that is no other node, for a rewriting that changes gates in place.</summary>
    public int NewAnd(int[] children) => Add(new LogicNode(LogicKind.And, 0, children));

    /// <summary>The nodes under a literal, children first.</summary>
    public List<int> Under(int root)
    {
        var (order, seen) = (new List<int>(), new bool[Nodes.Count]);
        void Visit(int node)
        {
            if (seen[node])
                return;
            seen[node] = true;
            foreach (int child in Nodes[node].Children)
                Visit(child >> 1);
            order.Add(node);
        }

        Visit(root >> 1);
        return order;
    }

    /// <summary>Merges a gate into its only parent where both are of one kind, and gathers inputs that always stand together.</summary>
    public int Simplify(int root)
    {
        for (int round = 0; round < (Nodes.Count < 24 ? 1 : 3) && root > Bdd.True; round++)
            root = Gather(Flatten(root));
        return root;
    }

    /// <summary>Takes out what gates have in common, from a formula that has been simplified.</summary>
    public int Factor(int root)
    {
        Factoring.ShareCommonInputs(this, root);
        known.Clear();
        root = Gather(Flatten(root));
        for (int round = 0; round < 3 && root > Bdd.True; round++)
            root = Gather(Flatten(Factoring.Distribute(this, root)));
        return root;
    }

    private int Flatten(int root)
    {
        var (order, parents, moved) = (Under(root), new int[Nodes.Count], new int[Nodes.Count]);
        var isAbsorbed = new bool[Nodes.Count];
        foreach (int child in order.SelectMany(node => Nodes[node].Children))
            parents[child >> 1]++;
        foreach (int node in order.Where(node => Nodes[node].Kind == LogicKind.And))
        {
            foreach (int child in Nodes[node].Children)
                isAbsorbed[child >> 1] =
                    child % 2 == 0 && this[child].Kind == LogicKind.And && parents[child >> 1] == 1;
        }
        void Collect(int node, List<int> into)
        {
            foreach (int child in Nodes[node].Children)
            {
                if (isAbsorbed[child >> 1])
                    Collect(child >> 1, into);
                else
                    into.Add(moved[child >> 1] ^ (child & 1));
            }
        }

        foreach (int node in order.Where(node => !isAbsorbed[node]))
        {
            List<int> children = [];
            Collect(node, children);
            moved[node] = Like(node, [.. children]);
        }
        return moved[root >> 1] ^ (root & 1);
    }

    /// <summary>Literals that occur in just the same conjunctions become one, which is a module if they are.</summary>
    private int Gather(int root)
    {
        var (order, isModule) = (Under(root), Modules(root));
        var holders = new List<long>?[2 * Nodes.Count];
        foreach (int node in order)
        {
            foreach (int child in Nodes[node].Children)
                (holders[child] ??= []).Add(Nodes[node].Kind == LogicKind.And ? node : -child);
        }
        var together = order
            .SelectMany(node => (int[])[2 * node, 2 * node + 1])
            .Where(literal =>
                holders[literal] is { } all
                && holders[literal ^ 1] is null
                && isModule[literal >> 1]
                && all.TrueForAll(holder => holder > 0)
            )
            .GroupBy(literal => new SequenceKey([.. holders[literal]!]))
            .Where(same => same.Count() > 1)
            .ToList();
        var replaced = new Dictionary<int, int>();
        foreach (
            var same in together.Where(same =>
                holders[same.First()] is not [long only] || Nodes[(int)only].Children.Length > same.Count()
            )
        )
        {
            int joint = Add(new LogicNode(LogicKind.And, 0, [.. same]));
            foreach (int literal in same)
                replaced[literal] = joint;
        }
        foreach (
            int node in order.Where(node =>
                Nodes[node].Kind == LogicKind.And && Array.Exists(Nodes[node].Children, replaced.ContainsKey)
            )
        )
            Nodes[node].Children =
            [
                .. Nodes[node].Children.Select(child => replaced.GetValueOrDefault(child, child)).Distinct(),
            ];
        known.Clear();
        return root;
    }

    /// <summary>The nodes that share nothing under them with the rest, by the visiting times of Dutuit and Rauzy.</summary>
    public bool[] Modules(int root)
    {
        var (first, done, last) = (new int[Nodes.Count], new int[Nodes.Count], new int[Nodes.Count]);
        int clock = 0;
        void Visit(int node)
        {
            last[node] = ++clock;
            if (first[node] != 0)
                return;
            first[node] = clock;
            foreach (int child in Nodes[node].Children)
                Visit(child >> 1);
            done[node] = ++clock;
        }

        Visit(root >> 1);
        var isModule = new bool[Nodes.Count];
        foreach (int node in Under(root))
        {
            var (earliest, latest) = (int.MaxValue, 0);
            foreach (int child in Nodes[node].Children)
                (earliest, latest) = (Math.Min(earliest, first[child >> 1]), Math.Max(latest, last[child >> 1]));
            isModule[node] = earliest > first[node] && latest < done[node];
            (first[node], last[node]) = (Math.Min(first[node], earliest), Math.Max(last[node], latest));
        }
        return isModule;
    }

    private int Gate(LogicKind kind, int threshold, int[] children)
    {
        var key = new SequenceKey([(long)kind, threshold, .. children.Order().Select(child => (long)child)]);
        return known.TryGetValue(key, out int literal)
            ? literal
            : known[key] = Add(new LogicNode(kind, threshold, children));
    }

    private int Add(LogicNode node)
    {
        Nodes.Add(node);
        return 2 * (Nodes.Count - 1);
    }
}
