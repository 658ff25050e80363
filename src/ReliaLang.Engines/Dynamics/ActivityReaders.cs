using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>Says which activities may have a new intensity after the state has been settled.</summary>
internal sealed class ActivityReaders
{
    private readonly Lists<int> readers;
    private readonly int[] readingAll;

    public ActivityReaders(ModuleDynamics dynamics)
    {
        var reads = new List<(int, int)>();
        var unsure = new List<int>();
        foreach (var (index, activity) in dynamics.Activities.Index())
        {
            if (activity.Reads is { } signals)
                reads.AddRange(signals.Select(signal => (signal, index)));
            else
                unsure.Add(index);
        }
        readers = new Lists<int>(dynamics.Module.SignalCount, reads);
        readingAll = [.. unsure];
    }

    /// <summary>The activities that read a signal.</summary>
    public ReadOnlySpan<int> Of(int signal) => readers[signal];

    public void Collect(ReadOnlySpan<int> touchedSignals, IndexSet stale)
    {
        foreach (int signal in touchedSignals)
        {
            foreach (int activity in readers[signal])
                stale.Add(activity);
        }
        foreach (int activity in readingAll)
            stale.Add(activity);
    }
}
