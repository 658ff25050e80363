using System.Numerics;
using System.Runtime.InteropServices;

namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// For a circuit whose diagram is too large. It is rewritten as conjunctions of two, and each gets one function that
/// implies it and one that rules it out, as far as a budget allows. What lies between is bounded by inequalities.
/// </summary>
internal sealed class PartialDiagram
{
    // The limit on steps is divided by these: for one conjunction, for all, and once more for one after that.
    private const int ShareOfOne = 4000;
    private const int ShareOfAll = 16;
    private const int ShareWhenSpent = 200;

    /// <summary>Blocks this far apart count as one, which can only hide an independence.</summary>
    private const int SupportBits = 4096;

    /// <summary>Covers the rounding of a subtraction.</summary>
    private const double Margin = 1 + 1e-12;

    // The two literals of the first term.
    private const int Never = 0;
    private const int Always = 1;

    private readonly List<Term> terms = [Term.Exact(support: 0)];

    /// <summary>For each literal over the terms, a function that implies it.</summary>
    private readonly List<int> sure = [Bdd.False, Bdd.True];
    private readonly Bdd bdd = new();
    private readonly DiagramLimits limits;
    private readonly Dependence dependence;
    private readonly Diagram diagram;
    private readonly int root;

    public PartialDiagram(Circuit circuit, int[] order, InputFunction input, DiagramLimits limits)
    {
        this.limits = limits;
        dependence = circuit.IsMonotone() ? Dependence.Positive : Dependence.Any;
        bdd.NodeLimit = limits.Nodes / 2;
        root = AddCircuit(circuit, order, input);
        CollectGarbage([root]);
        diagram = bdd.Everything();
        // Lets go of the builder's tables.
        bdd = new Bdd();
    }

    public Bounds Probability(Bounds[] variables)
    {
        var ofNodes = Bounds.Of(diagram, variables);
        var ofTerms = new Bounds[terms.Count];

        Bounds Sure(int literal) => ofNodes[sure[literal] >> 1].NegatedIf(sure[literal]);

        Bounds Of(int literal) => ofTerms[literal >> 1].NegatedIf(literal);

        // The most that a literal can be true without its function showing it.
        double Unseen(int literal) =>
            terms[literal >> 1].IsExact ? 0 : Math.Max(0, Of(literal).MostTrue * Margin - Sure(literal).LeastTrue);

        double UnseenTrue(Term term)
        {
            if (!term.HoldsBothTrue)
                return 1;
            double mostFirst = Of(term.First).MostTrue;
            double mostSecond = Of(term.Second).MostTrue;
            return term.Dependence switch
            {
                Dependence.None => Unseen(term.First) * mostSecond + Unseen(term.Second) * mostFirst,
                Dependence.Positive or Dependence.Any => Math.Min(Unseen(term.First), mostSecond)
                    + Math.Min(Unseen(term.Second), mostFirst),
            };
        }

        double UnseenFalse(Term term)
        {
            double throughSecond = term.HoldsBothFalse ? Unseen(term.Second ^ 1) : Of(term.Second).MostFalse;
            return Unseen(term.First ^ 1) + throughSecond;
        }

        foreach (var (index, term) in terms.Index())
        {
            var sureTrue = Sure(2 * index);
            if (term.IsExact)
            {
                ofTerms[index] = sureTrue;
                continue;
            }
            var sureFalse = Sure(2 * index + 1);
            var fromFunctions = new Bounds(
                sureTrue.LeastTrue,
                Math.Min(sureFalse.MostFalse, sureTrue.MostTrue + UnseenTrue(term)),
                sureFalse.LeastTrue,
                Math.Min(sureTrue.MostFalse, sureFalse.MostTrue + UnseenFalse(term))
            );
            var fromParts = Of(term.First).And(Of(term.Second), term.Dependence);
            ofTerms[index] = fromParts.Within(fromFunctions);
        }
        return Of(root);
    }

    /// <returns>The literal of the circuit's top.</returns>
    private int AddCircuit(Circuit circuit, int[] order, InputFunction input)
    {
        int[] firstVariable = circuit.FirstVariables(order);
        var literals = new int[circuit.Nodes.Count];
        int nodesBetweenCollections = limits.Nodes / 8;
        int collectAt = nodesBetweenCollections;
        for (int index = 0; index < literals.Length; index++)
        {
            var node = circuit.Nodes[index];
            if (node.Kind == LogicKind.Input)
            {
                int block = node.Threshold;
                int function = input(bdd, circuit.Origins[index], firstVariable[block]);
                literals[index] = AddExact(function, BigInteger.One << (block % SupportBits));
            }
            else
            {
                literals[index] = Gate(node, Literals.Translate(node.Children, literals));
            }

            if (bdd.Count <= collectAt)
                continue;
            var stillRead = literals.Take(index).Where((_, earlier) => circuit.LastUse[earlier] > index);
            CollectGarbage(stillRead.Append(literals[index]));
            collectAt = bdd.Count + nodesBetweenCollections;
        }
        return literals[^1];
    }

    private int Gate(LogicNode gate, int[] inputs)
    {
        int[] smallestFirst = [.. inputs.OrderBy(literal => BigInteger.PopCount(terms[literal >> 1].Support))];
        return gate.Kind switch
        {
            LogicKind.And => smallestFirst.Aggregate(Always, And),
            LogicKind.AtLeast => Vote.AtLeast(gate.Threshold, smallestFirst, And),
            LogicKind.Xor => smallestFirst.Aggregate(Never, Xor),
            LogicKind.Constant or LogicKind.Input or LogicKind.Bundle => throw new ArgumentException(
                "Not a gate.",
                nameof(gate)
            ),
        };
    }

    private int Xor(int a, int b) => Or(And(a, b ^ 1), And(a ^ 1, b));

    private int Or(int a, int b) => And(a ^ 1, b ^ 1) ^ 1;

    private int And(int a, int b)
    {
        if (a == Never || b == Never)
            return Never;
        if (a == Always)
            return b;
        if (b == Always)
            return a;
        if (terms.Count > Limits.BoundedTerms)
            throw NodeTable.TooLarge();

        var first = terms[a >> 1];
        var second = terms[b >> 1];
        var support = first.Support | second.Support;
        bool areExact = first.IsExact && second.IsExact;
        int? bothTrue = TryAnd(sure[a], sure[b]);
        if (areExact && bothTrue is { } function)
            return AddExact(function, support);

        // For exact terms this is the conjunction that has just failed.
        int? neitherFalse = areExact ? null : TryAnd(sure[a ^ 1] ^ 1, sure[b ^ 1] ^ 1);
        int? eitherFalse = neitherFalse ^ 1;
        bool areDisjoint = (first.Support & second.Support).IsZero;
        var term = new Term(
            a,
            b,
            areDisjoint ? Dependence.None : dependence,
            support,
            HoldsBothTrue: bothTrue is not null,
            HoldsBothFalse: eitherFalse is not null
        );
        return Add(term, sureTrue: bothTrue ?? Bdd.False, sureFalse: eitherFalse ?? sure[a ^ 1]);
    }

    private int AddExact(int function, BigInteger support) => Add(Term.Exact(support), function, function ^ 1);

    private int Add(Term term, int sureTrue, int sureFalse)
    {
        terms.Add(term);
        sure.Add(sureTrue);
        sure.Add(sureFalse);
        return 2 * (terms.Count - 1);
    }

    /// <summary>The conjunction of two functions, or null if it takes more than its share of the limits.</summary>
    private int? TryAnd(int a, int b)
    {
        long steps = limits.Steps / ShareOfOne;
        bool isSpent = bdd.Steps >= limits.Steps / ShareOfAll || bdd.Count >= limits.Nodes / 4;
        // The last gates matter most and are often small, so a little is always allowed.
        if (isSpent)
            steps /= ShareWhenSpent;
        bdd.Budget = new StepBudget(bdd.Steps + steps);
        int function = bdd.And(a, b);
        if (!bdd.HasStopped)
            return function;
        bdd.HasStopped = false;
        return null;
    }

    /// <summary>Keeps the functions that gates still to come may read, and those that the bounds rest on.</summary>
    private void CollectGarbage(IEnumerable<int> stillRead)
    {
        var isKept = new bool[terms.Count];
        foreach (int literal in stillRead.Append(Never))
            isKept[literal >> 1] = true;
        foreach (var (index, term) in terms.Index())
        {
            if (term.IsExact)
                continue;
            isKept[index] = true;
            isKept[term.First >> 1] = true;
            isKept[term.Second >> 1] = true;
        }
        for (int literal = 0; literal < sure.Count; literal++)
        {
            if (!isKept[literal >> 1])
                sure[literal] = Bdd.False;
        }
        bdd.KeepOnly(CollectionsMarshal.AsSpan(sure));
    }

    /// <summary>The conjunction of two literals; or, with none, a term whose function is known.</summary>
    /// <param name="Support">A bit for each block that it depends on.</param>
    /// <param name="HoldsBothTrue">
    /// Whether the function that implies it is the conjunction of theirs, and not just false.
    /// </param>
    /// <param name="HoldsBothFalse">
    /// Whether the function that rules it out takes in the second's as well as the first's.
    /// </param>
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

        public static Term Exact(BigInteger support) => new(Never, Never, Dependence.None, support);
    }
}
