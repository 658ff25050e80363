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
    private const int DigestBits = 36;

    /// <summary>The relative difference within which two starts count as the same.</summary>
    private const double SameStart = 1e-13;

    /// <summary>How many earlier starts with the same digest a start is compared with.</summary>
    private const int Compared = 4;

    private readonly MarkovModel model;
    private readonly List<Stretch> stretches = [];
    private readonly Dictionary<SequenceKey, List<(double[] Start, ChainTrajectory Trajectory)>> known = [];
    private readonly Dictionary<Generator, int> generatorIds = [];
    private readonly double[] renewedAt;
    private int nextDate;
    private double stored;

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
        Begin(time, maintenance.OutAfter, (double[])start.Clone(), last: null, failures: 0);
    }

    /// <summary>The distribution at the start of the latest stretch, conditional on survival.</summary>
    public double[] LatestStart { get; private set; } = [];

    public override Stretch At(double time)
    {
        while (stretches[^1].HasEndedBy(time))
            CrossDate();
        return Find(stretches, time);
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
            bool hasEnded = latest.HasEndedBy(time);
            double elapsed = (hasEnded ? latest.End : time) - latest.Start;
            if (latest.Trajectory.ObstacleBefore(elapsed) is { } obstacle)
                return obstacle;
            if (!hasEnded)
                return null;
            CrossDate();
        }
    }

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
        Begin(date.Time, date.MaintenanceEvent.OutAfter, after, last, last.Alive * failures);
    }

    private void Renew((double Time, MaintenanceEvent MaintenanceEvent) date)
    {
        for (int clock = 0; clock < renewedAt.Length; clock++)
        {
            if (!(model.Clocks[clock].RenewedBy & date.MaintenanceEvent.Ending).IsZero)
                renewedAt[clock] = date.Time;
        }
    }

    private void Begin(double time, BigInteger plansOut, double[] start, Stretch? last, double failures)
    {
        var generator = model.Generators[plansOut];
        double alive = last?.Alive ?? 1;
        var sinks = start.AsSpan(generator.Living);
        double sunk = Precise.Sum(sinks);
        double[] sunkNow = last is null ? new double[sinks.Length] : [.. last.Sunk];
        Precise.AddScaled(sunkNow, alive, sinks);
        sinks.Clear();

        // The stretch is conditional on survival, so what is left is scaled up to 1.
        double surviving = Precise.Sum(start);
        if (surviving == 0)
        {
            sinks[0] = 1;
        }
        else
        {
            for (int i = 0; i < start.Length; i++)
                start[i] /= surviving;
        }
        LatestStart = start;

        double exposure = sunk < 0.5 ? Precise.MinusLogComplement(sunk) : -Math.Log(surviving);
        double end = model.Schedule[nextDate].Time;
        double[] ages = [.. renewedAt.Select(renewal => time - renewal)];
        var stretch = new Stretch(time, end, Follow(generator, start, ages, end - time))
        {
            Alive = alive * Math.Exp(-exposure),
            Sunk = sunkNow,
            FirstSinkReading = generator.FirstSinkReading,
            Exposure = exposure,
            FailuresAtStart = failures,
        };
        stretches.Add(stretch);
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
            Precise.Rounded(Digest(start), DigestBits),
        ]);
        if (!known.TryGetValue(key, out var alike))
            known[key] = alike = [];
        foreach (var earlier in alike.TakeLast(Compared))
        {
            if (AreSame(start, earlier.Start))
                return earlier.Trajectory;
        }

        if (stored > Limits.StoredProbabilities)
            throw new RefusalException(RefusalKind.TooManyStoredStates, start.Length);
        stored += start.Length;
        generator.Usage?.Stored += start.Length;
        alike.Add((start, NewTrajectory(generator, start, ages, length)));
        return alike[^1].Trajectory;
    }

    /// <summary>A number in which the least likely states count as much as the likeliest.</summary>
    private static double Digest(double[] distribution)
    {
        double sum = 0;
        for (int state = 0; state < distribution.Length; state++)
            sum += (1 + state % 7) * (double)BitConverter.DoubleToInt64Bits(distribution[state]);
        return sum;
    }

    private static bool AreSame(double[] first, double[] second)
    {
        for (int state = 0; state < first.Length; state++)
        {
            if (Math.Abs(first[state] - second[state]) > SameStart * first[state] + 1e-310)
                return false;
        }
        return true;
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
