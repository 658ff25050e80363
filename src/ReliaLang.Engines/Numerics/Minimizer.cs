namespace ReliaLang.Engines.Numerics;

/// <param name="IsCertain">False if the search saw signs of dips that it did not resolve.</param>
internal readonly record struct Minimum(double At, double Value, bool IsCertain);

/// <summary>Finds the least value of a function that is smooth at the scale of a scan, and tells if it is.</summary>
internal static class Minimizer
{
    public const double Golden = 0.6180339887498949;

    /// <summary>How closely a minimum is located, relative to its place.</summary>
    public const double PlaceTolerance = 1e-9;

    /// <summary>Values that differ by less than this, relatively, are equally good.</summary>
    public const double ValueTolerance = 1e-7;

    private const int ScanSteps = 48;
    private const int DipsRefined = 3;
    private const int MostGoldenSections = 80;

    /// <summary>Of the polynomial that a smooth dip must follow.</summary>
    private const int Degree = 16;

    /// <summary>How many steps of the scan, on each side of a dip, the polynomial spans.</summary>
    private const int WindowSteps = 2;

    /// <summary>Interpolation magnifies the noise in its values by up to this: the Lebesgue constant.</summary>
    private const double NoiseGain = 3;

    private const int SpotChecks = 8;

    /// <summary>A positive range whose ends differ by more than this factor is scanned in equal ratios.</summary>
    private const double WideRatio = 20;

    /// <summary>Narrows a bracket by golden sections (Kiefer, 1953), which need no derivative.</summary>
    public static (double At, double Value) Refine(
        Func<double, double> function,
        double low,
        double high,
        double tolerance
    )
    {
        double left = high - Golden * (high - low);
        double right = low + Golden * (high - low);
        double atLeft = function(left);
        double atRight = function(right);
        for (int step = 0; step < MostGoldenSections && IsWide(low, high, tolerance); step++)
        {
            if (atLeft <= atRight)
            {
                high = right;
                right = left;
                atRight = atLeft;
                left = high - Golden * (high - low);
                atLeft = function(left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + Golden * (high - low);
                atRight = function(right);
            }
        }
        return atLeft <= atRight ? (left, atLeft) : (right, atRight);
    }

    /// <summary>
    /// Scans a range and refines its deepest dips. If the result is not certain, <see cref="ToothSearch"/> can go on.
    /// </summary>
    public static Minimum Search(Func<double, double> function, double from, double to)
    {
        if (from == to)
            return new Minimum(from, function(from), IsCertain: true);
        var seen = new List<(double At, double Value)>();
        double Recorded(double x)
        {
            double value = function(x);
            seen.Add((x, value));
            return value;
        }

        double[] points = [.. Enumerable.Range(0, ScanSteps + 1).Select(step => PointAt(from, to, step, ScanSteps))];
        double[] values = [.. points.Select(Recorded)];
        var dips = Enumerable.Range(0, points.Length).Where(step => IsDip(values, step)).ToList();
        var deepest = dips.OrderBy(step => values[step]).Take(DipsRefined).ToList();
        var best = (At: points[deepest[0]], Value: values[deepest[0]]);
        foreach (int dip in deepest)
        {
            var found = Refine(Recorded, Clamped(points, dip - 1), Clamped(points, dip + 1), PlaceTolerance);
            if (found.Value < best.Value)
                best = found;
        }

        bool IsSmoothAround(int dip) =>
            IsSmooth(function, Clamped(points, dip - WindowSteps), Clamped(points, dip + WindowSteps), seen);
        bool IsNoLower(int check) => !IsLower(function(PointAt(from, to, check * Golden % 1, 1)), best.Value);
        bool isCertain =
            dips.Count(dip => StartsRealDip(values, dip)) <= DipsRefined
            && deepest.All(IsSmoothAround)
            && Enumerable.Range(1, SpotChecks).All(IsNoLower);
        return new Minimum(best.At, best.Value, isCertain);
    }

    /// <summary>The point that lies some steps into a range.</summary>
    public static double PointAt(double from, double to, double step, int steps)
    {
        if (step == steps)
            return to;
        bool spansDecades = from > 0 && to / from > WideRatio;
        return spansDecades ? from * Math.Pow(to / from, step / steps) : from + (to - from) * step / steps;
    }

    public static bool IsWide(double low, double high, double tolerance) =>
        high - low > tolerance * Math.Max(Math.Abs(low), Math.Abs(high));

    /// <summary>Whether a value is lower than another by enough to matter.</summary>
    public static bool IsLower(double value, double other) =>
        value < other && other - value >= ValueTolerance * Math.Abs(value);

    private static double Clamped(double[] items, int index) => items[Math.Clamp(index, 0, items.Length - 1)];

    private static bool IsDip(double[] values, int step) =>
        values[step] <= Clamped(values, step - 1) && values[step] <= Clamped(values, step + 1);

    /// <summary>Counts a flat bottom once, and rounding noise not at all.</summary>
    private static bool StartsRealDip(double[] values, int dip) => dip == 0 || IsLower(values[dip], values[dip - 1]);

    /// <summary>
    /// Whether the polynomial through a window's Chebyshev points predicts every value seen in it. A smooth function
    /// follows it to many digits. Teeth of any pitch do not, because these points are unevenly spaced.
    /// </summary>
    private static bool IsSmooth(
        Func<double, double> function,
        double low,
        double high,
        List<(double At, double Value)> seen
    )
    {
        // In the logarithm, a cost such as 1 / x has no pole nearby to spoil the fit.
        Func<double, double> toAxis = low > 0 ? Math.Log : x => x;
        Func<double, double> fromAxis = low > 0 ? Math.Exp : x => x;
        double middle = (toAxis(low) + toAxis(high)) / 2;
        double radius = (toAxis(high) - toAxis(low)) / 2;
        double[] angles = [.. Enumerable.Range(0, Degree + 1).Select(i => Math.PI * (i + 0.5) / (Degree + 1))];
        double[] nodes = [.. angles.Select(angle => middle + radius * Math.Cos(angle))];
        double[] weights = [.. angles.Select((angle, i) => int.IsEvenInteger(i) ? Math.Sin(angle) : -Math.Sin(angle))];
        double[] values = [.. nodes.Select(node => function(Math.Clamp(fromAxis(node), low, high)))];
        if (!values.All(double.IsFinite) || HasHump(values))
            return false;

        double allowed = NoiseGain * ValueTolerance * values.Max(Math.Abs);
        return seen.Where(each => each.At >= low && each.At <= high)
            .All(each => Math.Abs(Interpolate(nodes, weights, values, toAxis(each.At)) - each.Value) <= allowed);
    }

    /// <summary>
    /// A hump between lower values shows a second dip, closer to the first than the scan can resolve.
    /// </summary>
    private static bool HasHump(double[] values) =>
        Enumerable
            .Range(1, values.Length - 2)
            .Any(i => IsLower(values[..i].Min(), values[i]) && IsLower(values[(i + 1)..].Min(), values[i]));

    /// <summary>The barycentric formula (Berrut and Trefethen, 2004).</summary>
    private static double Interpolate(double[] nodes, double[] weights, double[] values, double x)
    {
        double numerator = 0;
        double denominator = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            if (x == nodes[i])
                return values[i];
            double weight = weights[i] / (x - nodes[i]);
            numerator += weight * values[i];
            denominator += weight;
        }
        return numerator / denominator;
    }
}
