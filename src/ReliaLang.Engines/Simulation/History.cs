using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// One history of a module in which no items are lumped: the state of its dynamics, with each item's age and what is
/// left of each piece of work beside it. After an event, only what it touched is looked at again.
/// </summary>
internal sealed class History
{
    private const int FaultBits = 64;

    private readonly Schedule schedule;
    private readonly RandomChooser chooser;
    private readonly ModuleState state;
    private readonly ActivityReaders readers;
    private readonly IndexSet stale;
    private readonly Output[] outputs;
    private readonly bool watches;
    private readonly bool mayBeBiased;
    private readonly bool isOrdinary;
    private readonly bool[] isFaulty;
    private readonly int[] faultsOfBit = new int[FaultBits];
    private int nextDate;

    public History(Module module, Schedule schedule, RandomChooser chooser, bool mayBeBiased)
    {
        this.schedule = schedule;
        this.chooser = chooser;
        this.mayBeBiased = mayBeBiased;
        Dynamics = new ModuleDynamics(module);
        state = Dynamics.State;
        outputs = [.. module.Outputs];
        watches = module.Watches;
        isOrdinary = module.IsOrdinary;
        readers = new ActivityReaders(Dynamics);
        stale = new IndexSet(Dynamics.Activities.Length);
        for (int activity = 0; activity < Dynamics.Activities.Length; activity++)
            stale.Add(activity);
        Hazards = new Hazards(Dynamics, chooser, mayBeBiased);
        Workshop = new Workshop(Dynamics.Activities, chooser);
        isFaulty = new bool[state.Lumps.Length];
        FailureCounts = new int[state.Lumps.Length];
    }

    public ModuleDynamics Dynamics { get; }

    public Hazards Hazards { get; }

    public Workshop Workshop { get; }

    /// <summary>
    /// How often each ageing item or machine has been struck by its own hazard, over all samples.
    /// </summary>
    public int[] FailureCounts { get; }

    public double Time { get; set; }

    public double Weight { get; set; }

    /// <summary>Whether unlikely outcomes are drawn more often, with <see cref="Weight"/> making up for it.</summary>
    public bool IsBiased { get; set; }

    /// <summary>Whether its first failure has come.</summary>
    public bool HasFailed { get; set; }

    /// <summary>Whether the latest event, other than a date, was of a kind that a frequency counts.</summary>
    public bool WasCounted { get; private set; }

    /// <summary>The outputs that are down, as bits.</summary>
    public int Signature { get; private set; }

    /// <summary>
    /// The items that have failed since the start, as bits, if the history may be biased. Beyond 64, several share one.
    /// </summary>
    public ulong Faults { get; private set; }

    /// <summary>The item that failed last, or −1.</summary>
    public int LatestFault { get; private set; }

    public bool HasFault => Faults != 0;

    public bool IsDown => (Signature & 1) != 0;

    /// <summary>0 for a true path, and one more for each copy of a copy.</summary>
    public int Depth { get; init; }

    /// <summary>
    /// For each depth from 1, the unlikely faults that keep its excursion going. One leaves once it is cleared.
    /// </summary>
    public ulong[] Unlikely { get; } = new ulong[Simulator.Deepest + 1];

    /// <summary>Those that have come since the latest excursion began.</summary>
    public ulong NewlyUnlikely { get; set; }

    public double NextDate { get; private set; }

    private Bias ReactionBias => IsBiased ? Bias.Reactions : Bias.None;

    public bool IsUp(int item) => state.Signals.Down[item] == 0;

    public bool IsBeyondRepair(int item) =>
        !IsUp(item) && (state.Lumps[item].Behaviour.Repair is null || state.Revealed(item) == 0);

    public bool HoldsUnlikely(int depth) => !Unlikely.AsSpan(1, depth).Contains(0UL);

    public void Start(StartChooser start)
    {
        Time = 0;
        nextDate = 0;
        NextDate = schedule[0].Time;
        IsBiased = false;
        HasFailed = false;
        LatestFault = -1;
        Workshop.Clear();
        Hazards.Clear();

        start.Begin();
        Dynamics.Start(start);
        Weight = start.LikelihoodRatio;
        Settle();
    }

    /// <summary>Fails every item that is up and can be repaired, and says which those are.</summary>
    public List<int> FailAllRepairable()
    {
        List<int> items =
        [
            .. Enumerable
                .Range(0, state.Lumps.Length)
                .Where(item => IsUp(item) && state.Lumps[item].Behaviour is { CanFail: true, Repair: not null }),
        ];
        foreach (int item in items)
            state.Fail(item, 1, FailureKinds.Revealed, Duty.Any);
        chooser.Begin(Bias.None);
        Dynamics.React(EventKind.Start, chooser);
        Settle();
        return items;
    }

    public void CopyFrom(History other)
    {
        state.Vector.MoveTo(other.state.Vector.Words);
        nextDate = other.nextDate;
        NextDate = other.NextDate;
        state.TakeOut(Dynamics.AwayDuring(nextDate == 0 ? default : schedule[nextDate - 1].MaintenanceEvent.OutAfter));
        Hazards.CopyFrom(other.Hazards);
        Workshop.CopyFrom(other.Workshop);
        other.Unlikely.CopyTo(Unlikely, 0);
        NewlyUnlikely = other.NewlyUnlikely;
        Time = other.Time;
        Weight = other.Weight;
        HasFailed = other.HasFailed;
        Settle();
        LatestFault = other.LatestFault;
    }

    /// <summary>Fires an activity that the chooser has just picked, under the same bias.</summary>
    /// <returns>The true chance of the pick and of all that followed.</returns>
    public double Strike(int index)
    {
        var activity = Dynamics.Activities[index];
        if (activity.Counted is { } item)
            FailureCounts[item]++;
        Fire(activity);
        return chooser.Chance;
    }

    public void FinishWork(int index)
    {
        Workshop.Finish(index);
        stale.Add(index);
        chooser.Begin(Bias.None);
        Fire(Dynamics.Activities[index]);
    }

    public DateOutcome CrossDate(bool judges)
    {
        chooser.Begin(ReactionBias);
        var outcome = Dynamics.CrossDate(schedule[nextDate++].MaintenanceEvent, chooser, judges);
        // An item that is restored may fail again at the same date, and its work then starts anew.
        if (state.Cleared.Count > 0 && !isOrdinary)
            DropNeedlessWork();
        NextDate = schedule[nextDate].Time;
        Weight *= chooser.LikelihoodRatio;
        Settle();
        return outcome;
    }

    private void DropNeedlessWork()
    {
        foreach (var (index, activity) in Dynamics.Activities.Index())
        {
            for (int pieces = activity.Dropped(); pieces > 0; pieces--)
            {
                Workshop.Drop(index);
                stale.Add(index);
            }
        }
    }

    private void Fire(Activity activity)
    {
        activity.Fire(chooser);
        chooser.Bias = ReactionBias;
        Dynamics.React(activity.Kind, chooser);
        Weight *= chooser.LikelihoodRatio;
        WasCounted = Dynamics.IsCounted;
        if (mayBeBiased && activity.Kind == EventKind.Failure)
            NoteLatestFault();
        Settle();
    }

    private void NoteLatestFault()
    {
        foreach (int item in state.ChangedLumps)
            LatestFault = isOrdinary || !state.Lumps[item].Behaviour.IsFlag ? item : LatestFault;
    }

    private void Settle()
    {
        foreach (int item in state.Renewed)
            Hazards.Renew(item, Time);
        Dynamics.Settle();

        readers.Collect(state.Touched.Members, stale);
        var activities = Dynamics.Activities;
        foreach (int index in stale.Members)
        {
            if (activities[index].Duration is null)
                Hazards.Review(index, Time);
            else
                Workshop.Review(index, Time);
        }
        stale.Clear();
        Workshop.Begin(Time);
        Hazards.Schedule(Time);

        UpdateSignature();
        if (mayBeBiased)
            UpdateFaults();
    }

    private void UpdateSignature()
    {
        int signature = watches && state.IsDegraded ? 1 << outputs.Length : 0;
        for (int output = 0; output < outputs.Length; output++)
        {
            if (state.Signals.IsDown(outputs[output]))
                signature |= 1 << output;
        }
        Signature = signature;
    }

    private void UpdateFaults()
    {
        foreach (int item in state.Touched.Members)
        {
            if (item >= isFaulty.Length || HasChanged(item) == isFaulty[item])
                continue;
            isFaulty[item] = !isFaulty[item];
            int sharing = faultsOfBit[item % FaultBits] += isFaulty[item] ? 1 : -1;
            Faults = sharing > 0 ? Faults | 1UL << item : Faults & ~(1UL << item);
        }
        NewlyUnlikely &= Faults;
        foreach (ref ulong lasting in Unlikely.AsSpan())
            lasting &= Faults;
    }

    private bool HasChanged(int item)
    {
        var group = state.Lumps[item];
        if (group.Chain is { } chain)
            return state.Vector.Fields[group.RevealedField] != chain.Start;
        if (IsUp(item) || group.Behaviour.IsFlag)
            return false;
        int dead = group.Behaviour.Probability > 0 ? state.Vector.Fields[group.DeadField] : 0;
        return state.Failed(item) > dead;
    }
}
