using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Modules;

/// <summary>
/// Splits a plant for "has it been down yet". That question passes through a series of independent parts, and through
/// anything that never recovers. Every other part must be one chain, since a repair of one item can save another.
/// </summary>
internal static class FirstPassage
{
    /// <param name="endsTiedParts">
    /// Whether a part whose items depend on one another is followed only to its first failure, even if it never
    /// recovers.
    /// </param>
    public static Decomposition Decompose(Plant plant, bool endsTiedParts = false)
    {
        plant = WithoutStopAtTheTop(plant);
        var coupling = new Coupling(plant);
        var terms = SeriesTerms(plant, Decomposition.Homes(plant, coupling, []));
        int[] nodes = NodesBehind(plant, terms);
        var parts = JoinParts(plant, coupling, nodes);
        var recovering = RecoveringParts(plant, coupling, nodes, parts);
        if (endsTiedParts)
            recovering.UnionWith(
                nodes.Where(node => coupling.RulesTouching(node).Any(rule => rule.Footprint.Ties)).Select(parts.Find)
            );
        if (recovering.Count == 0)
        {
            var plain = Decomposition.Of(plant);
            plain.FastPaths |= FastPath.NothingRecovers;
            return plain;
        }

        string name = plant.Nodes[plant.Target].Name;
        var addedGates = new List<Node>();
        var tops = new List<int>();
        var wholes = new List<int>();
        foreach (var part in terms.GroupBy(parts.Find))
        {
            if (!recovering.Contains(part.Key))
            {
                tops.AddRange(part);
                continue;
            }

            int top = part.First();
            if (part.Count() > 1)
            {
                top = plant.Nodes.Length + addedGates.Count;
                addedGates.Add(Node.AnyOf(name, [.. part]));
            }
            wholes.Add(top);
            tops.Add(top);
        }

        var series = plant.Asking([.. addedGates, Node.AnyOf(name, [.. tops])]);
        return new Decomposition(series, wholes, firstPassage: true)
        {
            FastPaths = tops.Count > 1 ? FastPath.SeriesOfFirstPassages : FastPath.None,
        };
    }

    /// <summary>Nothing after the first failure is asked for, so a stop there matters only during an outage.</summary>
    private static Plant WithoutStopAtTheTop(Plant plant) =>
        plant.HasOutages ? plant : plant.Keeping(placed => placed.Rule is not Stop || placed.Over[0] != plant.Target);

    /// <summary>The nodes of which any one brings the target down.</summary>
    private static List<int> SeriesTerms(Plant plant, int[] home)
    {
        var terms = new List<int>();
        var listed = new bool[plant.Nodes.Length];
        listed[plant.Target] = true;
        for (int node = plant.Target; node >= 0; node--)
        {
            if (!listed[node])
                continue;
            if (home[node] >= 0 || plant.Nodes[node].Gate != AtLeastGate.Any)
            {
                terms.Add(node);
                continue;
            }
            foreach (int child in plant.Nodes[node].Children)
                listed[child] = true;
        }
        terms.Reverse();
        return terms;
    }

    /// <summary>Those under some terms, and all that the flags among them rest on.</summary>
    private static int[] NodesBehind(Plant plant, List<int> terms)
    {
        bool[] reached = plant.Reach(terms);
        while (
            ReadByFlags(plant, reached).SelectMany(read => read).Where(node => !reached[node]).ToList() is [_, ..] more
        )
        {
            terms = [.. terms, .. more];
            reached = plant.Reach(terms);
        }

        return [.. reached.Index().Where(each => each.Item).Select(each => each.Index)];
    }

    /// <summary>For each of some flags: itself, and what its rule reads.</summary>
    private static IEnumerable<int[]> ReadByFlags(Plant plant, bool[] isAmong) =>
        from placed in plant.Rules
        from flag in placed.Over
        where isAmong[flag] && plant.IsFlag(flag)
        select (int[])[flag, .. placed.Conditions];

    /// <summary>Joins the terms that share anything.</summary>
    private static DisjointSets JoinParts(Plant plant, Coupling coupling, int[] nodes)
    {
        var parts = coupling.Sets;
        foreach (int node in nodes)
            parts.JoinAll([node, .. plant.Nodes[node].Children]);

        foreach (int[] read in ReadByFlags(plant, plant.Reach(nodes)))
            parts.JoinAll(read);

        // While one part is out, another part's failure does not bring the whole down, so they cannot be judged apart.
        bool GoesOut(int node) => coupling.RulesTouching(node).Any(rule => rule.Rule.Timing is { IsOutage: true });
        parts.JoinAll(nodes.Where(GoesOut));
        return parts;
    }

    /// <summary>
    /// The parts that can come back up: through a repair, or through a failure under logic that is not coherent.
    /// </summary>
    private static HashSet<int> RecoveringParts(Plant plant, Coupling coupling, int[] nodes, DisjointSets parts)
    {
        HashSet<int> PartsWith(Func<int, bool> test) => [.. nodes.Where(test).Select(parts.Find)];

        bool MayFailLater(int node) =>
            plant.CanFail(node) || coupling.RulesTouching(node).Any(rule => rule.Rule is not CommonCause);

        bool MayBeRestored(int node) =>
            plant.Nodes[node]
                is { Chain: not null }
                    or { Behaviour.Repair: not null }
                    or { Behaviour: { IsPlain: false, IsFlag: false } }
            || coupling.RulesTouching(node).Any(rule => rule.Footprint.MayRestore);

        var recovering = PartsWith(node => plant.Nodes[node].Gate is { IsCoherent: false });
        recovering.IntersectWith(PartsWith(MayFailLater));
        recovering.UnionWith(PartsWith(MayBeRestored));
        return recovering;
    }
}
