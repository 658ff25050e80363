namespace ReliaLang.Engines.Markov;

/// <summary>The rates of a chain between two maintenance dates: Constant + Σ hazard(clock) × Ageing[clock].</summary>
internal sealed class Generator(SparseMatrix constant, SparseMatrix[] ageing, Probe probe, int sink)
{
    /// <summary>For a chain with constant rates that has no matrix, and can only be stepped.</summary>
    public Generator(Uniformizer steps, Probe probe)
        : this(new SparseMatrix([0, 0], [], []), [], probe, -1)
    {
        Uniformizer = steps;
        Size = steps.Size;
        FastestConstantExit = steps.Rate;
    }

    public SparseMatrix Constant { get; } = constant;

    public SparseMatrix[] Ageing { get; } = ageing;

    public Probe Probe { get; } = probe;

    /// <summary>The state that stands for "has failed" in a first-passage chain, or −1.</summary>
    public int Sink { get; } = sink;

    public int Size { get; } = constant.Size;

    public bool Ages { get; } = ageing.Any(rates => rates.Count > 0);

    public double FastestConstantExit { get; } = constant.RowSums.Max();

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
