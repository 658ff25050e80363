using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Transition probabilities over 1, 2, 4, … steps, which carry a small stiff chain across any time at once.
/// </summary>
internal sealed class MatrixPowers(Uniformizer uniformizer)
{
    public const int MostStates = 1024;

    /// <summary>Keeps an infinite time finite. The powers have long since stopped changing by then.</summary>
    private const double MostEvents = 1e305;
    private const double SettledChange = 1e-13;

    private readonly List<double[]> powers = [];
    private readonly int size = uniformizer.Size;
    private bool hasSettled;

    public double[] Propagate(double[] start, double time)
    {
        double events = Math.Min(uniformizer.Rate * time, MostEvents);
        double whole = Math.Floor(events);
        var vector = uniformizer.Propagate(start, (events - whole) / uniformizer.Rate);
        // One power for each binary digit of the whole number of events.
        for (int level = 0; whole > 0; level++)
        {
            if (whole % 2 != 0)
            {
                var product = new double[size];
                Multiply(vector, Power(level), product);
                vector = product;
            }
            whole = Math.Floor(whole / 2);
        }
        return vector;
    }

    private double[] Power(int level)
    {
        while (powers.Count <= level && !hasSettled)
        {
            double[] power = NextPower();
            hasSettled = powers.Count > 0 && AreAlike(power, powers[^1]);
            powers.Add(power);
        }
        return powers[Math.Min(level, powers.Count - 1)];
    }

    private double[] NextPower()
    {
        var power = new double[size * size];
        for (int row = 0; row < size; row++)
        {
            Work.Check();
            var target = power.AsSpan(row * size, size);
            if (powers.Count > 0)
                Multiply(powers[^1].AsSpan(row * size, size), powers[^1], target);
            else
                AfterOneStep(row).CopyTo(target);
            // Without this, the rounding of each row's sum would double with every squaring and swamp a slow leak.
            Precise.Scale(target, 1 / Precise.Sum(target));
        }
        return power;
    }

    private double[] AfterOneStep(int state)
    {
        var start = new double[size];
        start[state] = 1;
        return uniformizer.Propagate(start, 1 / uniformizer.Rate);
    }

    private static bool AreAlike(double[] first, double[] second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if (Math.Abs(first[i] - second[i]) > SettledChange * first[i])
                return false;
        }
        return true;
    }

    private void Multiply(ReadOnlySpan<double> vector, double[] matrix, Span<double> product)
    {
        for (int row = 0; row < size; row++)
        {
            if (vector[row] != 0)
                Precise.AddScaled(product, vector[row], matrix.AsSpan(row * size, size));
        }
    }
}
