using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>A state of a module, kept both as counts and packed into words. Changes can be taken back.</summary>
internal sealed class StateVector
{
    private const int WordBits = 64;

    private readonly FieldPlace[] places;
    private readonly int[] fieldOfBit;
    private (int Field, int Change)[] changes = new (int, int)[8];
    private int changeCount;

    public StateVector(Module module)
    {
        var layout = new List<FieldPlace>();
        int word = 0;
        int shift = 0;
        foreach (int limit in module.FieldLimits())
        {
            int bits = BitOperations.Log2((uint)Math.Max(1, limit)) + 1;
            if (shift + bits > WordBits)
            {
                word++;
                shift = 0;
            }
            layout.Add(new FieldPlace(word, shift, Mask: (1 << bits) - 1));
            shift += bits;
        }
        places = [.. layout];
        Fields = new int[places.Length];
        Words = new ulong[word + 1];

        fieldOfBit = new int[word * WordBits + shift];
        foreach (var (field, place) in places.Index())
            fieldOfBit.AsSpan(place.Word * WordBits + place.Shift, int.PopCount(place.Mask)).Fill(field);
    }

    public int[] Fields { get; }

    public ulong[] Words { get; }

    /// <summary>How far into the words the fields reach.</summary>
    public int Bits => fieldOfBit.Length;

    /// <summary>What has been added since the last <see cref="Commit"/>.</summary>
    public ReadOnlySpan<(int Field, int Change)> Changes => changes.AsSpan(0, changeCount);

    public void Add(int field, int change)
    {
        if (change == 0)
            return;
        if (changeCount == changes.Length)
            Array.Resize(ref changes, 2 * changeCount);
        changes[changeCount++] = (field, change);
        Shift(field, change);
    }

    public void Set(int field, int value) => Add(field, value - Fields[field]);

    /// <summary>The word that holds a field, and what a change adds to that word.</summary>
    public (int Word, ulong Added) Packed(int field, int change) =>
        (places[field].Word, (ulong)(long)change << places[field].Shift);

    /// <summary>Makes the present state the one that <see cref="Revert"/> goes back to.</summary>
    public void Commit() => changeCount = 0;

    public void Revert()
    {
        while (changeCount > 0)
        {
            var (field, change) = changes[--changeCount];
            Shift(field, -change);
        }
    }

    /// <summary>Goes to another state, by changing just the fields that differ.</summary>
    public void MoveTo(ReadOnlySpan<ulong> words)
    {
        for (int word = 0; word < words.Length; word++)
        {
            while (words[word] != Words[word])
            {
                int bit = BitOperations.TrailingZeroCount(words[word] ^ Words[word]);
                int field = fieldOfBit[word * WordBits + bit];
                Set(field, (int)(words[word] >> places[field].Shift) & places[field].Mask);
            }
        }
    }

    public void Load(ReadOnlySpan<ulong> words)
    {
        MoveTo(words);
        Commit();
    }

    /// <summary>Puts like sub-blocks in order, so that states that differ only in which is which become one.</summary>
    public void Sort(ValueArray<Symmetry> symmetries)
    {
        foreach (var symmetry in symmetries.AsSpan())
        {
            var blocks = symmetry.SubBlocks;
            for (int next = 1; next < blocks.Count; next++)
            {
                for (int place = next; place > 0 && Precedes(blocks[place], blocks[place - 1]); place--)
                    Swap(blocks[place], blocks[place - 1]);
            }
        }
    }

    private void Shift(int field, int change)
    {
        Fields[field] += change;
        var (word, added) = Packed(field, change);
        Words[word] += added;
    }

    private bool Precedes(ValueArray<int> first, ValueArray<int> second)
    {
        for (int i = 0; i < first.Count; i++)
        {
            if (Fields[first[i]] != Fields[second[i]])
                return Fields[first[i]] > Fields[second[i]];
        }
        return false;
    }

    private void Swap(ValueArray<int> first, ValueArray<int> second)
    {
        for (int i = 0; i < first.Count; i++)
        {
            int difference = Fields[second[i]] - Fields[first[i]];
            Shift(first[i], difference);
            Shift(second[i], -difference);
        }
    }

    private readonly record struct FieldPlace(int Word, int Shift, int Mask);
}
