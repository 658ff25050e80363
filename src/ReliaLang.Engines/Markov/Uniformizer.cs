using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// Sees a chain as steps taken at the events of one Poisson process (Jensen's method). All its sums are of positive
/// terms.
/// </summary>
internal class Uniformizer
{
    /// <summary>The steps come a little faster than the fastest exit, so that a periodic chain settles too.</summary>
    protected const double RateMargin = 1.02;

    /// <summary>Keeps the first Poisson weight, exp(−events), far from underflow.</summary>
    private const double MostEvents = 400;
    private const double Truncation = 1e-14;

    /// <summary>A step of a smaller chain takes about as long as a look for cancellation.</summary>
    private const int SmallSize = 100;

    private readonly SparseMatrix? rates;
    private readonly double[] stay;

    public Uniformizer(SparseMatrix rates)
    {
        this.rates = rates;
        Size = rates.Size;
        Rate = RateMargin * rates.RowSums.Max();
        stay = [.. rates.RowSums.Select(exit => exit == 0 ? 1 : 1 - exit / Rate)];
    }

    /// <summary>For a chain that takes its own steps.</summary>
    protected Uniformizer(int size, double rate)
    {
        Size = size;
        Rate = rate;
        stay = [];
    }

    public double Rate { get; }

    public int Size { get; }

    public virtual double StepCost => rates!.Count + 3.0 * Size;

    public virtual void Step(double[] from, double[] to)
    {
        for (int i = 0; i < stay.Length; i++)
            to[i] = from[i] * stay[i];
        if (Rate > 0)
            rates!.Spread(from, 1 / Rate, to);
    }

    /// <summary>The distribution after a time, with every entry right relative to its own size.</summary>
    public double[] Propagate(double[] start, double time)
    {
        double events = Rate * time;
        int parts = (int)Math.Ceiling(events / MostEvents);
        for (int part = 0; part < parts; part++)
        {
            Work.Check();
            start = PropagateBriefly(start, events / parts);
        }
        return start;
    }

    private double[] PropagateBriefly(double[] start, double events)
    {
        var current = (double[])start.Clone();
        var next = new double[Size];
        var sum = new double[Size];
        double weight = Math.Exp(-events);
        int reachedBefore = 0;
        for (int step = 0; weight > 0; step++)
        {
            Precise.AddScaled(sum, weight, current);
            weight *= events / (step + 1);
            if (step > events && weight < Truncation)
            {
                // The sum is complete when no new state is reached, and the rest could not move the least likely.
                var (reached, least) = PositiveEntries(sum);
                if (reached == reachedBefore && weight < Truncation * least)
                    break;
                reachedBefore = reached;
            }
            if (Size > SmallSize)
                Work.Check();
            Step(current, next);
            (current, next) = (next, current);
        }
        return sum;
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
}
