namespace ReliaLang.Engines.Diagrams;

/// <summary>Rewrites a formula so that what several gates have in common is worked out once.</summary>
internal static class Factoring
{
    /// <summary>Keeps the search for common inputs to a few milliseconds on gates of any width.</summary>
    private const int MostPairs = 200_000;

    /// <summary>"(x and a) or (x and b)" becomes "x and (a or b)", and likewise with the two exchanged.</summary>
    public static int Distribute(Logic logic, int root)
    {
        var (order, parents, moved) = (logic.Under(root), new int[logic.Nodes.Count], new int[logic.Nodes.Count]);
        foreach (int node in order)
        {
            foreach (int child in logic.Nodes[node].Children)
                parents[child >> 1]++;
        }
        foreach (int node in order)
        {
            var gate = logic.Nodes[node];
            int[] children = Array.ConvertAll(gate.Children, child => moved[child >> 1] ^ (child & 1));
            if (gate.Kind != LogicKind.And)
            {
                moved[node] = logic.Like(node, children);
                continue;
            }
            var (kept, terms) = (new List<int>(), new List<int[]>());
            for (int i = 0; i < children.Length; i++)
            {
                if (
                    children[i] % 2 == 1
                    && logic[children[i]].Kind == LogicKind.And
                    && parents[gate.Children[i] >> 1] == 1
                )
                    terms.Add(logic[children[i]].Children);
                else
                    kept.Add(children[i]);
            }
            moved[node] =
                terms.Count > 1 && terms.Count < 1000 && Commonest(terms) >= 0
                    ? logic.And([.. kept, AnyOf(logic, terms) ^ 1])
                    : logic.And(children);
        }
        return moved[root >> 1] ^ (root & 1);
    }

    /// <summary>Literals that stand together in several conjunctions get a gate of their own, the most frequent first.</summary>
    public static void ShareCommonInputs(Logic logic, int root)
    {
        var gates = logic.Under(root).FindAll(node => logic.Nodes[node].Kind == LogicKind.And);
        var holders = new Dictionary<int, List<int>>();
        foreach (int gate in gates)
        {
            foreach (int child in logic.Nodes[gate].Children)
                (holders.TryGetValue(child, out var list) ? list : holders[child] = []).Add(gate);
        }
        var (queue, budget) = (new PriorityQueue<long, long>(), MostPairs);
        var counts = new Dictionary<int, int>();
        void Offer(int literal)
        {
            counts.Clear();
            foreach (int gate in holders[literal])
            {
                if ((budget -= logic.Nodes[gate].Children.Length) < 0)
                    return;
                foreach (int other in logic.Nodes[gate].Children)
                    counts[other] = counts.GetValueOrDefault(other) + 1;
            }
            foreach (var (other, count) in counts)
            {
                if (count > 1 && other < literal)
                    queue.Enqueue((long)literal << 32 | (uint)other, -count);
            }
        }

        foreach (var (literal, list) in holders)
        {
            if (list.Count > 1)
                Offer(literal);
        }
        while (queue.TryDequeue(out long pair, out long priority))
        {
            var both = holders[(int)(pair >> 32)]
                .FindAll(gate => Array.IndexOf(logic.Nodes[gate].Children, (int)pair) >= 0);
            if (both.Count != -priority)
            {
                if (both.Count > 1)
                    queue.Enqueue(pair, -both.Count);
                continue;
            }
            int[] common = Array.FindAll(logic.Nodes[both[0]].Children, child =>
                both.TrueForAll(gate => Array.IndexOf(logic.Nodes[gate].Children, child) >= 0)
            );
            int joint = logic.NewAnd(common);
            holders[joint] = both;
            foreach (int child in common)
            {
                holders[child].RemoveAll(both.Contains);
                holders[child].Add(joint >> 1);
            }
            foreach (int gate in both)
                logic.Nodes[gate].Children =
                [
                    .. logic.Nodes[gate].Children.Select(child => common.Contains(child) ? joint : child).Distinct(),
                ];
            Offer(joint);
        }
    }

    private static int AnyOf(Logic logic, List<int[]> terms)
    {
        List<int> none = [];
        for (int shared; (shared = Commonest(terms)) >= 0; terms = terms.FindAll(term => !term.Contains(shared)))
        {
            var holding = terms.FindAll(term => term.Contains(shared));
            int[] common = Array.FindAll(holding[0], literal => holding.TrueForAll(term => term.Contains(literal)));
            none.Add(
                logic.And([
                    .. common,
                    AnyOf(logic, holding.ConvertAll(term => Array.FindAll(term, literal => !common.Contains(literal)))),
                ]) ^ 1
            );
        }
        return logic.And([.. none, .. terms.Select(term => logic.And(term) ^ 1)]) ^ 1;
    }

    /// <summary>The literal in most of the terms, or −1 if none is in two.</summary>
    private static int Commonest(List<int[]> terms)
    {
        var (counts, best, most) = (new Dictionary<int, int>(), -1, 1);
        foreach (int[] term in terms)
        {
            foreach (int literal in term)
            {
                if ((counts[literal] = counts.GetValueOrDefault(literal) + 1) > most)
                    (best, most) = (literal, counts[literal]);
            }
        }
        return best;
    }
}
