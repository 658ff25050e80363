using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Time-varying rates, followed step by step only as far as anyone asks.</summary>
internal sealed class AgeingTrajectory : ChainTrajectory
{
    /// <summary>The first sliver of time takes mean hazards. The error is about the square of its share.</summary>
    private const double SliverShare = 1e-5;
    private const double CoarsestResolution = 1e4;
    private const int CloseUpFactor = 10;
    private const int MostSteps = 200_000;

    /// <summary>A step of the series with more events than this is kept short by the fast rates.</summary>
    private const double CrowdedEvents = 10;
    private const int CrowdedStepsIfStiff = 60;
    private const int LikelyImplicitSteps = 300;

    private readonly Generator generator;
    private readonly ClockHazards hazards;
    private readonly double[] start;
    private readonly double length;

    /// <summary>The horizon for which the sliver is negligible. A much nearer one takes a close-up.</summary>
    private readonly double resolution;
    private readonly double sliver;
    private readonly SeriesStepper series;
    private readonly StiffStepper stiff;
    private readonly List<double> stepStarts = [];

    /// <summary>A step of the series keeps its terms, and an implicit step the distribution at its start.</summary>
    private readonly List<(SeriesStep? Series, double[]? Start)> steps = [];

    /// <summary>The times that no step may cross, in order.</summary>
    private readonly double[] barriers;
    private AgeingTrajectory? closeUp;
    private double[] current;
    private double reached;
    private double nextLength = double.PositiveInfinity;
    private double stiffCost;
    private int crowdedSteps;
    private double? pace;

    public AgeingTrajectory(Generator generator, ClockHazards hazards, double[] start, double length)
    {
        this.generator = generator;
        this.hazards = hazards;
        this.start = start;
        this.length = length;
        series = new SeriesStepper(generator, hazards);
        stiff = new StiffStepper(generator, hazards);
        barriers = [.. hazards.Onsets.Append(length).Order()];
        if (hazards.StartsNew)
        {
            resolution = Math.Min(Math.Min(length, CoarsestResolution), 1 / Pace);
            sliver = hazards.Negligible(resolution, SliverShare);
            if (!(sliver * hazards.MeanUpTo(sliver).Max() < 1))
                throw new RefusalException(RefusalKind.HazardTooEarly);
        }
        current = InSliver(sliver);
        reached = sliver;
    }

    public override Methods Method => Methods.PowerSeries;

    public override double Pace =>
        pace ??= generator.FastestConstantExit + Enumerable.Range(0, hazards.Count).Sum(PaceOf);

    public override IEnumerable<Landmark> Landmarks => field ??= [.. hazards.Landmarks];

    public override double[] End
    {
        get
        {
            Reach(length);
            return current;
        }
    }

    /// <summary>
    /// By now only the fast rates keep the steps short, and the series has cost as much as the implicit steps are
    /// likely to.
    /// </summary>
    private bool IsStiff => crowdedSteps > CrowdedStepsIfStiff && series.Cost > LikelyImplicitSteps * stiff.StepCost;

    public override void Sample(double time, double horizon, Span<double> readings)
    {
        time = Math.Min(time, length);
        if (time > 0 && horizon < resolution / CloseUpFactor)
        {
            closeUp ??= new AgeingTrajectory(generator, hazards, start, resolution / CloseUpFactor);
            closeUp.Sample(time, horizon, readings);
            return;
        }

        var probe = generator.Probe;
        bool readsFlows = probe.Readings > probe.Classes;
        double[] hazardsNow = readsFlows ? hazards.At(time) : [];
        if (time <= sliver)
        {
            probe.Read(InSliver(time), hazardsNow, readings);
            return;
        }

        Reach(time);
        int found = stepStarts.BinarySearch(time);
        int index = (found < 0 ? ~found : found) - 1;
        double elapsed = time - stepStarts[index];
        if (steps[index].Series is { } step)
        {
            probe.Finish(Evaluate(step, elapsed / step.Length), hazardsNow, readings);
            return;
        }
        var (distribution, _) = stiff.Extrapolate(steps[index].Start!, stepStarts[index], elapsed);
        probe.Read(distribution, hazardsNow, readings);
    }

    public override Refusal? ObstacleBefore(double time)
    {
        time = Math.Min(time, length);
        if (time > reached && time >= hazards.Exhausted * (1 - 1e-9))
            return new Refusal(RefusalKind.HazardBecomesInfinite);
        while (reached < time)
        {
            Work.Check();
            double barrier = Array.Find(barriers, each => each > reached);
            // A hazard is smooth only as far ahead as its last renewal lies behind.
            double wanted = Math.Min(Math.Min(nextLength, hazards.YoungestAge(reached)), barrier - reached);
            double costBefore = series.Cost + stiffCost;
            double? attempt = IsStiff ? TakeImplicitStep(wanted) : TakeSeriesStep(wanted);
            if (attempt is not { } taken)
                return new Refusal(RefusalKind.HazardTooAbrupt);

            stepStarts.Add(reached);
            reached = taken == barrier - reached ? barrier : reached + taken;
            // A hazard that sets in fills empty states, which only the series follows to full relative accuracy.
            if (reached == barrier)
                crowdedSteps = 0;
            Precise.Scale(current, 1 / Precise.Sum(current));
            generator.Usage?.Stay(current, taken);
            generator.Usage?.Spend(series.Cost + stiffCost - costBefore);
            if (series.Cost + stiffCost > Limits.SolverWork || steps.Count > MostSteps)
                throw new RefusalException(RefusalKind.TooManyAgeingSteps, generator.Size);
        }
        return null;
    }

    private void Reach(double time)
    {
        if (ObstacleBefore(time) is { } obstacle)
            throw new RefusalException(obstacle);
    }

    /// <returns>The length of the step, or null if none is short enough.</returns>
    private double? TakeImplicitStep(double wanted)
    {
        if (stiff.Step(current, reached, wanted) is not { } step)
            return null;
        steps.Add((null, current));
        current = step.End;
        nextLength = step.Next;
        stiffCost += stiff.StepCost;
        return step.Length;
    }

    /// <returns>The length of the step, or null if none is short enough.</returns>
    private double? TakeSeriesStep(double wanted)
    {
        if (series.Step(current, reached, wanted) is not { } step)
            return null;
        steps.Add((step with { End = [] }, null));
        current = step.End;
        nextLength = 2 * step.Length;
        if (step.Events > CrowdedEvents)
            crowdedSteps++;
        return step.Length;
    }

    private double PaceOf(int clock) => 1 / hazards.TimeToOneFailure(clock, generator.Ageing[clock].RowSums.Max());

    private double[] InSliver(double time)
    {
        if (time == 0)
            return start;
        var meanRates = generator.Frozen(hazards.MeanUpTo(time));
        return new Uniformizer(meanRates).Propagate(start, time);
    }

    /// <summary>The raw readings at a share of a step, by Horner's rule.</summary>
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
}
