using System.Runtime.InteropServices;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Constant rates. One pass of uniformization keeps the readings after each step, and any time is then a
/// Poisson average of them. The pass stops once the chain has settled; a stiff chain goes over to matrix powers.
/// </summary>
internal sealed class ConstantTrajectory(Generator generator, double[] start, double length) : ChainTrajectory
{
    private const double Truncation = 1e-12;
    private const int MostReadingsKept = 40_000_000;
    private const int StepsBetweenLooks = 8;

    /// <summary>Below this, a probability is too near underflow for its digits to count.</summary>
    private const double Vanished = 1e-305;
    private const double SettledSpread = 1e-14;

    private readonly Uniformizer uniformizer = generator.Uniformizer;
    private readonly int width = generator.Probe.Readings;

    /// <summary>The readings after each step, one after another.</summary>
    private readonly List<double> history = [];
    private double[] current = [];
    private double[] previous = [];
    private double settledTime = double.PositiveInfinity;
    private double leakPerStep;

    /// <summary>For each sink, its share of what leaks from a settled chain.</summary>
    private double[] leakShares = [];

    private PoissonSum? atEnd;
    private int steps = -1;

    /// <summary>How much of the time has been reported to the generator's usage.</summary>
    private double timeNoted;

    public override Methods Method => Methods.Uniformization;

    public override double Pace => generator.FastestConstantExit;

    public override double[] End => field ??= ReachEnd();

    private bool IsSettled => !double.IsPositiveInfinity(settledTime);

    public override bool HasSettledBy(double time) => Pace == 0 || (time >= settledTime && leakPerStep == 0);

    public override double? SteadyDecayFrom(double time) =>
        Pace == 0 || time >= settledTime ? leakPerStep * uniformizer.Rate : null;

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        if (time == 0 || Pace == 0)
        {
            generator.Probe.Read(start, [], readings);
            NoteStay(start, time);
        }
        else if (NeedsPowers(time))
        {
            generator.Probe.Read(ByPowers(time), [], readings);
        }
        else
        {
            double reached = Math.Min(time, settledTime);
            PoissonAverage(uniformizer.Rate * reached, readings);
            NoteStay(current, time);
            if (time > reached && leakPerStep > 0)
                Leak(readings, leakPerStep * uniformizer.Rate * (time - reached));
        }
    }

    private double[] ReachEnd()
    {
        if (Pace == 0)
            return start;
        if (NeedsPowers(length))
            return ByPowers(length);
        while (!IsSettled && atEnd is { IsComplete: false })
            Advance();
        if (!IsSettled)
            return atEnd!.Finish();

        if (length < settledTime)
            atEnd!.AddSettled(current, 1 - leakPerStep);
        double[] end = length < settledTime ? atEnd!.Finish() : [.. current];
        if (leakPerStep == 0)
            return end;

        // The survivors keep their settled shares.
        var readings = new double[width];
        Sample(length, length, readings);
        var living = end.AsSpan(0, generator.Living);
        double before = Precise.Sum(living);
        Precise.Scale(living, before > 0 ? Alive(readings) / before : 0);
        readings.AsSpan(generator.FirstSinkReading, generator.Sinks).CopyTo(end.AsSpan(generator.Living));
        return end;
    }

    private double[] ByPowers(double time)
    {
        double[] distribution = generator.Powers.Propagate(start, time);
        NoteStay(distribution, time);
        return distribution;
    }

    /// <summary>Lets a distribution stand for all the time up to its own, each time that has grown by half.</summary>
    private void NoteStay(double[] distribution, double time)
    {
        if (generator.Usage is not { } usage || time <= 1.5 * timeNoted)
            return;
        usage.Stay(distribution, time - timeNoted);
        timeNoted = time;
    }

    private double Alive(ReadOnlySpan<double> readings) => Precise.Sum(readings[..generator.FirstSinkReading]);

    /// <summary>
    /// Steps on for as long as that is cheaper than matrix powers, in the hope that the chain settles.
    /// </summary>
    private bool NeedsPowers(double time)
    {
        const int StepsAlwaysTaken = 400;
        double size = generator.Size;
        double events = uniformizer.Rate * time;
        double stepsForPowers = StepsAlwaysTaken + 4 * size * size * size / uniformizer.StepCost;
        double affordable = size <= MatrixPowers.MostStates ? stepsForPowers : double.PositiveInfinity;
        while (steps < Math.Min(events, affordable) && !IsSettled)
            Advance();
        return events > affordable && !IsSettled;
    }

    /// <summary>Sums outwards from the mode, with weights relative to its own, as Fox and Glynn do.</summary>
    private void PoissonAverage(double events, Span<double> readings)
    {
        readings.Clear();
        int mode = (int)events;
        double total = 0;
        double weight = 1;
        for (int step = mode; weight > 0; step++)
        {
            Include(step, weight, readings);
            total += weight;
            weight *= events / (step + 1);
            if (weight < Truncation && IsNegligible(weight / (1 - events / (step + 2)), readings))
                break;
        }
        weight = mode / events;
        for (int step = mode - 1; step >= 0 && weight > 0; step--)
        {
            Include(step, weight, readings);
            total += weight;
            weight *= step / events;
            if (weight < Truncation && IsNegligible(weight / (1 - step / events), readings))
                break;
        }
        Precise.Scale(readings, 1 / total);
    }

    /// <summary>
    /// Whether weights of this sum could move no reading, even if they fell on the greatest possible one.
    /// </summary>
    private bool IsNegligible(double remainingWeight, ReadOnlySpan<double> readings)
    {
        foreach (double reading in readings)
        {
            if (remainingWeight * generator.Probe.Greatest > Truncation * reading + 1e-312)
                return false;
        }
        return true;
    }

    private void Include(int step, double weight, Span<double> readings)
    {
        while (steps < step && !IsSettled)
            Advance();
        // Once a chain with a sink has settled, each further step only leaks the same share.
        while (leakPerStep > 0 && history.Count <= step * width)
        {
            for (int reading = 0; reading < width; reading++)
                history.Add(history[^width]);
            Leak(CollectionsMarshal.AsSpan(history)[^width..], 1 - leakPerStep, leakPerStep);
        }
        int place = Math.Min(step * width, history.Count - width);
        var kept = CollectionsMarshal.AsSpan(history).Slice(place, width);
        for (int i = 0; i < kept.Length; i++)
            readings[i] += weight * kept[i];
    }

    private void Leak(Span<double> readings, double exponent) =>
        Leak(readings, Math.Exp(-exponent), Precise.OneMinusExp(exponent));

    private void Leak(Span<double> readings, double keptShare, double lostShare)
    {
        double lost = Alive(readings) * lostShare;
        Precise.Scale(readings[..generator.FirstSinkReading], keptShare);
        Precise.Scale(readings[generator.Probe.Classes..], keptShare);
        Precise.AddScaled(readings[generator.FirstSinkReading..], lost, leakShares);
    }

    private void Advance()
    {
        steps++;
        if (steps == 0)
        {
            current = (double[])start.Clone();
            previous = new double[start.Length];
            atEnd = double.IsFinite(length) ? new PoissonSum(uniformizer.Rate * length, start.Length) : null;
        }
        else
        {
            Work.Check();
            if (steps * uniformizer.StepCost > Limits.SolverWork || (long)steps * width > MostReadingsKept)
                throw TooLong();
            generator.Usage?.Spend(uniformizer.StepCost);
            uniformizer.Step(current, previous);
            (current, previous) = (previous, current);
        }
        var raw = new double[generator.Probe.RawReadings];
        generator.Probe.ReadRaw(current, raw);
        history.AddRange(raw.AsSpan(0, width));
        atEnd?.Add(current);
        if (steps > 0 && steps % StepsBetweenLooks == 0)
            LookForSettling();
        if (steps > 0)
            NoteStay(current, Math.Min(length, steps / uniformizer.Rate));
    }

    /// <summary>
    /// The chain has settled when one step changes every surviving state by the same factor, to rounding.
    /// </summary>
    private void LookForSettling()
    {
        double least = double.PositiveInfinity;
        double greatest = 0;
        int alive = generator.Living;
        for (int i = 0; i < alive; i++)
        {
            if (current[i] < Vanished && previous[i] < Vanished)
                continue;
            double factor = current[i] / previous[i];
            least = Math.Min(least, factor);
            greatest = Math.Max(greatest, factor);
            if (!(greatest - least <= SettledSpread))
                return;
        }
        if (generator.Sinks > 0 && greatest > 0)
        {
            // Taken from the rates into the sinks: 1 − factor would lose a slow leak to rounding.
            var arriving = new double[current.Length];
            generator.Constant.Spread(current, 1 / uniformizer.Rate, arriving);
            double leaking = Precise.Sum(arriving.AsSpan(alive));
            leakPerStep = leaking / Precise.Sum(current.AsSpan(0, alive));
            leakShares = Array.ConvertAll(arriving[alive..], mass => mass / leaking);
        }
        // By then the Poisson weights of the earlier steps lie twelve standard deviations out.
        double settledEvents = steps + 12 * Math.Sqrt(steps) + 60;
        settledTime = settledEvents / (1 - leakPerStep) / uniformizer.Rate;
    }

    private RefusalException TooLong() => new(RefusalKind.TooManySteps, generator.Size);
}
