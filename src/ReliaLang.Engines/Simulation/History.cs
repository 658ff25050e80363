using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// One history of a module in which no items are lumped: the state of its dynamics, with each item's age and what is
/// left of each piece of work beside it.
/// </summary>
internal sealed class History
{
    public const int NoWork = -1;

    private const double NotBegun = -1;

    private readonly Schedule schedule;
    private readonly RandomChooser chooser;
    private readonly ModuleState state;
    private readonly int[] ageing;

    /// <summary>The activities that are pieces of work, with whether each goes on and how much of it is left.</summary>
    private readonly Activity[] work;
    private readonly bool[] isWorking;
    private readonly double[] workLeft;

    private int nextDate;

    public History(Module module, Schedule schedule, RandomChooser chooser)
    {
        this.schedule = schedule;
        this.chooser = chooser;
        Dynamics = new ModuleDynamics(module);
        state = Dynamics.State;
        ageing =
        [
            .. Enumerable.Range(0, state.Lumps.Length).Where(item => state.Lumps[item].Behaviour.Ageing is not null),
        ];
        work = Array.FindAll(Dynamics.Activities, activity => activity.Duration is not null);
        isWorking = new bool[work.Length];
        workLeft = new double[work.Length];
        Ages = new double[state.Lumps.Length];
        FailureCounts = new int[state.Lumps.Length];
    }

    public ModuleDynamics Dynamics { get; }

    public double[] Ages { get; }

    /// <summary>
    /// How often each item has been struck by its own ageing hazard or its own rate, over all samples.
    /// </summary>
    public int[] FailureCounts { get; }

    public double Time { get; private set; }

    public double Weight { get; set; }

    /// <summary>Whether unlikely outcomes are drawn more often, with <see cref="Weight"/> making up for it.</summary>
    public bool IsBiased { get; set; }

    /// <summary>The outputs that are down, as bits.</summary>
    public int Signature { get; private set; }

    /// <summary>The items that have failed since the start, as bits. Beyond 64, several share one.</summary>
    public ulong Faults { get; private set; }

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

    public double NextDate => schedule[nextDate].Time;

    private Bias ReactionBias => IsBiased ? Bias.Reactions : Bias.None;

    public bool IsUp(int item) => state.Signals.Down[item] == 0;

    public bool IsBeyondRepair(int item) =>
        !IsUp(item) && (state.Lumps[item].Behaviour.Repair is null || state.Revealed(item) == 0);

    /// <summary>How fast an item's age runs.</summary>
    public double AgeingSpeed(int item)
    {
        if (!state.Lumps[item].Behaviour.AgesOnlyRunning)
            return 1;
        return IsUp(item) ? state.Exposures[item].HazardFactor : 0;
    }

    public bool HoldsUnlikely(int depth) => !Unlikely.AsSpan(1, depth).Contains(0UL);

    public void Start(Bias bias)
    {
        Array.Clear(Ages);
        Array.Fill(workLeft, NotBegun);
        Time = 0;
        nextDate = 0;
        IsBiased = false;

        chooser.Begin(bias);
        Dynamics.Start(chooser);
        Weight = chooser.LikelihoodRatio;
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
        Settle();
        return items;
    }

    public void CopyFrom(History other)
    {
        state.Vector.MoveTo(other.state.Vector.Words);
        nextDate = other.nextDate;
        state.TakeOut(Dynamics.AwayDuring(nextDate == 0 ? default : schedule[nextDate - 1].MaintenanceEvent.OutAfter));
        other.Ages.CopyTo(Ages, 0);
        other.Unlikely.CopyTo(Unlikely, 0);
        other.workLeft.CopyTo(workLeft, 0);
        NewlyUnlikely = other.NewlyUnlikely;
        Time = other.Time;
        Weight = other.Weight;
        Settle();
    }

    /// <summary>The piece of work that ends first, and how long it still takes.</summary>
    public (int Work, double Left) NextWork()
    {
        var next = (Work: NoWork, Left: double.PositiveInfinity);
        for (int piece = 0; piece < work.Length; piece++)
        {
            if (isWorking[piece] && workLeft[piece] < next.Left)
                next = (piece, workLeft[piece]);
        }
        return next;
    }

    public void Pass(double elapsed, double now)
    {
        Time = now;
        foreach (int item in ageing)
            Ages[item] += AgeingSpeed(item) * elapsed;
        for (int piece = 0; piece < work.Length; piece++)
        {
            if (isWorking[piece])
                workLeft[piece] = Math.Max(0, workLeft[piece] - elapsed);
        }
    }

    /// <summary>Fires an activity that the chooser has just picked, under the same bias.</summary>
    /// <returns>The true chance of the pick and of all that followed.</returns>
    public double Strike(int index)
    {
        var activity = Dynamics.Activities[index];
        if (activity.AgeingLump != Activity.NoAgeing)
            FailureCounts[activity.AgeingLump]++;
        Fire(activity);
        return chooser.Chance;
    }

    public void FinishWork(int piece)
    {
        workLeft[piece] = NotBegun;
        chooser.Begin(Bias.None);
        Fire(work[piece]);
    }

    public DateOutcome CrossDate(bool judges)
    {
        chooser.Begin(ReactionBias);
        var outcome = Dynamics.CrossDate(schedule[nextDate++].MaintenanceEvent, chooser, judges);
        Weight *= chooser.LikelihoodRatio;
        Settle();
        return outcome;
    }

    private void Fire(Activity activity)
    {
        activity.Fire(chooser);
        chooser.Bias = ReactionBias;
        Dynamics.React(activity.Kind, chooser);
        Weight *= chooser.LikelihoodRatio;
        Settle();
    }

    private void Settle()
    {
        foreach (int item in state.Renewed)
            Ages[item] = 0;
        Dynamics.Settle();
        UpdateWork();
        UpdateSignature();
        UpdateFaults();
    }

    /// <summary>Draws the length of each piece of work that has just begun.</summary>
    private void UpdateWork()
    {
        for (int piece = 0; piece < work.Length; piece++)
        {
            bool hasWork = work[piece].HasWork;
            isWorking[piece] = hasWork && work[piece].Intensity() > 0;
            if (!hasWork)
                workLeft[piece] = NotBegun;
            if (!isWorking[piece] || workLeft[piece] != NotBegun)
                continue;

            // A distribution that reaches below 0 is cut off there.
            var duration = work[piece].Duration!;
            double atZero = duration.Least < 0 ? duration.CumulativeHazard(0) : 0;
            workLeft[piece] = Math.Max(0, duration.InverseCumulativeHazard(atZero + chooser.Exponential()));
        }
    }

    private void UpdateSignature()
    {
        var module = Dynamics.Module;
        Signature = module.Watches && state.IsDegraded ? 1 << module.Outputs.Count : 0;
        for (int output = 0; output < module.Outputs.Count; output++)
        {
            if (state.Signals.IsDown(module.Outputs[output]))
                Signature |= 1 << output;
        }
    }

    private void UpdateFaults()
    {
        ulong faults = 0;
        for (int item = 0; item < state.Lumps.Length; item++)
        {
            if (HasChanged(item))
                faults |= 1UL << item;
        }
        Faults = faults;
        NewlyUnlikely &= faults;
        foreach (ref ulong lasting in Unlikely.AsSpan())
            lasting &= faults;
    }

    private bool HasChanged(int item)
    {
        var group = state.Lumps[item];
        if (group.Chain is { } chain)
            return state.Vector.Fields[group.RevealedField] != chain.Start;
        if (IsUp(item))
            return false;
        int dead = group.Behaviour.Probability > 0 ? state.Vector.Fields[group.DeadField] : 0;
        return state.Failed(item) > dead;
    }
}
