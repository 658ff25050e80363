namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// The minimal cut sets of a function, as a zero-suppressed diagram: a node is the family "Low, or Variable with each of High".
/// Under negation, a cut set is a least set of variables that makes the function true while all others are false.
/// </summary>
internal sealed class CutSetDiagram
{
    public const int None = 0,
        OnlyEmpty = 1;

    private readonly Diagram source;
    private readonly NodeTable table = new(terminals: 2);
    private readonly int[] minimal;
    private readonly Dictionary<(int Edge, int Order), int> bounded = [];
    private (int Family, int Covers, int Result)[] computed = new (int, int, int)[1 << 10];

    /// <param name="order">The size of the largest sets to keep.</param>
    public CutSetDiagram(Diagram source, int order = int.MaxValue)
    {
        this.source = source;
        Array.Fill(minimal = new int[2 * source.Nodes.Length], -1);
        Root = Minimal(source.Root, order >= source.Nodes.Length ? int.MaxValue : order);
    }

    public int Root { get; }

    /// <summary>Children stand before their parents.</summary>
    public int Size => table.Count;

    public Decision this[int node] => table[node];

    /// <summary>Exact up to 2^53, and right to 15 digits beyond.</summary>
    public double Count() => Fold(0.0, 1.0, (_, without, with) => without + with)[Root];

    /// <summary>Works out a value for every family from those of its two parts.</summary>
    public T[] Fold<T>(T ofNone, T ofOnlyEmpty, Func<int, T, T, T> combine)
    {
        var values = new T[Size];
        (values[None], values[OnlyEmpty]) = (ofNone, ofOnlyEmpty);
        for (int node = 2; node <= Root; node++)
            values[node] = combine(table[node].Variable, values[table[node].Low], values[table[node].High]);
        return values;
    }

    /// <summary>Whether the function is true with just these variables true. Under negation, holding a cut set is not enough.</summary>
    public bool BringsDown(bool[] failed)
    {
        int edge = source.Root;
        while (edge > Bdd.True)
            edge = source.Cofactor(edge, source.VariableOf(edge), failed[source.VariableOf(edge)]);
        return edge == Bdd.True;
    }

    public List<int[]> All()
    {
        var (sets, chosen) = (new List<int[]>(), new List<int>());
        void List(int node)
        {
            for (; node > OnlyEmpty; node = table[node].Low)
            {
                chosen.Add(table[node].Variable);
                List(table[node].High);
                chosen.RemoveAt(chosen.Count - 1);
            }
            if (node == OnlyEmpty)
                sets.Add([.. chosen]);
        }

        List(Root);
        return sets;
    }

    private int Make(int variable, int low, int high) => high == None ? low : table.Find(variable, low, high);

    private int Minimal(int edge, int order)
    {
        if (edge <= Bdd.True)
            return edge == Bdd.True ? OnlyEmpty : None;
        bool isBounded = order != int.MaxValue;
        if ((isBounded ? bounded.GetValueOrDefault((edge, order), -1) : minimal[edge]) is >= 0 and var known)
            return known;
        int variable = source.VariableOf(edge),
            without = Minimal(source.Cofactor(edge, variable, false), order);
        int with =
            order == 0
                ? None
                : Uncovered(Minimal(source.Cofactor(edge, variable, true), isBounded ? order - 1 : order), without);
        int result = Make(variable, without, with);
        if (!isBounded)
            return minimal[edge] = result;
        if (bounded.Count > Limits.DiagramNodes / 2)
            throw NodeTable.TooLarge();
        return bounded[(edge, order)] = result;
    }

    /// <summary>The sets of a family that contain no set of another.</summary>
    private int Uncovered(int family, int covers)
    {
        if (family == None || family == covers || covers == OnlyEmpty)
            return None;
        // Both are minimal, so one that holds the empty set holds nothing else.
        if (covers == None || family == OnlyEmpty)
            return family;
        var own = table[family];
        while (covers > OnlyEmpty && table[covers].Variable < own.Variable)
            covers = table[covers].Low;
        if (covers <= OnlyEmpty || covers == family)
            return covers == None ? family : None;

        if (computed.Length < Math.Min(table.Count, 1 << 23))
            computed = new (int, int, int)[4 * computed.Length];
        var memo = computed[NodeTable.Hash(family, covers, 0) & (computed.Length - 1)];
        if (memo.Family == family && memo.Covers == covers)
            return memo.Result;
        Work.Check();
        var other = table[covers];
        int result =
            other.Variable == own.Variable
                ? Make(
                    own.Variable,
                    Uncovered(own.Low, other.Low),
                    Uncovered(Uncovered(own.High, other.High), other.Low)
                )
                : Make(own.Variable, Uncovered(own.Low, covers), Uncovered(own.High, covers));
        computed[NodeTable.Hash(family, covers, 0) & (computed.Length - 1)] = (family, covers, result);
        return result;
    }
}
