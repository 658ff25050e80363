namespace ReliaLang.Engines.Gates;

/// <summary>One step of a sweep: a node comes in, or a link between two that are in.</summary>
/// <param name="Link">Null where the node comes in.</param>
/// <param name="Leaving">The nodes that have no link left after this step.</param>
internal sealed record SweepStep(int Node, Link? Link, int[] Leaving);

/// <summary>An order of a network's nodes and links that keeps few nodes half done at once.</summary>
internal static class Sweep
{
    /// <summary>It leaves out all that is not joined to the source.</summary>
    public static List<SweepStep> Of(NetworkGate network)
    {
        var links = network.Links.Where(link => link.From != link.To).ToList();
        var linksAt = links
            .SelectMany(link => new[] { (Node: link.From, link), (Node: link.To, link) })
            .ToLookup(each => each.Node, each => each.link);
        int[] linksLeft = [.. Enumerable.Range(0, network.NodeInputs.Count).Select(node => linksAt[node].Count())];
        var isIn = new bool[linksLeft.Length];
        var steps = new List<SweepStep>();
        List<int> candidates = [NetworkGate.Source];

        int OtherEnd(Link link, int node) => link.From == node ? link.To : link.From;
        int Growth(int node)
        {
            var back = linksAt[node].Select(link => OtherEnd(link, node)).Where(other => isIn[other]).ToList();
            int finished = back.CountBy(other => other).Count(each => each.Value == linksLeft[each.Key]);
            return (back.Count < linksLeft[node] ? 1 : 0) - finished;
        }

        while (candidates.Count > 0)
        {
            int node = candidates.MinBy(Growth);
            candidates.Remove(node);
            isIn[node] = true;
            steps.Add(new SweepStep(node, null, []));
            foreach (var link in linksAt[node])
            {
                int other = OtherEnd(link, node);
                if (isIn[other])
                    steps.Add(new SweepStep(node, link, Array.FindAll([other, node], end => --linksLeft[end] == 0)));
                else if (!candidates.Contains(other))
                    candidates.Add(other);
            }
        }

        return steps;
    }
}
