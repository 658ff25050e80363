using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Markov;

/// <summary>The ageing hazards of a module, as functions of the time since its last maintenance date.</summary>
internal sealed class ClockHazards(Distribution[] laws, double[] ages)
{
    /// <summary>Keeps a product of rates finite. Nothing outlasts such a hazard by a measurable share of its age.</summary>
    private const double Highest = 1e100;

    public int Count => laws.Length;

    /// <summary>The time at which a bounded law runs out, and its hazard becomes infinite.</summary>
    public double Exhausted => Enumerable.Range(0, Count).Min(clock => laws[clock].Greatest - ages[clock]);

    public bool StartsNew => ages.Contains(0);

    public IEnumerable<Landmark> Landmarks =>
        Enumerable
            .Range(0, Count)
            .SelectMany(clock => laws[clock].Landmarks().Select(landmark => landmark.Earlier(ages[clock])))
            .Where(landmark => landmark.Time > 0);

    /// <summary>Times at which a hazard jumps, which no step may cross.</summary>
    public IEnumerable<double> Onsets =>
        Enumerable
            .Range(0, Count)
            .SelectMany(clock => laws[clock].Terms.SelectMany(term => term.Jumps).Select(age => age - ages[clock]))
            .Where(time => time > 0);

    /// <summary>How long a number of items on one clock take to fail once.</summary>
    public double TimeToOneFailure(int clock, double items) =>
        items == 0
            ? double.PositiveInfinity
            : Math.Max(
                laws[clock].InverseCumulativeHazard(laws[clock].CumulativeHazard(ages[clock]) + 1 / items)
                    - ages[clock],
                1e-12 * ages[clock] + 1e-200
            );

    public double YoungestAge(double time) => ages.Min() + time;

    public double At(int clock, double time) => AtAge(clock, ages[clock] + time);

    public double[] At(double time) => [.. Enumerable.Range(0, Count).Select(clock => At(clock, time))];

    /// <summary>The hazards as a time is approached, without a jump that comes at that time.</summary>
    public double[] JustBefore(double time) =>
        [.. Enumerable.Range(0, Count).Select(clock => AtAge(clock, (ages[clock] + time) * (1 - 1e-14)))];

    /// <summary>The mean hazards from the start to a very early time. These are finite even where the hazard at age 0 is not.</summary>
    public double[] MeanUpTo(double time) =>
        [
            .. Enumerable
                .Range(0, Count)
                .Select(clock => ages[clock] == 0 ? laws[clock].HazardSinceZero(time) / time : At(clock, time / 2)),
        ];

    /// <summary>A time so early that nothing of note, measured against <paramref name="horizon"/>, happens before it.</summary>
    public double Negligible(double horizon, double share)
    {
        double time = horizon * share;
        for (int clock = 0; clock < Count; clock++)
        {
            if (ages[clock] > 0)
                continue;
            double allowed = share * Math.Min(1, laws[clock].HazardSinceZero(horizon));
            while (time > 1e-290 && laws[clock].HazardSinceZero(time) > allowed)
                time /= 4;
        }
        return Math.Min(time, Onsets.DefaultIfEmpty(time).Min());
    }

    private double AtAge(int clock, double age) => Math.Min(laws[clock].Hazard(age), Highest / Math.Min(age, 1));
}
