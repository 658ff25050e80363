namespace ReliaLang.Engines.Markov;

/// <summary>The rates of a chain between two maintenance dates: Constant + Σ hazard(clock) × Ageing[clock].</summary>
internal sealed class Generator(SparseMatrix constant, SparseMatrix[] ageing, Probe probe, int sink)
{
    /// <summary>For a chain with constant rates that has no matrix, and can only be stepped.</summary>
    public Generator(Uniformizer steps, Probe probe)
        : this(new SparseMatrix([0, 0], [], []), [], probe, -1) =>
        (Uniformizer, Size, FastestConstantExit) = (steps, steps.Size, steps.Rate);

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
        for (int row = 0; row < Size; row++)
        {
            for (int clock = -1; clock < Ageing.Length; clock++)
            {
                var (part, factor) = clock < 0 ? (Constant, 1) : (Ageing[clock], hazards[clock]);
                for (int k = part.RowStart[row]; k < part.RowStart[row + 1]; k++)
                    sum.Add(part.Columns[k], factor * part.Values[k]);
            }
            sum.EndRow();
        }
        return sum.Build();
    }
}
