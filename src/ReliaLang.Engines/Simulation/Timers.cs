using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// The times at which some activities are due, as a binary heap. Of equal times, the lower index comes first.
/// </summary>
internal sealed class Timers
{
    private const int NotSet = -1;

    private readonly int[] places;
    private (double Time, int Activity)[] heap = new (double, int)[4];
    private int count;

    public Timers(int activities)
    {
        places = new int[activities];
        Array.Fill(places, NotSet);
    }

    /// <summary>The time is infinite if none is set.</summary>
    public (double Time, int Activity) First => count == 0 ? (double.PositiveInfinity, NotSet) : heap[0];

    /// <summary>Those that are due with the first, but for rounding.</summary>
    public IEnumerable<int> DueFirst() =>
        heap.Take(count).Where(entry => Precise.Coincide(entry.Time, heap[0].Time)).Select(entry => entry.Activity);

    public bool IsSet(int activity) => places[activity] != NotSet;

    /// <summary>For an activity that has no time yet.</summary>
    public void Add(int activity, double time)
    {
        if (count == heap.Length)
            Array.Resize(ref heap, 2 * count);
        Sift(count++, (time, activity));
    }

    /// <returns>When it was due.</returns>
    public double Remove(int activity)
    {
        int place = places[activity];
        double time = heap[place].Time;
        places[activity] = NotSet;
        if (place < --count)
            Sift(place, heap[count]);
        return time;
    }

    public void Clear()
    {
        while (count > 0)
            places[heap[--count].Activity] = NotSet;
    }

    public void CopyFrom(Timers other)
    {
        Clear();
        foreach (var (time, activity) in other.heap.AsSpan(0, other.count))
            Add(activity, time);
    }

    private static bool Precedes((double Time, int Activity) first, (double Time, int Activity) second) =>
        first.Time < second.Time || (first.Time == second.Time && first.Activity < second.Activity);

    private void Sift(int place, (double Time, int Activity) entry)
    {
        for (; place > 0 && Precedes(entry, heap[(place - 1) / 2]); place = (place - 1) / 2)
            Put(place, heap[(place - 1) / 2]);
        while (2 * place + 1 < count)
        {
            int child = 2 * place + 1;
            if (child + 1 < count && Precedes(heap[child + 1], heap[child]))
                child++;
            if (!Precedes(heap[child], entry))
                break;
            Put(place, heap[child]);
            place = child;
        }
        Put(place, entry);
    }

    private void Put(int place, (double Time, int Activity) entry)
    {
        heap[place] = entry;
        places[entry.Activity] = place;
    }
}
