using System.Numerics;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Exploring;

/// <summary>The rows of a chain while one set of plans is out.</summary>
internal sealed class ModeRows(BigInteger plans, int clocks)
{
    public BigInteger Plans { get; } = plans;

    public SparseMatrixBuilder Constant { get; } = new();

    /// <summary>For each clock, what multiplies its hazard.</summary>
    public SparseMatrixBuilder[] Ageing { get; } =
    [.. Enumerable.Range(0, clocks).Select(_ => new SparseMatrixBuilder())];

    public List<int> ClassOf { get; } = [];

    public void EndRow()
    {
        Constant.EndRow();
        foreach (var rates in Ageing)
            rates.EndRow();
    }
}

/// <summary>
/// Where each state goes at one kind of date, and the probability that this is a failure of the output.
/// </summary>
internal sealed class DateRows(MaintenanceEvent date)
{
    public MaintenanceEvent Date { get; } = date;

    public SparseMatrixBuilder Moves { get; } = new();

    public List<double> Failing { get; } = [];
}

/// <summary>
/// Turns the rows that the explorer wrote into matrices. A first passage gets its sink as the last state.
/// </summary>
/// <param name="states">How many there are, without the sink.</param>
internal sealed class ChainAssembler(int states, Purpose purpose)
{
    /// <summary>Stands for the sink until its number is known.</summary>
    public const int SinkMark = -1;

    private const int ConstantRate = -1;

    private readonly Dictionary<(int From, int To), int> flows = [];

    private bool HasSink => purpose.HasFlag(Purpose.FirstPassage);

    public MarkovModel Assemble(
        List<(int State, double Probability)> initial,
        List<ModeRows> modes,
        List<DateRows> dates,
        Clock[] clocks,
        Schedule schedule,
        List<bool[]> classes
    )
    {
        var start = new double[HasSink ? states + 1 : states];
        foreach (var (state, probability) in initial)
            start[state == SinkMark ? states : state] += probability;
        bool[][] allClasses = HasSink
            ?
            [
                [false],
                [true],
            ]
            : [.. classes];

        // Every mode's flows must be numbered before any probe is made.
        var matrices = modes.ConvertAll(Matrices);
        var generators = new Dictionary<BigInteger, Generator>();
        foreach (var (plans, constant, ageing, classOf, terms) in matrices)
        {
            var probe = new Probe(classOf, allClasses.Length, terms, flows.Count, clocks.Length);
            generators[plans] = new Generator(constant, ageing, probe, HasSink ? states : -1);
        }

        return new MarkovModel
        {
            Initial = start,
            Generators = generators,
            Jumps = dates.ToDictionary(rows => rows.Date, JumpOf),
            Clocks = clocks,
            Schedule = schedule,
            Classes = allClasses,
            Flows = [.. flows.Keys],
        };
    }

    private ModeMatrices Matrices(ModeRows mode)
    {
        var constant = Finish(mode.Constant);
        var ageing = Array.ConvertAll(mode.Ageing, Finish);
        int[] classOf = HasSink ? [.. mode.ClassOf, 1] : [.. mode.ClassOf];

        var terms = new List<FlowTerm>();
        if (purpose.HasFlag(Purpose.Flows))
        {
            AddFlows(terms, constant, ConstantRate, classOf);
            for (int clock = 0; clock < ageing.Length; clock++)
                AddFlows(terms, ageing[clock], clock, classOf);
        }
        return new ModeMatrices(mode.Plans, constant, ageing, classOf, [.. terms]);
    }

    private void AddFlows(List<FlowTerm> terms, SparseMatrix rates, int clock, int[] classOf)
    {
        foreach (var (from, to, rate) in rates.Entries())
        {
            if (classOf[from] == classOf[to])
                continue;
            var flow = (classOf[from], classOf[to]);
            flows.TryAdd(flow, flows.Count);
            FlowTerm.Append(terms, new FlowTerm(from, flows[flow], clock, rate));
        }
    }

    private Jump JumpOf(DateRows rows)
    {
        if (HasSink)
            rows.Moves.Add(states, 1);
        return new Jump(Finish(rows.Moves), [.. rows.Failing]);
    }

    private SparseMatrix Finish(SparseMatrixBuilder rows)
    {
        if (HasSink)
        {
            rows.EndRow();
            rows.Renumber(SinkMark, states);
        }
        return rows.Build();
    }

    private sealed record ModeMatrices(
        BigInteger Plans,
        SparseMatrix Constant,
        SparseMatrix[] Ageing,
        int[] ClassOf,
        FlowTerm[] Terms
    );
}
