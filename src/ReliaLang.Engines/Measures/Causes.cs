using System.Diagnostics;
using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Measures;

/// <param name="IsIndependent">
/// If not, its effect is the difference of two solutions, and may have lost its digits.
/// </param>
internal readonly record struct Importance(int Leaf, double Probability, Sensitivity Top, bool IsIndependent = true)
{
    /// <summary>
    /// By how much the top falls if an independent item never fails. Over a span it is a mean of products.
    /// </summary>
    public double Drop { get; init; } = Probability * Top.Difference;
}

/// <summary>
/// A plant seen as basic events, common-cause events among them: its cut sets, and how much each one matters.
/// </summary>
internal sealed class Causes
{
    private readonly SolverContext context;

    private (Diagram Diagram, int[] Leaves)? logic;

    /// <param name="when">The steady state, one instant or a span; by default the first.</param>
    public Causes(SolverContext context, Plant plant, Query? when = null)
    {
        this.context = context;
        When = when ?? new SteadyState(Metric.Unavailability);
        if (plant.RulesOf<CommonCause>().Sum(group => group.Rule.EventCount) > Limits.CommonCauseEvents)
            throw new RefusalException(RefusalKind.TooManyCommonCauseEvents);

        var coupling = new Coupling(plant);
        var related = plant.NodesUnder(plant.Target).Select(coupling.Sets.Find).ToHashSet();
        List<PlacedRule> groups =
        [
            .. plant
                .RulesOf<CommonCause>()
                .Select(group => group.Placed)
                .Where(group => related.Contains(coupling.Sets.Find(group.Over[0]))),
        ];
        DependentGroup = groups.Find(group => !CommonCauseEvents.AreIndependent(plant, coupling, group))?.Name;

        if (DependentGroup is not null && Array.Find(plant.Rules, placed => !placed.Rule.IsOrdinary) is { } other)
            Clash = (DependentGroup, other);
        var others = plant.Keeping(placed =>
            DependentGroup is null ? placed.Rule is not CommonCause : placed.Rule is Maintenance
        );
        Plant = CommonCauseEvents.WriteOut(others, groups);
    }

    private Causes(Causes joined, int target)
    {
        context = joined.context;
        When = joined.When;
        DependentGroup = joined.DependentGroup;
        Plant = joined.Plant with { Target = target };
        // An item of another tree bears on this one too, where a rule ties the two.
        var ties = new Coupling(Plant).Sets;
        var tied = Plant.ItemsBehindTarget().Concat(Plant.LeavesUnder(target)).Select(ties.Find).ToHashSet();
        Items = joined.Items.FindAll(item => tied.Contains(ties.Find(item)));
    }

    /// <summary>With every common-cause event as an item.</summary>
    public Plant Plant { get; }

    /// <summary>The causes of each input of the target, over the same nodes.</summary>
    public Causes[] OfInputs => Array.ConvertAll(Plant.Nodes[Plant.Target].Children, input => new Causes(this, input));

    /// <summary>
    /// A group whose events depend on one another. If there is one, all events are taken as independent.
    /// </summary>
    public string? DependentGroup { get; }

    /// <summary>Such a group, and a rule that cannot be left out for its sake. There are then no figures.</summary>
    public (string Group, PlacedRule Rule)? Clash { get; }

    public Query When { get; }

    /// <summary>The leaves whose importance is asked for.</summary>
    public List<int> Items
    {
        get => field ??= Plant.ItemsBehindTarget();
        private init;
    }

    public Methods Methods { get; private set; } = Methods.DecisionDiagram;

    /// <summary>The node of each variable of the cut sets.</summary>
    public int[] Leaves => Logic.Leaves;

    /// <summary>The logic alone, with one variable for each leaf, whatever depends on what.</summary>
    private (Diagram Diagram, int[] Leaves) Logic =>
        logic ??= LogicWithin(DiagramLimits.Usual) ?? throw NodeTable.TooLarge();

    /// <summary>Whether every module has an exact solution.</summary>
    public bool IsExact
    {
        get
        {
            var whole = Decomposition.Of(Plant);
            return whole.Clusters.TrueForAll(cluster => context.ObstacleIn(whole, cluster, When.Horizon) is null);
        }
    }

    /// <summary>Whether the diagram over the modules, which must be exact, is within the limits.</summary>
    public bool HasDiagram => OwnSolution.Structure.DiagramIfItFits is not null;

    public CutSetDiagram Sets(int order) => new(Logic.Diagram, order, CircumstancesAmong(Leaves));

    /// <summary>
    /// Independent items are ranked in one pass. One that shares a rule is solved again, held up and held down.
    /// </summary>
    public (double Top, List<Importance> Events) Importances()
    {
        var (top, solution) = Solve(Plant);
        var sensitivities = When is MeanOver span ? MeanEffects(solution, span) : Effects(solution.Structure);
        var events = new List<Importance>();
        var items = Items;
        var isItem = items.ToHashSet();
        foreach (var (module, cluster) in solution.Whole.Clusters.Index())
        {
            if (
                cluster is { Leaves: [int leaf], Gates: [] }
                && isItem.Contains(leaf)
                && sensitivities[module] is { } effect
            )
                events.Add(effect with { Leaf = leaf });
        }

        var dependent = items.Except(events.Select(each => each.Leaf)).ToList();

        if (dependent.Count > Limits.DependentItems)
            throw new RefusalException(RefusalKind.TooManyDependentItems, dependent.Count);
        foreach (int leaf in dependent)
        {
            double ifUp = Solve(Held(leaf, isDown: false)).Down;
            double ifDown = Solve(Held(leaf, isDown: true)).Down;
            double own = Solve(Plant with { Target = leaf }).Down;
            events.Add(new Importance(leaf, own, new Sensitivity(ifUp, ifDown, ifDown - ifUp), IsIndependent: false));
        }
        return (top, events);
    }

    /// <summary>The variables that say when failures count, and are no failures: holds, orders and phases.</summary>
    public HashSet<int> CircumstancesAmong(int[] leaves)
    {
        var flags = Plant
            .Rules.Where(placed => placed.Rule is Hold or NotAfter or Phase)
            .SelectMany(placed => placed.Over)
            .ToHashSet();
        return [.. Enumerable.Range(0, leaves.Length).Where(variable => flags.Contains(leaves[variable]))];
    }

    /// <summary>Null if the diagram is too large.</summary>
    public (Diagram Diagram, int[] Leaves)? LogicWithin(DiagramLimits limits)
    {
        var leaves = Enumerable.Range(0, Plant.Nodes.Length).Where(node => Plant.Nodes[node].IsLeaf);
        var bare = Plant.Replacing(leaves, leaf => Node.Of(Plant.Nodes[leaf].Name, new Behaviour())) with
        {
            Rules = [],
        };
        var whole = new Decomposition(bare, []);
        var anyItem = new LoneItemSolver(new Behaviour(), Purpose.Probabilities);
        var structure = new Structure(
            whole,
            [.. whole.Clusters.Select(_ => anyItem)],
            degraded: false,
            new DiagramCache(limits)
        );
        if (structure.DiagramIfItFits is not { } diagram)
            return null;
        int[] leafOfVariable =
        [
            .. Enumerable
                .Range(0, whole.Clusters.Count)
                .Select(variable => whole.Clusters[structure.ModuleOf(variable)].Leaves[0]),
        ];
        return (diagram, leafOfVariable);
    }

    public LeafChances ChancesOf(int[] independent)
    {
        var chances = new LeafChances(context, Plant, independent, When);
        Methods |= chances.Methods;
        return chances;
    }

    public double ChanceOfAll(int[] leaves) =>
        Solve(Plant.Asking(Node.Of("", new AtLeastGate(leaves.Length), leaves))).Down;

    /// <summary>For each module, if it is one item.</summary>
    private static Importance?[] Effects(Structure structure) =>
        Array.ConvertAll(structure.Sensitivities(), found =>
            found is var (down, effect) ? new Importance(0, down, effect) : (Importance?)null
        );

    private static Importance?[] MeanEffects(SystemSolution solution, MeanOver span)
    {
        const int Figures = 5;
        var errors = new double[solution.Modules.Count];
        var effects = new Importance?[solution.Modules.Count];
        void Read(double[] figures)
        {
            solution.Structure.Update();
            effects = Effects(solution.Structure);
            foreach (var (module, found) in effects.Index())
            {
                if (found is not { Top: var top } each)
                    continue;
                // What rounding may have done is noise, so it is bounded afterwards and not integrated.
                double[] own = [each.Probability, top.IfFalse, top.IfTrue, top.Difference, each.Drop];
                own.CopyTo(figures, Figures * module);
                errors[module] = Math.Max(errors[module], top.Error);
            }
        }
        double[] means = solution.Means(Figures * effects.Length, span, Read);
        Importance? MeanOf(Importance? last, int module) =>
            last is not null
            && means.AsSpan(Figures * module, Figures) is [var own, var ifUp, var ifDown, var difference, var drop]
                ? new Importance(0, own, new Sensitivity(ifUp, ifDown, difference) { Error = errors[module] })
                {
                    Drop = drop,
                }
                : null;
        return [.. effects.Select(MeanOf)];
    }

    /// <summary>The plant with one item certainly up or certainly down, and never out.</summary>
    public Plant Held(int leaf, bool isDown)
    {
        var certain = new Behaviour(Probability: isDown ? 1 : 0) { AlwaysStarts = true };
        var node = Plant.Nodes[leaf];

        // A rule may ask which state a chain is in.
        bool isRead = node.Chain is not null && Plant.RulesOf<InState>().Any(each => each.Placed.Conditions[0] == leaf);
        var held = Plant.Replacing([leaf], _ =>
            isRead ? Node.Of(node.Name, node.Chain!.Held(isDown)) : Node.Of(node.Name, certain)
        );
        return held with { Rules = Array.ConvertAll(Plant.Rules, placed => placed.Without(each => each == leaf)) };
    }

    private SystemSolution OwnSolution => field ??= Follow(Plant);

    private SystemSolution Follow(Plant plant) =>
        context.Follow(Decomposition.Of(plant), Purpose.Probabilities, When.Horizon ?? 0).Value;

    private (double Down, SystemSolution Solution) Solve(Plant plant)
    {
        var solution = ReferenceEquals(plant, Plant) ? OwnSolution : Follow(plant);
        double down = When switch
        {
            SteadyState => solution.Steady(Reading.Down),
            Instants { Times: [double instant] } => solution.At(Reading.Down, instant),
            MeanOver span => solution.Mean(Reading.Down, span.From, span.To),
            _ => throw new UnreachableException($"{When} has no causes."),
        };
        Methods |= solution.Methods;
        return (down, solution);
    }
}
