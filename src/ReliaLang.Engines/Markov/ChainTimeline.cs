using System.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Follows a chain from date to date. A stretch that starts as an earlier one did shares its trajectory,
/// so a periodic plan is solved only until it repeats.
/// </summary>
internal sealed class ChainTimeline : Timeline
{
    // The leading bits in which two stretches must agree to count as the same.
    private const int TimeBits = 34;
    private const int ProbabilityBits = 44;
    private const double MostStoredStates = 2e7;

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
        for (int earlier = 0; earlier <= date; earlier++)
            Renew(model.Schedule[earlier]);
        nextDate = Math.Max(0, date + 1);
        var (time, maintenance) = date < 0 ? default : model.Schedule[date];
        Begin(time, maintenance.OutAfter, (double[])start.Clone(), alive: 1, lost: 0, failures: 0);
    }

    /// <summary>The distribution at the start of the latest stretch, conditional on survival.</summary>
    public double[] LatestStart { get; private set; } = [];

    public override Stretch At(double time)
    {
        while (HasEnded(stretches[^1], time))
            CrossDate();
        int low = 0;
        int high = stretches.Count - 1;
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
        var last = stretches[^1];
        var date = model.Schedule[nextDate];
        double[] before = last.End > last.Start ? ((ChainTrajectory)last.Trajectory).End : LatestStart;
        var jump = model.Jumps[date.MaintenanceEvent];
        var after = new double[before.Length];
        jump.Moves.Spread(before, 1, after);
        double failures = 0;
        for (int i = 0; i < jump.Failing.Length; i++)
            failures += before[i] * jump.Failing[i];
        // Past the limit on dates this refuses, and it must do so before anything has changed.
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

    private void Begin(double time, BigInteger plansOut, double[] start, double alive, double lost, double failures)
    {
        var generator = model.Generators[plansOut];
        double sunk = 0;
        if (generator.Sink >= 0)
        {
            sunk = start[generator.Sink];
            start[generator.Sink] = 0;
        }

        // The stretch is conditional on survival, so what is left is scaled up to 1.
        double surviving = Precise.Sum(start);
        if (surviving == 0)
        {
            start[generator.Sink] = 1;
        }
        else
        {
            for (int i = 0; i < start.Length; i++)
                start[i] /= surviving;
        }
        LatestStart = start;

        double exposure = sunk < 0.5 ? Precise.MinusLogComplement(sunk) : -Math.Log(surviving);
        double aliveNow = alive * Math.Exp(-exposure);
        double lostNow = lost + alive * sunk;
        double end = model.Schedule[nextDate].Time;
        double[] ages = [.. renewedAt.Select(renewal => time - renewal)];
        var trajectory = Follow(generator, start, ages, end - time);
        stretches.Add(new Stretch(time, end, trajectory, aliveNow, lostNow, exposure, failures));
    }

    private ChainTrajectory Follow(Generator generator, double[] start, double[] ages, double length)
    {
        if (double.IsPositiveInfinity(length))
            return NewTrajectory(generator, start, ages, length);
        generatorIds.TryAdd(generator, generatorIds.Count);
        var key = new SequenceKey([
            generatorIds[generator],
            Precise.Rounded(length, TimeBits),
            .. ages.Select(age => Precise.Rounded(age, TimeBits)),
            .. start.Select(mass => Precise.Rounded(mass, ProbabilityBits)),
        ]);
        if (known.TryGetValue(key, out var trajectory))
            return trajectory;
        if ((double)known.Count * start.Length > MostStoredStates)
            throw new RefusalException(RefusalKind.TooManyStoredStates, start.Length);
        trajectory = NewTrajectory(generator, start, ages, length);
        known[key] = trajectory;
        return trajectory;
    }

    private ChainTrajectory NewTrajectory(Generator generator, double[] start, double[] ages, double length)
    {
        bool hazardsVary = generator.Ages && length > 0;
        if (!hazardsVary)
            return new ConstantTrajectory(generator, start, length);
        var hazards = new ClockHazards([.. model.Clocks.Select(clock => clock.Distribution)], ages);
        return new AgeingTrajectory(generator, hazards, start, length);
    }
}
