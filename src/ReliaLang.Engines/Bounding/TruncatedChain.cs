using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Bounding;

/// <summary>A chain over the likeliest states of a module. Whatever leaves them escapes to its last state.</summary>
/// <param name="Recoveries">For each state; empty unless recovery is bounded.</param>
/// <param name="FaultsIn">How many items are failed in a state.</param>
internal sealed record TruncatedChain(MarkovModel Model, StateRecovery[] Recoveries, Func<int, int> FaultsIn)
{
    public int States => Model.Usual.Living;

    public int EscapedState => Model.Initial.Length - 1;

    /// <summary>Its place among the readings, which is the last of the classes.</summary>
    public int EscapedReading => Model.Classes.Length - 1;

    public Usage Usage => Model.Usual.Usage!;

    public ChainTimeline Timeline => field ??= new ChainTimeline(Model);

    /// <summary>Whether no state is left out.</summary>
    public bool IsWhole { get; } = !MayEscape(Model);

    /// <summary>Whether no repair is outstanding in a state.</summary>
    public bool IsHome(int state) => Recoveries[state].Time == 0;

    public double EscapedBy(double time)
    {
        var readings = new double[Model.Usual.Probe.Readings];
        Timeline.Sample(time, readings);
        return readings[EscapedReading];
    }

    /// <summary>Where the timelines have spent their time so far, scaled to a total.</summary>
    public double[] TimesOver(double total)
    {
        double[] times = Usage.Times[..States];
        double sum = times.Sum();
        for (int state = 0; state < times.Length; state++)
            times[state] = total * (sum > 0 ? times[state] / sum : Model.Initial[state]);
        return times;
    }

    private static bool MayEscape(MarkovModel model)
    {
        int escaped = model.Initial.Length - 1;
        bool LeadsOut(SparseMatrix moves) => moves.Columns.AsSpan(0, moves.RowStart[escaped]).Contains(escaped);
        return model.Initial[escaped] > 0
            || model.Generators.Values.Any(rates => LeadsOut(rates.Constant) || rates.Ageing.Any(LeadsOut))
            || model.Jumps.Values.Any(jump => LeadsOut(jump.Moves));
    }
}
