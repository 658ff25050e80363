namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// The probability of every function in a diagram. Both outcomes of each variable and each node are kept,
/// so that nothing is ever found as 1 minus something.
/// </summary>
internal sealed class DiagramOdds(Diagram diagram, int variables)
{
    /// <summary>Below this share of its operands, a difference has too few digits left and is found another way.</summary>
    private const double SafeDifference = 1e-5;

    private readonly double[] odds = new double[2 * diagram.Nodes.Length];
    private readonly Dictionary<(int, int), double> pairs = [];

    public double[] IfTrue { get; } = new double[variables];

    public double[] IfFalse { get; } = new double[variables];

    public double this[int edge] => odds[edge];

    public void Update()
    {
        var (nodes, yes, no, of) = (diagram.Nodes, IfTrue, IfFalse, odds);
        (of[Bdd.False], of[Bdd.True]) = (0, 1);
        for (int index = 1; index < nodes.Length; index++)
        {
            var (variable, low, high) = nodes[index];
            of[2 * index] = no[variable] * of[low] + yes[variable] * of[high];
            of[2 * index + 1] = no[variable] * of[low ^ 1] + yes[variable] * of[high ^ 1];
        }
        pairs.Clear();
    }

    /// <summary>For each function, the probability that a walk from the root comes to it from a different group of variables.</summary>
    public double[] Arrivals(Func<int, int> groupOf)
    {
        var (passing, arriving) = (new double[odds.Length], new double[odds.Length]);
        passing[diagram.Root] = arriving[diagram.Root] = 1;
        for (int edge = odds.Length - 1; edge > Bdd.True; edge--)
        {
            if (passing[edge] == 0)
                continue;
            var (variable, low, high) = diagram.Nodes[edge >> 1];
            Pass(low ^ (edge & 1), passing[edge] * IfFalse[variable], variable);
            Pass(high ^ (edge & 1), passing[edge] * IfTrue[variable], variable);
        }
        return arriving;

        void Pass(int child, double probability, int from)
        {
            passing[child] += probability;
            if (child > Bdd.True && groupOf(diagram.VariableOf(child)) != groupOf(from))
                arriving[child] += probability;
        }
    }

    /// <summary>The probability that one function is false and another true.</summary>
    /// <param name="implied">Whether the first is known to imply the second, which makes this a plain difference.</param>
    public double Turning(int from, int to, bool implied)
    {
        if (from == to || from == Bdd.True || to == Bdd.False)
            return 0;
        if (from == Bdd.False || from == (to ^ 1))
            return odds[to];
        if (to == Bdd.True)
            return odds[from ^ 1];
        if (implied && Difference(from, to) is { } difference)
            return difference;
        if (pairs.TryGetValue((from, to), out double known))
            return known;
        if (pairs.Count > Limits.BranchPairs)
            throw new RefusalException(RefusalKind.TooManyBranchPairs);

        int top = Math.Min(diagram.VariableOf(from), diagram.VariableOf(to));
        return pairs[(from, to)] =
            IfFalse[top] * Turning(diagram.Cofactor(from, top, false), diagram.Cofactor(to, top, false), implied)
            + IfTrue[top] * Turning(diagram.Cofactor(from, top, true), diagram.Cofactor(to, top, true), implied);
    }

    /// <summary>P(to) − P(from), or null if rounding would eat it.</summary>
    public double? Difference(int from, int to)
    {
        var (greater, lesser) = odds[to] < odds[from ^ 1] ? (odds[to], odds[from]) : (odds[from ^ 1], odds[to ^ 1]);
        return Math.Abs(greater - lesser) >= SafeDifference * Math.Max(greater, lesser) ? greater - lesser : null;
    }
}
