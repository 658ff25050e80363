using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// One state of a module and what follows from it. An event changes the <see cref="Vector"/> at once, while the status
/// (what is down, what waits, what is in repair) stays that from before the event until the state is settled again.
/// </summary>
internal sealed class ModuleState
{
    private const int NoLump = -1;

    private readonly Layout[] layout;
    private readonly int[] lumpOfField;
    private readonly IndexSet changedLumps;
    private readonly HazardMultiplier[]?[] multipliers;
    private readonly int[] repairLimits;

    /// <summary>By the status, for each lumped group.</summary>
    private readonly (int Failed, int ReadyForRepair)[] faults;

    /// <summary>What <see cref="Signals"/> said of some lumped groups before a look ahead.</summary>
    private readonly List<(int Lump, int Down)> beforeLook = [];
    private Outage settledAway;
    private bool isNew = true;
    private int changesSeen;
    private int watchedFailed;

    public ModuleState(Module module)
    {
        Lumps = [.. module.Lumps];
        layout = Array.ConvertAll(Lumps, lump => new Layout(lump));
        Vector = new StateVector(module);
        lumpOfField = new int[Vector.Fields.Length];
        Array.Fill(lumpOfField, NoLump);
        for (int lump = 0; lump < layout.Length; lump++)
            lumpOfField.AsSpan(layout[lump].First..layout[lump].EndOfWaits).Fill(lump);

        Signals = new Signals(module);
        Touched = new IndexSet(module.SignalCount);
        changedLumps = new IndexSet(Lumps.Length);
        NothingAway = new Outage(Lumps.Length, []);
        Away = NothingAway;
        settledAway = NothingAway;
        faults = new (int, int)[Lumps.Length];
        multipliers = new HazardMultiplier[]?[Lumps.Length];
        Exposures = new Exposure[Lumps.Length];
        Array.Fill(Exposures, new Exposure { HazardFactor = 1, AgeingSpeed = 1 });
        repairLimits = new int[Lumps.Length];
        Array.Fill(repairLimits, int.MaxValue);
    }

    public LumpedGroup[] Lumps { get; }

    public StateVector Vector { get; }

    public Outage NothingAway { get; }

    /// <summary>Which lumped groups are out for maintenance.</summary>
    public Outage Away { get; private set; }

    public Signals Signals { get; }

    /// <summary>For each lumped group, by the status.</summary>
    public Exposure[] Exposures { get; }

    /// <summary>The signals whose status may have changed when the state was last settled.</summary>
    public IndexSet Touched { get; }

    /// <summary>The running items that the event under way has failed, where their group has spares too.</summary>
    public List<(int Lump, int Count)> LostRunning { get; } = [];

    /// <summary>The ageing groups in which the event under way has cleared a fault.</summary>
    public List<int> Restored { get; } = [];

    /// <summary>The ageing groups that the event under way has made new.</summary>
    public List<int> Renewed { get; } = [];

    /// <summary>The groups whose revealed failures the maintenance under way has cleared.</summary>
    public List<(int Lump, int WaitedForPart)> Cleared { get; } = [];

    /// <summary>Whether the event under way has brought a hidden failure.</summary>
    public bool HasNewHidden { get; private set; }

    /// <summary>Whether any watched item is failed, by the status.</summary>
    public bool IsDegraded => watchedFailed > 0;

    /// <summary>The lumped groups that the event under way has changed so far, once each.</summary>
    public ReadOnlySpan<int> ChangedLumps
    {
        get
        {
            var changes = Vector.Changes;
            for (; changesSeen < changes.Length; changesSeen++)
            {
                int lump = lumpOfField[changes[changesSeen].Field];
                if (lump != NoLump)
                    changedLumps.Add(lump);
            }
            return changedLumps.Members;
        }
    }

    /// <summary>How many of a signal's items are up, by the status.</summary>
    public int Up(int signal) => (signal < layout.Length ? layout[signal].Count : 1) - Signals.Down[signal];

    /// <summary>How many of the items would be in repair if there were crews for all, by the status.</summary>
    public int ReadyForRepair(int lump) => faults[lump].ReadyForRepair;

    /// <summary>How many of the items are in repair, by the status.</summary>
    public int InRepair(int lump) => Math.Min(faults[lump].ReadyForRepair, repairLimits[lump]);

    /// <summary>Whether any item of the group ages more slowly than the clock, by the status.</summary>
    public bool IsIdle(int lump)
    {
        var exposure = Exposures[lump];
        return Away[lump]
            || (Up(lump) > 0 && exposure.AgeingSpeed != 1)
            || (exposure.Spares > 0 && exposure.SpareFactor != 1);
    }

    public int Revealed(int lump) => Vector.Fields[layout[lump].First];

    public int ChainState(int lump) => Vector.Fields[layout[lump].First];

    /// <summary>How many of the items are failed at this moment. An outage is no failure.</summary>
    public int Failed(int lump)
    {
        ref var group = ref layout[lump];
        int[] fields = Vector.Fields;
        if (group.ChainDown is not null)
            return group.ChainDown[fields[group.First]] ? 1 : 0;
        int failed = 0;
        for (int field = group.First; field < group.End; field++)
            failed += fields[field];
        return failed;
    }

    /// <summary>How many hidden failures there are in all at this moment.</summary>
    public int HiddenCount() =>
        Lumps.Sum(lump =>
            Enumerable.Range(0, lump.HiddenKinds.Count).Sum(kind => Vector.Fields[lump.HiddenField(kind)])
        );

    /// <summary>How many of the items are up at this moment.</summary>
    public int Working(int lump) => layout[lump].Count - DownDuring(Away, lump);

    /// <summary>How many of a signal's items would be down at this moment, with some groups out.</summary>
    public int LookAhead(int signal, Outage away)
    {
        BeginLook(away);
        int down = Signals.Down[signal];
        EndLook();
        return down;
    }

    /// <summary>How many items of each of some signals are down at this moment.</summary>
    public void LookAhead(ReadOnlySpan<int> signals, Span<int> down)
    {
        BeginLook(Away);
        for (int place = 0; place < signals.Length; place++)
            down[place] = Signals.Down[signals[place]];
        EndLook();
    }

    /// <summary>The same for every signal.</summary>
    public void LookAhead(Span<int> down)
    {
        BeginLook(Away);
        Signals.Down.CopyTo(down);
        EndLook();
    }

    /// <summary>Ends the event under way, and works out what is down. The rules have not spoken yet.</summary>
    public void Commit()
    {
        Touched.Clear();
        if (isNew)
            TouchAll();
        foreach (int lump in ChangedLumps)
        {
            int failed = Failed(lump);
            bool isAway = Away[lump];
            if (layout[lump].IsWatched)
                watchedFailed += failed - faults[lump].Failed;
            faults[lump] = (failed, isAway ? 0 : CountReady(lump));
            Signals.Set(lump, isAway ? layout[lump].Count : failed);
            Touched.Add(lump);
        }
        Signals.UpdateGates(Touched);
        Vector.Commit();
        settledAway = Away;
        ForgetEvent();
    }

    /// <summary>Takes the event under way back.</summary>
    public void Revert()
    {
        Vector.Revert();
        Away = settledAway;
        ForgetEvent();
    }

    /// <summary>Takes some groups out for maintenance, and brings any others back.</summary>
    public void TakeOut(Outage away)
    {
        if (away == Away)
            return;
        foreach (int lump in Away.Lumps)
            changedLumps.Add(lump);
        foreach (int lump in away.Lumps)
            changedLumps.Add(lump);
        Away = away;
    }

    /// <param name="coverage">What it takes to find the failures; see <see cref="FailureKinds"/>.</param>
    public void Fail(int lump, int count, double coverage, Duty duty)
    {
        if (coverage == FailureKinds.Revealed)
            AddRevealed(lump, count);
        else
            Vector.Add(Lumps[lump].FieldFor(coverage), count);
        HasNewHidden |= coverage != FailureKinds.Revealed;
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
            AddRevealed(lump, Vector.Fields[hidden]);
            Vector.Set(hidden, 0);
        }
    }

    /// <summary>Clears some revealed failures.</summary>
    public void Restore(int lump, int count)
    {
        if (count == 0)
            return;
        Vector.Add(layout[lump].First, -count);
        if (layout[lump].Ages)
            Restored.Add(lump);
    }

    /// <summary>Clears every revealed failure, whatever it waits for.</summary>
    public void ClearFault(int lump)
    {
        if (Revealed(lump) == 0)
            return;
        Cleared.Add((lump, Lumps[lump].NeedsPart ? Vector.Fields[Lumps[lump].PartField] : 0));
        Restore(lump, Revealed(lump));
        for (int wait = layout[lump].End; wait < layout[lump].EndOfWaits; wait++)
            Vector.Set(wait, 0);
    }

    /// <returns>Whether that changed it.</returns>
    public bool SetFlag(int lump, bool isSet)
    {
        int change = (isSet ? 1 : 0) - Vector.Fields[layout[lump].First];
        Vector.Add(layout[lump].First, change);
        return change != 0;
    }

    public void Renew(int lump)
    {
        if (layout[lump].Ages)
            Renewed.Add(lump);
    }

    /// <summary>Lets some items of a lumped group wait as spares beside others of it that run.</summary>
    public void SetSpares(int lump, int count, double factor)
    {
        ref var exposure = ref Exposures[lump];
        exposure.Spares = count;
        exposure.SpareFactor = factor;
        Touched.Add(lump);
    }

    /// <summary>Lets at most some items of a lumped group be in repair.</summary>
    public void LimitRepairs(int lump, int limit)
    {
        if (repairLimits[lump] == limit)
            return;
        repairLimits[lump] = limit;
        Touched.Add(lump);
    }

    public void Attach(int lump, HazardMultiplier multiplier) =>
        multipliers[lump] = [.. multipliers[lump] ?? [], multiplier];

    /// <summary>Works a group's hazard factor out again from its multipliers.</summary>
    public void MultiplyHazard(int lump)
    {
        ref var exposure = ref Exposures[lump];
        double? dormancy = Lumps[lump].Behaviour.Dormancy;
        bool isDormant = false;
        double speed = 1;
        double load = 1;
        exposure.IsStopped = false;
        foreach (var multiplier in multipliers[lump]!)
        {
            exposure.IsStopped |= multiplier.Stops && multiplier.Value == 0;
            if (multiplier.IsDormant && dormancy is not null)
                isDormant = true;
            else if (multiplier.SlowsAgeing)
                speed *= multiplier.Value;
            else
                load *= multiplier.Value;
        }

        exposure.AgeingSpeed = isDormant ? speed * dormancy!.Value : speed;
        exposure.HazardFactor = exposure.AgeingSpeed * load;
        Touched.Add(lump);
    }

    private void AddRevealed(int lump, int count)
    {
        Vector.Add(layout[lump].First, count);
        for (int wait = layout[lump].End; wait < layout[lump].EndOfWaits; wait++)
            Vector.Add(wait, count);
    }

    /// <summary>An item with two waits stands alone, so the longer of them says how many are not ready.</summary>
    private int CountReady(int lump)
    {
        ref var group = ref layout[lump];
        if (group.ChainNeedsCrew is { } needsCrew)
            return needsCrew[ChainState(lump)] ? 1 : 0;
        int waiting = 0;
        for (int wait = group.End; wait < group.EndOfWaits; wait++)
            waiting = Math.Max(waiting, Vector.Fields[wait]);
        return Revealed(lump) - waiting;
    }

    private void BeginLook(Outage away)
    {
        foreach (int lump in ChangedLumps)
            Suppose(lump, away);
        if (away != Away)
        {
            foreach (int lump in Away.Lumps.Concat(away.Lumps))
                Suppose(lump, away);
        }

        Signals.UpdateGates();
    }

    private void EndLook()
    {
        for (int index = beforeLook.Count - 1; index >= 0; index--)
            Signals.Set(beforeLook[index].Lump, beforeLook[index].Down);
        Signals.UpdateGates();
        beforeLook.Clear();
    }

    private int DownDuring(Outage away, int lump) => away[lump] ? layout[lump].Count : Failed(lump);

    private void Suppose(int lump, Outage away)
    {
        beforeLook.Add((lump, Signals.Down[lump]));
        Signals.Set(lump, DownDuring(away, lump));
    }

    private void TouchAll()
    {
        for (int lump = 0; lump < layout.Length; lump++)
            changedLumps.Add(lump);
        for (int signal = 0; signal < Signals.Down.Length; signal++)
            Touched.Add(signal);
        isNew = false;
    }

    private void ForgetEvent()
    {
        changedLumps.Clear();
        HasNewHidden = false;
        changesSeen = 0;
        LostRunning.Clear();
        Restored.Clear();
        Renewed.Clear();
        Cleared.Clear();
    }

    /// <summary>What each event asks about a lumped group.</summary>
    private readonly struct Layout(LumpedGroup lump)
    {
        public int First { get; } = lump.RevealedField;

        /// <summary>Where the fields that count failures end, and those that count waits begin.</summary>
        public int End { get; } = lump.RevealedField + lump.FailureFields;

        public int EndOfWaits { get; } = lump.RevealedField + lump.FieldCount;

        public bool[]? ChainDown { get; } = lump.Chain?.Down.ToArray();

        public bool[]? ChainNeedsCrew { get; } = lump.Chain?.NeedsCrew();

        public int Count { get; } = lump.Count;

        public bool Ages { get; } = lump.Behaviour.Ageing is not null;

        public bool IsWatched { get; } = lump.IsWatched;
    }
}
