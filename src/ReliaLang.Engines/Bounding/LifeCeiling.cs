using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// An upper bound on the mean life that is left to a module, from any state and any time. From anywhere it gets to a
/// home within a bounded mean time. A home is a state with no faults but those that nothing ever clears.
/// docs/methods.md has the argument.
/// </summary>
internal static class LifeCeiling
{
    private const int MostHomes = 128;

    /// <summary>
    /// The ceiling only multiplies a small chance, so each home's life need be known no better than this.
    /// </summary>
    private const double MostEscaped = 0.2;

    /// <summary>Infinite if there is no bound.</summary>
    /// <param name="newTruncation">Makes a chain that starts from a state, under a schedule.</param>
    public static double Of(
        SolverContext context,
        RecoveryBound recovery,
        Func<ulong[], Schedule, Truncation> newTruncation
    )
    {
        var dynamics = new ModuleDynamics(recovery.Worst.Module);
        if (Homes(dynamics, recovery.Worst) is not { } homes || WayHome(dynamics, recovery) is not var (time, plans))
            return double.PositiveInfinity;

        double ceiling = 0;
        foreach (ulong[] home in homes.TakeWhile(_ => double.IsFinite(ceiling)))
            ceiling = Math.Max(ceiling, FromHome(context, newTruncation(home, new Schedule(plans)), time));
        return homes.Count == 0 ? time : ceiling;
    }

    private static double FromHome(SolverContext context, Truncation truncation, double wayHome)
    {
        var obstacle = truncation.Begin();
        while (obstacle is null)
        {
            var life = LifeInside.Of(context, truncation.Chain);
            if (life.Escaped <= MostEscaped)
                return (wayHome + life.Mean) / (1 - life.Escaped);

            truncation.Learn(life.Feedback.PerUnitOf(life.Mean));
            double shrinkage = MostEscaped / 2 * Math.Max(0, 1 - life.Escaped) / life.Escaped;
            if (truncation.Chain.IsWhole || truncation.IsOutOfReach(shrinkage, double.PositiveInfinity))
                break;
            obstacle = truncation.Grow(shrinkage);
        }
        return double.PositiveInfinity;
    }

    /// <summary>Every home in which the output is up; null if there are too many.</summary>
    private static List<ulong[]>? Homes(ModuleDynamics dynamics, WorstCase worst)
    {
        var state = dynamics.State;
        bool isCoherent = dynamics.Module.Gates.All(gate => gate.Logic.IsCoherent);
        var lasting = Enumerable
            .Range(0, state.Lumps.Length)
            .SelectMany(lump => worst.LastingFields(lump).Select(field => (Lump: lump, Field: field)))
            .ToList();
        foreach (var group in state.Lumps.Where(group => group is { Behaviour.Probability: 1, IsDrawnByRule: false }))
            state.Vector.Set(group.DeadField, group.Count);

        var found = new StateTable(state.Vector.Bits);
        found.Number(state.Vector.Words);
        var homes = new List<ulong[]>();
        for (int next = 0; next < found.Count; next++)
        {
            dynamics.Load(found[next], state.NothingAway);
            if (!dynamics.WasDown)
                homes.Add([.. found[next]]);
            foreach (var (_, field) in lasting.Where(each => state.Working(each.Lump) > 0))
            {
                state.Vector.Add(field, 1);
                if (!(isCoherent && dynamics.IsDown()))
                    found.Number(state.Vector.Words);
                dynamics.Revert();
            }
            if (found.Count > MostHomes)
                return null;
        }
        return homes;
    }

    /// <summary>
    /// A bound on the mean time to get home, and the plans as they are seen from then on. With dates, that must be at
    /// one moment of their common period. Null if there is no bound.
    /// </summary>
    private static (double Time, Timing[] Plans)? WayHome(ModuleDynamics dynamics, RecoveryBound recovery)
    {
        var schedule = dynamics.Module.NewSchedule();
        var plans = schedule.Plans;
        if (plans.Length == 0)
            return (recovery.Longest, plans);

        double period = Schedule.CommonPeriod(plans);
        double shareOut = plans.Sum(plan => plan.Duration / plan.Every);
        bool mayFailAtDates = shareOut > 0 && recovery.Worst.FollowUps.Count > 0;
        if (
            !double.IsFinite(period)
            || shareOut >= 1
            || mayFailAtDates
            || QuietMoment(schedule, period) is not { } moment
        )
            return null;

        // By Cantelli's inequality, repairing everything takes at most its mean and one deviation, half of the time.
        double repairs = recovery.MeanRepairs.Sum() + Math.Sqrt(recovery.MeanRepairs.Sum(mean => mean * mean));
        double calm = (repairs + plans.Sum(plan => plan.Duration)) / (1 - shareOut);
        double lead = plans.Max(plan => plan.Every);

        var items = dynamics.Module.Lumps.Select(lump => lump.Behaviour).ToArray();
        double anyFailure = recovery.ArrivalRate(Array.ConvertAll(items, _ => 1.0));
        double waitsForDate = recovery.ArrivalRate(
            Array.ConvertAll(items, item => item.Repair is null ? 1 : 1 - item.Detected)
        );
        double chance = 0.5 * Math.Exp(-anyFailure * calm - waitsForDate * (lead + calm));
        double attempt = Math.Ceiling((lead + calm) / period) * period;

        Timing Shifted(Timing plan) => plan with { First = plan.Every - (moment - plan.First) % plan.Every };
        return (moment + period + attempt / chance, Array.ConvertAll(plans, Shifted));
    }

    /// <summary>The middle of the longest time with no date and nothing out, once all plans have begun.</summary>
    private static double? QuietMoment(Schedule schedule, double period)
    {
        double begun = schedule.Plans.Max(plan => plan.First);
        double? moment = null;
        double longest = 0;
        for (int index = 0; schedule[index].Time < begun + period; index++)
        {
            var (time, date) = schedule[index];
            double length = schedule[index + 1].Time - time;
            if ((time < begun && !Precise.Coincide(time, begun)) || !date.OutAfter.IsZero || length <= longest)
                continue;
            longest = length;
            moment = time + length / 2;
        }
        return moment;
    }
}
