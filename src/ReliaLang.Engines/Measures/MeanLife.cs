using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

/// <summary>The mean time to the first failure: the area under the reliability curve.</summary>
/// <param name="survival">A solution whose "down" means "has been down".</param>
/// <param name="plant">Null if that solution is not the plant's own, because some of its chains are truncated.</param>
internal sealed class MeanLife(SolverContext context, Plant? plant, SystemSolution survival)
{
    /// <summary>What is left of the curve counts as nothing once it could add no more than this share.</summary>
    private const double NegligibleTail = 1e-15;

    private const int DatesBeforeMatrix = 300;
    private const int MorePeriodsIfTruncated = 10;
    private const int MostStatesForMatrix = 400;

    /// <summary>
    /// For each module with a truncated chain, once the mean is found: a bound on the probability that the life ends in
    /// its escape.
    /// </summary>
    public double[] Escapes { get; } = new double[survival.Modules.Count];

    /// <summary>The mean. Its methods are those of the solution afterwards.</summary>
    public Attempt<double> Find()
    {
        if (survival.Modules.Any(module => module is HoldingSolver))
            return UnderHold();
        if (survival.ObstacleTo(0) is { } obstacle)
            return obstacle;
        foreach (var (module, truncated) in TruncatedChains())
            Escapes[module] = Read(truncated, 0).Escaped;
        if (survival.MayStayUpForEver())
        {
            if (
                survival.Modules.Select(module => module.FateObstacle).FirstOrDefault(each => each is not null) is
                { } doubt
            )
                return doubt;
            survival.Methods |= Methods.ClosedForm;
            return double.PositiveInfinity;
        }

        bool isEverUp = survival.Structure.Diagram.Root > Diagrams.Bdd.True;
        if (
            isEverUp
            && survival.Modules is [ChainSolver { Plans: [], Model: { Usual: { Ages: false, Sinks: 1 } } chain }]
        )
            return TimeToAbsorption(chain);

        Timing[] plans = [.. survival.Modules.SelectMany(module => module.Plans)];
        return Array.Exists(plans, plan => double.IsFinite(plan.Every))
            ? Maintained(plans)
            : Unmaintained(plans.Length == 0 ? 0 : Schedule.AllBegun(plans));
    }

    /// <summary>A hold cannot be followed through time, so the whole plant must be one process.</summary>
    private Attempt<double> UnderHold()
    {
        var refusal = new Refusal(RefusalKind.HoldsForFixedTime);
        if (plant is null)
            return refusal;
        var whole = context.Follow(
            Decomposition.Whole(plant, firstPassage: true),
            Purpose.Probabilities,
            0,
            onlySmall: true
        );
        if (whole.IsBlocked || whole.Value.Modules is not [HoldingSolver { SteadyStateObstacle: null } process])
            return refusal;
        (double mean, survival.Methods) = process.MeanLife();
        return mean;
    }

    private double TimeToAbsorption(MarkovModel chain)
    {
        context.FastPathsTaken |= FastPath.TimeToAbsorption;
        var methods = Methods.None;
        double time = LongRun.TimeToReach(chain.Usual.Constant, chain.Initial, chain.Usual.Living, ref methods);
        survival.Methods = methods;
        return time;
    }

    /// <param name="from">The last date, or 0.</param>
    private Attempt<double> Unmaintained(double from)
    {
        if (survival.ObstacleTo(from) is { } early)
            return early;
        double pace = survival.Modules.Sum(module => module.Timeline.At(from).Trajectory.Pace);
        double area = from > 0 ? survival.Integral(Reading.Up, 0, from) : 0;
        double to = from + (pace > 0 ? 1 / pace : 1);
        while (true)
        {
            if (survival.ObstacleTo(to) is { } obstacle)
                return obstacle;
            area += survival.Integral(Reading.Up, from, to, area);
            CountEscapes(from, to);
            if (survival.At(Reading.Up, to) * to <= NegligibleTail * area)
                return EndingAt(to, area);
            if (to > 1e300)
                throw new RefusalException(RefusalKind.MeanTimeTooLong);
            from = to;
            to *= 2;
        }
    }

    private Attempt<double> Maintained(Timing[] plans)
    {
        double period = Schedule.CommonPeriod(plans);
        double step = double.IsFinite(period) ? period : 16 * plans.Min(plan => plan.Every);
        int stepsBeforeMatrix = (int)Math.Max(2, DatesBeforeMatrix / plans.Sum(plan => step / plan.Every));
        double start = Schedule.AllBegun(plans);
        if (survival.ObstacleTo(start) is { } early)
            return early;

        double area = survival.Integral(Reading.Up, 0, start);
        CountEscapes(0, start);
        for (int count = 1; ; count++)
        {
            double from = start + (count - 1) * step;
            double to = start + count * step;
            if (survival.ObstacleTo(to) is { } obstacle)
                return obstacle;
            area += survival.Integral(Reading.Up, from, to, area * 1e-5);
            CountEscapes(from, to);
            if (survival.At(Reading.Up, to) * to <= 1e3 * NegligibleTail * area)
                return EndingAt(to, area);

            // A truncated chain has no way round a period that is slow to repeat.
            if (plant is null && count > stepsBeforeMatrix + MorePeriodsIfTruncated)
                return new Refusal(RefusalKind.TooManyDates);
            if (!double.IsFinite(period))
                continue;

            if (ExposureOfRepeatingPeriod(from, to) is { } exposure)
            {
                context.FastPathsTaken |= FastPath.RepeatingPeriod;
                survival.Methods |= Methods.PeriodicSum;
                double lastPeriod = survival.Integral(Reading.Up, from, to);
                double laterPeriods = Math.Exp(-exposure) / Precise.OneMinusExp(exposure);
                CountEscapes(from, to, laterPeriods);
                return area + lastPeriod * laterPeriods;
            }
            if (count == stepsBeforeMatrix && plant is not null && ByPeriodMatrix(plant) is { } mean)
                return mean;
        }
    }

    private static (double Alive, double Escaped) Read(ChainSolver truncated, double time)
    {
        var readings = new double[truncated.ReadingCount];
        truncated.Timeline.Sample(time, readings);
        return (readings[0], readings[^1]);
    }

    private IEnumerable<(int Module, ChainSolver Chain)> TruncatedChains() =>
        plant is not null
            ? []
            : survival
                .Modules.Index()
                .Where(each => each.Item is ChainSolver { Model.Usual.Usage: not null })
                .Select(each => (each.Index, (ChainSolver)each.Item));

    /// <summary>An escape in a span ends the life only if the other modules have lasted until the span began.</summary>
    private void CountEscapes(double from, double to, double times = 1)
    {
        foreach (var (module, chain) in TruncatedChains())
        {
            var (alive, before) = Read(chain, from);
            double escaping = Math.Max(0, Read(chain, to).Escaped - before);
            if (alive > 0)
                Escapes[module] += times * escaping * (survival.At(Reading.Up, from) / alive);
        }
    }

    /// <summary>Whatever still lives at the end may yet escape.</summary>
    private double EndingAt(double time, double area)
    {
        foreach (var (module, _) in TruncatedChains())
            Escapes[module] += survival.At(Reading.Up, time);
        return area;
    }

    /// <summary>−ln of the chance to survive a period, if all later periods are the same as this one.</summary>
    private double? ExposureOfRepeatingPeriod(double from, double to)
    {
        var plantInSeries = survival.Whole.Plant;
        var inSeries = plantInSeries.Nodes[plantInSeries.Target].Children.ToHashSet();
        double exposure = 0;
        foreach (var (module, cluster) in survival.Modules.Zip(survival.Whole.Clusters))
        {
            var stretch = module.Timeline.At(from);
            var last = module.Timeline.At(to);
            if (stretch.Trajectory.Pace == 0 && module.Plans.Length == 0)
                continue;

            bool isInSeries =
                cluster.IsFirstPassage || (module is LoneItemSolver && inSeries.Contains(cluster.Outputs[0]));
            if (!isInSeries || stretch.Trajectory != last.Trajectory)
                return null;
            if (stretch == last)
            {
                if (stretch.Trajectory.SteadyDecayFrom(from - stretch.Start) is not { } rate)
                    return null;
                exposure += rate * (to - from);
            }
            while (stretch != last)
            {
                stretch = module.Timeline.At(stretch.End);
                exposure += stretch.Exposure;
            }
        }
        return exposure;
    }

    /// <summary>
    /// Treats each period as one step of a chain over the whole plant. Supports a small chain in which every age is
    /// renewed; null for anything else.
    /// </summary>
    private double? ByPeriodMatrix(Plant plant)
    {
        var attempt = context.Follow(
            Decomposition.Whole(plant, firstPassage: true),
            Purpose.Probabilities,
            double.PositiveInfinity
        );
        if (attempt.IsBlocked || attempt.Value.Modules is not [ChainSolver { Model: var chain }])
            return null;

        var whole = attempt.Value;
        int size = chain.Usual.Living;
        double period = Schedule.CommonPeriod(chain.Schedule.Plans);
        if (
            size > MostStatesForMatrix
            || chain.Clocks.Any(clock => clock.RenewedBy.IsZero)
            || period is 0 or double.PositiveInfinity
        )
            return null;

        double start = Schedule.AllBegun(chain.Schedule.Plans);
        if (whole.ObstacleTo(start + period) is not null)
            return null;
        var (steps, areas) = OnePeriodFromEachState(whole, chain, start, period);

        var head = new ChainTimeline(chain);
        double alive = head.At(start).Alive;
        double[] visits = head.LatestStart[..size];
        var eliminator = new Eliminator(size, steps);
        eliminator.Reset();
        eliminator.Add(steps);
        eliminator.SojournTimes(visits);

        double area =
            whole.Integral(Reading.Up, 0, start) + alive * visits.Zip(areas, (count, each) => count * each).Sum();
        if (double.IsNaN(area))
            return null;
        context.FastPathsTaken |= FastPath.PeriodMatrix;
        survival.Methods = whole.Methods | Methods.PeriodicSum | Methods.Elimination;
        return area;
    }

    /// <summary>For each state at the start of a period: where it is at the end, and its time up meanwhile.</summary>
    private static (SparseMatrix Steps, double[] Areas) OnePeriodFromEachState(
        SystemSolution whole,
        MarkovModel chain,
        double start,
        double period
    )
    {
        int date = 0;
        while (!Precise.Coincide(chain.Schedule[date].Time, start))
            date++;

        int size = chain.Usual.Living;
        var steps = new SparseMatrixBuilder();
        var areas = new double[size];
        for (int state = 0; state < size; state++)
        {
            var certain = new double[size + 1];
            certain[state] = 1;
            var timeline = new ChainTimeline(chain, certain, date);
            areas[state] = whole.With(new ChainSolver(chain, timeline)).Integral(Reading.Up, start, start + period);

            var end = timeline.At(start + period);
            for (int next = 0; next < size; next++)
            {
                if (next != state && timeline.LatestStart[next] > 0)
                    steps.Add(next, end.Alive * timeline.LatestStart[next]);
            }
            steps.Add(size, end.Lost);
            steps.EndRow();
        }
        return (steps.Build(), areas);
    }
}
