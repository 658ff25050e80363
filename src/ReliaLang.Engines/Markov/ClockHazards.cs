using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Markov;

/// <summary>The ageing hazards of a module, as functions of the time since its last maintenance date.</summary>
internal sealed class ClockHazards(Distribution[] distributions, double[] ages)
{
    /// <summary>
    /// Keeps a product of rates finite. Nothing outlasts such a hazard by a measurable share of its age.
    /// </summary>
    private const double Highest = 1e100;

    /// <summary>
    /// The reciprocal of an earlier time would come near overflow. Even at the least Weibull shape, the hazard up to
    /// here is about 1e-3, and taking its mean costs only the square of that, where different distributions compete.
    /// </summary>
    private const double Earliest = 1e-290;

    public int Count => distributions.Length;

    /// <summary>The time at which a bounded distribution runs out, and its hazard becomes infinite.</summary>
    public double Exhausted => Clocks.Min(clock => distributions[clock].Greatest - ages[clock]);

    public bool StartsNew => ages.Contains(0);

    public IEnumerable<Landmark> Landmarks => Clocks.SelectMany(LandmarksOf).Where(landmark => landmark.Time > 0);

    /// <summary>Times at which a hazard jumps, which no step may cross.</summary>
    public IEnumerable<double> Onsets => Clocks.SelectMany(JumpsOf).Where(time => time > 0);

    private IEnumerable<int> Clocks => Enumerable.Range(0, Count);

    /// <summary>How long a number of items on one clock take to fail once.</summary>
    public double TimeToOneFailure(int clock, double items)
    {
        if (items == 0)
            return double.PositiveInfinity;
        var distribution = distributions[clock];
        double age = ages[clock];
        double ageAtFailure = distribution.InverseCumulativeHazard(distribution.CumulativeHazard(age) + 1 / items);
        double leastMeasurable = 1e-12 * age + 1e-200;
        return Math.Max(ageAtFailure - age, leastMeasurable);
    }

    public double YoungestAge(double time) => ages.Min() + time;

    public double At(int clock, double time) => AtAge(clock, ages[clock] + time);

    public double[] At(double time) => [.. Clocks.Select(clock => At(clock, time))];

    /// <summary>The hazards as a time is approached, without a jump that comes at that time.</summary>
    public double[] JustBefore(double time) =>
        [.. Clocks.Select(clock => AtAge(clock, (ages[clock] + time) * (1 - 1e-14)))];

    /// <summary>
    /// The mean hazards from the start to a very early time. These are finite even where the hazard at age 0 is not.
    /// </summary>
    public double[] MeanUpTo(double time) => [.. Clocks.Select(clock => MeanUpTo(clock, time))];

    /// <summary>
    /// A time so early that nothing of note, measured against <paramref name="horizon"/>, happens before it.
    /// </summary>
    public double Negligible(double horizon, double share)
    {
        double time = horizon * share;
        for (int clock = 0; clock < Count; clock++)
        {
            if (ages[clock] > 0)
                continue;
            double allowed = share * Math.Min(1, distributions[clock].HazardSinceZero(horizon));
            while (time > Earliest && distributions[clock].HazardSinceZero(time) > allowed)
                time /= 4;
        }
        return Math.Min(time, Onsets.DefaultIfEmpty(time).Min());
    }

    private IEnumerable<Landmark> LandmarksOf(int clock) =>
        distributions[clock].Landmarks().Select(landmark => landmark.Earlier(ages[clock]));

    private IEnumerable<double> JumpsOf(int clock) =>
        distributions[clock].Terms.SelectMany(term => term.Jumps).Select(age => age - ages[clock]);

    private double MeanUpTo(int clock, double time) =>
        ages[clock] == 0 ? distributions[clock].HazardSinceZero(time) / time : At(clock, time / 2);

    private double AtAge(int clock, double age) =>
        Math.Min(distributions[clock].Hazard(age), Highest / Math.Min(age, 1));
}
