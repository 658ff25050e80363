namespace ReliaLang.Engines.Dynamics;

/// <summary>The lumped groups that are out for maintenance at one time, and the phases that are on.</summary>
internal sealed class Outage
{
    private readonly bool[] isOut;

    /// <param name="phases">Null if no group is out for maintenance.</param>
    public Outage(int lumpCount, IEnumerable<int> lumps, Outage? phases = null)
    {
        Lumps = [.. lumps.Distinct()];
        PhasesOnly = phases ?? this;
        isOut = new bool[lumpCount];
        foreach (int lump in Lumps)
            isOut[lump] = true;
    }

    public int[] Lumps { get; }

    /// <summary>The same time, had there been no maintenance.</summary>
    public Outage PhasesOnly { get; }

    public bool this[int lump] => isOut[lump];
}
