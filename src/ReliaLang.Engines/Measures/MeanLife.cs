using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

/// <summary>The mean time to the first failure: the area under the reliability curve.</summary>
internal static class MeanLife
{
    /// <summary>What is left of the curve counts as nothing once it could add no more than this share.</summary>
    private const double NegligibleTail = 1e-15;
    private const int PeriodsBeforeMatrix = 300,
        MostStatesForMatrix = 400;

    public static Answer Of(Analyst analyst, Plant plant)
    {
        var course = analyst.Survival(plant, double.PositiveInfinity);
        if (course.MayStayUpForEver())
            return new Answer(double.PositiveInfinity, course.Methods | Methods.ClosedForm);
        if (
            course.Parts is [ChainPart { Plans: [], Model: { Usual: { Ages: false, Sink: >= 0 } rates } model }]
            && course.Structure.Diagram.Root > 1
        )
        {
            var methods = Methods.None;
            return new Answer(LongRun.TimeToReach(rates.Constant, model.Initial, rates.Sink, ref methods), methods);
        }
        Timing[] plans = [.. course.Parts.SelectMany(part => part.Plans)];
        return plans.Length == 0 ? Unmaintained(course) : Maintained(analyst, plant, course, plans);
    }

    private static Answer Unmaintained(Course course)
    {
        double pace = course.Parts.Sum(part => part.Timeline.At(0).Trajectory.Pace);
        double reached = pace > 0 ? 1 / pace : 1,
            area = course.Integral(Metric.Up, 0, reached);
        for (; course.At(Metric.Up, reached) * reached > NegligibleTail * area; reached *= 2)
        {
            if (reached > 1e300)
                throw new RefusalException(RefusalKind.MeanTimeTooLong);
            area += course.Integral(Metric.Up, reached, 2 * reached, area);
        }
        return new Answer(area, course.Methods);
    }

    private static Answer Maintained(Analyst analyst, Plant plant, Course course, Timing[] plans)
    {
        double period = Schedule.CommonPeriod(plans),
            step = double.IsFinite(period) ? period : 16 * plans.Min(plan => plan.Every);
        double start = plans.Max(plan => plan.First + plan.Duration),
            area = course.Integral(Metric.Up, 0, start);
        double datesPerStep = plans.Sum(plan => step / plan.Every);
        for (int count = 1; ; count++)
        {
            double from = start + (count - 1) * step,
                to = start + count * step,
                latest = course.Integral(Metric.Up, from, to, area * 1e-5);
            area += latest;
            if (course.At(Metric.Up, to) * to <= 1e3 * NegligibleTail * area)
                return new Answer(area, course.Methods);
            if (!double.IsFinite(period))
                continue;
            if (ExposureOfRepeatingPeriod(course, from, to) is { } exposure)
            {
                double last = course.Integral(Metric.Up, from, to);
                return new Answer(
                    area + last * Math.Exp(-exposure) / Precise.OneMinusExp(exposure),
                    course.Methods | Methods.PeriodicSum
                );
            }
            if (
                count == (int)Math.Max(2, PeriodsBeforeMatrix / datesPerStep)
                && ByPeriodMatrix(analyst, plant) is { } answer
            )
                return answer;
        }
    }

    /// <summary>−ln of the chance to survive a period, if all later periods are the same as this one.</summary>
    private static double? ExposureOfRepeatingPeriod(Course course, double from, double to)
    {
        double exposure = 0;
        var top = course.Whole.Plant.Nodes[course.Whole.Plant.Target].Children.ToHashSet();
        for (int index = 0; index < course.Parts.Count; index++)
        {
            var (timeline, cluster) = (course.Parts[index].Timeline, course.Whole.Clusters[index]);
            var (first, last) = (timeline.At(from), timeline.At(to));
            if (first.Trajectory.Pace == 0 && course.Parts[index].Plans.Length == 0)
                continue;
            bool isInSeries =
                cluster.IsFirstPassage || (course.Parts[index] is LonePart && top.Contains(cluster.Outputs[0]));
            if (!isInSeries || first.Trajectory != last.Trajectory)
                return null;
            if (first == last)
            {
                if (first.Trajectory.SteadyDecayFrom(from) is not { } rate)
                    return null;
                exposure += rate * (to - from);
            }
            while (first != last)
                exposure += (first = timeline.At(first.End)).Exposure;
        }
        return exposure;
    }

    /// <summary>Treats each period as one step of a chain over the whole plant, if that is small and every age is renewed.</summary>
    private static Answer? ByPeriodMatrix(Analyst analyst, Plant plant)
    {
        Course whole;
        try
        {
            whole = analyst.Follow(
                Decomposition.Whole(plant, firstPassage: true),
                Purpose.Probabilities,
                double.PositiveInfinity
            );
        }
        catch (RefusalException)
        {
            return null;
        }
        if (
            whole.Parts is not [ChainPart { Model: var model }]
            || model.Usual.Sink > MostStatesForMatrix
            || model.Clocks.Any(clock => clock.RenewedBy.IsZero)
            || Schedule.CommonPeriod(model.Schedule.Plans) is not (< double.PositiveInfinity and var period)
        )
        {
            return null;
        }

        double start = model.Schedule.Plans.Max(plan => plan.First + plan.Duration);
        int date = 0,
            size = model.Usual.Sink;
        while (!Precise.Coincide(model.Schedule[date].Time, start))
            date++;
        var (moves, areas) = (new SparseMatrixBuilder(), new double[size]);
        for (int state = 0; state < size; state++)
        {
            var unit = new double[size + 1];
            unit[state] = 1;
            var timeline = new ChainTimeline(model, unit, date);
            areas[state] = new Course(whole.Whole, [new ChainPart(model, timeline)]).Integral(
                Metric.Up,
                start,
                start + period
            );
            var end = timeline.At(start + period);
            for (int next = 0; next < size; next++)
            {
                if (next != state && timeline.LatestStart[next] > 0)
                    moves.Add(next, end.Alive * timeline.LatestStart[next]);
            }
            moves.Add(size, end.Lost);
            moves.EndRow();
        }

        var (head, steps) = (new ChainTimeline(model), moves.Build());
        double alive = head.At(start).Alive;
        double[] visits = head.LatestStart[..size];
        var eliminator = new Eliminator(size, steps);
        eliminator.Reset();
        eliminator.Add(steps);
        eliminator.SojournTimes(visits);
        double area =
            whole.Integral(Metric.Up, 0, start) + alive * visits.Zip(areas).Sum(pair => pair.First * pair.Second);
        return double.IsNaN(area) ? null : new Answer(area, whole.Methods | Methods.PeriodicSum | Methods.Elimination);
    }
}
