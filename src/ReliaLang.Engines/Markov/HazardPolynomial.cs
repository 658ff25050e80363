namespace ReliaLang.Engines.Markov;

/// <summary>
/// Fits a hazard over one step with a polynomial in the step's share, from 0 to 1, by Chebyshev interpolation.
/// </summary>
internal static class HazardPolynomial
{
    public const int Terms = 14;

    /// <summary>If the hazard varies by a greater factor, rounding at its top swamps its bottom.</summary>
    private const double MostRange = 200;

    // Relative to the least hazard: what the last two coefficients may come to, and what is dropped.
    private const double MostTail = 5e-10;
    private const double Negligible = 2e-11;

    private static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Terms).Select(k => (1 + Math.Cos(Angle(1, k))) / 2),
    ];
    private static readonly double[][] Cosines =
    [
        .. Enumerable
            .Range(0, Terms)
            .Select(j => Enumerable.Range(0, Terms).Select(k => Math.Cos(Angle(j, k))).ToArray()),
    ];
    private static readonly double[][] Monomials = ShiftedChebyshevPolynomials();

    /// <summary>The coefficients, or null if the step is too long for a fit to a relative 1e-10 everywhere.</summary>
    public static double[]? Fit(ClockHazards hazards, int clock, double from, double step)
    {
        Span<double> values = stackalloc double[Terms];
        Span<double> chebyshev = stackalloc double[Terms];
        double least = double.PositiveInfinity;
        double greatest = 0;
        for (int k = 0; k < Terms; k++)
        {
            values[k] = hazards.At(clock, from + step * Nodes[k]);
            least = Math.Min(least, values[k]);
            greatest = Math.Max(greatest, values[k]);
        }
        if (greatest * Math.Min(step, 1) < 1e-307)
            return [0];
        if (greatest > MostRange * least)
            return null;

        for (int j = 0; j < Terms; j++)
        {
            double sum = 0;
            for (int k = 0; k < Terms; k++)
                sum += values[k] * Cosines[j][k];
            chebyshev[j] = sum * (j == 0 ? 1 : 2) / Terms;
        }
        if (Math.Abs(chebyshev[^1]) + Math.Abs(chebyshev[^2]) > MostTail * least)
            return null;

        int used = Terms;
        while (used > 1 && Math.Abs(chebyshev[used - 1]) < Negligible * least)
            used--;
        var coefficients = new double[used];
        for (int j = 0; j < used; j++)
        {
            for (int power = 0; power <= j; power++)
                coefficients[power] += chebyshev[j] * Monomials[j][power];
        }
        return coefficients;
    }

    private static double Angle(int degree, int node) => Math.PI * degree * (node + 0.5) / Terms;

    private static double[][] ShiftedChebyshevPolynomials()
    {
        double[][] rows = [.. Enumerable.Range(0, Terms).Select(_ => new double[Terms])];
        // T(0) = 1, T(1) = 2s − 1, and T(j) = (4s − 2) T(j − 1) − T(j − 2).
        rows[0][0] = 1;
        rows[1][0] = -1;
        rows[1][1] = 2;
        for (int j = 2; j < Terms; j++)
        {
            for (int power = 0; power <= j; power++)
            {
                double raised = power > 0 ? 4 * rows[j - 1][power - 1] : 0;
                rows[j][power] = raised - 2 * rows[j - 1][power] - rows[j - 2][power];
            }
        }
        return rows;
    }
}
