using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <param name="Every">Infinite for a phase that comes once.</param>
/// <param name="Duration">Infinite for a phase that never ends.</param>
/// <param name="IsPhase">Whether the duration is that of a condition, and not of an outage.</param>
internal readonly record struct Timing(double First, double Every, double Duration, bool IsPhase = false)
{
    public bool IsOutage => Duration > 0 && !IsPhase;

    /// <param name="round">From 0.</param>
    public double StartOf(double round) => round == 0 ? First : First + round * Every;
}

/// <summary>
/// What happens at a date, as sets of plans: those that were out before, those that go out, and those that take
/// effect.
/// </summary>
internal readonly record struct MaintenanceEvent(
    BigInteger OutBefore,
    BigInteger Starting,
    BigInteger Ending,
    bool IsAtTimeZero = false
)
{
    public BigInteger OutAfter => (OutBefore | Starting) & ~Ending;
}

/// <summary>The dates of some maintenance plans, merged in order.</summary>
internal sealed class Schedule(Timing[] plans)
{
    private readonly List<(double Time, MaintenanceEvent MaintenanceEvent)> dates = [];
    private readonly int[] rounds = new int[plans.Length];
    private BigInteger plansOut;

    public Timing[] Plans { get; } = plans;

    public (double Time, MaintenanceEvent MaintenanceEvent) this[int index]
    {
        get
        {
            if (Plans.Length == 0)
                return (double.PositiveInfinity, default);
            if (index > Limits.MaintenanceDates)
                throw TooManyDates();
            while (dates.Count <= index)
                AddDate();
            return dates[index];
        }
    }

    public static RefusalException TooManyDates() => new(RefusalKind.TooManyDates);

    /// <summary>The date after which nothing happens for the first time.</summary>
    public static double AllBegun(IEnumerable<Timing> plans) =>
        plans.Max(plan => plan.First + (double.IsFinite(plan.Duration) ? plan.Duration : 0));

    /// <summary>
    /// The time after which the plans repeat together; infinite if that takes too many dates, and 0 if none repeats.
    /// </summary>
    public static double CommonPeriod(IEnumerable<Timing> all)
    {
        var plans = all.Where(plan => double.IsFinite(plan.Every)).ToList();
        if (plans.Count == 0)
            return 0;
        double period = plans.Max(plan => plan.Every);
        double longest = plans.Min(plan => plan.Every) * Limits.MaintenanceDates / 8;
        foreach (var plan in plans)
        {
            double multiple = period;
            for (int times = 2; !IsMultiple(multiple, plan.Every); times++)
            {
                multiple = times * period;
                if (multiple > longest)
                    return double.PositiveInfinity;
            }
            period = multiple;
        }
        return period;
    }

    /// <summary>Every kind of maintenance event up to a time.</summary>
    public List<MaintenanceEvent> EventsUpTo(double horizon)
    {
        if (Plans.Length == 0)
            return [];
        bool HasTooManyDates(Timing plan) => (horizon - plan.First) / plan.Every > Limits.MaintenanceDates;
        if (double.IsFinite(horizon) && Plans.Any(HasTooManyDates))
            throw TooManyDates();

        double repeatsFrom = AllBegun(Plans) + CommonPeriod(Plans);
        double end = Math.Min(horizon, repeatsFrom) * (1 + 1e-11);
        var found = new HashSet<MaintenanceEvent>();
        // No event past the limit is missed, because the indexer refuses whoever asks for that date.
        for (int i = 0; i <= Limits.MaintenanceDates && this[i].Time <= end; i++)
            found.Add(this[i].MaintenanceEvent);
        return [.. found];
    }

    /// <summary>How many dates there are up to a time.</summary>
    public int CountUpTo(double time)
    {
        int count = 0;
        while (this[count].Time <= time * (1 + 1e-11))
            count++;
        return count;
    }

    private static bool IsMultiple(double time, double interval) =>
        Precise.Coincide(time, Math.Round(time / interval) * interval);

    private void AddDate()
    {
        double time = Enumerable.Range(0, Plans.Length).Min(NextTime);
        var starting = BigInteger.Zero;
        var ending = BigInteger.Zero;
        for (int plan = 0; plan < Plans.Length && double.IsFinite(time); plan++)
        {
            if (!Precise.Coincide(NextTime(plan), time))
                continue;
            if (Plans[plan].Duration > 0 && !IsOut(plan))
            {
                starting |= BigInteger.One << plan;
                continue;
            }
            ending |= BigInteger.One << plan;
            rounds[plan]++;
        }
        var maintenance = new MaintenanceEvent(plansOut, starting, ending, IsAtTimeZero: time == 0);
        dates.Add((time, maintenance));
        plansOut = maintenance.OutAfter;
    }

    private double NextTime(int plan) => Plans[plan].StartOf(rounds[plan]) + (IsOut(plan) ? Plans[plan].Duration : 0);

    private bool IsOut(int plan) => !((plansOut >> plan) & 1).IsZero;
}
