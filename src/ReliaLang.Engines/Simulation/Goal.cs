namespace ReliaLang.Engines.Simulation;

/// <summary>
/// What a sample adds up as a module moves. A signature is the set of its outputs that are down, as bits.
/// </summary>
internal abstract class Goal
{
    /// <summary>A time that is a maintenance date but for rounding sees the state after it.</summary>
    protected const double JustBefore = 1 - 1e-12;

    /// <summary>How many figures it gives.</summary>
    public virtual int Width => 1;

    /// <summary>When a sample ends.</summary>
    public abstract double Horizon { get; }

    /// <summary>Failures before this time are unlikely to matter, so they are not made more frequent.</summary>
    public virtual double Focus => 0;

    /// <summary>Whether a sample ends at the first failure of the one output.</summary>
    public virtual bool StopsAtFailure => false;

    /// <summary>Whether it needs to know of the failures at dates.</summary>
    public virtual bool CountsFailures => StopsAtFailure;

    /// <summary>Whether a sample that is down from the start adds nothing, as the chance of that is known.</summary>
    public bool SkipsStart { get; init; }

    /// <summary>Whether a sample ends when everything works again.</summary>
    public virtual bool StopsAtRecovery => false;

    /// <summary>Whether rare failures may be made more frequent, and weighted down to match.</summary>
    public bool MayBeBiased { get; init; } = true;

    /// <summary>The module stays as it is from one time until just before another.</summary>
    public virtual void Stay(int signature, double from, double to, double weight, Span<double> figures) { }

    /// <summary>A failure or a repair changes the signature. Outages do not count.</summary>
    public virtual void Turn(int from, int to, double time, double weight, Span<double> figures) { }

    /// <summary>The one output fails for the first time, if failures count. Outages do not.</summary>
    public virtual void Lose(double time, double weight, Span<double> figures) { }
}

/// <summary>The chance of being down at some rising times.</summary>
/// <param name="downAt">For a signature, the probability that the whole is down at each time.</param>
internal sealed class InstantGoal(double[] times, double focus, Func<int, double[]> downAt) : Goal
{
    public override int Width => times.Length;

    public override double Horizon => times[^1];

    public override double Focus => focus;

    public override void Stay(int signature, double from, double to, double weight, Span<double> figures)
    {
        int found = Array.BinarySearch(times, from * JustBefore);
        for (int index = found < 0 ? ~found : found; index < times.Length && times[index] < to * JustBefore; index++)
            figures[index] += weight * downAt(signature)[index];
    }
}

/// <summary>The integral of a rate over a span, and the failures in it, divided by its length.</summary>
/// <param name="accrued">For a signature, the integral of the rate up to a time.</param>
/// <param name="downAt">
/// For a signature, the probability that the whole is down at a time; null if failures are not counted.
/// </param>
internal sealed class SpanGoal(
    double start,
    double end,
    Func<int, double, double> accrued,
    Func<int, double, double>? downAt
) : Goal
{
    public override double Horizon => end;

    public override bool CountsFailures => downAt is not null;

    /// <summary>Only lets the time pass.</summary>
    public static SpanGoal Idle(double length) => new(0, length, (_, _) => 0, null) { MayBeBiased = false };

    public override void Stay(int signature, double from, double to, double weight, Span<double> figures)
    {
        if (to <= start || from >= end)
            return;
        double gained = accrued(signature, Math.Min(to, end)) - accrued(signature, Math.Max(from, start));
        figures[0] += weight * gained / (end - start);
    }

    public override void Turn(int from, int to, double time, double weight, Span<double> figures)
    {
        if (downAt is null || time <= start)
            return;
        double failures = Math.Max(0, downAt(to, time) - downAt(from, time));
        figures[0] += weight * failures / (end - start);
    }
}

/// <summary>
/// All that a span shows of a plant that is simulated whole, whose signature is 1 while it is down and 2 while it is
/// only degraded.
/// </summary>
/// <param name="watches">Whether the time that counts is that degraded, and not that down.</param>
internal sealed class WholeSpanGoal(double start, double end, bool watches) : Goal
{
    // The figures.
    public const int ShareOfTime = 0;
    public const int Frequency = 1;
    public const int FailedByEnd = 2;

    public override int Width => 3;

    public override double Horizon => end;

    public override bool CountsFailures => !watches;

    public override void Stay(int signature, double from, double to, double weight, Span<double> figures)
    {
        bool counts = watches ? signature == 2 : (signature & 1) != 0;
        if (counts && to > start && from < end)
            figures[ShareOfTime] += weight * (Math.Min(to, end) - Math.Max(from, start)) / (end - start);
    }

    public override void Turn(int from, int to, double time, double weight, Span<double> figures)
    {
        if ((to & ~from & 1) != 0 && time > start)
            figures[Frequency] += weight / (end - start);
    }

    public override void Lose(double time, double weight, Span<double> figures) => figures[FailedByEnd] += weight;
}

/// <summary>The chance of having failed by some rising times.</summary>
internal sealed class MissionGoal(double[] times) : Goal
{
    public override int Width => times.Length;

    public override double Horizon => times[^1];

    public override bool StopsAtFailure => true;

    /// <summary>If not, each figure is the chance of failing since the time before.</summary>
    public bool IsCumulative { get; init; } = true;

    public override void Lose(double time, double weight, Span<double> figures)
    {
        int first = times.Length;
        while (first > 0 && times[first - 1] >= time * JustBefore)
            first--;
        int end = IsCumulative ? times.Length : Math.Min(first + 1, times.Length);
        for (int index = first; index < end; index++)
            figures[index] += weight;
    }
}

/// <summary>
/// The time to the first failure; or, in cycles from one full recovery to the next, their length and their chance of
/// ending in one.
/// </summary>
internal sealed class LifeGoal(bool inCycles) : Goal
{
    public override int Width => inCycles ? 2 : 1;

    public override double Horizon => double.PositiveInfinity;

    public override bool StopsAtFailure => true;

    public override bool StopsAtRecovery => inCycles;

    public override void Lose(double time, double weight, Span<double> figures)
    {
        if (inCycles)
            figures[1] += weight;
    }

    /// <summary>The time is counted as the failures are, since a rare fault that lasts may hold most of it.</summary>
    public override void Stay(int signature, double from, double to, double weight, Span<double> figures) =>
        figures[0] += weight * (to - from);
}
