using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// The pieces of work in one history: when each that goes on will end, and what is left of each that waits.
/// </summary>
internal sealed class Workshop(Activity[] activities, RandomChooser chooser)
{
    private readonly Timers running = new(activities.Length);
    private readonly List<(int Activity, double Left)> interrupted = [];
    private readonly List<int> beginning = [];

    public (double Time, int Activity) First => running.First;

    public void Clear()
    {
        running.Clear();
        interrupted.Clear();
    }

    public void CopyFrom(Workshop other)
    {
        running.CopyFrom(other.running);
        interrupted.Clear();
        interrupted.AddRange(other.interrupted);
    }

    public void Finish(int activity) => running.Remove(activity);

    /// <summary>Looks at a piece of work whose state may have changed.</summary>
    public void Review(int activity, double now)
    {
        var work = activities[activity];
        bool hasWork = work.HasWork;
        bool goesOn = hasWork && work.Intensity() > 0;
        if (running.IsSet(activity))
        {
            if (goesOn)
                return;
            double left = Math.Max(0, running.Remove(activity) - now);
            if (hasWork)
                interrupted.Add((activity, left));
            return;
        }
        if (hasWork && !goesOn)
            return;

        double? resumed = TakeInterrupted(activity);
        if (goesOn && resumed is { } rest)
            running.Add(activity, now + rest);
        else if (goesOn)
            beginning.Add(activity);
    }

    /// <summary>
    /// Draws the length of each piece that has just begun, in an order that depends on nothing earlier.
    /// </summary>
    public void Begin(double now)
    {
        if (beginning.Count > 1)
            beginning.Sort();
        foreach (int activity in beginning)
            running.Add(activity, now + activities[activity].Duration!.DrawTime(chooser.Uniform()));
        beginning.Clear();
    }

    private double? TakeInterrupted(int activity)
    {
        for (int place = 0; place < interrupted.Count; place++)
        {
            if (interrupted[place].Activity != activity)
                continue;
            double left = interrupted[place].Left;
            interrupted.RemoveAt(place);
            return left;
        }
        return null;
    }
}
