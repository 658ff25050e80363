using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>Lets just those rules govern a new state that read something which has changed.</summary>
internal sealed class Governors
{
    private readonly RuleRunner[] runners;
    private readonly Lists<(int Runner, int Place)> readers;
    private readonly IndexSet due;

    /// <summary>The runners with counters of their own, which no signal shows.</summary>
    private readonly int[] counting;

    public Governors(Module module, List<(ModuleRule Placed, RuleRunner Runner)> all)
    {
        runners = [.. all.Select(each => each.Runner)];
        counting = [.. Enumerable.Range(0, all.Count).Where(index => all[index].Placed.Rule.CounterLimits.Count > 0)];
        due = new IndexSet(runners.Length);

        var reads = new List<(int, (int, int))>();
        foreach (var (index, (placed, runner)) in all.Index())
        {
            int[] signals = runner.Reads ?? [.. placed.Lumps.Union(placed.Watched).Union(placed.Queue)];
            for (int place = 0; place < signals.Length; place++)
                reads.Add((signals[place], (index, place)));
        }
        readers = new Lists<(int, int)>(module.SignalCount, reads);
    }

    public void Run(ReadOnlySpan<int> changedSignals)
    {
        foreach (int signal in changedSignals)
        {
            foreach (var (runner, place) in readers[signal])
            {
                runners[runner].Update(place);
                due.Add(runner);
            }
        }
        foreach (int runner in counting)
            due.Add(runner);

        foreach (int runner in due.Members)
            runners[runner].Govern();
        due.Clear();
    }
}
