using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

internal readonly record struct Timing(double First, double Every, double Duration);

/// <summary>What happens at a date, as sets of plans: those that were out before, those that go out, and those that take effect.</summary>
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
    private BigInteger away;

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
        double period = plans.Max(plan => plan.Every),
            longest = plans.Min(plan => plan.Every) * Limits.MaintenanceDates / 8;
        foreach (var plan in plans)
        {
            double multiple = period;
            for (int times = 2; !Precise.Coincide(multiple, Math.Round(multiple / plan.Every) * plan.Every); times++)
            {
                multiple = times * period;
                if (multiple > longest)
                    return double.PositiveInfinity;
            }
            period = multiple;
        }
        return period;
    }

    /// <summary>Every kind of occasion up to a time.</summary>
    public List<MaintenanceEvent> EventsUpTo(double horizon)
    {
        if (Plans.Length == 0)
            return [];
        if (
            double.IsFinite(horizon) && Plans.Any(plan => (horizon - plan.First) / plan.Every > Limits.MaintenanceDates)
        )
            throw TooManyDates();
        double repeated = Plans.Max(plan => plan.First + plan.Duration) + CommonPeriod(Plans);
        var found = new HashSet<MaintenanceEvent>();
        for (int i = 0; i <= Limits.MaintenanceDates && this[i].Time <= Math.Min(horizon, repeated) * (1 + 1e-11); i++)
            found.Add(this[i].MaintenanceEvent);
        return [.. found];
    }

    private void AddDate()
    {
        double time = Enumerable.Range(0, Plans.Length).Min(NextTime);
        var (starting, ending) = (BigInteger.Zero, BigInteger.Zero);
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
        dates.Add((time, new MaintenanceEvent(away, starting, ending, time == 0)));
        away = dates[^1].MaintenanceEvent.OutAfter;
    }

    private double NextTime(int plan) =>
        Plans[plan].First + rounds[plan] * Plans[plan].Every + (IsOut(plan) ? Plans[plan].Duration : 0);

    private bool IsOut(int plan) => !((away >> plan) & 1).IsZero;
}
