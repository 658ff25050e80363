using System.Numerics;
using MathNet.Numerics.Distributions;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Dynamics;

/// <summary>What a date did to a module's first output.</summary>
/// <param name="CountsAsFailure">Whether it went from up to down for another reason than an outage.</param>
/// <param name="EndsMission">Whether it is now down for another reason than an outage.</param>
internal readonly record struct DateOutcome(bool CountsAsFailure, bool EndsMission);

/// <summary>
/// The one meaning of a module: its start, its events and its dates, with every rule applied. The chain explorer and
/// the simulator both run on this, and add nothing to it.
/// </summary>
internal sealed class ModuleDynamics
{
    private readonly List<RuleRunner> runners = [];
    private readonly List<(int[] Lumps, RuleRunner? Runner)> dated = [];
    private readonly IReaction[] reactions;
    private readonly Dictionary<BigInteger, bool[]> outages = [];
    private readonly bool[] nothingAway;
    private readonly Signals probe;
    private readonly double[]?[] deadOdds;
    private bool[] settledAway;

    public ModuleDynamics(Module module)
    {
        Module = module;
        State = new ModuleState(module);
        probe = new Signals(module);
        nothingAway = State.Away;
        settledAway = nothingAway;
        deadOdds = new double[module.Lumps.Count][];

        foreach (var placed in module.Rules)
        {
            var runner = placed.Rule.Run(placed, this);
            if (runner is not null)
                runners.Add(runner);
            if (runner is IReaction)
                LumpsUnderReactions = LumpsUnderReactions.Union(placed.Lumps);
            if (placed.Rule.Timing is not null)
                dated.Add(([.. placed.Lumps], runner));
        }
        reactions = [.. runners.OfType<IReaction>()];

        var lumps = Enumerable.Range(0, module.Lumps.Count);
        Activities =
        [
            .. lumps.SelectMany(Wear),
            .. runners.SelectMany(runner => runner.Activities),
            .. lumps.SelectMany(Repairs),
        ];
    }

    public Module Module { get; }

    public ModuleState State { get; }

    public Activity[] Activities { get; }

    /// <summary>The lumped groups that a rule may change in the wake of an event.</summary>
    public IEnumerable<int> LumpsUnderReactions { get; } = [];

    /// <summary>Whether the first output is down, by the status.</summary>
    public bool WasDown => State.Signals.IsDown(Module.Outputs[0]);

    /// <summary>
    /// The parts of a lumped group that can fail to different effect. Only a reaction tells them apart.
    /// </summary>
    public Duty[] DutiesOf(int lump) =>
        reactions.Length > 0 && Module.Lumps[lump].Count > 1 ? [Duty.Spare, Duty.Running] : [Duty.Any];

    /// <summary>Goes to a state of time 0. The status is not settled yet.</summary>
    public void Start(IChooser chooser)
    {
        State.Vector.Clear();
        State.Away = nothingAway;
        for (int lump = 0; lump < State.Lumps.Length; lump++)
        {
            var group = State.Lumps[lump];
            if (group.Chain is { } chain)
                State.Vector.Set(group.RevealedField, chain.Start);
            if (group.Behaviour.Probability > 0 && !group.IsDrawnByRule)
                State.Vector.Set(group.DeadField, chooser.Choose(DeadOdds(lump)));
        }
        foreach (var runner in runners)
            runner.Start(chooser);
    }

    /// <summary>Goes to a stored state, with some plans out, and settles it.</summary>
    public void Load(ReadOnlySpan<ulong> words, bool[] away)
    {
        State.Vector.Load(words);
        State.Away = away;
        Settle();
    }

    /// <summary>Ends the event under way, and works out the status of the state that it led to.</summary>
    public void Settle()
    {
        State.Vector.Commit();
        State.ForgetEvent();
        settledAway = State.Away;
        State.ResetStatus();
        foreach (var runner in runners)
            runner.Govern();
    }

    /// <summary>Takes the event under way back.</summary>
    public void Revert()
    {
        State.Vector.Revert();
        State.ForgetEvent();
        State.Away = settledAway;
    }

    /// <summary>Lets the rules follow an event up. This completes <see cref="Activity.Fire"/>.</summary>
    public void React(EventKind kind, IChooser chooser)
    {
        if (reactions.Length == 0)
            return;
        foreach (var reaction in reactions)
            reaction.Notice(kind);
        int next = 0;
        while (next < reactions.Length)
            next = reactions[next].React(chooser) ? 0 : next + 1;
    }

    /// <summary>Applies the plans that end at a date, and takes the items of those that begin out.</summary>
    /// <param name="judges">Whether the outcome is wanted, which takes a few more passes over the gates.</param>
    public DateOutcome CrossDate(MaintenanceEvent date, IChooser chooser, bool judges)
    {
        bool wasFailed = judges && IsFailed();
        ApplyEffects(date.Ending);
        State.Away = AwayDuring(date.OutAfter);
        bool isDownUnprovoked = judges && IsDown();

        // Whatever runs at time 0 needs no start.
        if (!date.IsAtTimeZero)
            React(EventKind.Date, chooser);
        if (!judges || !IsDown())
            return default;

        bool isFailed = IsFailed();
        bool isNewlyFailed = !isDownUnprovoked || (isFailed && !wasFailed);
        return new DateOutcome(
            CountsAsFailure: isNewlyFailed && !WasDown && !date.IsAtTimeZero,
            EndsMission: isFailed || !isDownUnprovoked
        );
    }

    /// <summary>Whether the first output is down at this moment.</summary>
    public bool IsDown() => Probe(State.Away).IsDown(Module.Outputs[0]);

    /// <summary>Whether it would be down even with nothing out for maintenance.</summary>
    public bool IsFailed() => Probe(nothingAway).IsDown(Module.Outputs[0]);

    /// <summary>
    /// Whether an event other than a date, which has left the first output down, ends a mission. Being down through an
    /// outage alone does not, but a failure that brings the output down during another item's outage does.
    /// </summary>
    public bool EndsMission(bool wasDown) => !wasDown || State.Away == nothingAway || IsFailed();

    /// <summary>Whether a signal is down at this moment.</summary>
    public bool IsDown(int signal) => Probe(State.Away).Down[signal] > 0;

    /// <summary>Whether one rule stopped a lumped group before the event under way, and still does.</summary>
    public bool StaysStopped(int lump) => State.IsStopped[lump] && runners.Exists(runner => runner.KeepsStopped(lump));

    /// <summary>Whether any watched item is failed at this moment.</summary>
    public bool IsDegraded()
    {
        for (int lump = 0; lump < State.Lumps.Length; lump++)
        {
            if (State.Lumps[lump].IsWatched && State.Failed(lump) > 0)
                return true;
        }
        return false;
    }

    /// <summary>Which lumped groups are out while some plans are.</summary>
    public bool[] AwayDuring(BigInteger plans)
    {
        if (plans.IsZero)
            return nothingAway;
        if (outages.TryGetValue(plans, out bool[]? known))
            return known;

        var away = new bool[State.Lumps.Length];
        for (int plan = 0; plan < dated.Count; plan++)
        {
            if (!Holds(plans, plan))
                continue;
            foreach (int lump in dated[plan].Lumps)
                away[lump] = true;
        }
        outages[plans] = away;
        return away;
    }

    private static bool Holds(BigInteger plans, int plan) => !(plans >> plan).IsEven;

    private void ApplyEffects(BigInteger ending)
    {
        for (int plan = 0; plan < dated.Count; plan++)
        {
            if (!Holds(ending, plan))
                continue;
            var (lumps, runner) = dated[plan];
            runner?.TakeEffect();
            foreach (int lump in lumps)
            {
                if (Holds(State.Lumps[lump].RenewedBy, plan))
                    State.Renew(lump);
            }
        }
    }

    private Signals Probe(bool[] away)
    {
        State.Evaluate(probe, away);
        return probe;
    }

    private IEnumerable<Activity> Wear(int lump)
    {
        var group = Module.Lumps[lump];
        if (group.Chain is not null)
            return [new ChainStep(State, lump)];
        return group.Behaviour.CanFail ? DutiesOf(lump).Select(duty => new OwnFailure(State, lump, duty)) : [];
    }

    private IEnumerable<Activity> Repairs(int lump) =>
        Module.Lumps[lump].Behaviour.Repair is null ? [] : [new Repair(State, lump)];

    /// <summary>The chance of each number of the group's items being failed from the start.</summary>
    private double[] DeadOdds(int lump)
    {
        if (deadOdds[lump] is { } known)
            return known;
        int items = State.Lumps[lump].Count;
        double chance = State.Lumps[lump].Behaviour.Probability;
        double[] odds =
            items == 1
                ? [1 - chance, chance]
                : [.. Enumerable.Range(0, items + 1).Select(dead => Binomial.PMF(chance, items, dead))];
        deadOdds[lump] = odds;
        return odds;
    }
}
