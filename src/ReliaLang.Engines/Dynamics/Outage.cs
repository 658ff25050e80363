namespace ReliaLang.Engines.Dynamics;

/// <summary>The lumped groups that are out for maintenance at one time.</summary>
internal sealed class Outage
{
    private readonly bool[] isOut;

    public Outage(int lumpCount, IEnumerable<int> lumps)
    {
        Lumps = [.. lumps.Distinct()];
        isOut = new bool[lumpCount];
        foreach (int lump in Lumps)
            isOut[lump] = true;
    }

    public int[] Lumps { get; }

    public bool this[int lump] => isOut[lump];
}
