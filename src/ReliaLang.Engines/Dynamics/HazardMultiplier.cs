namespace ReliaLang.Engines.Dynamics;

/// <summary>One rule's say in the hazard of some lumped groups. The values of all their multipliers multiply.</summary>
internal sealed class HazardMultiplier
{
    private readonly ModuleState state;
    private readonly int[] lumps;

    public HazardMultiplier(ModuleState state, int[] lumps)
    {
        this.state = state;
        this.lumps = lumps;
        foreach (int lump in lumps)
            state.Attach(lump, this);
    }

    /// <summary>Whether a value of 0 also shelters the items from common causes.</summary>
    public bool Stops { get; init; }

    /// <summary>Whether it is also the speed of an age that runs only in service.</summary>
    public bool SlowsAgeing { get; init; } = true;

    public double Value
    {
        get;
        set
        {
            if (value == field)
                return;
            field = value;
            Apply();
        }
    } = 1;

    /// <summary>Whether the value is a standby factor, which an item's dormancy replaces.</summary>
    public bool IsDormant
    {
        get;
        set
        {
            if (value == field)
                return;
            field = value;
            Apply();
        }
    }

    private void Apply()
    {
        foreach (int lump in lumps)
            state.MultiplyHazard(lump);
    }
}
