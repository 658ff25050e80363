using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <param name="Members">Leaves of the plant.</param>
/// <param name="Order">How many of them are failures.</param>
internal readonly record struct CutSet(int[] Members, int Order, double Probability);

/// <param name="CutOff">If some sets that were asked for are left out, the most that their probability can be.</param>
internal sealed record CutSetList(List<CutSet> Sets, double? CutOff = null);

/// <summary>
/// Lists the likeliest minimal cut sets. A set's probability is that of all its members being down at once.
/// </summary>
/// <param name="top">Null for all.</param>
/// <param name="rankOfLeaf">Each leaf's place in the order of names, which breaks ties.</param>
internal sealed class CutSetFinder(Causes causes, DiagramLimits limits, int order, int? top, int[] rankOfLeaf)
{
    /// <summary>The limit on steps is divided by this for the first try of each way.</summary>
    private const int ShareOfQuickTry = 40;

    private readonly HashSet<int> dependent =
    [
        .. new Decomposition(causes.Plant, [])
            .Clusters.Where(cluster => cluster.Leaves.Count > 1)
            .SelectMany(cluster => cluster.Leaves),
    ];

    /// <summary>The sets are in no order.</summary>
    /// <param name="isQuantified">If not, no set is likelier than another.</param>
    public CutSetList Find(bool isQuantified)
    {
        bool isLimited = top is not null || (order < int.MaxValue && isQuantified);
        if (isLimited && causes.LogicWithin(limits with { Steps = limits.Steps / ShareOfQuickTry }) is { } small)
            return new CutSetList(List(small.Diagram, small.Leaves, top));
        var likeliest = isLimited ? Likeliest(top) : null;
        if (likeliest is { CutOff: null })
            return likeliest;
        if (causes.LogicWithin(limits) is { } whole)
            return new CutSetList(List(whole.Diagram, whole.Leaves, top));
        if (top is null && isQuantified)
        {
            likeliest = Likeliest(Limits.CutSetsOfLargeTree);
            if (likeliest is { CutOff: null, Sets.Count: >= Limits.CutSetsOfLargeTree })
                likeliest = likeliest with { CutOff = likeliest.Sets.Min(set => set.Probability) };
        }
        return likeliest is { Sets.Count: > 0 } or { CutOff: null or 0 } ? likeliest : throw NodeTable.TooLarge();
    }

    /// <summary>Lowers a cut-off until enough sets lie above it, or until the limits are met.</summary>
    private CutSetList Likeliest(int? count)
    {
        var quick = Likeliest(count, limits with { Steps = limits.Steps / ShareOfQuickTry });
        return quick.CutOff is null ? quick : Likeliest(count, limits);
    }

    private CutSetList Likeliest(int? count, DiagramLimits allowed)
    {
        var (part, leaves, hasImpossible) = PrepareLikelyPart(allowed);
        var found = new CutSetList([], CutOff: 1);
        int greatest = part.GreatestWeight;
        for (
            int weight = count is null ? greatest : Math.Min(part.LeastWeight, greatest);
            part.UpTo(weight) is { } diagram;
            weight += 1 + weight / 32
        )
        {
            double cutOff = weight >= greatest ? 0 : LikelyPart.CutOff(weight);
            var sets = List(diagram, leaves, count).FindAll(set => set.Probability > cutOff);
            bool areAllFound = cutOff == 0 && !hasImpossible;
            if (sets.Count >= count || areAllFound)
                return new CutSetList(sets);
            found = new CutSetList(sets, cutOff);
            if (weight >= greatest)
                break;
        }
        return found;
    }

    private (LikelyPart Part, int[] Leaves, bool HasImpossible) PrepareLikelyPart(DiagramLimits allowed)
    {
        var plant = causes.Plant;
        int[] leaves = [.. plant.LeavesUnder(plant.Target)];
        double[] chances = Array.ConvertAll(leaves, ChancesOf(leaves).PeakOf);
        var logic = new Logic();
        var literals = new int?[plant.Nodes.Length];
        foreach (var (number, leaf) in leaves.Index())
            literals[leaf] = chances[number] == 0 ? Bdd.False : logic.Input(number);
        int formula = StructureFormula.Encode(logic, plant, literals);

        // An event that is certain is still a member of its sets, so the order must suit both its values.
        var inputs = Array.ConvertAll(chances, chance => (Math.Min(chance, 0.75), 1 - Math.Min(chance, 0.75)));
        var (diagrams, odds, owners) = new JointBounds(logic, [formula], inputs, allowed)
        {
            JoinsModules = false,
        }.Build();
        int[] ofVariables = Array.ConvertAll(owners, owner => leaves[logic.Nodes[owner].Threshold]);
        var circumstances = causes.CircumstancesAmong(ofVariables);
        int[] sizes = [.. ofVariables.Select((_, variable) => circumstances.Contains(variable) ? 0 : 1)];
        var joint = new JointFormula(diagrams, odds, diagrams.Roots[0]);
        var part = new LikelyPart(joint, diagrams.Diagram, sizes, order < int.MaxValue ? order : null, allowed);
        return (part, ofVariables, chances.Contains(0));
    }

    private LeafChances ChancesOf(int[] leaves) =>
        causes.ChancesOf(Array.FindAll(leaves, leaf => !dependent.Contains(leaf)));

    /// <param name="leaves">For each variable of the diagram.</param>
    private List<CutSet> List(Diagram diagram, int[] leaves, int? most)
    {
        var circumstances = causes.CircumstancesAmong(leaves);
        var sets = new CutSetDiagram(diagram, order, circumstances);
        double count = sets.Count();
        if (dependent.Count > 0 && count > Limits.DependentCutSets)
            throw new RefusalException(RefusalKind.TooManyDependentCutSets, count);
        if (Math.Min(count, most ?? count) > Limits.CutSets)
            throw new RefusalException(RefusalKind.TooManyCutSets, count);
        var chances = ChancesOf(leaves);
        List<CutSet> Quantified(List<int[]> listed)
        {
            var members = listed.ConvertAll(set => Array.ConvertAll(set, variable => leaves[variable]));
            var orders = listed.Select(set => set.Count(variable => !circumstances.Contains(variable)));
            return
            [
                .. members
                    .Zip(orders, chances.OfSets(members))
                    .Select(each => new CutSet(each.First, each.Second, WithDependent(each.First, each.Third))),
            ];
        }
        if (dependent.Count > 0 || most is not { } wanted || wanted >= count)
            return Quantified(sets.All());

        // Over a span, sets are found by their members' peaks, until none that is left could have a greater mean.
        var byPeaks = new LikeliestSets(
            sets,
            Array.ConvertAll(leaves, chances.PeakOf),
            Array.ConvertAll(leaves, leaf => rankOfLeaf[leaf])
        );
        for (long taken = wanted; taken <= Limits.CutSets; taken *= 4)
        {
            var found = Quantified(byPeaks.Take((int)taken));
            double leastPeak = found.Min(set =>
                set.Members.Aggregate(1.0, (product, leaf) => product * chances.PeakOf(leaf))
            );
            if (
                causes.When is not MeanOver
                || found.Count < taken
                || found.Count(set => set.Probability > leastPeak) >= wanted
            )
                return found;
        }
        throw new RefusalException(RefusalKind.TooManyCutSets, count);
    }

    /// <param name="ofIndependent">The probability that those members are down which depend on no others.</param>
    private double WithDependent(int[] members, double ofIndependent)
    {
        int[] joint = dependent.Count == 0 ? [] : Array.FindAll(members, dependent.Contains);
        if (joint.Length == 0)
            return ofIndependent;
        // A mean of a product is no product of means.
        return causes.When is MeanOver ? causes.ChanceOfAll(members) : causes.ChanceOfAll(joint) * ofIndependent;
    }
}
