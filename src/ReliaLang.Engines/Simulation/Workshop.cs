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

    /// <summary>When each piece of the work that runs side by side will end, the oldest first.</summary>
    private readonly List<(int Activity, double End)> pieces = [];

    private readonly bool hasDeadlines = Array.Exists(activities, activity => activity.IsDeadline);

    public (double Time, int Activity) First
    {
        get
        {
            var (time, first) = running.First;
            if (!hasDeadlines || first < 0 || !activities[first].IsDeadline)
                return (time, first);
            return (time, running.DueFirst().Order().FirstOrDefault(other => !activities[other].IsDeadline, first));
        }
    }

    public void Clear()
    {
        running.Clear();
        pieces.Clear();
        interrupted.Clear();
    }

    public void CopyFrom(Workshop other)
    {
        running.CopyFrom(other.running);
        interrupted.Clear();
        interrupted.AddRange(other.interrupted);
        pieces.Clear();
        pieces.AddRange(other.pieces);
    }

    public void Finish(int activity)
    {
        double end = running.Remove(activity);
        if (activities[activity].RunsSideBySide)
            pieces.Remove((activity, end));
    }

    /// <summary>Gives up the latest piece of some work, if one has begun.</summary>
    public void Drop(int activity)
    {
        if (running.IsSet(activity))
            running.Remove(activity);
        TakeInterrupted(activity);
        if (pieces.FindLastIndex(piece => piece.Activity == activity) is >= 0 and int latest)
            pieces.RemoveAt(latest);
    }

    /// <summary>Looks at a piece of work whose state may have changed.</summary>
    public void Review(int activity, double now)
    {
        var work = activities[activity];
        if (work.RunsSideBySide)
        {
            ReviewPieces(activity, now);
            return;
        }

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

    private void ReviewPieces(int activity, double now)
    {
        var work = activities[activity];
        int wanted = (int)work.Intensity();
        int count = pieces.Count(piece => piece.Activity == activity);
        if (count == wanted && running.IsSet(activity))
            return;
        for (; count > wanted; count--)
            Drop(activity);
        for (; count < wanted; count++)
            pieces.Add((activity, now + work.Duration!.DrawTime(chooser.Uniform())));
        if (running.IsSet(activity))
            running.Remove(activity);
        if (wanted > 0)
            running.Add(activity, pieces.Where(piece => piece.Activity == activity).Min(piece => piece.End));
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
