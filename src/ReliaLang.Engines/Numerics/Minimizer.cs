namespace ReliaLang.Engines.Numerics;

internal static class Minimizer
{
    /// <summary>Narrows a bracket round a minimum by golden sections, which a kink or a jump cannot mislead.</summary>
    public static (double At, double Value) Refine(
        Func<double, double> function,
        double low,
        double high,
        double tolerance
    )
    {
        const double Golden = 0.6180339887498949;
        double left = high - Golden * (high - low),
            right = low + Golden * (high - low);
        double atLeft = function(left),
            atRight = function(right);
        for (int step = 0; step < 80 && high - low > tolerance * Math.Max(Math.Abs(low), Math.Abs(high)); step++)
        {
            if (atLeft <= atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                left = high - Golden * (high - low);
                atLeft = function(left);
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                right = low + Golden * (high - low);
                atRight = function(right);
            }
        }
        return atLeft <= atRight ? (left, atLeft) : (right, atRight);
    }

    /// <summary>Scans a range, then refines its three deepest dips. A dip narrower than the scan's step can be missed.</summary>
    public static (double At, double Value) Search(Func<double, double> function, double from, double to, int steps)
    {
        bool spansDecades = from > 0 && to / from > 20;
        double[] points =
        [
            .. Enumerable
                .Range(0, steps + 1)
                .Select(i =>
                    i == steps ? to
                    : spansDecades ? from * Math.Pow(to / from, (double)i / steps)
                    : from + (to - from) * i / steps
                ),
        ];
        double[] values = [.. points.Select(function)];
        var dips = Enumerable
            .Range(0, steps + 1)
            .Where(i => values[i] <= values[Math.Max(i - 1, 0)] && values[i] <= values[Math.Min(i + 1, steps)])
            .OrderBy(i => values[i])
            .Take(3)
            .ToList();
        var best = (At: points[dips[0]], Value: values[dips[0]]);
        foreach (int i in dips)
        {
            var found = Refine(function, points[Math.Max(i - 1, 0)], points[Math.Min(i + 1, steps)], 1e-9);
            if (found.Value < best.Value)
                best = found;
        }
        return best;
    }
}
