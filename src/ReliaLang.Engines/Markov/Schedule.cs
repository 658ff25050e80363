using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

internal readonly record struct Timing(double First, double Every, double Duration);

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

    /// <summary>The time after which the plans repeat together; infinite if that takes too many dates.</summary>
    public static double CommonPeriod(IReadOnlyCollection<Timing> plans)
    {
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

        double repeatsFrom = Plans.Max(plan => plan.First + plan.Duration) + CommonPeriod(Plans);
        double end = Math.Min(horizon, repeatsFrom) * (1 + 1e-11);
        var found = new HashSet<MaintenanceEvent>();
        // No event past the limit is missed, because the indexer refuses whoever asks for that date.
        for (int i = 0; i <= Limits.MaintenanceDates && this[i].Time <= end; i++)
            found.Add(this[i].MaintenanceEvent);
        return [.. found];
    }

    private static bool IsMultiple(double time, double interval) =>
        Precise.Coincide(time, Math.Round(time / interval) * interval);

    private void AddDate()
    {
        double time = Enumerable.Range(0, Plans.Length).Min(NextTime);
        var starting = BigInteger.Zero;
        var ending = BigInteger.Zero;
        for (int plan = 0; plan < Plans.Length; plan++)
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

    private double NextTime(int plan) =>
        Plans[plan].First + rounds[plan] * Plans[plan].Every + (IsOut(plan) ? Plans[plan].Duration : 0);

    private bool IsOut(int plan) => !((plansOut >> plan) & 1).IsZero;
}
