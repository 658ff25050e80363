using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

internal readonly record struct CutSet(int[] Members, double Probability);

internal readonly record struct Importance(int Leaf, double Probability, Sensitivity Top, bool IsIndependent = true);

/// <summary>A plant seen as basic events, common-cause events among them: its cut sets, and how much each event matters.</summary>
internal sealed class Causes
{
    private const int MostEvents = 70_000,
        MostDependentSets = 5_000,
        MostDependentItems = 1_000;

    private readonly Analyst analyst;
    private readonly double? time;
    private (Diagram, int[])? logic;

    /// <param name="time">Null for the steady state.</param>
    public Causes(Analyst analyst, Plant plant, double? time)
    {
        (this.analyst, this.time) = (analyst, time);
        if (plant.Groups.Sum(CcfEvents.Count) > MostEvents)
            throw new RefusalException(RefusalKind.TooManyCommonCauseEvents);
        var coupling = new Coupling(plant);
        bool[] under = plant.Reach(plant.Target);
        var related = plant
            .Nodes.Index()
            .Where(node => under[node.Index])
            .Select(node => coupling.Sets.Find(node.Index))
            .ToHashSet();
        DependentGroup = Array
            .Find(plant.Groups, group =>
                related.Contains(coupling.Sets.Find(group.Items[0]))
                && !CcfEvents.AreIndependent(plant, coupling, group)
            )
            ?.Name;
        var relevant = plant with
        {
            Groups = Array.FindAll(plant.Groups, group => related.Contains(coupling.Sets.Find(group.Items[0]))),
        };
        Plant = CcfEvents.WriteOut(DependentGroup is null ? relevant : WithoutRules(relevant), relevant.Groups);
    }

    /// <summary>With every common-cause event as an item.</summary>
    public Plant Plant { get; }

    /// <summary>A group whose events depend on one another through repair or rules. If there is one, all events are taken as independent.</summary>
    public string? DependentGroup { get; }

    public Methods Methods { get; private set; } = Methods.DecisionDiagram;

    /// <summary>The logic alone, with one variable for each leaf, whatever depends on what.</summary>
    private (Diagram Diagram, int[] Leaves) Logic => logic ??= BuildLogic();

    public int[] Leaves => Logic.Leaves;

    public CutSetDiagram Sets(int order) => new(Logic.Diagram, order);

    /// <summary>The likeliest cut sets, in no particular order. A set's probability is that of all its members being down at once.</summary>
    /// <param name="nameRank">For each of <see cref="Leaves"/>, its place in the order of names.</param>
    public List<CutSet> Likeliest(int order, int top, int[] nameRank)
    {
        var (sets, whole) = (Sets(order), new Decomposition(Plant, []));
        var dependent = whole
            .Clusters.Where(cluster => cluster.Leaves.Count > 1)
            .SelectMany(cluster => cluster.Leaves)
            .ToHashSet();
        double count = sets.Count();
        if (dependent.Count > 0 ? count > MostDependentSets : Math.Min(count, top) > Limits.CutSets)
        {
            throw new RefusalException(RefusalKind.TooManyCutSets, count);
        }

        var alone = new Decomposition(WithoutRules(Plant).Asking(Node.AnyOf("", Leaves)), []);
        var chances = alone
            .Clusters.Where(cluster => !dependent.Contains(cluster.Leaves[0]))
            .ToDictionary(cluster => cluster.Leaves[0], cluster => Alone(alone, cluster));
        double[] probabilities = [.. Leaves.Select(leaf => chances.GetValueOrDefault(leaf, 1))];
        return (
            dependent.Count > 0 || top >= count
                ? sets.All()
                : new LikeliestSets(sets, probabilities, nameRank).Take(top)
        ).ConvertAll(set =>
        {
            int[] joint =
                dependent.Count == 0 ? [] : [.. set.Select(variable => Leaves[variable]).Where(dependent.Contains)];
            double together =
                joint.Length == 0 ? 1 : Solve(Plant.Asking(new Node(NodeKind.AtLeast, "", joint, joint.Length))).Value;
            return new CutSet(
                set,
                set.Select(variable => probabilities[variable])
                    .Order()
                    .Aggregate(together, (product, each) => product * each)
            );
        });
    }

    /// <summary>Independent items are ranked in one pass. One that shares a rule with others is solved again, held up and held down.</summary>
    public (double Top, List<Importance> Events) Importances()
    {
        var (top, course) = Solve(Plant);
        var sensitivities = course.Structure.Sensitivities();
        var (found, again) = (new List<Importance>(), new List<int>());
        foreach (var (index, cluster) in course.Whole.Clusters.Index())
        {
            if (
                cluster is not { Leaves: [int leaf], Gates: [] }
                || course.Parts[index].Classes is not [[bool isFirstDown], _]
            )
            {
                again.AddRange(cluster.Leaves.Where(each => course.Whole.UnderTarget[each]));
                continue;
            }
            var (second, effect) = sensitivities[index];
            found.Add(
                isFirstDown
                    ? new Importance(
                        leaf,
                        second.No,
                        new Sensitivity(effect.IfTrue, effect.IfFalse, -effect.Difference)
                    )
                    : new Importance(leaf, second.Yes, effect)
            );
        }
        if (again.Count > MostDependentItems)
            throw new RefusalException(RefusalKind.TooManyDependentItems, again.Count);
        foreach (int leaf in again)
        {
            double ifUp = Solve(Held(leaf, isDown: false)).Value,
                ifDown = Solve(Held(leaf, isDown: true)).Value;
            found.Add(
                new Importance(
                    leaf,
                    Solve(Plant with { Target = leaf }).Value,
                    new Sensitivity(ifUp, ifDown, ifDown - ifUp),
                    IsIndependent: false
                )
            );
        }
        return (top, found);
    }

    private static Plant WithoutRules(Plant plant) =>
        plant with
        {
            Nodes = [.. plant.Nodes.Select(node => node.Rules is null ? node : node with { Rules = null })],
        };

    private (Diagram, int[]) BuildLogic()
    {
        bool[] under = Plant.Reach(Plant.Target);
        int[] leaves = [.. Enumerable.Range(0, under.Length).Where(node => under[node] && Plant.Nodes[node].IsLeaf)];
        var bare = Plant with
        {
            Nodes =
            [
                .. Plant.Nodes.Select(node =>
                    node.IsLeaf
                        ? new Node(NodeKind.Item, node.Name, []) { Behaviour = new Behaviour() }
                        : node with
                        {
                            Rules = null,
                        }
                ),
            ],
            Plans = [],
        };
        var whole = new Decomposition(bare, []);
        var part = new LonePart(new Behaviour(), watches: false, flows: false);
        var structure = new Structure(whole, [.. Enumerable.Repeat(part, leaves.Length)], degraded: false);
        return (
            structure.Diagram,
            [
                .. Enumerable
                    .Range(0, leaves.Length)
                    .Select(variable => whole.Clusters[structure.PartOf(variable)].Leaves[0]),
            ]
        );
    }

    private Plant Held(int leaf, bool isDown)
    {
        Node[] nodes = [.. Plant.Nodes];
        nodes[leaf] = new Node(NodeKind.Item, nodes[leaf].Name, [])
        {
            Behaviour = new Behaviour(Probability: isDown ? 1 : 0) { AlwaysStarts = true },
        };
        return Plant with
        {
            Nodes = nodes,
            Plans = [.. Plant.Plans.Select(plan => plan with { Items = [.. plan.Items.Where(item => item != leaf)] })],
        };
    }

    private (double Value, Course Course) Solve(Plant plant)
    {
        var course = analyst.Availability(plant, time ?? 0);
        double value = time is { } instant ? course.At(Metric.Down, instant) : course.Steady(Metric.Down);
        Methods |= course.Methods;
        return (value, course);
    }

    private double Alone(Decomposition whole, Cluster cluster)
    {
        var part = analyst.Compile(whole, cluster, time ?? 0);
        var readings = new double[part.Readings];
        if (time is { } instant)
        {
            var stretch = part.Timeline.At(instant);
            double elapsed = new Interval(instant, instant, [stretch]).Offset(0);
            stretch.Sample(elapsed, elapsed, readings);
            Methods |= stretch.Trajectory.Method;
        }
        else
        {
            Methods |= part.SteadyState(readings);
        }
        return part.Classes.Select((outputs, index) => outputs[0] ? readings[index] : 0).Sum();
    }
}
