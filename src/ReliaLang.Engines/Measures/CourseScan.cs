using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>Walks along a course, to draw it or to find where it crosses a level.</summary>
internal static class CourseScan
{
    private const int CurvePoints = 200,
        ScanPoints = 12;

    /// <summary>Points on the curve, with both sides of every date, and more of them where it bends.</summary>
    public static List<(double Time, double Value)> Curve(Course course, Metric aspect, double to)
    {
        List<(double Time, double Value)> points = [];
        foreach (var interval in course.Intervals(0, to))
        {
            int steps = (int)Math.Ceiling(CurvePoints * interval.Length / to * (1 - 1e-12));
            double step = interval.Length / steps;
            var early =
                steps == 1
                    ? []
                    : course
                        .Edges(interval)
                        .SelectMany(edge => (double[])[edge / 2, edge])
                        .Where(edge => edge < 0.9 * step);
            foreach (double elapsed in Enumerable.Range(0, steps).Select(i => i * step).Union(early).Order())
                points.Add((interval.Start + elapsed, course.Within(interval, aspect, elapsed)));
            points.Add((interval.End, course.Within(interval, aspect, interval.Length)));
        }
        double last = course.At(aspect, to);
        if (points.Count == 0 || Math.Abs(last - points[^1].Value) > 1e-9 * last)
            points.Add((to, last));
        return points;
    }

    /// <summary>The first time at which the probability of being down reaches a level; infinite if it does not.</summary>
    public static double FirstTime(Course course, double level, double to)
    {
        course.Methods |= Methods.RootFinding;
        foreach (var interval in course.Intervals(0, to))
        {
            if (FirstWithin(course, interval, level) is { } elapsed)
                return interval.Start + elapsed;
        }
        return course.At(Metric.Down, to) >= level ? to : double.PositiveInfinity;
    }

    private static double? FirstWithin(Course course, Interval interval, double level)
    {
        // Each time is its own horizon, so that a crossing very early in the interval is as exact as a late one.
        double Excess(double elapsed) =>
            course.Within(interval.Start == 0 ? interval with { End = elapsed } : interval, Metric.Down, elapsed)
            - level;

        var edges = course.Edges(interval);
        double[] times =
        [
            .. edges
                .Zip(edges.Skip(1))
                .SelectMany(panel =>
                    Enumerable
                        .Range(0, ScanPoints)
                        .Select(i => panel.First + (panel.Second - panel.First) * i / ScanPoints)
                ),
            interval.Length,
        ];
        var excess = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            if ((excess[i] = Excess(times[i])) >= 0)
                return i == 0 ? 0 : Crossing(Excess, times[i - 1], times[i]);
            // A peak can rise through the level between two points that both lie under it.
            bool turnedDown = i >= 2 && excess[i - 1] > excess[i] && excess[i - 1] >= excess[i - 2];
            if (!turnedDown || 2 * excess[i - 1] - Math.Min(excess[i], excess[i - 2]) < 0)
                continue;
            var (peak, depth) = Minimizer.Refine(time => -Excess(time), times[i - 2], times[i], 1e-9);
            if (depth <= 0)
                return Crossing(Excess, times[i - 2], peak);
        }
        return null;
    }

    private static double Crossing(Func<double, double> excess, double below, double above)
    {
        while (above - below > 1e-13 * above && above > 1e-100)
        {
            double middle = (below + above) / 2;
            if (excess(middle) >= 0)
                above = middle;
            else
                below = middle;
        }
        return above;
    }
}
