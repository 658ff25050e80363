using System.Numerics;

namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// For a circuit whose diagram is too large. It is rewritten as conjunctions of two, and each gets one function that implies it
/// and one that rules it out, as far as a budget allows. What lies between the two is bounded by inequalities.
/// </summary>
internal sealed class PartialDiagram
{
    /// <summary>The share of the limit on steps that one conjunction may take, and that all may.</summary>
    private const int ShareOfOne = 4000,
        ShareOfAll = 16;

    /// <summary>Blocks this far apart count as one, which can only hide an independence.</summary>
    private const int SupportBits = 4096;

    private const int Never = 0,
        Always = 1;

    private readonly List<Term> terms = [new(Never, Never, Dependence.None, 0)];

    /// <summary>For each literal over the terms, a function that implies it.</summary>
    private readonly List<int> sure = [Bdd.False, Bdd.True];
    private readonly Bdd bdd = new();
    private readonly DiagramLimits limits;
    private readonly Dependence dependence;
    private readonly Diagram diagram;
    private readonly int root;

    public PartialDiagram(Circuit circuit, int[] order, InputFunction input, DiagramLimits limits)
    {
        (this.limits, dependence, bdd.NodeLimit) = (
            limits,
            circuit.IsMonotone() ? Dependence.Positive : Dependence.Any,
            limits.Nodes / 2
        );
        var (firstVariable, literals) = (circuit.FirstVariables(order), new int[circuit.Nodes.Count]);
        for (int index = 0, collectAt = limits.Nodes / 8; index < literals.Length; index++)
        {
            var node = circuit.Nodes[index];
            literals[index] =
                node.Kind == LogicKind.Input
                    ? Exact(
                        input(bdd, circuit.Origins[index], firstVariable[node.Threshold]),
                        BigInteger.One << (node.Threshold % SupportBits)
                    )
                    : Gate(
                        node,
                        [
                            .. node
                                .Children.Select(child => literals[child >> 1] ^ (child & 1))
                                .OrderBy(literal => BigInteger.PopCount(terms[literal >> 1].Support)),
                        ]
                    );
            if (bdd.Count > collectAt)
                collectAt =
                    Collect(
                        literals.Where(
                            (_, earlier) => earlier == index || (earlier < index && circuit.LastUse[earlier] > index)
                        )
                    )
                    + limits.Nodes / 8;
        }
        Collect([root = literals[^1]]);
        (diagram, bdd) = (bdd.Everything(), new Bdd());
    }

    public Bounds Probability(Bounds[] variables)
    {
        var (ofNodes, found) = (Bounds.Of(diagram, variables), new Bounds[terms.Count]);
        Bounds Sure(int literal) => ofNodes[sure[literal] >> 1].NegatedIf(sure[literal]);
        Bounds Of(int literal) => found[literal >> 1].NegatedIf(literal);
        // The most that a literal can be true without its function showing it. The margin covers the subtraction.
        double Unseen(int literal) =>
            terms[literal >> 1].IsExact ? 0 : Math.Max(0, Of(literal).MostTrue * (1 + 1e-12) - Sure(literal).LeastTrue);
        foreach (var (index, term) in terms.Index())
        {
            var (yes, no) = (Sure(2 * index), Sure(2 * index + 1));
            found[index] = yes;
            if (term.IsExact)
                continue;
            var (a, b) = (Of(term.First), Of(term.Second));
            double unseenTrue =
                !term.HoldsBothTrue ? 1
                : term.Dependence == Dependence.None
                    ? Unseen(term.First) * b.MostTrue + Unseen(term.Second) * a.MostTrue
                : Math.Min(Unseen(term.First), b.MostTrue) + Math.Min(Unseen(term.Second), a.MostTrue);
            double unseenFalse = Unseen(term.First ^ 1) + (term.HoldsBothFalse ? Unseen(term.Second ^ 1) : b.MostFalse);
            found[index] = a.And(b, term.Dependence)
                .Within(
                    new Bounds(
                        yes.LeastTrue,
                        Math.Min(no.MostFalse, yes.MostTrue + unseenTrue),
                        no.LeastTrue,
                        Math.Min(yes.MostFalse, no.MostTrue + unseenFalse)
                    )
                );
        }
        return Of(root);
    }

    private int Gate(LogicNode gate, int[] inputs)
    {
        if (gate.Kind == LogicKind.Xor)
            return inputs.Aggregate(Never, (odd, next) => Or(And(odd, next ^ 1), And(odd ^ 1, next)));
        if (gate.Kind == LogicKind.And)
            return inputs.Aggregate(Always, And);
        int[] reached = [Always, .. new int[gate.Threshold]];
        foreach (var (place, next) in inputs.Index())
        {
            for (
                int count = gate.Threshold;
                count >= Math.Max(1, gate.Threshold - (inputs.Length - 1 - place));
                count--
            )
                reached[count] = Or(reached[count], And(reached[count - 1], next));
        }
        return reached[^1];
    }

    private int Or(int a, int b) => And(a ^ 1, b ^ 1) ^ 1;

    private int And(int a, int b)
    {
        if (a <= Always || b <= Always)
            return a == Always ? b
                : b == Always ? a
                : Never;
        if (terms.Count > Limits.BoundedTerms)
            throw NodeTable.TooLarge();
        var (first, second) = (terms[a >> 1], terms[b >> 1]);
        int? bothTrue = Attempt(sure[a], sure[b]);
        if (first.IsExact && second.IsExact && bothTrue is { } function)
            return Exact(function, first.Support | second.Support);
        int? neitherFalse = first.IsExact && second.IsExact ? null : Attempt(sure[a ^ 1] ^ 1, sure[b ^ 1] ^ 1);
        terms.Add(
            new Term(
                a,
                b,
                (first.Support & second.Support).IsZero ? Dependence.None : dependence,
                first.Support | second.Support,
                bothTrue is not null,
                neitherFalse is not null
            )
        );
        sure.AddRange([bothTrue ?? Bdd.False, neitherFalse ^ 1 ?? sure[a ^ 1]]);
        return sure.Count - 2;
    }

    private int Exact(int function, BigInteger support)
    {
        terms.Add(new Term(Never, Never, Dependence.None, support));
        sure.AddRange([function, function ^ 1]);
        return sure.Count - 2;
    }

    private int? Attempt(int a, int b)
    {
        // The last gates matter most and are often small, so a little is always allowed.
        long steps = limits.Steps / ShareOfOne;
        bdd.Budget = new StepBudget(
            bdd.Steps + (bdd.Steps < limits.Steps / ShareOfAll && bdd.Count < limits.Nodes / 4 ? steps : steps / 200)
        );
        int function = bdd.And(a, b);
        (bool hasStopped, bdd.HasStopped) = (bdd.HasStopped, false);
        return hasStopped ? null : function;
    }

    /// <summary>Keeps the functions that gates still to come may read, and those that the bounds rest on.</summary>
    private int Collect(IEnumerable<int> stillRead)
    {
        var isKept = new bool[terms.Count];
        foreach (int literal in stillRead.Append(Never))
            isKept[literal >> 1] = true;
        foreach (var (index, term) in terms.Index().Where(each => !each.Item.IsExact))
            isKept[index] = isKept[term.First >> 1] = isKept[term.Second >> 1] = true;
        for (int literal = 0; literal < sure.Count; literal++)
            sure[literal] = isKept[literal >> 1] ? sure[literal] : Bdd.False;
        bdd.KeepOnly(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(sure));
        return bdd.Count;
    }

    /// <summary>The conjunction of two literals; or, with none, a term whose function is known.</summary>
    /// <param name="HoldsBothTrue">Whether the function that implies it is the conjunction of theirs, and not just false.</param>
    /// <param name="HoldsBothFalse">Whether the function that rules it out takes in the second's as well as the first's.</param>
    private readonly record struct Term(
        int First,
        int Second,
        Dependence Dependence,
        BigInteger Support,
        bool HoldsBothTrue = false,
        bool HoldsBothFalse = false
    )
    {
        public bool IsExact => First == Never;
    }
}
