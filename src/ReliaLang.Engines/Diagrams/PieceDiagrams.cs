namespace ReliaLang.Engines.Diagrams;

/// <summary>A function that has its diagram, or the conjunction of some literals over earlier pieces.</summary>
/// <param name="Children">Null for a function.</param>
internal readonly record struct Piece(int Function, int[]? Children, Trend Trend);

/// <summary>What a variable that turns true may do to a formula.</summary>
[Flags]
internal enum Trend
{
    None = 0,
    Rises = 1,
    Falls = 2,
    Both = Rises | Falls,
}

/// <summary>
/// Builds the diagrams of a circuit's gates under one order, each as far as a budget allows. A gate that takes more
/// stays a conjunction of pieces. Its literals are as in <see cref="Logic"/>, and the first piece is the constant.
/// </summary>
internal sealed class PieceDiagrams
{
    private readonly Bdd bdd = new();
    private readonly List<Piece> pieces = [new(Bdd.False, null, Trend.None)];
    private readonly Dictionary<(int, int), int> conjunctions = [];
    private readonly long stepsOfOne;
    private readonly DiagramLimits limits;

    /// <param name="circuit">Its top bundles the formulas.</param>
    /// <param name="stepsOfOne">What one conjunction may take.</param>
    public PieceDiagrams(Circuit circuit, int[] order, long stepsOfOne, DiagramLimits limits)
    {
        this.stepsOfOne = stepsOfOne;
        this.limits = limits;
        bdd.NodeLimit = limits.Nodes;
        Order = order;
        int[] variables = circuit.FirstVariables(order);
        var literals = new int[circuit.Nodes.Count];
        int collectAt = limits.Nodes / 8;
        for (int index = 0; index < literals.Length - 1; index++)
        {
            var node = circuit.Nodes[index];
            if (node.Kind != LogicKind.Input)
                literals[index] = Gate(node, Literals.Translate(node.Children, literals));
            else if (circuit.Origins[index] != 0)
                literals[index] = Add(bdd.Variable(variables[node.Threshold]), Trend.Rises);
            if (bdd.Count <= collectAt)
                continue;
            KeepOnly(
                literals.Take(index).Where((_, earlier) => circuit.LastUse[earlier] > index).Append(literals[index])
            );
            collectAt = bdd.Count + limits.Nodes / 8;
        }

        Roots = Literals.Translate(circuit.Nodes[^1].Children, literals);
        KeepOnly(Roots);
        Steps = bdd.Steps;
        Diagram = bdd.Everything();

        // Lets go of the builder's tables.
        bdd = new Bdd();
        Shared = new SharedVariables(this);
    }

    public int[] Order { get; }

    public Diagram Diagram { get; }

    public IReadOnlyList<Piece> Pieces => pieces;

    /// <summary>The literal of each formula.</summary>
    public int[] Roots { get; }

    public long Steps { get; }

    public SharedVariables Shared { get; }

    /// <summary>The pieces under some literals, children first.</summary>
    public List<int> Under(IEnumerable<int> literals)
    {
        var isUnder = new bool[pieces.Count];
        foreach (int literal in literals)
            isUnder[literal >> 1] = true;
        for (int piece = pieces.Count - 1; piece > 0; piece--)
        {
            foreach (int child in isUnder[piece] ? pieces[piece].Children ?? [] : [])
                isUnder[child >> 1] = true;
        }
        return [.. Enumerable.Range(0, pieces.Count).Where(piece => isUnder[piece])];
    }

    private int Gate(LogicNode gate, int[] inputs) =>
        gate.Kind switch
        {
            LogicKind.And => And(inputs),
            LogicKind.AtLeast => Vote.AtLeast(gate.Threshold, inputs, (first, second) => And(first, second)),
            LogicKind.Xor => inputs.Aggregate(Bdd.False, (a, b) => Or(And(a, b ^ 1), And(a ^ 1, b))),
            LogicKind.Constant or LogicKind.Input or LogicKind.Bundle => throw new ArgumentException(
                "Not a gate.",
                nameof(gate)
            ),
        };

    private int Or(int a, int b) => And(a ^ 1, b ^ 1) ^ 1;

    private int FunctionOf(int literal) => pieces[literal >> 1].Function ^ (literal & 1);

    /// <summary>Joins as many of the inputs as it can, from the bottom of the order up.</summary>
    private int And(params int[] inputs)
    {
        Work.Check();
        var terms = inputs
            .SelectMany(input => Literals.IsNegated(input) ? [input] : pieces[input >> 1].Children ?? [input])
            .Distinct()
            .ToLookup(term => pieces[term >> 1].Children is null);
        var apart = new List<int>();
        int joined = Bdd.True;
        foreach (int term in terms[true].OrderByDescending(term => bdd.TopVariable(FunctionOf(term))))
        {
            if (TryAnd(joined, term) is { } both)
                joined = both;
            else
                apart.Add(term);
        }

        int[] children = [.. apart.Concat(terms[false]).Append(joined).Where(term => term != Bdd.True)];
        if (joined == Bdd.False || children.Length == 0)
            return joined;
        if (children is [int only])
            return only;
        pieces.Add(new Piece(Bdd.False, children, TrendOf(children)));
        return 2 * (pieces.Count - 1);
    }

    private int? TryAnd(int a, int b)
    {
        const int TooLarge = -1;
        const int StepsWhenSpent = 1000;
        if (a == Bdd.True)
            return b;
        if (conjunctions.TryGetValue((a, b), out int known))
            return known == TooLarge ? null : known;

        bool isSpent = bdd.Steps >= limits.Steps || bdd.Count >= limits.Nodes / 2;
        bdd.Budget = new StepBudget(bdd.Steps + (isSpent ? Math.Min(StepsWhenSpent, stepsOfOne) : stepsOfOne));
        int function = bdd.And(FunctionOf(a), FunctionOf(b));
        int both = conjunctions[(a, b)] = bdd.HasStopped ? TooLarge : Add(function, TrendOf(a, b));
        bdd.HasStopped = false;
        return both == TooLarge ? null : both;
    }

    private Trend TrendOf(params ReadOnlySpan<int> literals)
    {
        var all = Trend.None;
        foreach (int literal in literals)
        {
            var own = pieces[literal >> 1].Trend;
            bool isSwapped = Literals.IsNegated(literal) && own is Trend.Rises or Trend.Falls;
            all |= isSwapped ? own ^ Trend.Both : own;
        }
        return all;
    }

    private int Add(int function, Trend trend)
    {
        if (function <= Bdd.True)
            return function;
        pieces.Add(new Piece(function, null, trend));
        return 2 * (pieces.Count - 1);
    }

    private void KeepOnly(IEnumerable<int> literals)
    {
        var kept = Under(literals);
        int[] functions = [.. kept.Select(piece => pieces[piece].Function)];
        bdd.KeepOnly(functions);
        foreach (var (piece, function) in kept.Zip(functions))
            pieces[piece] = pieces[piece] with { Function = function };
        conjunctions.Clear();
    }
}
