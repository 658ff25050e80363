using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// The steady state of a truncated chain, by cycles from home to home. Each state has at least its time in a cycle,
/// over the longest that a cycle can be. Items that are failed from the start give each home its own cycles.
/// </summary>
internal sealed class SteadyBounds
{
    public SteadyBounds(TruncatedChain chain)
    {
        var model = chain.Model;
        int states = chain.States;
        int[] homes = [.. Enumerable.Range(0, states).Where(state => model.Initial[state] > 0)];
        var cycles = new Cycles(chain, weighsTime: true);
        foreach (int home in homes)
            cycles.Leave(home, model.Initial[home]);
        cycles.Run(() => Read(model, cycles.Times).Take(chain.EscapedReading).Min());

        int[] homeOf = HomeOfEach(model.Usual.Constant, homes, states);
        var inside = new double[homes.Length];
        var outside = new double[homes.Length];
        foreach (int state in Enumerable.Range(0, states).Where(state => homeOf[state] >= 0))
        {
            inside[homeOf[state]] += cycles.Times[state];
            outside[homeOf[state]] += cycles.Unaccounted(state);
        }

        var least = new double[states];
        var most = new double[states];
        foreach (int state in Enumerable.Range(0, states).Where(state => homeOf[state] >= 0))
        {
            int home = homeOf[state];
            double time = model.Initial[homes[home]] * cycles.Times[state];
            least[state] = time / (inside[home] + outside[home]);
            most[state] = time / inside[home];
        }
        Least = Read(model, least);
        Most = Read(model, most);
        Most[chain.EscapedReading] =
            model.Initial[chain.EscapedState]
            + homes.Select((state, home) => model.Initial[state] * outside[home] / inside[home]).Sum();

        bool hasOneHome = homes.Length == 1 && model.Initial[chain.EscapedState] == 0;
        CyclesPerStay = hasOneHome ? inside[0] / cycles.Times[homes[0]] : null;
        double briefest = chain.Recoveries.Select(each => each.Time).Where(time => time > 0).DefaultIfEmpty(1).Min();
        for (int state = 0; state < states; state++)
            most[state] *= chain.Recoveries[state].Time + briefest;
        Feedback = new Feedback(most, Most[chain.EscapedReading]);
    }

    /// <summary>The chain's readings.</summary>
    public double[] Least { get; }

    /// <summary>The same, with the escapes still apart: they may lie in any class.</summary>
    public double[] Most { get; }

    /// <summary>The length of a cycle over that of its stay at home; null if there are several homes.</summary>
    public double? CyclesPerStay { get; }

    public Feedback Feedback { get; }

    private static double[] Read(MarkovModel model, double[] distribution)
    {
        var readings = new double[model.Usual.Probe.Readings];
        model.Usual.Probe.Read(distribution, [], readings);
        return readings;
    }

    /// <summary>For each state, the index of the home that reaches it, or −1.</summary>
    private static int[] HomeOfEach(SparseMatrix rates, int[] homes, int states)
    {
        var homeOf = new int[states];
        if (homes.Length == 1)
            return homeOf;

        Array.Fill(homeOf, -1);
        foreach (var (index, home) in homes.Index())
            homeOf[home] = index;
        var pending = new Stack<int>(homes);
        while (pending.TryPop(out int state))
        {
            foreach (int target in rates.Columns.AsSpan(rates.RowStart[state]..rates.RowStart[state + 1]))
            {
                if (target >= states || homeOf[target] >= 0)
                    continue;
                homeOf[target] = homeOf[state];
                pending.Push(target);
            }
        }
        return homeOf;
    }
}
