using System.Runtime.CompilerServices;

namespace ReliaLang.Engines.Numerics;

/// <summary>A set of small numbers in the order of their adding, which costs only its size to empty.</summary>
/// <param name="limit">One more than the greatest number.</param>
internal sealed class IndexSet(int limit)
{
    private readonly bool[] isMember = new bool[limit];
    private readonly int[] members = new int[limit];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Members => members.AsSpan(0, Count);

    /// <summary>False if it was there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(int index)
    {
        if (isMember[index])
            return false;
        isMember[index] = true;
        members[Count++] = index;
        return true;
    }

    public void Clear()
    {
        foreach (int index in Members)
            isMember[index] = false;
        Count = 0;
    }
}
