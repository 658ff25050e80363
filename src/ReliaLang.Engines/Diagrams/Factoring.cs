using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

/// <summary>Rewrites "(x and a) or (x and b)" as "x and (a or b)", and likewise with the two exchanged.</summary>
internal static class Factoring
{
    /// <summary>The search is quadratic in the number of terms, so a wider gate is left as it is.</summary>
    private const int TooManyTerms = 1000;

    public static int Distribute(Logic logic, int root)
    {
        var order = logic.Under(root);
        int[] parents = logic.CountParents(order);
        var moved = new int[logic.Nodes.Count];
        foreach (int node in order)
        {
            var gate = logic.Nodes[node];
            int[] children = Literals.Translate(gate.Children, moved);
            moved[node] =
                gate.Kind == LogicKind.And ? Conjunction(logic, gate, children, parents) : logic.Like(node, children);
        }
        return Literals.Translate(root, moved);
    }

    /// <summary>The negated conjunctions under a conjunction are the terms of a negated disjunction.</summary>
    private static int Conjunction(Logic logic, LogicNode gate, int[] children, int[] parents)
    {
        var kept = new List<int>();
        var terms = new List<int[]>();
        for (int i = 0; i < children.Length; i++)
        {
            int child = children[i];
            bool isShared = parents[gate.Children[i] >> 1] != 1;
            if (Literals.IsNegated(child) && logic[child].Kind == LogicKind.And && !isShared)
                terms.Add(logic[child].Children);
            else
                kept.Add(child);
        }
        if (terms.Count is <= 1 or >= TooManyTerms || Commonest(terms) is null)
            return logic.And(children);
        return logic.And([.. kept, AnyOf(logic, terms) ^ 1]);
    }

    /// <summary>The disjunction of some conjunctions, with the commonest literals taken out first.</summary>
    private static int AnyOf(Logic logic, List<int[]> terms)
    {
        if (StackGuard.IsLow)
            return StackGuard.OnFreshStack(() => AnyOf(logic, terms));

        var negatedTerms = new List<int>();
        while (Commonest(terms) is { } shared)
        {
            var holding = terms.FindAll(term => term.Contains(shared));
            int[] common = Array.FindAll(holding[0], literal => holding.TrueForAll(term => term.Contains(literal)));
            var rests = holding.ConvertAll(term => Array.FindAll(term, literal => !common.Contains(literal)));
            negatedTerms.Add(logic.And([.. common, AnyOf(logic, rests)]) ^ 1);
            terms = terms.FindAll(term => !term.Contains(shared));
        }
        foreach (int[] term in terms)
            negatedTerms.Add(logic.And(term) ^ 1);
        return logic.And(negatedTerms) ^ 1;
    }

    /// <summary>The literal in most of the terms, or null if none is in two.</summary>
    private static int? Commonest(List<int[]> terms)
    {
        var counts = new Dictionary<int, int>();
        int? commonest = null;
        int most = 1;
        foreach (int[] term in terms)
        {
            foreach (int literal in term)
            {
                int count = counts.GetValueOrDefault(literal) + 1;
                counts[literal] = count;
                if (count <= most)
                    continue;
                commonest = literal;
                most = count;
            }
        }
        return commonest;
    }
}
