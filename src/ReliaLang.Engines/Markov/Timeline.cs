using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The stretch between two maintenance dates.</summary>
internal sealed record Stretch(double Start, double End, Trajectory Trajectory)
{
    /// <summary>The probability of being in no sink at the start. The trajectory is conditional on that.</summary>
    public double Alive { get; init; } = 1;

    /// <summary>The probability of being in each sink at the start.</summary>
    public double[] Sunk { get; init; } = [];

    public int FirstSinkReading { get; init; }

    /// <summary>−ln of the chance to live from the start of the stretch before to the start of this one.</summary>
    public double Exposure { get; init; }

    /// <summary>The expected number of failures at the date itself.</summary>
    public double FailuresAtStart { get; init; }

    /// <summary>1 − <see cref="Alive"/>, to full accuracy.</summary>
    public double Lost => Precise.Sum(Sunk);

    public bool HasEndedBy(double time) => End <= time || Precise.Coincide(End, time);

    public void Sample(double elapsed, double horizon, Span<double> readings)
    {
        Trajectory.Sample(elapsed, horizon, readings);
        if (Lost == 0)
            return;
        Precise.Scale(readings, Alive);
        for (int sink = 0; sink < Sunk.Length; sink++)
            readings[FirstSinkReading + sink] += Sunk[sink];
    }
}

/// <summary>A module through all time.</summary>
internal abstract class Timeline
{
    /// <summary>The stretch that holds a time. At a maintenance date, that is the one just after it.</summary>
    public abstract Stretch At(double time);

    /// <summary>Why the module cannot be followed as far as a time; null if it can.</summary>
    public abstract Refusal? ObstacleBefore(double time);

    /// <summary>The readings at one instant.</summary>
    public void Sample(double time, Span<double> readings)
    {
        var stretch = At(time);
        double elapsed = Precise.Coincide(time, stretch.Start) ? 0 : time - stretch.Start;
        stretch.Sample(elapsed, elapsed, readings);
    }

    /// <summary>The first of some stretches that has not ended by a time.</summary>
    protected static Stretch Find(List<Stretch> stretches, double time)
    {
        int low = 0;
        int high = stretches.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (stretches[middle].HasEndedBy(time))
                low = middle + 1;
            else
                high = middle;
        }
        return stretches[low];
    }
}

internal sealed class UnbrokenTimeline(Trajectory trajectory) : Timeline
{
    private readonly Stretch only = new(0, double.PositiveInfinity, trajectory);

    public override Stretch At(double time) => only;

    public override Refusal? ObstacleBefore(double time) => only.Trajectory.ObstacleBefore(time);
}
