using ReliaLang.Engines.Distributions;

namespace ReliaLang.Engines.Markov;

/// <summary>How one module moves on from a starting distribution, until its next maintenance date.</summary>
internal abstract class Trajectory
{
    public abstract Methods Method { get; }

    /// <summary>The fastest rate at which anything changes, which tells an integrator how closely to look.</summary>
    public abstract double Pace { get; }

    /// <summary>Times round which a steep distribution acts.</summary>
    public virtual IEnumerable<Landmark> Landmarks => [];

    /// <summary>
    /// Why it cannot be followed as far as a time; null if it can. The work is kept for later samples.
    /// </summary>
    public virtual Refusal? ObstacleBefore(double time) => null;

    /// <summary>Whether the readings stay the same from a time on.</summary>
    public virtual bool HasSettledBy(double time) => false;

    /// <summary>The rate at which what survives is lost, if that is known to be constant from a time on.</summary>
    public virtual double? SteadyDecayFrom(double time) => null;

    /// <summary>The readings of the module's <see cref="Probe"/> at a time after the start.</summary>
    /// <param name="horizon">
    /// The latest time of interest. Readings at times far below it need less relative accuracy.
    /// </param>
    public abstract void Sample(double time, double horizon, Span<double> readings);
}

internal abstract class ChainTrajectory : Trajectory
{
    /// <summary>The distribution just before the next maintenance date.</summary>
    public abstract double[] End { get; }
}
