using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Builds a module's Markov chain, from every state that its dynamics can reach or from some that are given. States are
/// written in batches on every core, and are numbered as one core would number them.
/// </summary>
internal sealed class Explorer
{
    private const int PiecesPerCore = 4;

    /// <summary>
    /// Twice the limit of a whole chain, since most moves of a truncated one escape and are not kept.
    /// </summary>
    private const long MostTruncatedMoves = 2L * Limits.Transitions;

    private readonly Module module;
    private readonly Purpose purpose;
    private readonly Cut? cut;
    private readonly int mostStates;
    private readonly StateTable states;
    private readonly MoveLister lister;
    private readonly List<RowWriter> writers = [];

    /// <summary>For the whole chain.</summary>
    /// <param name="mostStates">One with more is refused.</param>
    public Explorer(Module module, Purpose purpose, int mostStates = Limits.States)
        : this(module, purpose, null, null, mostStates) { }

    /// <summary>For the chain over some states.</summary>
    public Explorer(Module module, Purpose purpose, StateTable? states, Cut? cut, int mostStates = Limits.States)
    {
        this.module = module;
        this.purpose = purpose;
        this.cut = cut;
        this.mostStates = mostStates;
        lister = NewLister();
        this.states = states ?? new StateTable(lister.Dynamics.State.Vector.Bits);
    }

    /// <summary>The multiplications that solving a truncated chain may take.</summary>
    public double Budget { get; init; } = Limits.SolverWork;

    /// <summary>For each state of a truncated chain whose cut bounds recovery.</summary>
    public StateRecovery[] Recoveries { get; private set; } = [];

    private int Capacity => Math.Min(mostStates, StateTable.Capacity(lister.Width));

    /// <param name="dates">Every kind of date that will be asked about.</param>
    public Attempt<MarkovModel> Explore(Schedule schedule, IReadOnlyList<MaintenanceEvent> dates)
    {
        if (cut is null && StateCount.AtLeast(module, purpose.HasFlag(Purpose.FirstPassage)) > Capacity)
            return TooManyStates();

        var initial = ListInitialStates(startsAtDate: dates.Any(date => date.IsAtTimeZero));
        if (initial.IsBlocked)
            return initial.Obstacle;
        var rows = new ChainRows(dates, lister.Clocks.Length);
        var classes = new StateClasses(module);
        if (WriteRows(rows, classes, dates) is { } obstacle)
            return obstacle;

        Recoveries = [.. rows.Recoveries];
        var assembler = new ChainAssembler(states.Count, purpose, cut is null ? null : Budget);
        return assembler.Assemble(initial.Value, rows, lister.Clocks, schedule, classes.Found);
    }

    /// <summary>The counts of a state of the chain that was built.</summary>
    public int[] FieldsOf(int state)
    {
        lister.Enter(states[state], default);
        return lister.Dynamics.State.Vector.Fields;
    }

    private MoveLister NewLister() => new(module, purpose, cut, mostStates);

    private Attempt<List<(int State, double Probability)>> ListInitialStates(bool startsAtDate)
    {
        lister.ListStarts(startsAtDate);
        if (lister.Obstacle is { } obstacle)
            return obstacle;

        var initial = new List<(int, double)>();
        for (int index = 0; index < lister.List.Moves.Length; index++)
        {
            int state = lister.List.Moves[index].Fate switch
            {
                Fate.Followed => NumberOf(lister.List.TargetOf(index)),
                Fate.Lost => ChainRows.LostMark,
                Fate.Skipped => ChainRows.EscapedMark,
            };
            if (states.Count > Capacity)
                return TooManyStates();
            initial.Add((state, lister.List.Moves[index].Rate));
        }
        return initial;
    }

    private int NumberOf(ReadOnlySpan<ulong> start)
    {
        int number = cut is null ? states.Number(start) : states.Find(start);
        return number == StateTable.Missing ? ChainRows.EscapedMark : number;
    }

    private Refusal? WriteRows(ChainRows rows, StateClasses classes, IReadOnlyList<MaintenanceEvent> dates)
    {
        int pieceSize = lister.StatesInPiece(rows.Modes.Length);
        int mostPieces = PiecesPerCore * Environment.ProcessorCount;
        int written = 0;
        while (written < states.Count)
        {
            Work.Check();
            int pieces = Math.Min(mostPieces, (states.Count - written - 1) / pieceSize + 1);
            while (writers.Count < pieces)
            {
                var own = writers.Count == 0 ? lister : NewLister();
                writers.Add(new RowWriter(own, purpose, dates, states, cut));
            }

            int end = Math.Min(states.Count, written + pieces * pieceSize);
            WriteBatch(written, end, pieces, pieceSize);
            bool isFirst = written == 0;
            written = end;
            if (HandOver(pieces, rows, classes) is { } obstacle)
                return obstacle;

            // The first states have the most moves that stay inside, so this spares all copying. Room that is never
            // written takes no memory.
            if (isFirst && cut is not null)
                Array.ForEach(rows.Matrices, matrix =>
                    matrix.Reserve(
                        (int)
                            Math.Min(
                                Limits.Transitions / rows.Matrices.Length,
                                0.6 * matrix.Count / written * states.Count
                            )
                    )
                );
        }
        return null;
    }

    private void WriteBatch(int first, int end, int pieces, int pieceSize)
    {
        if (pieces == 1)
            writers[0].Write(first, end);
        else
            Cores.Each(pieces, () => WritePiece);

        void WritePiece(int piece) =>
            writers[piece].Write(first + piece * pieceSize, Math.Min(end, first + (piece + 1) * pieceSize));
    }

    private Refusal? HandOver(int pieces, ChainRows rows, StateClasses classes)
    {
        long transitions = 0;
        double effort = 0;
        foreach (var (piece, writer) in writers.Index())
        {
            if (writer.Lister.Obstacle is { } obstacle)
                return obstacle;
            if (piece < pieces && !writer.HandOver(rows, classes, Capacity))
                return TooManyStates();
            transitions += writer.Lister.Outcomes;
            effort += writer.Lister.Effort;
        }
        bool fits =
            transitions <= (cut is null ? Limits.Transitions : MostTruncatedMoves) && effort < MoveLister.MostEffort;
        return fits ? null : TooManyStates();
    }

    private Refusal TooManyStates() => new(RefusalKind.TooManyStates, module.ItemCount);
}
