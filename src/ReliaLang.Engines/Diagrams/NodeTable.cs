using System.Runtime.CompilerServices;

namespace ReliaLang.Engines.Diagrams;

/// <summary>The nodes of a decision diagram in one flat array, each kept once.</summary>
internal sealed class NodeTable
{
    /// <summary>A slot holds a node's index, and above it a few bits of its hash, so that a search seldom reads another node.</summary>
    private const int IndexBits = 24,
        IndexMask = (1 << IndexBits) - 1;

    private readonly int terminals;
    private Decision[] nodes = new Decision[16];
    private int[] slots = new int[32];

    public NodeTable(int terminals)
    {
        Count = this.terminals = terminals;
        nodes.AsSpan(0, terminals).Fill(new Decision(int.MaxValue, 0, 0));
    }

    public int Count { get; private set; }

    public Decision this[int node] => nodes[node];

    public static RefusalException TooLarge() => new(RefusalKind.DiagramTooLarge);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hash(int a, int b, int c)
    {
        ulong mixed = (((ulong)(uint)a << 32 | (uint)b) + (ulong)c * 0xD6E8FEB86659FD93) * 0x9E3779B97F4A7C15;
        return (int)((mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93 >> 32);
    }

    public int Find(int variable, int low, int high)
    {
        int[] table = slots;
        int hash = Hash(low, high, variable),
            mark = hash & ~IndexMask,
            place = hash & (table.Length - 1);
        for (int slot; (slot = table[place]) != 0; place = (place + 1) & (table.Length - 1))
        {
            if (
                (slot & ~IndexMask) == mark
                && nodes[slot & IndexMask] is var node
                && node.Low == low
                && node.High == high
                && node.Variable == variable
            )
                return slot & IndexMask;
        }
        (table[place], nodes[Count]) = (mark | Count, new Decision(variable, low, high));
        if (++Count == nodes.Length)
            Grow();
        return Count - 1;
    }

    /// <summary>Drops the nodes whose new index is 0, in place. The others keep their order.</summary>
    /// <param name="rewrite">Gives a node with its edges changed to match.</param>
    public void Renumber(int[] indexes, Func<Decision, Decision> rewrite)
    {
        if (Count >= 1 << 21)
            FreeOldArrays();
        int kept = terminals;
        for (int node = terminals; node < Count; node++)
        {
            if (indexes[node] != 0)
                nodes[kept++] = rewrite(nodes[node]);
        }
        Count = kept;
        Array.Clear(slots);
        Enter();
    }

    private void Grow()
    {
        Work.Check();
        if (Count >= Limits.DiagramNodes)
            throw TooLarge();
        if (Count >= 1 << 21)
            FreeOldArrays();
        int room = Count * (Count < 1 << 18 ? 4 : 2);
        var larger = GC.AllocateUninitializedArray<Decision>(Math.Min(room, Limits.DiagramNodes));
        nodes.CopyTo(larger, 0);
        (nodes, slots) = (larger, new int[2 * room]);
        Enter();
    }

    /// <summary>What growing and dropped attempts leave behind would double the memory before the collector saw a need.</summary>
    private static void FreeOldArrays()
    {
        if (Environment.WorkingSet > 650 << 20)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private void Enter()
    {
        int[] table = slots;
        for (int index = terminals; index < Count; index++)
        {
            int hash = Hash(nodes[index].Low, nodes[index].High, nodes[index].Variable),
                place = hash & (table.Length - 1);
            while (table[place] != 0)
                place = (place + 1) & (table.Length - 1);
            table[place] = (hash & ~IndexMask) | index;
        }
    }
}
