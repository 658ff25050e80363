using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Sees a chain as steps taken at the events of one Poisson process. All its sums are of positive terms.</summary>
internal class Uniformizer
{
    private readonly SparseMatrix? rates;
    private readonly double[] stay;

    public Uniformizer(SparseMatrix rates)
    {
        (this.rates, Size) = (rates, rates.Size);
        // A little above the fastest exit, so that a periodic chain settles too.
        Rate = 1.02 * rates.RowSums.Max();
        stay = [.. rates.RowSums.Select(exit => exit == 0 ? 1 : 1 - exit / Rate)];
    }

    /// <summary>For a chain that takes its own steps.</summary>
    protected Uniformizer(int size, double rate) => (Size, Rate, stay) = (size, rate, []);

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
        const double MostEvents = 400;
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
        var (current, next, sum) = ((double[])start.Clone(), new double[Size], new double[Size]);
        double weight = Math.Exp(-events);
        for (int step = 0, reached = 0; weight > 0; step++)
        {
            Precise.AddScaled(sum, weight, current);
            weight *= events / (step + 1);
            if (step > events && weight < 1e-14)
            {
                var (least, count) = (1.0, 0);
                foreach (double mass in sum)
                {
                    if (mass > 0)
                        (least, count) = (Math.Min(least, mass), count + 1);
                }
                if (count == reached && weight < 1e-14 * least)
                    break;
                reached = count;
            }
            if (Size > 100)
                Work.Check();
            Step(current, next);
            (current, next) = (next, current);
        }
        return sum;
    }
}
