using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>
/// Splits a plant for "has it been down yet". That question passes through a series of independent parts, and through
/// anything that never recovers. Every other part must be one chain, since a repair of one item can save another.
/// </summary>
internal static class FirstPassage
{
    public static Decomposition Decompose(Plant plant)
    {
        bool hasOutages = plant.Plans.Any(plan => plan.Timing.Duration > 0);
        if (!hasOutages && plant.Nodes[plant.Target] is { Rules: { Stops: true } rules } top)
        {
            // Nothing after the first failure is asked for, so a stop at the top changes nothing.
            plant = plant with { Nodes = [.. plant.Nodes] };
            plant.Nodes[plant.Target] = top with { Rules = rules with { Stops = false } };
        }

        var coupling = new Coupling(plant);
        var terms = SeriesTerms(plant, Decomposition.Homes(plant, coupling, []));
        var (parts, recovering) = Group(plant, coupling, terms);
        if (recovering.Count == 0)
            return Decomposition.Of(plant);

        var (gates, tops, wholes) = (new List<Node>(), new List<int>(), new List<int>());
        foreach (var part in terms.GroupBy(parts.Find))
        {
            if (!recovering.Contains(part.Key))
            {
                tops.AddRange(part);
                continue;
            }
            if (part.Count() > 1)
                gates.Add(Node.AnyOf(plant.Nodes[plant.Target].Name, [.. part]));
            wholes.Add(part.Count() > 1 ? plant.Nodes.Length + gates.Count - 1 : part.First());
            tops.Add(wholes[^1]);
        }
        return new Decomposition(
            plant.Asking([.. gates, Node.AnyOf(plant.Nodes[plant.Target].Name, [.. tops])]),
            wholes,
            firstPassage: true
        );
    }

    private static List<int> SeriesTerms(Plant plant, int[] home)
    {
        var (terms, listed) = (new List<int>(), new bool[plant.Nodes.Length]);
        listed[plant.Target] = true;
        for (int node = plant.Target; node >= 0; node--)
        {
            if (!listed[node])
                continue;
            if (home[node] >= 0 || plant.Nodes[node] is not { Kind: NodeKind.AtLeast, Threshold: 1 })
                terms.Add(node);
            else
                foreach (int child in plant.Nodes[node].Children)
                    listed[child] = true;
        }
        terms.Reverse();
        return terms;
    }

    /// <summary>Joins the terms that share anything, and finds the parts that can come back up.</summary>
    private static (DisjointSets Parts, HashSet<int> Recovering) Group(Plant plant, Coupling coupling, List<int> terms)
    {
        var parts = coupling.Sets;
        bool[] reached = plant.Reach(terms);
        int[] under = [.. Enumerable.Range(0, plant.Nodes.Length).Where(node => reached[node])];
        foreach (int node in under)
            parts.JoinAll([node, .. plant.Nodes[node].Children]);
        // While one part is out, another part's failure does not bring the whole down, so they cannot be judged apart.
        parts.JoinAll(
            plant
                .Plans.Where(plan => plan.Timing.Duration > 0)
                .SelectMany(plan => plan.Items)
                .Where(item => reached[item])
        );

        HashSet<int> PartsWith(Func<int, bool> test) => [.. under.Where(test).Select(parts.Find)];
        var recovering = PartsWith(node => plant.Nodes[node].Kind is NodeKind.Not or NodeKind.Xor);
        recovering.IntersectWith(
            PartsWith(node => plant.Nodes[node].Behaviour is { CanFail: true } || coupling.Governed.Contains(node))
        );
        recovering.UnionWith(
            PartsWith(node =>
                plant.Nodes[node] is { Kind: NodeKind.Chain } or { Behaviour.Repair: not null }
                || coupling.PlansOf(node).Count > 0
            )
        );
        return (parts, recovering);
    }
}
