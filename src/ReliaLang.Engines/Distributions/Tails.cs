using MathNet.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Distributions;

/// <summary>The standard normal distribution, far into both tails.</summary>
internal static class StandardNormal
{
    private const double FarTail = 20;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z / Constants.Sqrt2);

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    public static double CumulativeHazard(double z)
    {
        if (z < 0)
            return Precise.MinusLogComplement(Cdf(z));
        if (z < FarTail)
            return -Math.Log(Cdf(-z));
        return z * z / 2 + Constants.LogSqrt2Pi + Math.Log(Hazard(z));
    }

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

    /// <summary>Each tail is taken from its own probability, until that comes near underflow.</summary>
    public static double InverseCumulativeHazard(double level)
    {
        if (level < 0.7)
            return Quantile(Precise.OneMinusExp(level));
        if (level < 600 || double.IsPositiveInfinity(level))
            return -Quantile(Math.Exp(-level));
        return Precise.FirstPassing(0, double.MaxValue, z => CumulativeHazard(z) >= level);
    }
}

/// <summary>The gamma distribution with scale 1. MathNet's rounds both of its tails to zero too early for us.</summary>
internal static class IncompleteGamma
{
    private const int MostTerms = 1_000_000;

    public static (double CumulativeHazard, double Hazard) Tail(double shape, double x)
    {
        // So far out, the tail is that of an exponential distribution to the last bit.
        if (x > 1e150)
            return (x, 1);
        double logFront = shape * Math.Log(x) - x - SpecialFunctions.GammaLn(shape);
        if (x < shape + 1)
        {
            double below = Math.Exp(logFront) * LowerSeries(shape, x);
            double density = Math.Exp(logFront - Math.Log(x));
            return (Precise.MinusLogComplement(below), density / (1 - below));
        }
        double fraction = UpperFraction(shape, x);
        return (-logFront - Math.Log(fraction), 1 / (x * fraction));
    }

    /// <summary>The power series for the lower tail.</summary>
    private static double LowerSeries(double shape, double x)
    {
        double term = 1 / shape;
        double sum = term;
        for (int k = 1; term > sum * 1e-17; k++)
        {
            RefuseIfEndless(k);
            term *= x / (shape + k);
            sum += term;
        }
        return sum;
    }

    /// <summary>Legendre's continued fraction for the upper tail, by Lentz's method and in its letters.</summary>
    private static double UpperFraction(double shape, double x)
    {
        double b = x + 1 - shape;
        double c = 1e300;
        double d = 1 / b;
        double fraction = d;
        double change = 0;
        for (int k = 1; Math.Abs(change - 1) > 1e-15; k++)
        {
            RefuseIfEndless(k);
            double a = -k * (k - shape);
            b += 2;
            d = 1 / (a * d + b);
            c = b + a / c;
            change = d * c;
            fraction *= change;
        }
        return fraction;
    }

    /// <summary>Only a shape above 1e10 takes so many terms, and its tails have lost their digits anyway.</summary>
    private static void RefuseIfEndless(int terms)
    {
        if (terms >= MostTerms)
            throw new RefusalException(RefusalKind.IntegralDoesNotSettle);
    }
}
