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
    private const int MostSteps = 20_000_000;

    private readonly Uniformizer uniformizer = generator.Uniformizer;
    private readonly int width = generator.Probe.Readings;
    private readonly List<double> history = [];
    private double[] current = [],
        spare = [];
    private double settledTime = double.PositiveInfinity;
    private double leakPerStep;
    private int steps = -1;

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
        }
        else if (NeedsPowers(time))
        {
            generator.Probe.Read(generator.Powers.Propagate(start, time), [], readings);
        }
        else
        {
            double reached = Math.Min(time, settledTime);
            PoissonAverage(uniformizer.Rate * reached, readings);
            if (time > reached && leakPerStep > 0)
                Leak(readings, leakPerStep * uniformizer.Rate * (time - reached));
        }
    }

    private double[] ReachEnd()
    {
        if (Pace == 0)
            return start;
        if (NeedsPowers(length))
            return generator.Powers.Propagate(start, length);
        if (length < settledTime)
            return uniformizer.Propagate(start, length);
        var (end, readings) = ((double[])current.Clone(), new double[width]);
        if (leakPerStep == 0)
            return end;
        Sample(length, length, readings);
        double alive = Precise.Sum(end.AsSpan(0, generator.Sink));
        Precise.Scale(end, alive > 0 ? readings[0] / alive : 0);
        end[generator.Sink] = readings[1];
        return end;
    }

    /// <summary>Steps on for as long as that is cheaper than matrix powers, in the hope that the chain settles.</summary>
    private bool NeedsPowers(double time)
    {
        double size = generator.Size,
            events = uniformizer.Rate * time;
        bool canSquare = size <= MatrixPowers.MostStates;
        double affordable = canSquare ? 400 + 4 * size * size * size / uniformizer.StepCost : double.PositiveInfinity;
        while (steps < Math.Min(events, affordable) && !IsSettled)
            Advance();
        return events > affordable && !IsSettled;
    }

    private void PoissonAverage(double events, Span<double> readings)
    {
        readings.Clear();
        int mode = (int)events;
        double total = 0,
            weight = 1;
        for (int step = mode; weight > 0; step++)
        {
            total += Include(step, weight, readings);
            weight *= events / (step + 1);
            if (weight < Truncation && IsNegligible(weight / (1 - events / (step + 2)), readings))
                break;
        }
        weight = mode / events;
        for (int step = mode - 1; step >= 0 && weight > 0; step--)
        {
            total += Include(step, weight, readings);
            weight *= step / events;
            if (weight < Truncation && IsNegligible(weight / (1 - step / events), readings))
                break;
        }
        Precise.Scale(readings, 1 / total);
    }

    /// <summary>Whether weights of this sum could move no reading, even if they fell on the greatest possible one.</summary>
    private bool IsNegligible(double remainingWeight, ReadOnlySpan<double> readings)
    {
        foreach (double reading in readings)
        {
            if (remainingWeight * generator.Probe.Greatest > Truncation * reading + 1e-312)
                return false;
        }
        return true;
    }

    private double Include(int step, double weight, Span<double> readings)
    {
        while (steps < step && !IsSettled)
            Advance();
        // Once a first-passage chain has settled, each further step only leaks the same share.
        while (leakPerStep > 0 && history.Count <= step * width)
            history.AddRange([history[^2] * (1 - leakPerStep), history[^1] + history[^2] * leakPerStep]);
        var kept = CollectionsMarshal.AsSpan(history).Slice(Math.Min(step * width, history.Count - width), width);
        for (int i = 0; i < kept.Length; i++)
            readings[i] += weight * kept[i];
        return weight;
    }

    /// <summary>The two readings of a first-passage chain are "alive" and "lost".</summary>
    private static void Leak(Span<double> readings, double exponent)
    {
        readings[1] += readings[0] * Precise.OneMinusExp(exponent);
        readings[0] *= Math.Exp(-exponent);
    }

    private void Advance()
    {
        if (++steps == 0)
        {
            (current, spare) = ((double[])start.Clone(), new double[start.Length]);
        }
        else
        {
            Work.Check();
            if (steps * uniformizer.StepCost > Limits.SolverWork || (long)steps * width > 2 * MostSteps)
                throw TooLong();
            uniformizer.Step(current, spare);
            (current, spare) = (spare, current);
        }
        var raw = new double[generator.Probe.RawReadings];
        generator.Probe.ReadRaw(current, raw);
        history.AddRange(raw.AsSpan(0, width));
        if (steps > 0 && steps % 8 == 0)
            LookForSettling();
    }

    /// <summary>The chain has settled when one step changes every surviving state by the same factor, to rounding.</summary>
    private void LookForSettling()
    {
        var (least, greatest) = (double.PositiveInfinity, 0.0);
        int alive = generator.Sink < 0 ? current.Length : generator.Sink;
        for (int i = 0; i < alive; i++)
        {
            if (current[i] < 1e-305 && spare[i] < 1e-305)
                continue;
            double factor = current[i] / spare[i];
            (least, greatest) = (Math.Min(least, factor), Math.Max(greatest, factor));
            if (!(greatest - least <= 1e-14))
                return;
        }
        if (generator.Sink >= 0 && greatest > 0)
        {
            // Taken from the rates into the sink: 1 − factor would lose a slow leak to rounding.
            Array.Clear(spare);
            generator.Constant.Spread(current, 1 / uniformizer.Rate, spare);
            leakPerStep = spare[generator.Sink] / Precise.Sum(current.AsSpan(0, alive));
        }
        settledTime = (steps + 12 * Math.Sqrt(steps) + 60) / (1 - leakPerStep) / uniformizer.Rate;
    }

    private RefusalException TooLong() => new(RefusalKind.TooManySteps, generator.Size);
}
