namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// One state of a module and what follows from it. An event changes the <see cref="Vector"/> at once, while the status
/// (what is down, what waits, what is in repair) stays that from before the event until the state is settled again.
/// </summary>
internal sealed class ModuleState
{
    private readonly (int First, int End, bool[]? ChainDown, int Count)[] layout;

    public ModuleState(Module module)
    {
        Lumps = [.. module.Lumps];
        layout = Array.ConvertAll(Lumps, lump =>
            (lump.RevealedField, lump.RevealedField + lump.FieldCount, lump.Chain?.Down.ToArray(), lump.Count)
        );
        Vector = new StateVector(module);
        Signals = new Signals(module);
        Away = new bool[Lumps.Length];
        HazardFactor = new double[Lumps.Length];
        SpareCount = new int[Lumps.Length];
        SpareFactor = new double[Lumps.Length];
        IsStopped = new bool[Lumps.Length];
        InRepair = new int[Lumps.Length];
    }

    public LumpedGroup[] Lumps { get; }

    public StateVector Vector { get; }

    /// <summary>Which lumped groups are out for maintenance.</summary>
    public bool[] Away { get; set; }

    public Signals Signals { get; }

    /// <summary>What multiplies the hazard of all the items of a lumped group.</summary>
    public double[] HazardFactor { get; }

    /// <summary>How many items of a lumped group wait as spares beside others of it that run.</summary>
    public int[] SpareCount { get; }

    /// <summary>What further multiplies the hazard of those.</summary>
    public double[] SpareFactor { get; }

    /// <summary>Whether nothing can fail the items, not even a common cause.</summary>
    public bool[] IsStopped { get; }

    public int[] InRepair { get; }

    /// <summary>The running items that the event under way has failed, where their group has spares too.</summary>
    public List<(int Lump, int Count)> LostRunning { get; } = [];

    /// <summary>The ageing groups in which the event under way has cleared a fault.</summary>
    public List<int> Restored { get; } = [];

    /// <summary>The ageing groups that the event under way has made new.</summary>
    public List<int> Renewed { get; } = [];

    /// <summary>How many of a signal's items are up, by the status.</summary>
    public int Up(int signal) => (signal < layout.Length ? layout[signal].Count : 1) - Signals.Down[signal];

    /// <summary>Whether any item of the group ages more slowly than the clock, by the status.</summary>
    public bool IsIdle(int lump) =>
        Away[lump] || (Up(lump) > 0 && HazardFactor[lump] != 1) || (SpareCount[lump] > 0 && SpareFactor[lump] != 1);

    public int Revealed(int lump) => Vector.Fields[layout[lump].First];

    /// <summary>How many of the items are failed at this moment. An outage is no failure.</summary>
    public int Failed(int lump)
    {
        var (first, end, chainDown, _) = layout[lump];
        int[] fields = Vector.Fields;
        if (chainDown is not null)
            return chainDown[fields[first]] ? 1 : 0;
        int failed = 0;
        for (int field = first; field < end; field++)
            failed += fields[field];
        return failed;
    }

    /// <summary>How many of the items are up at this moment.</summary>
    public int Working(int lump) => Away[lump] ? 0 : layout[lump].Count - Failed(lump);

    /// <summary>Works out what is down at this moment, with some groups out.</summary>
    public void Evaluate(Signals signals, bool[] away)
    {
        int[] down = signals.Down;
        for (int lump = 0; lump < layout.Length; lump++)
            down[lump] = away[lump] ? layout[lump].Count : Failed(lump);
        signals.UpdateGates();
    }

    /// <summary>Sets the status as it is before any rule has spoken.</summary>
    public void ResetStatus()
    {
        Evaluate(Signals, Away);
        for (int lump = 0; lump < layout.Length; lump++)
        {
            HazardFactor[lump] = 1;
            SpareCount[lump] = 0;
            IsStopped[lump] = false;
            InRepair[lump] = Away[lump] ? 0 : Revealed(lump);
        }
    }

    /// <param name="coverage">What it takes to find the failures; see <see cref="FailureKinds"/>.</param>
    public void Fail(int lump, int count, double coverage, Duty duty)
    {
        Vector.Add(Lumps[lump].FieldFor(coverage), count);
        if (duty == Duty.Running)
            LostRunning.Add((lump, count));
    }

    /// <summary>Reveals the hidden failures that a test of this coverage finds.</summary>
    public void Reveal(int lump, double coverage)
    {
        var group = Lumps[lump];
        for (int kind = 0; kind < group.HiddenKinds.Count && group.HiddenKinds[kind] <= coverage; kind++)
        {
            int hidden = group.HiddenField(kind);
            Vector.Add(group.RevealedField, Vector.Fields[hidden]);
            Vector.Set(hidden, 0);
        }
    }

    /// <summary>Clears some revealed failures.</summary>
    public void Restore(int lump, int count)
    {
        if (count == 0)
            return;
        Vector.Add(layout[lump].First, -count);
        if (Lumps[lump].Behaviour.Ageing is not null)
            Restored.Add(lump);
    }

    public void Renew(int lump)
    {
        if (Lumps[lump].Behaviour.Ageing is not null)
            Renewed.Add(lump);
    }

    public void ForgetEvent()
    {
        LostRunning.Clear();
        Restored.Clear();
        Renewed.Clear();
    }
}
