namespace ReliaLang.Engines.Exploring;

/// <summary>Numbers packed states in the order in which they are met, with no object for each.</summary>
/// <param name="width">The words in one state.</param>
internal sealed class StateTable(int width)
{
    private const int Empty = 0;

    private ulong[] words = new ulong[16 * width];

    /// <summary>An open-addressed table of each state's number plus 1.</summary>
    private int[] buckets = new int[32];

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int state] => words.AsSpan(state * width, width);

    public int Number(ReadOnlySpan<ulong> state)
    {
        int mask = buckets.Length - 1;
        int bucket = Hash(state) & mask;
        while (buckets[bucket] != Empty)
        {
            int known = buckets[bucket] - 1;
            if (words[known * width] == state[0] && (width == 1 || this[known].SequenceEqual(state)))
                return known;
            bucket = (bucket + 1) & mask;
        }

        int number = Count++;
        if (Count * width > words.Length)
            Array.Resize(ref words, 2 * words.Length);
        state.CopyTo(words.AsSpan(number * width));
        buckets[bucket] = number + 1;
        if (2 * Count > buckets.Length)
            Grow();
        return number;
    }

    private static int Hash(ReadOnlySpan<ulong> state)
    {
        ulong hash = 0;
        foreach (ulong word in state)
            hash = ((hash >> 29) ^ hash ^ word) * 0x9E3779B97F4A7C15;
        return (int)(((hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93) >> 33);
    }

    private void Grow()
    {
        buckets = new int[2 * buckets.Length];
        int mask = buckets.Length - 1;
        for (int state = 0; state < Count; state++)
        {
            int bucket = Hash(this[state]) & mask;
            while (buckets[bucket] != Empty)
                bucket = (bucket + 1) & mask;
            buckets[bucket] = state + 1;
        }
    }
}
