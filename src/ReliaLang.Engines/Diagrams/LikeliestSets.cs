using System.Globalization;

namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Finds the first few cut sets, likeliest first and then by order and names, without listing the rest.
/// That ranking adds up along a path, so each node has one best completion, and the others are detours from it,
/// as in Lawler's method for the k best solutions.
/// </summary>
internal sealed class LikeliestSets
{
    /// <summary>The cost, in fixed point, of a probability of 1/e.</summary>
    private const double Unit = 1L << 48;
    private const int Decimals = 14;
    private const int FactorsBelow = 100;

    private static readonly Int128 CostOfImpossible = (Int128)1 << 90;

    private readonly CutSetDiagram sets;
    private readonly double[] probabilities;
    private readonly int[] nameRank;
    private readonly Int128[] costs;
    private readonly Completion[] best;

    /// <param name="nameRank">Each variable's place in the order of names.</param>
    public LikeliestSets(CutSetDiagram sets, double[] probabilities, int[] nameRank)
    {
        this.sets = sets;
        this.probabilities = probabilities;
        this.nameRank = nameRank;
        costs = Array.ConvertAll(probabilities, Cost);
        best = new Completion[sets.Size];
        for (int node = CutSetDiagram.OnlyEmpty + 1; node <= sets.Root; node++)
        {
            var (variable, low, high) = sets[node];
            var with = Extend(Start(high), variable);
            if (low == CutSetDiagram.None || Compare(with, Start(low)) < 0)
                best[node] = new Completion(with.Cost, with.Order, TakesVariable: true);
            else
                best[node] = best[low] with { TakesVariable = false };
        }
    }

    public List<int[]> Take(int count)
    {
        bool IsImpossible(int[] set) => Array.Exists(set, variable => probabilities[variable] == 0);

        var found = Cheapest(count);
        int impossible = found.RemoveAll(IsImpossible);
        if (impossible == 0)
            return found;
        // Sets of probability 0 tie whatever else they hold, so only order and names rank them.
        var byNames = new LikeliestSets(sets, Array.ConvertAll(probabilities, _ => 1.0), nameRank);
        return [.. found, .. byNames.Cheapest(count).Where(IsImpossible).Take(count - found.Count)];
    }

    private List<int[]> Cheapest(int count)
    {
        var found = new List<int[]>();
        var pending = new SortedSet<Candidate>(Comparer<Candidate>.Create(Compare));
        if (sets.Root != CutSetDiagram.None)
            pending.Add(Start(sets.Root));
        while (found.Count < count && pending.Min is { } next)
        {
            Work.Check();
            pending.Remove(next);
            found.Add([.. Members(next)]);
            foreach (var detour in Detours(next))
            {
                pending.Add(detour);
                if (pending.Count > count - found.Count)
                    pending.Remove(pending.Max!);
            }
        }
        return found;
    }

    /// <summary>For each node on a candidate's best completion, the best set that goes the other way there.</summary>
    private IEnumerable<Candidate> Detours(Candidate candidate)
    {
        var chosen = candidate.Chosen;
        int node = candidate.Node;
        var cost = candidate.Cost - best[node].Cost;
        int order = candidate.Order - best[node].Order;
        while (node > CutSetDiagram.OnlyEmpty)
        {
            var (variable, low, high) = sets[node];
            bool takesVariable = best[node].TakesVariable;
            int other = takesVariable ? low : high;
            if (other != CutSetDiagram.None)
            {
                var detour = new Candidate(chosen, other, cost + best[other].Cost, order + best[other].Order);
                yield return takesVariable ? detour : Extend(detour, variable);
            }
            if (takesVariable)
            {
                chosen = new Link(variable, chosen);
                cost += costs[variable];
                order++;
            }
            node = takesVariable ? high : low;
        }
    }

    /// <summary>
    /// −ln p in fixed point, built from the factors of p's decimal digits, so that 0.1 × 0.01 ties exactly with 0.001.
    /// </summary>
    private static Int128 Cost(double probability)
    {
        static Int128 Log(long number) => (Int128)Math.Round(Math.Log(number) * Unit);

        if (probability == 0)
            return CostOfImpossible;
        string[] parts = probability.ToString($"e{Decimals}", CultureInfo.InvariantCulture).Split('e');
        long digits = long.Parse(parts[0].Replace(".", ""));
        int exponent = int.Parse(parts[1]);
        var cost = (Decimals - exponent) * (Log(2) + Log(5));
        for (int factor = 2; factor < FactorsBelow; factor++)
        {
            while (digits % factor == 0)
            {
                cost -= Log(factor);
                digits /= factor;
            }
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
        int node = candidate.Node;
        while (node > CutSetDiagram.OnlyEmpty)
        {
            var (variable, low, high) = sets[node];
            if (best[node].TakesVariable)
                yield return variable;
            node = best[node].TakesVariable ? high : low;
        }
    }

    private int Compare(Candidate a, Candidate b)
    {
        if (a.Cost != b.Cost)
            return a.Cost.CompareTo(b.Cost);
        if (a.Order != b.Order)
            return a.Order - b.Order;
        return NameRanks(a).AsSpan().SequenceCompareTo(NameRanks(b));
    }

    private int[] NameRanks(Candidate candidate) =>
        [.. Members(candidate).Select(variable => nameRank[variable]).Order()];

    /// <summary>The best set in a node's family.</summary>
    private readonly record struct Completion(Int128 Cost, int Order, bool TakesVariable);

    private sealed class Link(int variable, Link? next)
    {
        public int Variable { get; } = variable;

        public Link? Next { get; } = next;
    }

    /// <summary>Some chosen variables, completed in the best way from a node.</summary>
    private sealed record Candidate(Link? Chosen, int Node, Int128 Cost, int Order);
}
