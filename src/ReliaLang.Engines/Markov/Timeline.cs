namespace ReliaLang.Engines.Markov;

/// <summary>The stretch between two maintenance dates.</summary>
/// <param name="Alive">
/// In a first-passage chain, the probability of not having failed at the start; the trajectory is conditional on that.
/// </param>
/// <param name="Lost">1 − Alive, to full accuracy.</param>
/// <param name="Exposure">
/// −ln of the chance to live from the start of the stretch before to the start of this one.
/// </param>
/// <param name="FailuresAtStart">The expected number of failures at the date itself.</param>
internal sealed record Stretch(
    double Start,
    double End,
    Trajectory Trajectory,
    double Alive = 1,
    double Lost = 0,
    double Exposure = 0,
    double FailuresAtStart = 0
)
{
    public void Sample(double elapsed, double horizon, Span<double> readings)
    {
        Trajectory.Sample(elapsed, horizon, readings);
        if (Lost > 0)
        {
            readings[0] = Alive * readings[0];
            readings[1] = Lost + Alive * readings[1];
        }
    }
}

/// <summary>A module through all time.</summary>
internal abstract class Timeline
{
    /// <summary>The stretch that holds a time. At a maintenance date, that is the one just after it.</summary>
    public abstract Stretch At(double time);

    /// <summary>Why the module cannot be followed as far as a time; null if it can.</summary>
    public abstract Refusal? ObstacleBefore(double time);
}

internal sealed class UnbrokenTimeline(Trajectory trajectory) : Timeline
{
    private readonly Stretch only = new(0, double.PositiveInfinity, trajectory);

    public override Stretch At(double time) => only;

    public override Refusal? ObstacleBefore(double time) => only.Trajectory.ObstacleBefore(time);
}
