using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// One independent module, ready to be solved. Its readings are the probability of each class, then the flows.
/// </summary>
internal abstract class ModuleSolver
{
    /// <summary>For each class of states, which outputs are down.</summary>
    public abstract bool[][] Classes { get; }

    /// <summary>The pairs of classes between which a flow is read.</summary>
    public abstract (int From, int To)[] Flows { get; }

    public abstract Timeline Timeline { get; }

    public abstract (int States, long Transitions) Size { get; }

    public virtual Timing[] Plans => [];

    /// <summary>When it is down, if it goes down and comes back at fixed times for ever.</summary>
    public virtual Timing? FixedCycle => null;

    /// <summary>A time at which it fails with a chance of its own, which no rate can show.</summary>
    public virtual double? FixedFailureTime => null;

    public virtual Refusal? SteadyStateObstacle => null;

    /// <summary>Whether its readings are one side of their bounds, so that its classes need not add up to 1.</summary>
    public virtual bool IsBound => false;

    public int ReadingCount => Classes.Length + Flows.Length;

    public bool FailsAtFixedTimeIn(double from, double to) =>
        FixedFailureTime is { } time && time > from && (time <= to || Precise.Coincide(time, to));

    /// <summary>Why it cannot be followed as far as a time; null if it can.</summary>
    public virtual Refusal? ObstacleBefore(double time) => Timeline.ObstacleBefore(time);

    /// <param name="horizon">Null for the steady state.</param>
    public Refusal? ObstacleTo(double? horizon) => horizon is { } time ? ObstacleBefore(time) : SteadyStateObstacle;

    /// <summary>
    /// Why <see cref="ReadFate"/> may name a class that it cannot in truth stay in; null if it does not.
    /// </summary>
    public virtual Refusal? FateObstacle => null;

    public abstract Methods ReadSteadyState(Span<double> readings);

    /// <param name="time">Null for the steady state.</param>
    public (double[] Readings, Methods Methods) ReadAt(double? time)
    {
        var readings = new double[ReadingCount];
        if (time is not { } instant)
            return (readings, ReadSteadyState(readings));

        Timeline.Sample(instant, readings);
        return (readings, Timeline.At(instant).Trajectory.Method);
    }

    /// <summary>Gives some probability to each class that it can stay in for ever, and none to the others.</summary>
    public abstract void ReadFate(Span<double> readings);
}
