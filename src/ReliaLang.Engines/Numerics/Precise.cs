using System.Numerics;
using System.Runtime.InteropServices;

namespace ReliaLang.Engines.Numerics;

/// <summary>Small functions that keep their relative accuracy where the obvious formula does not.</summary>
internal static class Precise
{
    /// <summary>
    /// 1 − exp(−x), by Kahan's trick of dividing the rounding out. MathNet's Expm1 is off by up to a relative 3e-7.
    /// </summary>
    public static double OneMinusExp(double x)
    {
        double rest = Math.Exp(-x);
        if (Math.Abs(x) > 0.5)
            return 1 - rest;
        if (rest == 1)
            return WithoutNegativeZero(x);
        return (rest - 1) / Math.Log(rest) * x;
    }

    /// <summary>−ln(1 − p).</summary>
    public static double MinusLogComplement(double p)
    {
        double rest = 1 - p;
        if (p > 0.5)
            return -Math.Log(rest);
        if (rest == 1)
            return WithoutNegativeZero(p);
        return Math.Log(rest) / (rest - 1) * p;
    }

    public static double Binomial(int n, int k)
    {
        if (k < 0 || k > n)
            return 0;
        double result = 1;
        for (int i = 1; i <= Math.Min(k, n - k); i++)
            result = result * (n - i + 1) / i;
        return result;
    }

    /// <summary>Whether two values are the same but for rounding: within a relative 1e-12.</summary>
    public static bool Coincide(double a, double b) =>
        a == b || (double.IsFinite(a - b) && Math.Abs(a - b) <= 1e-12 * Math.Min(Math.Abs(a), Math.Abs(b)));

    /// <summary>The leading bits of a number, as a key under which near-equal numbers usually meet.</summary>
    public static long Rounded(double value, int bits) =>
        (BitConverter.DoubleToInt64Bits(value) + (1L << (51 - bits))) >> (52 - bits);

    /// <summary>
    /// The least x in [low, high] that passes a monotone test, to the last bit. Both ends are at least 0.
    /// </summary>
    public static double FirstPassing(double low, double high, Func<double, bool> passes)
    {
        // Numbers that are not negative have the same order as their bits.
        long failing = BitConverter.DoubleToInt64Bits(low) - 1;
        long passing = BitConverter.DoubleToInt64Bits(high);
        while (passing - failing > 1)
        {
            long middle = failing + (passing - failing) / 2;
            if (passes(BitConverter.Int64BitsToDouble(middle)))
                passing = middle;
            else
                failing = middle;
        }
        return BitConverter.Int64BitsToDouble(passing);
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target)[..sources.Length];
        for (int i = 0; i < sources.Length; i++)
            targets[i] += factor * sources[i];
        for (int i = sources.Length * Vector<double>.Count; i < source.Length; i++)
            target[i] += factor * source[i];
    }

    public static void Scale(Span<double> target, double factor)
    {
        for (int i = 0; i < target.Length; i++)
            target[i] *= factor;
    }

    private static double WithoutNegativeZero(double x) => x + 0.0;
}
