namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Bounds the probability of a formula over several diagrams, by walking down them all at once. A state is the node
/// that each has reached, with the probability of all the ways there. The exact probabilities of those nodes bound what
/// can still follow, by Fréchet's inequalities, and a state is left at those bounds once they are close enough.
/// </summary>
internal sealed class JointWalk
{
    private const int Open = 2;

    private readonly Decision[] nodes;
    private readonly DiagramOdds odds;

    /// <summary>
    /// The functions at the start. They are the first terms of the formula, and its conjunctions follow.
    /// </summary>
    private readonly int[] start;
    private readonly int[][] gates;
    private readonly int root;

    /// <summary>For each literal, the least and the most that its probability can be in the state at hand.</summary>
    private readonly double[] least;
    private readonly double[] most;

    /// <summary>For each term: false or true if that is settled, and otherwise <see cref="Open"/>.</summary>
    private readonly int[] values;
    private readonly bool[] matters;

    public JointWalk(PieceDiagrams diagrams, DiagramOdds odds, int formula)
    {
        this.odds = odds;
        nodes = diagrams.Diagram.Nodes;
        var pieces = diagrams.Pieces;
        var terms = diagrams.Under([formula]).OrderBy(piece => pieces[piece].Children is not null).ToList();
        var numbers = new int[pieces.Count];
        foreach (var (number, piece) in terms.Index())
            numbers[piece] = 2 * number;

        start = [.. terms.Where(piece => pieces[piece].Children is null).Select(piece => pieces[piece].Function)];
        gates = [.. terms.Skip(start.Length).Select(piece => Literals.Translate(pieces[piece].Children!, numbers))];
        root = Literals.Translate(formula, numbers);
        least = new double[2 * terms.Count];
        most = new double[2 * terms.Count];
        values = new int[terms.Count];
        matters = new bool[terms.Count];
    }

    /// <summary>The terms that all its walks have looked at: a measure of effort that no machine changes.</summary>
    public long Steps { get; private set; }

    /// <param name="negligible">A state is left once its probability times the gap of its bounds is at most
    /// this.</param>
    /// <param name="mostSteps">Once <see cref="Steps"/> is past this, every state is left.</param>
    public (double Least, double Most) Run(double negligible, long mostSteps)
    {
        double lower = 0;
        double gap = 0;
        var levels = new StateLevels(odds.IfTrue.Length, start.Length);
        int[] next = [.. start];

        void Reach(double probability)
        {
            int variable = Settle(next);
            if (variable != int.MaxValue)
                levels.Add(variable, next, probability);
            else
                lower += (values[root >> 1] ^ (root & 1)) * probability;
        }

        Reach(1);
        for (int variable = 0; variable < odds.IfTrue.Length; variable++)
        {
            Work.Check();
            for (int index = 0; index < levels.CountAt(variable); index++)
            {
                var state = levels.StateAt(variable, index);
                double probability = levels.ProbabilityAt(variable, index);
                Steps += values.Length;
                Bound(state);
                double open = probability * Math.Max(0, most[root] - least[root]);
                if (open <= negligible || Steps > mostSteps || levels.IsFull)
                {
                    lower += probability * least[root];
                    gap += open;
                    continue;
                }

                Descend(state, variable, isTrue: false, next);
                Reach(probability * odds.IfFalse[variable]);
                Descend(state, variable, isTrue: true, next);
                Reach(probability * odds.IfTrue[variable]);
            }
            levels.Release(variable);
        }
        return (lower, lower + gap);
    }

    private void Descend(ReadOnlySpan<int> state, int variable, bool isTrue, Span<int> next)
    {
        for (int term = 0; term < state.Length; term++)
        {
            int edge = state[term];
            var node = nodes[edge >> 1];
            next[term] = node.Variable == variable ? (isTrue ? node.High : node.Low) ^ (edge & 1) : edge;
        }
    }

    /// <summary>
    /// Gives the functions that no longer matter a value that keeps their gates as they are, so that states merge.
    /// </summary>
    /// <returns>The next variable that any of the others asks for.</returns>
    private int Settle(Span<int> state)
    {
        for (int term = 0; term < state.Length; term++)
            values[term] = Math.Min(state[term], Open);
        for (int gate = 0; gate < gates.Length; gate++)
        {
            int value = Bdd.True;
            foreach (int child in gates[gate])
            {
                int own = values[child >> 1];
                if (own == Open)
                {
                    value = Open;
                }
                else if (own == (child & 1))
                {
                    value = Bdd.False;
                    break;
                }
            }
            values[state.Length + gate] = value;
        }
        if (values[root >> 1] != Open)
            return int.MaxValue;

        Array.Clear(matters);
        matters[root >> 1] = true;
        for (int gate = gates.Length - 1; gate >= 0; gate--)
            MarkInputs(gate, state.Length + gate);

        int first = int.MaxValue;
        for (int term = 0; term < state.Length; term++)
        {
            state[term] = matters[term] ? state[term] : Bdd.False;
            first = Math.Min(first, nodes[state[term] >> 1].Variable);
        }
        return first;
    }

    /// <summary>A conjunction that is false needs only one input to show that.</summary>
    private void MarkInputs(int gate, int term)
    {
        if (!matters[term])
            return;
        foreach (int child in gates[gate])
        {
            if (values[term] == Bdd.False && values[child >> 1] != (child & 1))
                continue;
            matters[child >> 1] = true;
            if (values[term] == Bdd.False)
                return;
        }
    }

    private void Bound(ReadOnlySpan<int> state)
    {
        for (int term = 0; term < state.Length; term++)
        {
            least[2 * term] = most[2 * term] = odds[state[term]];
            least[2 * term + 1] = most[2 * term + 1] = odds[state[term] ^ 1];
        }

        for (int gate = 0; gate < gates.Length; gate++)
        {
            // The rarest input is true, less whatever the others can take from that.
            int rarest = gates[gate][0];
            double mostTrue = 1;
            double leastFalse = 0;
            double othersFalse = 0;
            foreach (int child in gates[gate])
            {
                mostTrue = Math.Min(mostTrue, most[child]);
                leastFalse = Math.Max(leastFalse, least[child ^ 1]);
                if (child == rarest)
                    continue;
                bool isRarer = least[child] < least[rarest];
                othersFalse += most[(isRarer ? rarest : child) ^ 1];
                rarest = isRarer ? child : rarest;
            }

            int literal = 2 * (state.Length + gate);
            least[literal] = Math.Max(0, least[rarest] - othersFalse);
            most[literal] = mostTrue;
            least[literal + 1] = leastFalse;
            most[literal + 1] = Math.Min(1, othersFalse + most[rarest ^ 1]);
        }
    }
}
