namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Finds the first few cut sets, likeliest first and then by order and names, without listing the rest.
/// That ranking adds up along a path, so each node has one best completion, and the others are detours from it.
/// </summary>
internal sealed class LikeliestSets
{
    private const double Unit = 1L << 48;

    private readonly CutSetDiagram sets;
    private readonly double[] probabilities;
    private readonly int[] nameRank;
    private readonly Int128[] costs;
    private readonly (Int128 Cost, int Order, bool Takes)[] best;

    /// <param name="nameRank">Each variable's place in the order of names.</param>
    public LikeliestSets(CutSetDiagram sets, double[] probabilities, int[] nameRank)
    {
        (this.sets, this.probabilities, this.nameRank, costs, best) = (
            sets,
            probabilities,
            nameRank,
            [.. probabilities.Select(Cost)],
            new (Int128, int, bool)[sets.Size]
        );
        for (int node = 2; node <= sets.Root; node++)
        {
            var (variable, low, high) = sets[node];
            var with = Extend(Start(high), variable);
            bool takes = low == CutSetDiagram.None || Compare(with, Start(low)) < 0;
            best[node] = takes ? (with.Cost, with.Order, true) : best[low] with { Takes = false };
        }
    }

    public List<int[]> Take(int count)
    {
        bool IsImpossible(int[] set) => Array.Exists(set, variable => probabilities[variable] == 0);
        var found = Cheapest(count);
        if (found.RemoveAll(IsImpossible) == 0)
            return found;
        // Sets of probability 0 tie whatever else they hold, so only order and names rank them.
        var byNames = new LikeliestSets(sets, Array.ConvertAll(probabilities, _ => 1.0), nameRank);
        return [.. found, .. byNames.Cheapest(count).Where(IsImpossible).Take(count - found.Count)];
    }

    private List<int[]> Cheapest(int count)
    {
        var (found, pending) = (new List<int[]>(), new SortedSet<Candidate>(Comparer<Candidate>.Create(Compare)));
        if (sets.Root != CutSetDiagram.None)
            pending.Add(Start(sets.Root));
        while (found.Count < count && pending.Min is { } next)
        {
            Work.Check();
            pending.Remove(next);
            found.Add([.. Members(next)]);
            var (chosen, cost, order) = (
                next.Chosen,
                next.Cost - best[next.Node].Cost,
                next.Order - best[next.Node].Order
            );
            for (int node = next.Node; node > CutSetDiagram.OnlyEmpty; )
            {
                var (variable, low, high) = sets[node];
                int other = best[node].Takes ? low : high;
                var detour = new Candidate(chosen, other, cost + best[other].Cost, order + best[other].Order);
                if (other != CutSetDiagram.None)
                    pending.Add(best[node].Takes ? detour : Extend(detour, variable));
                if (pending.Count > count - found.Count)
                    pending.Remove(pending.Max!);
                if (best[node].Takes)
                    (chosen, cost, order) = (new Link(variable, chosen), cost + costs[variable], order + 1);
                node = best[node].Takes ? high : low;
            }
        }
        return found;
    }

    /// <summary>−ln p in fixed point, built from the factors of p's decimal digits, so that 0.1 × 0.01 ties exactly with 0.001.</summary>
    private static Int128 Cost(double probability)
    {
        static Int128 Log(long number) => (Int128)Math.Round(Math.Log(number) * Unit);
        if (probability == 0)
            return (Int128)1 << 90;
        string[] parts = probability.ToString("e14", System.Globalization.CultureInfo.InvariantCulture).Split('e');
        long digits = long.Parse(parts[0].Replace(".", ""));
        var cost = (14 - int.Parse(parts[1])) * (Log(2) + Log(5));
        for (int factor = 2; factor < 100; factor++)
        {
            for (; digits % factor == 0; digits /= factor)
                cost -= Log(factor);
        }
        return cost - Log(digits);
    }

    private Candidate Start(int node) => new(null, node, best[node].Cost, best[node].Order);

    private Candidate Extend(Candidate rest, int variable) =>
        new(new Link(variable, rest.Chosen), rest.Node, rest.Cost + costs[variable], rest.Order + 1);

    private IEnumerable<int> Members(Candidate candidate)
    {
        for (var link = candidate.Chosen; link is not null; link = link.Next)
            yield return link.Variable;
        for (
            int node = candidate.Node;
            node > CutSetDiagram.OnlyEmpty;
            node = best[node].Takes ? sets[node].High : sets[node].Low
        )
        {
            if (best[node].Takes)
                yield return sets[node].Variable;
        }
    }

    private int Compare(Candidate a, Candidate b)
    {
        if (a.Cost != b.Cost)
            return a.Cost.CompareTo(b.Cost);
        if (a.Order != b.Order)
            return a.Order - b.Order;
        int[] Ranks(Candidate candidate) => [.. Members(candidate).Select(variable => nameRank[variable]).Order()];
        return Ranks(a).AsSpan().SequenceCompareTo(Ranks(b));
    }

    private sealed class Link(int variable, Link? next)
    {
        public int Variable { get; } = variable;

        public Link? Next { get; } = next;
    }

    /// <summary>Some chosen variables, completed in the best way from a node.</summary>
    private sealed record Candidate(Link? Chosen, int Node, Int128 Cost, int Order);
}
