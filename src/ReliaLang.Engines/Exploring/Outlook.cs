using System.Numerics;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// A rough picture of the time that a question is about. It decides what is explored, never a result.
/// </summary>
internal sealed class Outlook
{
    /// <summary>Stands for a horizon of 0, in which a date may still fall.</summary>
    private const double Moment = 1e-100;

    private readonly double horizon;

    /// <param name="horizon">Infinite for the steady state and for a mean life.</param>
    public Outlook(Schedule schedule, double horizon)
    {
        this.horizon = horizon;
        Schedule = schedule;
        Dates = schedule.EventsUpTo(horizon);
        Horizon = Math.Max(horizon, Moment);
        LongestStay = Horizon / 2;
        if (Dates.Count == 0)
            return;

        var plans = schedule.Plans;
        double longest = plans.Max(plan => plan.Every);
        LongestStay = Math.Min(LongestStay, longest / 2);
        CountDates(Math.Min(Horizon, Schedule.AllBegun(plans) + longest));
    }

    public Schedule Schedule { get; }

    /// <summary>Every kind of date up to the horizon.</summary>
    public List<MaintenanceEvent> Dates { get; }

    public double Horizon { get; }

    /// <summary>About how long a state lasts if no event ends it.</summary>
    public double LongestStay { get; }

    /// <summary>For each set of plans that are out at once, its share of the time.</summary>
    public Dictionary<BigInteger, double> Shares { get; } = new() { [BigInteger.Zero] = 1 };

    /// <summary>For each kind of date, how often it comes.</summary>
    public Dictionary<MaintenanceEvent, double> Frequencies { get; } = [];

    public bool StartsAtDate => Dates.Exists(date => date.IsAtTimeZero);

    /// <summary>The mean hazard of a clock.</summary>
    public double HazardOf(Clock clock)
    {
        double age = clock.RenewedBy.IsZero ? horizon : 2 * LongestStay;
        if (!double.IsFinite(age))
            age = clock.Distribution.InverseCumulativeHazard(1);
        return age > 0 ? Math.Min(clock.Distribution.HazardSinceZero(age), 1) / age : 0;
    }

    /// <summary>A kind of date that first comes after a span is taken to come once in it.</summary>
    private void CountDates(double span)
    {
        var counts = Dates.ToDictionary(date => date, _ => 0);
        for (int index = 0; index < Limits.MaintenanceDates && Schedule[index].Time <= span; index++)
        {
            var (time, date) = Schedule[index];
            counts[date] = counts.GetValueOrDefault(date) + 1;
            double length = Math.Min(span, Schedule[index + 1].Time) - time;
            if (!date.OutAfter.IsZero)
                Shares[date.OutAfter] = Shares.GetValueOrDefault(date.OutAfter) + length / span;
        }

        double briefest = Shares.Values.Min();
        foreach (var date in Dates)
        {
            Frequencies[date] = Math.Max(1, counts[date]) / span;
            Shares.TryAdd(date.OutAfter, briefest);
        }
    }
}
