using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Runs samples of a module, event by event. Rare failures are reached by importance sampling in short excursions.
/// While something is failed, a copy goes on with further failures forced and weighted down. Only the copy counts for
/// that time, and only the path that it came from goes on after it, so weights never multiply up over a long horizon.
/// An excursion lasts while a fault that was unlikely lasts, and the copy sends out excursions of its own meanwhile.
/// The rule that ends one reads only the history, so it ends alike for the copy and for the path, which keeps the mean
/// right.
/// </summary>
internal sealed class Simulator
{
    public const int Deepest = 4;

    /// <summary>
    /// Each wait that passes without the forced failure doubles the weight, so forcing ends after a few.
    /// </summary>
    private const int MostForcedWaits = 3;

    private const int MostForcedFailures = 40;

    /// <summary>
    /// Each balanced choice of what fails adds to the variance, so only the first few of an excursion are.
    /// </summary>
    private const int MostBalancedFailures = 5;

    /// <summary>A copy sends out this many excursions, and then ever fewer, with a weight to match.</summary>
    private const int CertainExcursions = 4;

    /// <summary>A failure with at least this chance before the next repair is met often enough without help.</summary>
    private const double Likely = 0.2;

    private readonly Goal goal;
    private readonly Module module;
    private readonly Schedule schedule;
    private readonly RandomChooser chooser = new();
    private readonly History path;
    private readonly History?[] copies = new History?[Deepest + 1];
    private readonly FailureSampler failures;
    private readonly StartChooser start;
    private readonly double horizon;
    private long eventsAtStart;

    public Simulator(Module module, Goal goal)
    {
        this.module = module;
        this.goal = goal;
        schedule = module.NewSchedule();
        horizon = goal.Horizon;
        path = new History(module, schedule, chooser, goal.MayBeBiased);
        failures = new FailureSampler(path, chooser);
        start = new StartChooser(
            chooser,
            goal.MayBeBiased ? module.Lumps.Count(lump => lump.Behaviour.Probability > 0) : 0
        );
    }

    private enum Step
    {
        Failure,
        WorkEnds,
        Date,

        /// <summary>Only time passes.</summary>
        Pause,
        End,
    }

    public long Events { get; private set; }

    /// <summary>The weights of the times that an output went down in the latest sample.</summary>
    public double Downs { get; private set; }

    /// <summary>The same, in the deepest excursions alone.</summary>
    public double DeepestDowns { get; private set; }

    /// <summary>Whether an output was ever down in the latest sample.</summary>
    public bool WasEverDown { get; private set; }

    /// <summary>How often each ageing item has failed on the true paths so far.</summary>
    public int[] FailureCounts => path.FailureCounts;

    /// <summary>At the end of the latest sample.</summary>
    public bool HasFailedForGood(int item) => path.IsBeyondRepair(item);

    public void Sample(RandomStream stream, Span<double> figures)
    {
        chooser.Seed(stream);
        eventsAtStart = Events;
        Downs = 0;
        DeepestDowns = 0;
        path.Start(start);
        if (path.NextDate == 0)
            path.CrossDate(judges: false);

        WasEverDown = path.Signature != 0;
        path.HasFailed = goal.CountsFailures && path.IsDown && path.Dynamics.IsFailed();
        if (path.HasFailed && !goal.SkipsStart)
            goal.Lose(0, path.Weight, figures);
        if (path.HasFailed && goal.StopsAtFailure)
            return;

        if (goal.MayBeBiased)
            FollowPath(figures);
        else
            FollowPlainly(figures);
    }

    /// <summary>From a state in which all is failed: when each item has been repaired once.</summary>
    /// <returns>Also an item that still waits, if the events ran out first.</returns>
    public (double Time, int? Waiting) Recover(RandomStream stream, int mostEvents)
    {
        chooser.Seed(stream);
        eventsAtStart = Events;
        path.Start(start);
        var waiting = path.FailAllRepairable();
        double latest = 0;
        while (waiting.Count > 0 && StepPlainly([]))
        {
            latest = path.Time;
            waiting.RemoveAll(path.IsUp);
            if (waiting.Count > 0 && Events - eventsAtStart >= mostEvents)
                return (latest, waiting[0]);
        }
        return (latest, null);
    }

    private void FollowPlainly(Span<double> figures)
    {
        bool goesOn = true;
        while (goesOn)
            goesOn = StepPlainly(figures);
    }

    /// <summary>Takes the next event of a history that is never biased. False if it ends.</summary>
    private bool StepPlainly(Span<double> figures)
    {
        CountEvent();
        double from = path.Time;
        var (workEnds, work) = path.Workshop.First;
        double until = double.MinNative(double.MinNative(workEnds, path.NextDate), horizon);

        // A fixed life that ends along with a repair or a date ends first, whatever the rounding.
        var (wornOut, wear) = path.Hazards.FirstWornOut;
        bool isWornOut = wear >= 0 && (wornOut <= until || Precise.Coincide(wornOut, until));
        double to = isWornOut ? Math.Min(wornOut, until) : until;
        int activity = isWornOut ? path.Hazards.WearActivities[wear] : -1;

        var rates = path.Hazards.Rates;
        double byChance = rates.Total > 0 ? from + chooser.Exponential() / rates.Total : double.PositiveInfinity;
        if (byChance < to)
        {
            to = byChance;
            activity = rates.Find(chooser.Uniform());
        }

        var step = PassTime(path, to, activity >= 0, workEnds, figures);
        return Happen(path, new Next(step, step == Step.WorkEnds ? work : activity, 1), Bias.None, figures);
    }

    private void FollowPath(Span<double> figures)
    {
        bool mayForce = double.IsFinite(goal.Horizon);
        bool goesOn = true;
        while (goesOn)
        {
            Next? first = null;
            if (!path.HasFault)
            {
                var next = Wait(path, mayForce, figures);
                if (next.Step != Step.Failure)
                {
                    goesOn = Happen(path, next, Bias.None, figures);
                    continue;
                }
                mayForce &= path.Time < goal.Focus;
                first = next;
            }

            goesOn = Excursion(path, first, share: 1, figures);
            if (goal.StopsAtRecovery && !path.HasFault)
                return;
        }
    }

    /// <summary>
    /// Takes a history through one excursion, for which a copy counts in its place. False if the history ends.
    /// </summary>
    /// <param name="first">
    /// A failure that is about to strike. The copy draws its own cause, so that a rare one is met without weighting the
    /// path.
    /// </param>
    /// <param name="share">The probability that the copy is made at all.</param>
    private bool Excursion(History from, Next? first, double share, Span<double> figures)
    {
        int depth = from.Depth + 1;
        ulong faultsBefore = from.Faults;
        from.NewlyUnlikely = 0;
        var copy = share == 1 || chooser.Uniform() < share ? Copy(from, share) : null;

        // Both strike before either moves on, while the sampler still holds the rates of this state.
        bool copyGoesOn = copy is not null && (first is null || Happen(copy, first.Value, Bias.Balanced, figures));
        bool goesOn = first is null || Happen(from, first.Value, Bias.None, []);

        copyGoesOn = copyGoesOn && Opening(copy!, depth, faultsBefore, figures);
        for (int sent = 1; copyGoesOn && copy!.HoldsUnlikely(depth); sent++)
        {
            double innerShare = Math.Min(1, (double)CertainExcursions / sent);
            copyGoesOn = depth < Deepest ? Excursion(copy, null, innerShare, figures) : StepUnforced(copy, figures);
        }

        goesOn = goesOn && Opening(from, depth, faultsBefore, []);
        while (goesOn && from.HoldsUnlikely(depth))
            goesOn = StepUnforced(from, []);
        return goesOn;
    }

    private History Copy(History from, double share)
    {
        int depth = from.Depth + 1;
        var copy = copies[depth] ??= new History(module, schedule, chooser, mayBeBiased: true) { Depth = depth };
        copy.CopyFrom(from);
        copy.Weight /= share;
        copy.IsBiased = true;
        return copy;
    }

    private bool StepUnforced(History history, Span<double> figures) =>
        Happen(history, Wait(history, forces: false, figures), Bias.None, figures);

    /// <summary>
    /// The first part of an excursion, in which its copy is forced. It ends when the new faults are cleared, or after a
    /// few waits.
    /// </summary>
    private bool Opening(History history, int depth, ulong faultsBefore, Span<double> figures)
    {
        bool forces = history.Depth == depth;
        history.IsBiased = forces;
        bool goesOn = true;
        int waits = 0;
        int struck = 0;
        while (
            goesOn
            && history.HasFault
            && history.HoldsUnlikely(depth - 1)
            && waits < MostForcedWaits
            && struck < MostForcedFailures
        )
        {
            var next = Wait(history, forces, figures);
            goesOn = Happen(
                history,
                next,
                forces && struck < MostBalancedFailures ? Bias.Balanced : Bias.None,
                figures
            );
            if (next.Step == Step.Failure)
            {
                // Where failures come often by themselves, a new excursion beats one that no longer balances them.
                struck++;
                if (struck >= MostBalancedFailures && next.Chance > Likely)
                    break;
            }
            else
            {
                waits++;
                bool areNewFaultsCleared = (history.Faults & ~faultsBefore) == 0;
                if (areNewFaultsCleared || struck >= MostBalancedFailures)
                    break;
            }
        }
        history.IsBiased = false;
        history.Unlikely[depth] = history.NewlyUnlikely;
        return goesOn;
    }

    /// <summary>Lets the time to the next event pass.</summary>
    /// <param name="figures">Empty if that time is not counted.</param>
    private Next Wait(History history, bool forces, Span<double> figures)
    {
        CountEvent();
        double from = history.Time;
        var (workEnds, work) = history.Workshop.First;
        double until = Math.Min(Math.Min(workEnds, history.NextDate), horizon);
        if (forces && !history.HasFault && from < goal.Focus)
        {
            until = Math.Min(until, goal.Focus);
            forces = false;
        }

        double span = until - from;
        double exposure = failures.Exposure(history, until);
        double chance = Precise.OneMinusExp(exposure);
        double drawnChance = forces && chance > 0 ? Math.Max(chance, ForcedChance(history, span)) : chance;
        bool strikes = chooser.Uniform() < drawnChance;
        history.Weight *= strikes ? chance / drawnChance : (1 - chance) / (1 - drawnChance);

        var (cause, after) = strikes ? failures.Draw(history, chance, span) : (FailureSampler.NoCause, span);
        var step = PassTime(history, strikes ? Math.Min(from + after, until) : until, strikes, workEnds, figures);
        return new Next(step, step == Step.WorkEnds ? work : cause, history.HasFault ? chance : 1);
    }

    /// <summary>Takes a history to the time of its next event, and says which kind that is.</summary>
    private Step PassTime(History history, double to, bool strikes, double workEnds, Span<double> figures)
    {
        var step = StepAt(
            history,
            to,
            strikes,
            endsWork: !strikes && (workEnds <= to || Precise.Coincide(workEnds, to))
        );
        double until = step == Step.End ? double.PositiveInfinity : to;
        if (!figures.IsEmpty)
            goal.Stay(history.Signature, history.Time, until, history.Weight, figures);
        history.Time = to;
        return step;
    }

    /// <summary>Before the first fault, the forced failure is spread over the time that is left.</summary>
    private double ForcedChance(History history, double span) =>
        history.HasFault ? 0.5 : 0.7 * span / (horizon - history.Time);

    private Step StepAt(History history, double time, bool strikes, bool endsWork)
    {
        if (double.IsPositiveInfinity(time))
            return Step.End;
        if (strikes)
            return Step.Failure;
        if (endsWork)
            return Step.WorkEnds;
        if (history.NextDate <= time || Precise.Coincide(history.NextDate, time))
            return Step.Date;
        return time >= horizon ? Step.End : Step.Pause;
    }

    private void CountEvent()
    {
        Events++;
        if ((Events & 0xFFFF) == 0)
            Work.Check();
        if (Events - eventsAtStart > Limits.EventsInOneSample)
            throw new RefusalException(RefusalKind.HistoryTooLong);
    }

    /// <summary>Applies an event, and counts the change. False if the history ends.</summary>
    private bool Happen(History history, Next next, Bias bias, Span<double> figures)
    {
        int before = history.Signature;
        DateOutcome? date = null;
        switch (next.Step)
        {
            case Step.Failure:
                Strike(history, next, bias);
                break;
            case Step.WorkEnds:
                history.FinishWork(next.Index);
                break;
            case Step.Date:
                date = history.CrossDate(judges: goal.CountsFailures);
                break;
            case Step.Pause:
                return true;
            case Step.End:
                return false;
        }
        WasEverDown |= history.Signature != 0;

        bool hasTurned = date?.CountsAsFailure ?? (history.Signature != before && history.WasCounted);
        if (hasTurned && !figures.IsEmpty && !goal.StopsAtFailure)
            CountTurn(history, before, figures);
        if (history.HasFailed || !history.IsDown || !goal.CountsFailures)
            return true;

        history.HasFailed = date?.EndsMission ?? history.Dynamics.EndsMission(wasDown: (before & 1) != 0);
        if (history.HasFailed && !figures.IsEmpty)
        {
            goal.Lose(history.Time, history.Weight, figures);
            if (goal.StopsAtFailure)
                CountTurn(history, before, figures);
        }
        return !(history.HasFailed && goal.StopsAtFailure);
    }

    private void Strike(History history, Next next, Bias bias)
    {
        if (!goal.MayBeBiased)
        {
            chooser.Begin(Bias.None);
            history.Strike(next.Index);
            return;
        }

        ulong faultsBefore = history.Faults;
        double chance = next.Chance * history.Strike(failures.Pick(history, next.Index, bias));

        // What is well under an even share of a likely failure, the path itself would meet too seldom.
        if (chance * module.Lumps.Count >= Likely)
            return;
        ulong newFaults = history.Faults & ~faultsBefore;
        history.NewlyUnlikely |= newFaults != 0 ? newFaults : history.Faults;
    }

    private void CountTurn(History history, int before, Span<double> figures)
    {
        goal.Turn(before, history.Signature, history.Time, history.Weight, figures);
        if ((history.Signature & ~before) == 0)
            return;
        Downs += history.Weight;
        if (history.Depth == Deepest)
            DeepestDowns += history.Weight;
    }

    /// <param name="Index">The activity; but for a failure in a history that may be biased, its cause.</param>
    /// <param name="Chance">That of a failure before the next repair or date; 1 if nothing is failed.</param>
    private readonly record struct Next(Step Step, int Index, double Chance);
}
