using MathNet.Numerics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The distribution at one time, gathered from the steps of uniformization as they are taken.</summary>
/// <param name="events">The mean number of steps by that time.</param>
internal sealed class PoissonSum(double events, int size)
{
    private const double Truncation = 1e-14;

    /// <summary>The logarithm of the least weight that is not near underflow.</summary>
    private const double LeastLog = -700;

    private double[]? sum;
    private double total;
    private int steps;
    private int reachedBefore;

    /// <summary>
    /// Somewhat more than the least entry when it was last looked for, which spares most of the looking.
    /// </summary>
    private double leastBefore = 1;

    /// <summary>That of the next step, once it is large enough to hold.</summary>
    private double weight;

    /// <summary>Whether no new state is reached, and all later steps could not move the least likely.</summary>
    public bool IsComplete { get; private set; }

    public void Add(double[] distribution)
    {
        if (IsComplete)
            return;
        double taken = NextWeight();
        if (taken > 0)
            Precise.AddScaled(sum ??= new double[size], taken, distribution);
        if (steps <= events + 1 || (weight > 0 && weight >= Truncation * leastBefore))
            return;

        var (reached, least) = PositiveEntries(sum!);
        leastBefore = reached == reachedBefore ? Math.Min(1, 100 * least) : 1;
        IsComplete = weight == 0 || (reached == reachedBefore && weight < Truncation * least);
        reachedBefore = reached;
    }

    /// <summary>
    /// Completes the sum for a chain that has settled, so that each step only scales its distribution.
    /// </summary>
    public void AddSettled(double[] latest, double factorPerStep)
    {
        double share = 0;
        double scale = 1;
        while (!IsComplete && (steps <= events || weight > 0))
        {
            scale *= factorPerStep;
            share += scale * NextWeight();
        }
        Precise.AddScaled(sum ??= new double[size], share, latest);
        IsComplete = true;
    }

    public double[] Finish()
    {
        Precise.Scale(sum, 1 / total);
        return sum!;
    }

    private static (int Count, double Least) PositiveEntries(double[] distribution)
    {
        int count = 0;
        double least = 1;
        foreach (double mass in distribution)
        {
            if (mass > 0)
            {
                count++;
                least = Math.Min(least, mass);
            }
        }
        return (count, least);
    }

    private double NextWeight()
    {
        // The first weight need only be about right, as all are divided by their total.
        if (total == 0)
        {
            double log = steps == 0 ? -events : steps * Math.Log(events) - events - SpecialFunctions.FactorialLn(steps);
            weight = log > LeastLog ? Math.Exp(log) : 0;
        }
        double taken = weight;
        total += taken;
        weight *= events / ++steps;
        return taken;
    }
}
