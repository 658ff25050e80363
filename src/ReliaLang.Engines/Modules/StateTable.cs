using System.Numerics;

namespace ReliaLang.Engines.Modules;

/// <summary>A state under construction, kept both as counts and packed into words.</summary>
internal sealed class Cursor
{
    private readonly (int Word, int Shift, int Mask)[] layout;

    public Cursor(Module module)
    {
        layout = new (int, int, int)[module.Fields];
        int word = 0,
            shift = 0;
        foreach (var slot in module.Slots)
        {
            int bits =
                BitOperations.Log2((uint)Math.Max(1, slot.Chain is { } chain ? chain.States.Length - 1 : slot.Count))
                + 1;
            for (int field = slot.Revealed; field < slot.Revealed + slot.Fields; field++, shift += bits)
            {
                if (shift + bits > 64)
                    (word, shift) = (word + 1, 0);
                layout[field] = (word, shift, (1 << bits) - 1);
            }
        }
        (Fields, Words) = (new int[layout.Length], new ulong[word + 1]);
    }

    public int[] Fields { get; }

    public ulong[] Words { get; }

    public void Add(int field, int change)
    {
        Fields[field] += change;
        Words[layout[field].Word] += (ulong)(long)change << layout[field].Shift;
    }

    public void Set(int field, int value) => Add(field, value - Fields[field]);

    public void Load(ReadOnlySpan<ulong> words)
    {
        words.CopyTo(Words);
        for (int field = 0; field < layout.Length; field++)
            Fields[field] = (int)(words[layout[field].Word] >> layout[field].Shift) & layout[field].Mask;
    }

    /// <summary>Puts like sub-blocks in order of their states, so that states that differ only in which is which become one.</summary>
    public void Sort(int[][][] symmetries)
    {
        foreach (int[][] copies in symmetries)
        {
            for (int next = 1; next < copies.Length; next++)
            {
                for (int place = next; place > 0 && Precedes(copies[place], copies[place - 1]); place--)
                    Swap(copies[place], copies[place - 1]);
            }
        }
    }

    private bool Precedes(int[] first, int[] second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if (Fields[first[i]] != Fields[second[i]])
                return Fields[first[i]] > Fields[second[i]];
        }
        return false;
    }

    private void Swap(int[] first, int[] second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            int difference = Fields[second[i]] - Fields[first[i]];
            Add(first[i], difference);
            Add(second[i], -difference);
        }
    }
}

/// <summary>Numbers packed states in the order they are met, with no object per state.</summary>
internal sealed class StateTable(int width)
{
    private ulong[] words = new ulong[16 * width];
    private int[] buckets = new int[32];

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int state] => words.AsSpan(state * width, width);

    public int Number(ReadOnlySpan<ulong> state)
    {
        int mask = buckets.Length - 1,
            bucket = Hash(state) & mask;
        for (; buckets[bucket] != 0; bucket = (bucket + 1) & mask)
        {
            int known = buckets[bucket] - 1;
            if (words[known * width] == state[0] && (width == 1 || this[known].SequenceEqual(state)))
                return known;
        }
        if ((Count + 1) * width > words.Length)
            Array.Resize(ref words, 2 * words.Length);
        state.CopyTo(words.AsSpan(Count * width));
        buckets[bucket] = ++Count;
        if (2 * Count > buckets.Length)
            Grow();
        return Count - 1;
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
        for (int state = 0, mask = buckets.Length - 1; state < Count; state++)
        {
            int bucket = Hash(this[state]) & mask;
            while (buckets[bucket] != 0)
                bucket = (bucket + 1) & mask;
            buckets[bucket] = state + 1;
        }
    }
}
