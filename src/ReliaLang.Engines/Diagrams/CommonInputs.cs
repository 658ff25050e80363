namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Gives literals that stand together in several conjunctions a gate of their own, the most frequent pair first.
/// It changes the gates in place.
/// </summary>
internal sealed class CommonInputs
{
    /// <summary>
    /// Keeps the search to a few milliseconds. Pairs beyond it stay unshared, which changes no value.
    /// </summary>
    private const int MostPairs = 200_000;

    private readonly Logic logic;

    /// <summary>For each literal, the conjunctions that read it.</summary>
    private readonly Dictionary<int, List<int>> holders = [];

    /// <summary>Two literals in one number, by the negated count of the conjunctions that read both.</summary>
    private readonly PriorityQueue<long, long> pairs = new();
    private readonly Dictionary<int, int> partnerCounts = [];
    private long pairsLeft = MostPairs;

    private CommonInputs(Logic logic, int root)
    {
        this.logic = logic;
        foreach (int gate in logic.Under(root).Where(node => logic.Nodes[node].Kind == LogicKind.And))
        {
            foreach (int child in ChildrenOf(gate))
            {
                if (holders.TryGetValue(child, out var gates))
                    gates.Add(gate);
                else
                    holders[child] = [gate];
            }
        }
    }

    public static void Share(Logic logic, int root) => new CommonInputs(logic, root).ShareAll();

    private void ShareAll()
    {
        foreach (var (literal, gates) in holders)
        {
            if (gates.Count > 1)
                OfferPairsOf(literal);
        }
        while (pairs.TryDequeue(out long pair, out long priority))
        {
            int first = (int)(pair >> 32);
            int second = (int)pair;
            var gates = holders[first].FindAll(gate => Reads(gate, second));
            // An earlier joint may have taken the pair out of some gates since it was counted.
            if (gates.Count == -priority)
                Join(gates);
            else if (gates.Count > 1)
                pairs.Enqueue(pair, -gates.Count);
        }
    }

    private void OfferPairsOf(int literal)
    {
        partnerCounts.Clear();
        foreach (int gate in holders[literal])
        {
            pairsLeft -= ChildrenOf(gate).Length;
            if (pairsLeft < 0)
                return;
            foreach (int partner in ChildrenOf(gate))
                partnerCounts[partner] = partnerCounts.GetValueOrDefault(partner) + 1;
        }
        foreach (var (partner, count) in partnerCounts)
        {
            if (count > 1 && partner < literal)
                pairs.Enqueue((long)literal << 32 | (uint)partner, -count);
        }
    }

    /// <summary>Puts one new gate in place of all the literals that some gates have in common.</summary>
    private void Join(List<int> gates)
    {
        int[] common = Array.FindAll(ChildrenOf(gates[0]), child => gates.TrueForAll(gate => Reads(gate, child)));
        int joint = logic.NewAnd(common);
        holders[joint] = gates;
        foreach (int child in common)
        {
            holders[child].RemoveAll(gates.Contains);
            holders[child].Add(joint >> 1);
        }
        foreach (int gate in gates)
        {
            var replaced = ChildrenOf(gate).Select(child => common.Contains(child) ? joint : child);
            logic.Nodes[gate].Children = [.. replaced.Distinct()];
        }
        OfferPairsOf(joint);
    }

    private int[] ChildrenOf(int gate) => logic.Nodes[gate].Children;

    private bool Reads(int gate, int literal) => ChildrenOf(gate).Contains(literal);
}
