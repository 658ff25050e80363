using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>The ageing of one item in one history. Its age is worked out only when it is asked for.</summary>
internal struct Wear(Distribution ageing)
{
    private readonly double greatest = ageing.Greatest;
    private double age;
    private double since;

    /// <summary>How fast its age runs.</summary>
    private double speed;

    /// <summary>The latest cumulative hazard that was worked out, as the next is often for the same age.</summary>
    private (double Age, double Hazard) latest = (double.NaN, 0);

    /// <summary>What multiplies its hazard.</summary>
    public double Intensity { get; private set; }

    /// <summary>
    /// A spare's factor slows the clock of an item that ages only while it runs, and scales any other's hazard.
    /// </summary>
    private readonly double Scale => Intensity / speed;

    public void Renew(double now)
    {
        age = 0;
        since = now;
    }

    /// <returns>Whether anything changed.</returns>
    public bool Set(double now, double intensity, double newSpeed)
    {
        if (intensity == Intensity && newSpeed == speed)
            return false;
        age = AgeAt(now);
        since = now;
        speed = newSpeed;
        Intensity = intensity;
        return true;
    }

    public readonly double Hazard(double now) => Intensity * ageing.Hazard(AgeAt(now));

    /// <summary>The cumulative hazard from now until a later time.</summary>
    public double Exposure(double now, double until)
    {
        if (Intensity == 0)
            return 0;
        double gathered = GatheredBy(AgeAt(now));
        if (double.IsPositiveInfinity(gathered + until))
            return double.PositiveInfinity;

        // A fixed life that ends along with a repair or a date ends first, whatever the rounding.
        double reached = AgeAt(until);
        if (reached < greatest && Precise.Coincide(until, until + (greatest - reached)))
            reached = greatest;
        return Math.Max(0, Scale * (ageing.CumulativeHazard(reached) - gathered));
    }

    /// <summary>How long from now it takes for the cumulative hazard to reach a level.</summary>
    public double TimeToReach(double now, double exposure)
    {
        double present = AgeAt(now);
        double gathered = GatheredBy(present);
        if (double.IsPositiveInfinity(gathered))
            return 0;
        return Math.Max(0, (ageing.InverseCumulativeHazard(gathered + exposure / Scale) - present) / speed);
    }

    private double GatheredBy(double present)
    {
        if (latest.Age != present)
            latest = (present, ageing.CumulativeHazard(present));
        return latest.Hazard;
    }

    private readonly double AgeAt(double time) => age + speed * (time - since);
}
