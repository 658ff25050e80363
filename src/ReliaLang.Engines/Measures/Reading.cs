using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>What is read off a plant's structure at one instant.</summary>
internal enum Reading
{
    Down,
    Up,
    Frequency,

    // Proven bounds, for a diagram that is too large for the above.
    LeastDown,
    MostDown,
    LeastUp,
    MostUp,
}

internal static class Readings
{
    /// <summary>The reading that gives a metric, in a solution that was built for that metric.</summary>
    public static Reading ToReading(this Metric metric) =>
        metric switch
        {
            Metric.Unavailability or Metric.Degraded or Metric.Unreliability => Reading.Down,
            Metric.Availability or Metric.Reliability => Reading.Up,
            Metric.Frequency => Reading.Frequency,
        };

    public static double Read(this Structure structure, Reading reading)
    {
        structure.Update();
        double value = reading switch
        {
            Reading.Down => structure.Probability.Down,
            Reading.Up => structure.Probability.Up,
            Reading.Frequency => structure.Frequency(),
            Reading.LeastDown => structure.Bounds.LeastTrue,
            Reading.MostDown => structure.Bounds.MostTrue,
            Reading.LeastUp => structure.Bounds.LeastFalse,
            Reading.MostUp => structure.Bounds.MostFalse,
        };
        value *= structure.Weight;
        if (double.IsNaN(value))
            throw new RefusalException(RefusalKind.RatesTooFarApart);
        return reading == Reading.Frequency ? value : Math.Min(1, value);
    }
}
