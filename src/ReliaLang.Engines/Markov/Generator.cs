using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>The rates of a chain between two maintenance dates: Constant + Σ hazard(clock) × Ageing[clock].</summary>
/// <param name="sinks">
/// How many of the last states are never left: "has failed" in a first passage, then "has escaped" in a truncated
/// chain. Each has a class of its own, and these are the last classes.
/// </param>
internal sealed class Generator(SparseMatrix constant, SparseMatrix[] ageing, Probe probe, int sinks)
{
    /// <summary>For a chain with constant rates that has no matrix, and can only be stepped.</summary>
    public Generator(Uniformizer steps, Probe probe)
        : this(new SparseMatrix([0, 0], [], []), [], probe, 0)
    {
        Uniformizer = steps;
        Size = steps.Size;
        FastestConstantExit = steps.Rate;
    }

    public SparseMatrix Constant { get; } = constant;

    public SparseMatrix[] Ageing { get; } = ageing;

    public Probe Probe { get; } = probe;

    public int Sinks { get; } = sinks;

    /// <summary>How many states are no sinks, and so the number of the first sink.</summary>
    public int Living => Size - Sinks;

    public int FirstSinkReading => Probe.Classes - Sinks;

    public int Size { get; } = constant.Size;

    public bool Ages { get; } = ageing.Any(rates => rates.Count > 0);

    public double FastestConstantExit { get; } = constant.RowSums.Max();

    /// <summary>Hears of all that is done with these rates, if anything does.</summary>
    public Usage? Usage { get; init; }

    public Uniformizer Uniformizer => field ??= new Uniformizer(Constant);

    public MatrixPowers Powers => field ??= new MatrixPowers(Uniformizer);

    /// <summary>The constant rates, with each clock's hazard frozen at a value.</summary>
    public SparseMatrix Frozen(ReadOnlySpan<double> hazards)
    {
        var sum = new SparseMatrixBuilder();

        void AddRow(SparseMatrix rates, int row, double factor)
        {
            for (int k = rates.RowStart[row]; k < rates.RowStart[row + 1]; k++)
                sum.Add(rates.Columns[k], factor * rates.Values[k]);
        }

        for (int row = 0; row < Size; row++)
        {
            AddRow(Constant, row, 1);
            for (int clock = 0; clock < Ageing.Length; clock++)
                AddRow(Ageing[clock], row, hazards[clock]);
            sum.EndRow();
        }
        return sum.Build();
    }
}

/// <summary>
/// Where a truncated chain spends its time, roughly, and what solving it costs. Both guide its growth.
/// </summary>
/// <param name="budget">In multiplications.</param>
internal sealed class Usage(int states, double budget)
{
    public double[] Times { get; } = new double[states];

    public double Cost { get; private set; }

    /// <summary>How many probabilities its timelines keep.</summary>
    public double Stored { get; set; }

    public void Stay(ReadOnlySpan<double> distribution, double time) => Precise.AddScaled(Times, time, distribution);

    public void Spend(double cost)
    {
        Cost += cost;
        if (Cost > budget)
            throw new RefusalException(RefusalKind.TooManySteps, Times.Length);
    }
}
