namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// A formula as one decision diagram for each of its modules, in which the modules under it are single variables.
/// The inputs' own variables are numbered so that each module's stand together.
/// </summary>
internal sealed class ModularDiagram
{
    private const int StepsUnfactored = 50_000;

    /// <summary>Children first. A source is one of the inputs' variables, or the complement of an earlier module's index.</summary>
    private readonly List<(Diagram Diagram, DiagramOdds Odds, int[] Sources)> modules = [];

    /// <summary>By index, the modules whose diagrams are too large. An empty one holds their place in the list.</summary>
    private readonly Dictionary<int, PartialDiagram> tooLarge = [];
    private readonly int root;
    private Diagram? whole;

    /// <param name="widthOf">How many variables an input has; inputs that share a node share their variables.</param>
    /// <param name="inputFunction">Makes an input's function of its variables.</param>
    public ModularDiagram(
        Logic logic,
        int formula,
        Func<int, int> widthOf,
        InputFunction inputFunction,
        DiagramLimits limits
    )
    {
        // Factoring shrinks most hard trees, but can spoil an easy one.
        root = logic.Simplify(formula);
        if (
            Build(
                logic,
                widthOf,
                inputFunction,
                limits with
                {
                    Steps = Math.Min(limits.Steps, StepsUnfactored + 40L * logic.Nodes.Count),
                },
                mayBound: false
            )
        )
            return;
        modules.Clear();
        FirstVariable.Clear();
        (root, Variables) = (logic.Factor(root), 0);
        Build(logic, widthOf, inputFunction, limits, mayBound: true);
    }

    /// <summary>For each lone input or shared node that the formula still holds.</summary>
    public Dictionary<int, int> FirstVariable { get; } = [];

    public int Variables { get; private set; }

    /// <summary>How many it holds; for one that is not exact, as good as the limit.</summary>
    public long Nodes => IsExact ? modules.Sum(module => (long)module.Diagram.Nodes.Length) : long.MaxValue;

    /// <summary>If not, it gives only <see cref="Bound"/>.</summary>
    public bool IsExact => tooLarge.Count == 0;

    public Bounds Bound(double[] ifTrue, double[] ifFalse)
    {
        var found = new Bounds[modules.Count];
        foreach (var (index, (diagram, _, sources)) in modules.Index())
        {
            var variables = Array.ConvertAll(sources, source =>
                source >= 0 ? Bounds.Exactly(ifTrue[source], ifFalse[source]) : found[~source]
            );
            found[index] = tooLarge.TryGetValue(index, out var partial)
                ? partial.Probability(variables)
                : Bounds.Of(diagram, variables)[diagram.Root >> 1].NegatedIf(diagram.Root);
        }
        return root <= Bdd.True ? Bounds.Exactly(root, 1 - root) : found[^1].NegatedIf(root);
    }

    /// <summary>The probabilities that the formula is true and that it is false.</summary>
    public (double True, double False) Probability(double[] ifTrue, double[] ifFalse)
    {
        if (!IsExact)
            throw NodeTable.TooLarge();
        if (root <= Bdd.True)
            return (root, 1 - root);
        foreach (var (_, odds, sources) in modules)
        {
            for (int variable = 0; variable < sources.Length; variable++)
                (odds.IfTrue[variable], odds.IfFalse[variable]) = sources[variable] is >= 0 and var source
                    ? (ifTrue[source], ifFalse[source])
                    : Of(~sources[variable], 0);
            odds.Update();
        }
        return Of(modules.Count - 1, root & 1);
    }

    /// <summary>One diagram over the inputs' variables, for the questions that do not pass through modules.</summary>
    public Diagram Whole() => whole ??= Join();

    private Diagram Join()
    {
        if (!IsExact)
            throw NodeTable.TooLarge();
        var bdd = new Bdd();
        int Write(int module, int ifFalse, int ifTrue, Dictionary<(int, int, int), int> written)
        {
            if (ifFalse == ifTrue)
                return ifTrue;
            if (written.TryGetValue((module, ifFalse, ifTrue), out int known))
                return known;
            var (diagram, _, sources) = modules[module];
            var functions = new int[2 * diagram.Nodes.Length];
            Array.Fill(functions, -1);
            (functions[Bdd.False], functions[Bdd.True]) = (ifFalse, ifTrue);
            int Function(int edge)
            {
                if (functions[edge] >= 0)
                    return functions[edge];
                int variable = diagram.VariableOf(edge),
                    low = Function(diagram.Cofactor(edge, variable, false)),
                    high = Function(diagram.Cofactor(edge, variable, true));
                return functions[edge] =
                    sources[variable] >= 0
                        ? bdd.Choose(sources[variable], low, high)
                        : Write(~sources[variable], low, high, written);
            }

            return written[(module, ifFalse, ifTrue)] = Function(diagram.Root);
        }

        return bdd.Extract(root <= Bdd.True ? root : Write(modules.Count - 1, Bdd.False, Bdd.True, []) ^ (root & 1));
    }

    /// <summary>False if a module is too large and may not be bounded.</summary>
    private bool Build(
        Logic logic,
        Func<int, int> widthOf,
        InputFunction inputFunction,
        DiagramLimits limits,
        bool mayBound
    )
    {
        if (root <= Bdd.True)
            return true;
        bool[] isModule = logic.Modules(root);
        int Input(Bdd bdd, int origin, int first) =>
            logic.Nodes[origin].Kind == LogicKind.Input ? inputFunction(bdd, origin, first) : bdd.Variable(first);
        bool Add(int top)
        {
            var circuit = new Circuit(logic, top, isModule, widthOf);
            var (diagram, order) = DiagramRace.Run(circuit, Input, limits);
            if (diagram is null && !mayBound)
                return false;
            var sources = new List<int>();
            foreach (var (owner, width) in order.Select(block => circuit.Blocks[block]))
            {
                if (logic.Nodes[owner].Kind != LogicKind.Input)
                {
                    if (!Add(owner))
                        return false;
                    sources.Add(~(modules.Count - 1));
                    continue;
                }
                sources.AddRange(Enumerable.Range(Variables, width));
                FirstVariable[owner] = Variables;
                Variables += width;
            }
            if (diagram is null)
                tooLarge[modules.Count] = new PartialDiagram(circuit, order, Input, limits);
            diagram ??= new Bdd().Everything();
            modules.Add((diagram, new DiagramOdds(diagram, sources.Count), [.. sources]));
            return true;
        }

        return Add(root >> 1);
    }

    private (double, double) Of(int module, int negated) =>
        modules[module] is var (diagram, odds, _)
            ? (odds[diagram.Root ^ negated], odds[diagram.Root ^ negated ^ 1])
            : default;
}
