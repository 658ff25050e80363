using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The stretch between two maintenance dates.</summary>
/// <param name="Alive">In a first-passage chain, the probability of not having failed at the start; the trajectory is conditional on that.</param>
/// <param name="Lost">1 − Alive, to full accuracy.</param>
/// <param name="Exposure">−ln of the chance to live from the start of the stretch before to the start of this one.</param>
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
            (readings[0], readings[1]) = (Alive * readings[0], Lost + Alive * readings[1]);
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

/// <summary>
/// Follows a chain from date to date. A stretch that starts as an earlier one did shares its trajectory,
/// so a periodic plan is solved only until it repeats.
/// </summary>
internal sealed class ChainTimeline : Timeline
{
    private readonly MarkovModel model;
    private readonly List<Stretch> stretches = [];
    private readonly Dictionary<SequenceKey, ChainTrajectory> known = [];
    private readonly Dictionary<Generator, int> generatorIds = [];
    private readonly double[] renewedAt;
    private int nextDate;

    public ChainTimeline(MarkovModel model)
        : this(model, model.Initial, -1) { }

    /// <summary>Starts from a given distribution just after a date, or at time 0 for date −1.</summary>
    public ChainTimeline(MarkovModel model, double[] start, int date)
    {
        this.model = model;
        renewedAt = new double[model.Clocks.Length];
        for (; nextDate <= date; nextDate++)
            Renew(model.Schedule[nextDate]);
        var (time, occasion) = date < 0 ? default : model.Schedule[date];
        Begin(time, occasion.OutAfter, (double[])start.Clone(), 1, 0, 0);
    }

    /// <summary>The distribution at the start of the latest stretch, conditional on survival.</summary>
    public double[] LatestStart { get; private set; } = [];

    public override Stretch At(double time)
    {
        while (HasEnded(stretches[^1], time))
            CrossDate();
        int low = 0,
            high = stretches.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (HasEnded(stretches[middle], time))
                low = middle + 1;
            else
                high = middle;
        }
        return stretches[low];
    }

    public override Refusal? ObstacleBefore(double time)
    {
        // Only a hazard that varies can stop the solution.
        if (model.Clocks.Length == 0)
            return null;
        while (true)
        {
            var latest = stretches[^1];
            if (time < latest.Start)
                return null;
            bool hasEnded = HasEnded(latest, time);
            double elapsed = (hasEnded ? latest.End : time) - latest.Start;
            if (latest.Trajectory.ObstacleBefore(elapsed) is { } obstacle)
                return obstacle;
            if (!hasEnded)
                return null;
            CrossDate();
        }
    }

    private static bool HasEnded(Stretch stretch, double time) =>
        stretch.End <= time || Precise.Coincide(stretch.End, time);

    private void CrossDate()
    {
        Work.Check();
        var (last, date) = (stretches[^1], model.Schedule[nextDate]);
        var (before, jump) = (
            last.End > last.Start ? ((ChainTrajectory)last.Trajectory).End : LatestStart,
            model.Jumps[date.MaintenanceEvent]
        );
        var after = new double[before.Length];
        jump.Moves.Spread(before, 1, after);
        double failures = 0;
        for (int i = 0; i < jump.Failing.Length; i++)
            failures += before[i] * jump.Failing[i];
        _ = model.Schedule[nextDate + 1];
        Renew(date);
        nextDate++;
        Begin(date.Time, date.MaintenanceEvent.OutAfter, after, last.Alive, last.Lost, failures);
    }

    private void Renew((double Time, MaintenanceEvent MaintenanceEvent) date)
    {
        for (int clock = 0; clock < renewedAt.Length; clock++)
        {
            if (!(model.Clocks[clock].RenewedBy & date.MaintenanceEvent.Ending).IsZero)
                renewedAt[clock] = date.Time;
        }
    }

    private void Begin(double time, BigInteger away, double[] start, double alive, double lost, double failures)
    {
        var generator = model.Generators[away];
        double sunk = 0;
        if (generator.Sink >= 0)
            (sunk, start[generator.Sink]) = (start[generator.Sink], 0);
        double total = Precise.Sum(start),
            exposure = sunk < 0.5 ? Precise.MinusLogComplement(sunk) : -Math.Log(total);
        (alive, lost) = (alive * Math.Exp(-exposure), lost + alive * sunk);
        if (total == 0)
            start[generator.Sink] = 1;
        else
            for (int i = 0; i < start.Length; i++)
                start[i] /= total;

        LatestStart = start;
        double end = model.Schedule[nextDate].Time;
        double[] ages = [.. renewedAt.Select(renewal => time - renewal)];
        stretches.Add(
            new Stretch(time, end, Follow(generator, start, ages, end - time), alive, lost, exposure, failures)
        );
    }

    private ChainTrajectory Follow(Generator generator, double[] start, double[] ages, double length)
    {
        ChainTrajectory Fresh() =>
            generator.Ages && length > 0
                ? new AgeingTrajectory(
                    generator,
                    new ClockHazards([.. model.Clocks.Select(clock => clock.Distribution)], ages),
                    start,
                    length
                )
                : new ConstantTrajectory(generator, start, length);

        if (double.IsPositiveInfinity(length))
            return Fresh();
        generatorIds.TryAdd(generator, generatorIds.Count);
        var key = new SequenceKey([
            generatorIds[generator],
            Precise.Rounded(length, 34),
            .. ages.Select(age => Precise.Rounded(age, 34)),
            .. start.Select(mass => Precise.Rounded(mass, 44)),
        ]);
        if (known.TryGetValue(key, out var trajectory))
            return trajectory;
        if ((double)known.Count * start.Length > 2e7)
            throw new RefusalException(RefusalKind.TooManyStoredStates, start.Length);
        return known[key] = Fresh();
    }
}
