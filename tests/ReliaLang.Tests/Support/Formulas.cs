namespace ReliaLang.Tests.Support;

/// <summary>Textbook results, in forms that keep the digits of a small answer.</summary>
internal static class Formulas
{
    /// <summary>1 − exp(−x).</summary>
    public static double Failed(double exposure) =>
        exposure > 1 ? 1 - Math.Exp(-exposure) : 2 * Math.Exp(-exposure / 2) * Math.Sinh(exposure / 2);

    /// <summary>The unavailability of one item that starts new.</summary>
    public static double Down(double failure, double repair, double time) =>
        failure / (failure + repair) * Failed((failure + repair) * time);

    /// <summary>The steady state of a birth-and-death chain on 0 to <paramref name="last"/>.</summary>
    public static double[] BirthAndDeath(int last, Func<int, double> birth, Func<int, double> death)
    {
        var weights = new double[last + 1];
        weights[0] = 1;
        for (int k = 1; k <= last; k++)
            weights[k] = weights[k - 1] * birth(k - 1) / death(k);
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    /// <summary>The mean time that such a chain takes from 0 to <paramref name="last"/>.</summary>
    public static double TimeToClimb(int last, Func<int, double> birth, Func<int, double> death)
    {
        double total = 0,
            step = 0;
        for (int k = 0; k < last; k++)
            total += step = (1 + death(k) * step) / birth(k);
        return total;
    }
}
