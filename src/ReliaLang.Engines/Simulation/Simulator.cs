using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Runs samples of a module, event by event. Rare failures are reached by importance sampling in short excursions. While
/// something is failed, a copy goes on with further failures forced and weighted down. Only the copy counts for that time,
/// and only the path that it came from goes on after it, so weights never multiply up over a long horizon.
/// An excursion lasts while a fault that was unlikely lasts, and the copy sends out excursions of its own meanwhile.
/// The rule that ends one reads only the history, so it ends alike for the copy and for the path: that keeps the mean right.
/// </summary>
internal sealed class Simulator
{
    public const int Deepest = 4;

    /// <summary>Each wait that passes without the forced failure doubles the weight, so forcing ends after a few.</summary>
    private const int MostForcedWaits = 3,
        MostForcedFailures = 40;

    /// <summary>Each balanced choice of what fails adds to the variance, so only the first few of an excursion are.</summary>
    private const int MostBalancedFailures = 5;

    /// <summary>A copy sends out this many excursions, and then ever fewer, with a weight to match.</summary>
    private const int CertainExcursions = 4;

    private readonly Goal goal;
    private readonly Module module;
    private readonly Schedule schedule;
    private readonly SimulatedModule path;
    private readonly SimulatedModule?[] copies = new SimulatedModule?[Deepest + 1];
    private readonly FailureSampler failures;
    private RandomStream random;
    private long eventsAtStart;

    public Simulator(Module module, Goal goal)
    {
        (this.module, this.goal, schedule) = (
            module,
            goal,
            new Schedule([.. module.Plans.Select(plan => plan.Timing)])
        );
        (path, failures) = (new SimulatedModule(module, schedule), new FailureSampler(module));
    }

    public long Events { get; private set; }

    /// <summary>The weights of the times that an output went down: of all, and of those in the deepest excursions.</summary>
    public (double All, double Deepest) Downs { get; private set; }

    /// <summary>Whether an output was ever down in the latest sample.</summary>
    public bool WasEverDown { get; private set; }

    /// <summary>How often each item has failed on the true paths so far.</summary>
    public int[] FailureCounts => path.FailureCounts;

    /// <summary>At the end of the latest sample.</summary>
    public bool HasFailedForGood(int slot) => path.IsBeyondRepair(slot);

    public void Sample(RandomStream stream, Span<double> figures)
    {
        (random, eventsAtStart) = (stream, Events);
        path.Reset(failures.DrawDead(goal.MayBeBiased, ref random, out double weight));
        path.Weight = weight;
        path.Settle(ref random);
        if (path.NextDate == 0)
        {
            path.CrossDate(ref random);
            path.Settle(ref random);
        }
        WasEverDown = path.Signature != 0;
        if (goal.StopsAtFailure && (path.Signature & 1) != 0 && path.IsFailed())
        {
            goal.Turn(0, 1, 0, path.Weight, figures);
            return;
        }

        for (var (goesOn, mayForce) = (true, goal.MayBeBiased && double.IsFinite(goal.Horizon)); goesOn; )
        {
            if (path.HasFault && goal.MayBeBiased)
            {
                goesOn = Excursion(path, null, 1, figures);
            }
            else if (Wait(path, mayForce, figures) is var next && next.Cause >= 0 && goal.MayBeBiased)
            {
                mayForce &= path.Time < goal.Focus;
                goesOn = Excursion(path, next, 1, figures);
            }
            else
            {
                goesOn = Happen(path, next, balances: false, figures);
                continue;
            }
            goesOn &= !(goal.StopsAtRecovery && !path.HasFault);
        }
        goal.End(path.Time, path.Weight, figures);
    }

    /// <summary>Takes a history through one excursion, for which a copy counts in its place. False if the history ends.</summary>
    /// <param name="first">A failure that is about to strike. The copy draws its own cause, so that a rare one is met without weighting the path.</param>
    /// <param name="share">The chance that the copy is made at all.</param>
    private bool Excursion(SimulatedModule from, Next? first, double share, Span<double> figures)
    {
        var (depth, before) = (from.Depth + 1, from.Faults);
        from.NewlyUnlikely = 0;
        var copy =
            share == 1 || random.Next() < share
                ? copies[depth] ??= new SimulatedModule(module, schedule) { Depth = depth }
                : null;
        if (copy is not null)
        {
            copy.CopyFrom(from);
            copy.Settle(ref random);
            (copy.Weight, copy.IsBiased) = (copy.Weight / share, true);
        }
        // Both strike before either moves on, while the sampler still holds the rates of this state.
        bool copyGoesOn = copy is not null && (first is null || Happen(copy, first.Value, balances: true, figures));
        bool goesOn = first is null || Happen(from, first.Value, balances: false, []);

        copyGoesOn = copyGoesOn && Opening(copy!, depth, before, figures);
        for (int sent = 1; copyGoesOn && copy!.HoldsUnlikely(depth); sent++)
            copyGoesOn =
                depth < Deepest
                    ? Excursion(copy, null, Math.Min(1, (double)CertainExcursions / sent), figures)
                    : Happen(copy, Wait(copy, false, figures), false, figures);

        goesOn = goesOn && Opening(from, depth, before, []);
        while (goesOn && from.HoldsUnlikely(depth))
            goesOn = Happen(from, Wait(from, false, []), false, []);
        return goesOn;
    }

    /// <summary>The first part of an excursion, in which its copy is forced. It ends when the new faults are mended, or after a few waits.</summary>
    private bool Opening(SimulatedModule now, int depth, ulong before, Span<double> figures)
    {
        bool goesOn = true,
            forces = now.IsBiased = now.Depth == depth;
        for (
            var (waits, struck) = (0, 0);
            goesOn
                && now.HasFault
                && now.HoldsUnlikely(depth - 1)
                && waits < MostForcedWaits
                && struck < MostForcedFailures;

        )
        {
            var next = Wait(now, forces, figures);
            goesOn = Happen(now, next, forces && struck < MostBalancedFailures, figures);
            (waits, struck) = next.Cause >= 0 ? (waits, struck + 1) : (waits + 1, struck);
            // Where failures come often enough by themselves, a new excursion does better than one that no longer balances them.
            if (
                next.Cause < 0
                    ? (now.Faults & ~before) == 0 || struck >= MostBalancedFailures
                    : struck >= MostBalancedFailures && next.Chance > 0.2
            )
                break;
        }
        (now.IsBiased, now.Unlikely[depth]) = (false, now.NewlyUnlikely);
        return goesOn;
    }

    /// <summary>Lets the time to the next event pass.</summary>
    /// <param name="figures">Empty if that time is not counted.</param>
    private Next Wait(SimulatedModule now, bool forces, Span<double> figures)
    {
        if ((++Events & 0xFFFF) == 0)
            Work.Check();
        if (Events - eventsAtStart > Limits.EventsInOneSample)
            throw new RefusalException(RefusalKind.HistoryTooLong);
        var (repaired, left) = now.NextRepair();
        double from = now.Time,
            date = now.NextDate,
            until = Math.Min(Math.Min(from + left, date), goal.Horizon);
        if (forces && !now.HasFault && from < goal.Focus)
            (until, forces) = (Math.Min(until, goal.Focus), false);

        double span = until - from,
            exposure = failures.Exposure(now, span),
            chance = Precise.OneMinusExp(exposure);
        // Before the first fault, the forced failure is spread over the time that is left.
        double drawn =
            !forces || chance == 0 ? chance : Math.Max(chance, now.HasFault ? 0.5 : 0.7 * span / (goal.Horizon - from));
        bool strikes = random.Next() < drawn;
        var (cause, after) = strikes ? failures.Draw(now, exposure, span, ref random) : (-1, span);
        double to = strikes ? from + after : until;
        now.Weight *= strikes ? chance / drawn : (1 - chance) / (1 - drawn);

        bool isDate = !strikes && (date <= to || Precise.Coincide(date, to)),
            isRepair = !strikes && repaired >= 0 && from + left <= to;
        bool isEnd = double.IsPositiveInfinity(to) || (!strikes && !isDate && !isRepair && to >= goal.Horizon);
        if (!figures.IsEmpty)
            goal.Stay(now.Signature, from, isEnd ? double.PositiveInfinity : to, now.Weight, figures);
        now.Pass(double.IsFinite(to) ? after : 0, to);
        return new Next(
            isEnd ? -1 : cause,
            now.HasFault ? chance : 1,
            isRepair ? repaired : -1,
            isDate && !isRepair,
            isEnd
        );
    }

    /// <summary>Applies an event, and counts the change. False if the history ends.</summary>
    private bool Happen(SimulatedModule now, Next next, bool balances, Span<double> figures)
    {
        if (next.IsEnd)
            return false;
        var (before, faults, wasFailed, chance) = (now.Signature, now.Faults, next.IsDate && now.IsFailed(), 1.0);
        if (next.Cause >= 0)
            chance = next.Chance * failures.Strike(now, next.Cause, balances, ref random);
        else if (next.Repaired >= 0)
            now.Repair(next.Repaired);
        else if (next.IsDate)
            now.CrossDate(ref random);
        now.Settle(ref random);
        // What is well under an even share of a likely failure, the path itself would meet too seldom.
        if (chance * module.Slots.Length < 0.2)
            now.NewlyUnlikely |= (now.Faults & ~faults) is not 0 and var born ? born : now.Faults;
        WasEverDown |= now.Signature != 0;

        // An outage is no failure, as in the exact solver.
        bool isDown = (now.Signature & 1) != 0;
        bool isLost =
            goal.StopsAtFailure && isDown && (now.IsFailed() || (next.IsDate ? now.FailedToStart : (before & 1) == 0));
        bool turns = goal.StopsAtFailure
            ? isLost
            : now.Signature != before && (!next.IsDate || now.FailedToStart || (!wasFailed && now.IsFailed()));
        if (!turns || figures.IsEmpty)
            return !isLost;
        goal.Turn(before, now.Signature, now.Time, now.Weight, figures);
        if ((now.Signature & ~before) != 0)
            Downs = (Downs.All + now.Weight, Downs.Deepest + (now.Depth == Deepest ? now.Weight : 0));
        return !isLost;
    }

    /// <param name="Cause">Of a failure; −1 for any other event.</param>
    /// <param name="Chance">That of a failure before the next repair or date; 1 if nothing is failed.</param>
    private readonly record struct Next(int Cause, double Chance, int Repaired, bool IsDate, bool IsEnd);
}
