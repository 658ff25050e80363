using System.Numerics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Exploring;

/// <summary>Builds a module's Markov chain from every state that its dynamics can reach.</summary>
internal sealed class Explorer
{
    /// <summary>In signals and fields looked at. Wide states are refused sooner, as each takes longer.</summary>
    private const double MostEffort = 2e9;

    private const long MostWords = 16_000_000;

    private readonly Module module;
    private readonly Purpose purpose;
    private readonly bool isFirstPassage;
    private readonly ModuleDynamics dynamics;
    private readonly EveryChoice choices = new();
    private readonly AgeClocks ages;
    private readonly StateTable states;
    private readonly StateClasses classes;
    private readonly StateVector sorted;
    private long transitions;
    private double effort;
    private Refusal? obstacle;

    public Explorer(Module module, Purpose purpose)
    {
        this.module = module;
        this.purpose = purpose;
        isFirstPassage = purpose.HasFlag(Purpose.FirstPassage);
        dynamics = new ModuleDynamics(module);
        ages = new AgeClocks(dynamics.State);
        sorted = new StateVector(module);
        states = new StateTable(sorted.Words.Length);
        classes = new StateClasses(module);
    }

    /// <param name="dates">Every kind of date that will be asked about.</param>
    public Attempt<MarkovModel> Explore(Schedule schedule, IReadOnlyList<MaintenanceEvent> dates)
    {
        if (StateCount.AtLeast(module, isFirstPassage) > Limits.States)
            return TooManyStates();

        var outages = dates.Select(date => date.OutAfter).Prepend(BigInteger.Zero).Distinct();
        List<ModeRows> modes = [.. outages.Select(plans => new ModeRows(plans, ages.Clocks.Length))];
        List<DateRows> jumps = [.. dates.Select(date => new DateRows(date))];
        var initial = ListInitialStates(startsAtDate: dates.Any(date => date.IsAtTimeZero));
        for (int source = 0; source < states.Count && obstacle is null; source++)
        {
            Work.Check();
            foreach (var mode in modes)
                ListEvents(source, mode);
            foreach (var jump in jumps)
                ListJumps(source, jump);
        }

        if (obstacle is not null)
            return obstacle;
        return new ChainAssembler(states.Count, purpose).Assemble(
            initial,
            modes,
            jumps,
            ages.Clocks,
            schedule,
            classes.Found
        );
    }

    /// <summary>The counts of a state of the chain that was built.</summary>
    public int[] FieldsOf(int state)
    {
        sorted.Load(states[state]);
        return sorted.Fields;
    }

    /// <param name="startsAtDate">A date at time 0 comes before anything is judged.</param>
    private List<(int State, double Probability)> ListInitialStates(bool startsAtDate)
    {
        var initial = new List<(int, double)>();
        choices.Begin(1);
        do
        {
            Work.Check();
            dynamics.Start(choices);
            if (choices.Weight == 0)
                continue;
            bool isLost = isFirstPassage && !startsAtDate && dynamics.IsDown();
            initial.Add((Arrive(isLost), choices.Weight));
        } while (obstacle is null && choices.Advance());
        return initial;
    }

    private void ListEvents(int source, ModeRows mode)
    {
        Enter(source, mode.Plans);
        mode.ClassOf.Add(isFirstPassage ? 0 : classes.Classify(dynamics));
        foreach (var activity in dynamics.Activities)
        {
            double intensity = activity.Intensity();
            if (intensity > 0 && obstacle is null)
                ListOutcomes(source, mode, activity, intensity);
        }
        mode.EndRow();
    }

    private void ListOutcomes(int source, ModeRows mode, Activity activity, double intensity)
    {
        double rate = RateOf(activity);
        bool isAgeing = activity.AgeingLump != Activity.NoAgeing;
        if (rate == 0 && !isAgeing)
            return;

        choices.Begin(intensity);
        do
        {
            activity.Fire(choices);
            dynamics.React(activity.Kind, choices);
            obstacle ??= ages.ObstacleAfter(activity.Kind);

            int target = choices.Weight > 0 ? Arrive(isLost: isFirstPassage && EndsMission()) : source;
            if (target != source && choices.Weight * rate > 0)
                mode.Constant.Add(target, choices.Weight * rate);
            if (target != source && isAgeing)
                mode.Ageing[ages.ClockOf(activity.AgeingLump)].Add(target, choices.Weight);
            dynamics.Revert();
        } while (obstacle is null && choices.Advance());
    }

    private void ListJumps(int source, DateRows rows)
    {
        Enter(source, rows.Date.OutBefore);
        bool judges = isFirstPassage || purpose.HasFlag(Purpose.FailuresAtDates);
        double failing = 0;
        choices.Begin(1);
        do
        {
            var outcome = dynamics.CrossDate(rows.Date, choices, judges);
            obstacle ??= ages.ObstacleAfter(EventKind.Date);
            effort += judges ? 3 * module.SignalCount : 0;

            if (outcome.CountsAsFailure)
                failing += choices.Weight;
            if (choices.Weight > 0)
                rows.Moves.Add(Arrive(isLost: isFirstPassage && outcome.EndsMission), choices.Weight);
            dynamics.Revert();
        } while (obstacle is null && choices.Advance());
        rows.Moves.EndRow();
        rows.Failing.Add(failing);
    }

    /// <summary>Work is as good as a constant rate only if its length has no memory.</summary>
    private double RateOf(Activity activity)
    {
        if (activity.Duration is null)
            return activity.Rate;
        if (activity.Duration is ExponentialDistribution memoryless)
            return memoryless.Rate;
        obstacle ??= new Refusal(RefusalKind.RepairNotExponential);
        return 0;
    }

    private void Enter(int source, BigInteger plansOut)
    {
        dynamics.Load(states[source], dynamics.AwayDuring(plansOut));
        obstacle ??= ages.ObstacleInState();
        effort += 4 * module.SignalCount;
    }

    private bool EndsMission()
    {
        effort += module.SignalCount;
        return dynamics.IsDown() && dynamics.EndsMission(dynamics.WasDown);
    }

    /// <summary>The number of the state that the event under way has led to.</summary>
    private int Arrive(bool isLost)
    {
        int state = isLost ? ChainAssembler.SinkMark : states.Number(Canonical());
        transitions++;
        bool fits =
            states.Count <= Limits.States
            && transitions <= Limits.Transitions
            && effort < MostEffort
            && (long)states.Count * sorted.Words.Length < MostWords;
        if (!fits)
            obstacle ??= TooManyStates();
        return state;
    }

    private ulong[] Canonical()
    {
        if (module.Symmetries.Count == 0)
            return dynamics.State.Vector.Words;
        effort += 4 * sorted.Fields.Length;
        sorted.Load(dynamics.State.Vector.Words);
        sorted.Sort(module.Symmetries);
        return sorted.Words;
    }

    private Refusal TooManyStates() => new(RefusalKind.TooManyStates, module.ItemCount);
}
