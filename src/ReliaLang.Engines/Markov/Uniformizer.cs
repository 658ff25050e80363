namespace ReliaLang.Engines.Markov;

/// <summary>
/// Sees a chain as steps taken at the events of one Poisson process (Jensen's method). All its sums are of positive
/// terms.
/// </summary>
internal class Uniformizer
{
    /// <summary>The steps come a little faster than the fastest exit, so that a periodic chain settles too.</summary>
    protected const double RateMargin = 1.02;

    /// <summary>With fewer rates, laying them out in slices takes longer than it saves.</summary>
    private const int FewestSliced = 2_000;

    /// <summary>A step of a smaller chain takes about as long as a look for cancellation.</summary>
    private const int SmallSize = 100;

    private readonly SparseMatrix? rates;
    private readonly double[] stay;
    private SlicedMatrix? sliced;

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
        if (rates!.Count >= FewestSliced)
        {
            sliced ??= new SlicedMatrix(rates, 1 / Rate, stay);
            sliced.Step(from, to);
            return;
        }
        for (int i = 0; i < stay.Length; i++)
            to[i] = from[i] * stay[i];
        if (Rate > 0)
            rates.Spread(from, 1 / Rate, to);
    }

    /// <summary>The distribution after a time, with every entry right relative to its own size.</summary>
    public double[] Propagate(double[] start, double time)
    {
        var sum = new PoissonSum(Rate * time, Size);
        var current = (double[])start.Clone();
        var next = new double[Size];
        sum.Add(current);
        for (int step = 0; !sum.IsComplete; step++)
        {
            if (Size > SmallSize || step % SmallSize == 0)
                Work.Check();
            Step(current, next);
            (current, next) = (next, current);
            sum.Add(current);
        }
        return sum.Finish();
    }
}
