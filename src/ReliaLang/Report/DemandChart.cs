using ReliaLang.Text;

namespace ReliaLang.Report;

/// <summary>
/// The probability of failure on demand through time, on a logarithmic axis with its mean and the SIL bands.
/// </summary>
internal static class DemandChart
{
    private const int HighestSil = 4;

    /// <param name="curves">Each has a mean, and every mean is above 0.</param>
    /// <param name="unit">The hours in one unit of the axis, in which the points are given.</param>
    public static Plot Of(
        OxyPlot.Axes.Axis across,
        List<(string Name, List<(double X, double Y)> Points, MeanLevel[] Means)> curves,
        double unit
    )
    {
        // The curve falls to 0 at each test, which no such axis can show.
        double floor = Math.Pow(
            10,
            Math.Floor(Math.Log10(curves.Min(curve => curve.Means.Min(mean => mean.Value))) - 0.7)
        );
        double peak = curves.Max(curve => curve.Points.Max(point => point.Y));
        double ceiling = Math.Pow(10, Math.Ceiling(Math.Log10(peak)));
        var plot = new Plot(across, Plot.Decades("unavailability, or PFD", floor, ceiling));
        var zones = new List<(double, double, string)>();
        for (int sil = 1; sil <= HighestSil; sil++)
        {
            double lower = Math.Max(Math.Log10(floor), sil == HighestSil ? double.NegativeInfinity : -sil - 1);
            double upper = Math.Min(Math.Log10(ceiling), -sil);
            if (upper - lower > 0.5)
                zones.Add((lower, upper, $"SIL {sil}"));
        }
        plot.Zones(curves.Max(curve => curve.Points[^1].X), zones);
        foreach (var (colour, (name, points, means)) in curves.Index())
        {
            plot.Line(
                points.Select(point => (point.X, Math.Log10(Math.Max(point.Y, floor)))),
                colour,
                $"{name}, mean {string.Join(" and ", means.Select(mean => mean.InWords(unit)))}"
            );
            foreach (var mean in means)
                plot.Level(mean.From / unit, mean.To / unit, Math.Log10(mean.Value), colour);
        }
        return plot;
    }
}

/// <summary>The mean of a curve over a span.</summary>
internal sealed record MeanLevel(double From, double To, double Value)
{
    public string InWords(double unit) =>
        $"{Wording.Number(Value, 3)} from {Wording.Number(From / unit, 4)} to {Wording.Number(To / unit, 4)} "
        + $"{(unit == 1 ? "h" : "year")}";
}
