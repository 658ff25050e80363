using System.Runtime.CompilerServices;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Numbers packed states in the order in which they are met, with no object for each. Any number of threads may look
/// states up while none adds one.
/// </summary>
/// <param name="bits">The length of one state.</param>
internal sealed class StateTable(int bits)
{
    public const int Missing = -1;

    private const uint Empty = 0;
    private const uint NumberMask = (1 << 23) - 1;
    private const long MostWords = 16_000_000;
    private const int MostDirectBits = 24;

    /// <summary>A direct table may be this many times larger than the hashed one.</summary>
    private const int DirectWaste = 32;

    private readonly int width = WidthFor(bits);
    private ulong[] words = new ulong[16 * WidthFor(bits)];

    /// <summary>
    /// An open-addressed table of each state's number plus 1. Its spare bits hold part of the hash, so that a search
    /// seldom has to look at another state.
    /// </summary>
    private uint[] buckets = new uint[32];

    /// <summary>
    /// Whether the table has grown to a bucket for every possible state, so that none need be hashed.
    /// </summary>
    private bool isDirect;

    public int Width => width;

    public int Count { get; private set; }

    public ReadOnlySpan<ulong> this[int state] => words.AsSpan(state * width, width);

    /// <summary>How many states of a width fit. Wide ones are refused sooner, as each takes more memory.</summary>
    public static int Capacity(int width) => (int)Math.Min(Limits.States, MostWords / width);

    public int Find(ReadOnlySpan<ulong> state) =>
        (int)(buckets[isDirect ? (int)state[0] : BucketOf(state, Hash(state))] & NumberMask) - 1;

    /// <summary>Finds the states that stand one after another in some words.</summary>
    public void FindAll(ReadOnlySpan<ulong> states, Span<int> numbers)
    {
        uint[] all = buckets;
        if (isDirect)
        {
            for (int index = 0; index < numbers.Length; index++)
                numbers[index] = (int)all[states[index]] - 1;
            return;
        }

        // With no branch in this loop, the processor fetches all the buckets from memory at once.
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = (int)all[FirstBucket(Hash(states.Slice(index * width, width)))];
        for (int index = 0; index < numbers.Length; index++)
            numbers[index] = numbers[index] == Empty ? Missing : Find(states.Slice(index * width, width));
    }

    /// <summary>The number of a state, which is added if it is new.</summary>
    public int Number(ReadOnlySpan<ulong> state)
    {
        ulong hash = isDirect ? 0 : Hash(state);
        ref uint bucket = ref buckets[isDirect ? (int)state[0] : BucketOf(state, hash)];
        if (bucket != Empty)
            return (int)(bucket & NumberMask) - 1;

        int number = Count++;
        if (Count * width > words.Length)
            Array.Resize(ref words, 2 * words.Length);
        state.CopyTo(words.AsSpan(number * width));
        bucket = Tag(hash) | (uint)Count;
        if (3 * Count > buckets.Length && !isDirect)
            Grow();
        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ReadOnlySpan<ulong> state)
    {
        ulong hash = 0;
        foreach (ulong word in state)
            hash = ((hash >> 29) ^ hash ^ word) * 0x9E3779B97F4A7C15;
        return (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
    }

    private static int WidthFor(int bits) => Math.Max(1, (bits + 63) / 64);

    private static uint Tag(ulong hash) => (uint)hash & ~NumberMask;

    private int FirstBucket(ulong hash) => (int)(hash >> 33) & (buckets.Length - 1);

    /// <summary>The bucket that holds a state, or the empty one where it would go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketOf(ReadOnlySpan<ulong> state, ulong hash)
    {
        uint[] all = buckets;
        for (int bucket = FirstBucket(hash); ; bucket = (bucket + 1) & (all.Length - 1))
        {
            uint entry = all[bucket];
            if (entry == Empty)
                return bucket;
            if ((entry & ~NumberMask) != Tag(hash))
                continue;
            int known = (int)(entry & NumberMask) - 1;
            if (words[known * width] == state[0] && (width == 1 || this[known].SequenceEqual(state)))
                return bucket;
        }
    }

    private void Grow()
    {
        isDirect = bits <= MostDirectBits && DirectWaste * buckets.Length >= 1 << bits;
        buckets = new uint[isDirect ? 1 << bits : 2 * buckets.Length];
        for (int state = 0; state < Count; state++)
        {
            if (isDirect)
            {
                buckets[words[state]] = (uint)(state + 1);
                continue;
            }
            ulong hash = Hash(this[state]);
            int bucket = FirstBucket(hash);
            while (buckets[bucket] != Empty)
                bucket = (bucket + 1) & (buckets.Length - 1);
            buckets[bucket] = Tag(hash) | (uint)(state + 1);
        }
    }
}
