using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Measures;

/// <summary>Walks along a solution, to draw it or to find where it crosses a level.</summary>
internal static class SolutionScan
{
    private const int CurvePoints = 200;
    private const int PointsInPanel = 12;

    /// <summary>Points on the curve, with both sides of every date, and more of them where it bends.</summary>
    /// <param name="endsTwice">Whether the end has a second point; by default, if the curve jumps there.</param>
    public static List<(double Time, double Value)> Curve(
        SystemSolution solution,
        Reading reading,
        double to,
        bool? endsTwice = null
    )
    {
        List<(double Time, double Value)> points = [];
        foreach (var interval in solution.Intervals(0, to))
        {
            foreach (double elapsed in CurveTimes(interval, to))
                points.Add((interval.Start + elapsed, solution.Within(interval, reading, elapsed)));
            points.Add((interval.End, solution.Within(interval, reading, interval.Length)));
        }

        double last = solution.At(reading, to);
        bool jumpsAtTheEnd = points.Count == 0 || (endsTwice ?? Math.Abs(last - points[^1].Value) > 1e-9 * last);
        if (jumpsAtTheEnd)
            points.Add((to, last));
        return points;
    }

    /// <summary>
    /// The first time at which the probability of being down reaches a level; infinite if it does not. An obstacle that
    /// comes after that time does not matter.
    /// </summary>
    public static Attempt<double> FirstTime(SystemSolution solution, double level, double to)
    {
        solution.Methods |= Methods.RootFinding;
        if (solution.ObstacleTo(0) is { } atStart)
            return atStart;
        foreach (var interval in solution.Intervals(0, to))
        {
            var elapsed = FirstWithin(solution, interval, level);
            if (elapsed.IsBlocked)
                return elapsed.Obstacle;
            if (double.IsFinite(elapsed.Value))
                return interval.Start + elapsed.Value;
        }
        return solution.At(Reading.Down, to) >= level ? to : double.PositiveInfinity;
    }

    private static IEnumerable<double> CurveTimes(Interval interval, double to)
    {
        int steps = (int)Math.Ceiling(CurvePoints * interval.Length / to * (1 - 1e-12));
        double step = interval.Length / steps;
        var even = Enumerable.Range(0, steps).Select(index => index * step);
        if (steps == 1)
            return even;

        var early = interval.Edges().SelectMany(edge => new[] { edge / 2, edge }).Where(edge => edge < 0.9 * step);
        return even.Union(early).Order();
    }

    private static Attempt<double> FirstWithin(SystemSolution solution, Interval interval, double level)
    {
        // Each time is its own horizon, so that a crossing very early in the interval is as exact as a late one.
        double Excess(double elapsed)
        {
            var upToThen = interval.Start == 0 ? interval with { End = elapsed } : interval;
            return solution.Within(upToThen, Reading.Down, elapsed) - level;
        }

        double[] times = ScanTimes(interval);
        var excess = new double[times.Length];
        for (int i = 0; i < times.Length; i++)
        {
            if (solution.ObstacleTo(interval.Start + times[i]) is { } obstacle)
                return obstacle;
            excess[i] = Excess(times[i]);
            if (excess[i] >= 0)
                return i == 0 ? 0 : Crossing(Excess, times[i - 1], times[i]);
            if (i < 2 || !MayPeakAboveZero(excess[i - 2], excess[i - 1], excess[i]))
                continue;

            var (peak, depth) = Minimizer.Refine(time => -Excess(time), times[i - 2], times[i], 1e-9);
            if (depth <= 0)
                return Crossing(Excess, times[i - 2], peak);
        }
        return double.PositiveInfinity;
    }

    private static double[] ScanTimes(Interval interval)
    {
        var edges = interval.Edges();
        var times = new List<double>();
        foreach (var (start, end) in edges.Zip(edges.Skip(1)))
        {
            for (int point = 0; point < PointsInPanel; point++)
                times.Add(start + (end - start) * point / PointsInPanel);
        }
        return [.. times, interval.Length];
    }

    /// <summary>A peak can rise through the level between points that all lie under it.</summary>
    private static bool MayPeakAboveZero(double before, double middle, double after) =>
        middle > after && middle >= before && 2 * middle - Math.Min(before, after) >= 0;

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
