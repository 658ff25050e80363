namespace ReliaLang.Tests.Oracle;

/// <summary>Gragg's method: the midpoint rule on finer and finer grids, extrapolated to order 12.</summary>
internal static class MidpointExtrapolation
{
    private const int Grids = 6;

    public delegate void Derivative(double time, double[] values, double[] slopes);

    public static double[] Step(Derivative derivative, double time, double[] values, double length)
    {
        var result = new double[values.Length];
        for (var grid = 1; grid <= Grids; grid++)
            AddScaled(result, Weight(grid), Midpoint(derivative, time, values, length / (2 * grid), 2 * grid));
        return result;
    }

    private static double[] Midpoint(Derivative derivative, double time, double[] values, double step, int steps)
    {
        double[] previous = [.. values],
            current = [.. values],
            slopes = new double[values.Length];
        derivative(time, values, slopes);
        AddScaled(current, step, slopes);
        for (var i = 1; i < steps; i++)
        {
            derivative(time + i * step, current, slopes);
            AddScaled(previous, 2 * step, slopes);
            (previous, current) = (current, previous);
        }
        return current;
    }

    // Lagrange's weight at a step of 0, for an error that is a series in the square of the step.
    private static double Weight(int grid)
    {
        var weight = 1.0;
        for (var other = 1; other <= Grids; other++)
            weight *= other == grid ? 1 : (double)(grid * grid) / (grid * grid - other * other);
        return weight;
    }

    private static void AddScaled(double[] sum, double factor, double[] values)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += factor * values[i];
    }
}
