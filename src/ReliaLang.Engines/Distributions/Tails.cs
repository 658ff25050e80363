using MathNet.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>The standard normal law, far into both tails.</summary>
internal static class StandardNormal
{
    private const double FarTail = 20;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    public static double CumulativeHazard(double z) =>
        z < 0 ? Precise.MinusLogComplement(Cdf(z))
        : z < FarTail ? -Math.Log(Cdf(-z))
        : z * z / 2 + Constants.LogSqrt2Pi + Math.Log(Hazard(z));

    public static double Hazard(double z)
    {
        if (z < FarTail)
            return Constants.InvSqrt2Pi * Math.Exp(-z * z / 2) / Cdf(-z);
        // Laplace's continued fraction, since both density and survival underflow out here.
        double fraction = z;
        for (int k = 16; k >= 1; k--)
            fraction = z + k / fraction;
        return fraction;
    }

    public static double InverseCumulativeHazard(double level) =>
        level < 0.7 ? Quantile(Precise.OneMinusExp(level))
        : level < 600 || double.IsPositiveInfinity(level) ? -Quantile(Math.Exp(-level))
        : Precise.FirstPassing(0, double.MaxValue, z => CumulativeHazard(z) >= level);
}

/// <summary>The gamma law with scale 1. MathNet's rounds both of its tails to zero too early for us.</summary>
internal static class IncompleteGamma
{
    public static (double CumulativeHazard, double Hazard) Tail(double shape, double x)
    {
        if (x > 1e150)
            return (x, 1);
        double logFront = shape * Math.Log(x) - x - SpecialFunctions.GammaLn(shape);
        if (x < shape + 1)
        {
            double term = 1 / shape,
                sum = term;
            for (int k = 1; term > sum * 1e-17; k++)
                sum += term *= x / (shape + k);
            double below = Math.Exp(logFront) * sum;
            return (Precise.MinusLogComplement(below), Math.Exp(logFront - Math.Log(x)) / (1 - below));
        }

        // Legendre's continued fraction for the upper tail, by Lentz's method.
        double b = x + 1 - shape,
            c = 1e300,
            d = 1 / b,
            fraction = d,
            change = 0;
        for (int k = 1; Math.Abs(change - 1) > 1e-15 && k < 1_000_000; k++)
        {
            double a = -k * (k - shape);
            b += 2;
            d = 1 / (a * d + b);
            c = b + a / c;
            fraction *= change = d * c;
        }
        return (-logFront - Math.Log(fraction), 1 / (x * fraction));
    }
}
