using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Time-varying rates, followed step by step only as far as anyone asks.</summary>
internal sealed class AgeingTrajectory : ChainTrajectory
{
    /// <summary>The first sliver of time takes mean hazards. The error is about the square of its share.</summary>
    private const double SliverShare = 1e-5;

    private readonly Generator generator;
    private readonly ClockHazards hazards;
    private readonly double[] start;
    private readonly double length,
        resolution,
        sliver;
    private readonly SeriesStepper series;
    private readonly StiffStepper stiff;
    private readonly List<double> stepStarts = [];
    private readonly List<(SeriesStep? Series, double[]? Start)> steps = [];
    private readonly double[] onsets;
    private AgeingTrajectory? closeUp;
    private double[] current;
    private double reached,
        nextLength,
        stiffCost;
    private int crowdedSteps;

    public AgeingTrajectory(Generator generator, ClockHazards hazards, double[] start, double length)
    {
        (this.generator, this.hazards, this.start, this.length) = (generator, hazards, start, length);
        (series, stiff) = (new SeriesStepper(generator, hazards), new StiffStepper(generator, hazards));
        onsets = [.. hazards.Onsets.Append(length).Order()];
        if (hazards.StartsNew)
        {
            resolution = Math.Min(Math.Min(length, 1e4), 1 / Pace);
            sliver = hazards.Negligible(resolution, SliverShare);
            if (!(sliver * hazards.MeanUpTo(sliver).Max() < 1))
                throw new RefusalException(RefusalKind.HazardTooEarly);
        }
        current = InSliver(sliver);
        (reached, nextLength) = (sliver, double.PositiveInfinity);
    }

    public override Methods Method => Methods.PowerSeries;

    public override double Pace =>
        field > 0
            ? field
            : field =
                generator.FastestConstantExit
                + Enumerable
                    .Range(0, hazards.Count)
                    .Sum(clock => 1 / hazards.TimeToOneFailure(clock, generator.Ageing[clock].RowSums.Max()));

    public override IEnumerable<Landmark> Landmarks => field ??= [.. hazards.Landmarks];

    public override double[] End
    {
        get
        {
            Reach(length);
            return current;
        }
    }

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        time = Math.Min(time, length);
        if (time > 0 && horizon < resolution / 10)
        {
            (closeUp ??= new AgeingTrajectory(generator, hazards, start, resolution / 10)).Sample(
                time,
                horizon,
                readings
            );
            return;
        }

        var probe = generator.Probe;
        double[] now = probe.Readings > probe.Classes ? hazards.At(time) : [];
        if (time <= sliver)
        {
            probe.Read(InSliver(time), now, readings);
            return;
        }

        Reach(time);
        int index = stepStarts.BinarySearch(time);
        index = (index < 0 ? ~index : index) - 1;
        double elapsed = time - stepStarts[index];
        if (steps[index].Series is { } step)
            probe.Finish(Evaluate(step, elapsed / step.Length), now, readings);
        else
            probe.Read(stiff.Extrapolate(steps[index].Start!, stepStarts[index], elapsed).End, now, readings);
    }

    private double[] InSliver(double time) =>
        time == 0 ? start : new Uniformizer(generator.Frozen(hazards.MeanUpTo(time))).Propagate(start, time);

    private double[] Evaluate(SeriesStep step, double share)
    {
        var raw = new double[generator.Probe.RawReadings];
        double scale = Math.Exp(-step.Events * share);
        for (int i = 0; i < raw.Length; i++)
        {
            double sum = 0;
            for (int k = step.Terms.Length - raw.Length + i; k >= 0; k -= raw.Length)
                sum = sum * share + step.Terms[k];
            raw[i] = Math.Max(0, sum * scale);
        }
        return raw;
    }

    private void Reach(double time)
    {
        if (ObstacleBefore(time) is { } obstacle)
            throw new RefusalException(obstacle);
    }

    public override Refusal? ObstacleBefore(double time)
    {
        time = Math.Min(time, length);
        if (time > reached && time >= hazards.Exhausted * (1 - 1e-9))
            return new Refusal(RefusalKind.HazardBecomesInfinite);
        while (reached < time)
        {
            Work.Check();
            double barrier = Array.Find(onsets, onset => onset > reached);
            // A hazard is smooth only as far ahead as its last renewal lies behind.
            double wanted = Math.Min(Math.Min(nextLength, hazards.YoungestAge(reached)), barrier - reached),
                taken;
            if (IsStiff)
            {
                if (stiff.Step(current, reached, wanted) is not { } implicitStep)
                    return new Refusal(RefusalKind.HazardTooAbrupt);
                steps.Add((null, current));
                (current, taken, nextLength) = implicitStep;
                stiffCost += stiff.StepCost;
            }
            else
            {
                if (series.Step(current, reached, wanted) is not { } step)
                    return new Refusal(RefusalKind.HazardTooAbrupt);
                (current, taken, nextLength) = (step.End, step.Length, 2 * step.Length);
                steps.Add((step with { End = [] }, null));
                if (step.Events > 10)
                    crowdedSteps++;
            }
            stepStarts.Add(reached);
            reached = taken == barrier - reached ? barrier : reached + taken;
            // A hazard that sets in fills empty states, which only the series follows to full relative accuracy.
            if (reached == barrier)
                crowdedSteps = 0;
            Precise.Scale(current, 1 / Precise.Sum(current));
            if (series.Cost + stiffCost > Limits.SolverWork || steps.Count > 200_000)
                throw TooLong();
        }
        return null;
    }

    /// <summary>By now only the fast rates keep the steps short, and the series has cost as much as the implicit steps are likely to.</summary>
    private bool IsStiff => crowdedSteps > 60 && series.Cost > 300 * stiff.StepCost;

    private RefusalException TooLong() => new(RefusalKind.TooManyAgeingSteps, generator.Size);
}
