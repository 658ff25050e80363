using System.Numerics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Modules;

/// <summary>What a chain is built to answer, beyond the probability of each class of states.</summary>
[Flags]
internal enum Purpose
{
    Probabilities = 0,

    /// <summary>The flows between classes.</summary>
    Flows = 1,

    /// <summary>The failures of the one output that happen at maintenance dates.</summary>
    FailuresAtDates = 2,

    /// <summary>The one output's first failure leads to a sink.</summary>
    FirstPassage = 4,
}

/// <summary>Builds a module's Markov chain from every state that it can reach.</summary>
internal sealed class Explorer : IMoveSink
{
    private const int SinkMark = -1;

    private readonly Module module;
    private readonly Purpose purpose;
    private readonly Cursor cursor,
        sorted;
    private readonly Moves moves;
    private readonly ModuleState target;
    private readonly StateTable states;
    private readonly List<Mode> modes;
    private readonly Dictionary<SequenceKey, int> classIds = [];
    private readonly List<bool[]> classes = [];
    private readonly long[] signature;
    private Mode mode;
    private int source;
    private bool sourceIsDown;
    private double transitions,
        effort;

    public Explorer(Module module, Purpose purpose)
    {
        (this.module, this.purpose) = (module, purpose);
        (cursor, sorted, target) = (new Cursor(module), new Cursor(module), new ModuleState(module));
        (moves, states) = (new Moves(module, cursor, this), new StateTable(cursor.Words.Length));
        modes = [mode = NewMode(BigInteger.Zero)];
        signature = new long[module.Outputs.Length / 64 + 1];
    }

    private bool IsFirstPassage => purpose.HasFlag(Purpose.FirstPassage);

    public MarkovModel Explore(Schedule schedule, IReadOnlyList<MaintenanceEvent> occasions)
    {
        modes.AddRange(
            occasions.Select(occasion => occasion.OutAfter).Where(plans => !plans.IsZero).Distinct().Select(NewMode)
        );
        var jumps = occasions
            .Select(occasion =>
                (MaintenanceEvent: occasion, Moves: new SparseMatrixBuilder(), Failing: new List<double>())
            )
            .ToList();
        // A date at time 0 comes before anything is judged.
        bool startsAtDate = occasions.Any(occasion => occasion.IsAtTimeZero);
        var initial = new List<(int State, double Probability)>();
        InitialStates.List(module, cursor, probability =>
        {
            initial.Add((IsFirstPassage && !startsAtDate && IsDown(modes[0]) ? SinkMark : Number(), probability));
            CountTransition();
        });

        for (source = 0; source < states.Count; source++)
        {
            Work.Check();
            foreach (var each in modes)
                ExpandIn(each);
            foreach (var jump in jumps)
                jump.Failing.Add(Cross(jump.MaintenanceEvent, jump.Moves));
        }

        int sink = IsFirstPassage ? states.Count : -1;
        var start = new double[states.Count + (IsFirstPassage ? 1 : 0)];
        foreach (var (state, probability) in initial)
            start[state == SinkMark ? sink : state] += probability;
        if (IsFirstPassage)
            foreach (var jump in jumps)
                jump.Moves.Add(sink, 1);
        var (generators, flows) = Generators(sink);
        return new MarkovModel
        {
            Initial = start,
            Generators = generators,
            Jumps = jumps.ToDictionary(
                jump => jump.MaintenanceEvent,
                jump => new Jump(Finish(jump.Moves, sink), [.. jump.Failing])
            ),
            Clocks = moves.Clocks,
            Schedule = schedule,
            Classes = IsFirstPassage
                ?
                [
                    [false],
                    [true],
                ]
                : [.. classes],
            Flows = flows,
        };
    }

    /// <summary>The counts of a state of the chain that was built.</summary>
    public int[] FieldsOf(int state)
    {
        cursor.Load(states[state]);
        return cursor.Fields;
    }

    void IMoveSink.Move(int clock, double rate)
    {
        // Being down through an outage alone is no failure.
        int next = IsFirstPassage && IsDown(mode) && (!sourceIsDown || IsDown(modes[0])) ? SinkMark : Number();
        if (next != source && rate > 0)
            mode.Rates[clock + 1].Add(next, rate);
        CountTransition();
    }

    private Mode NewMode(BigInteger plans) =>
        new(
            plans,
            ModuleState.Away(module, plans),
            [.. Enumerable.Range(0, moves.Clocks.Length + 1).Select(_ => new SparseMatrixBuilder())],
            []
        );

    private void Enter(Mode entered)
    {
        mode = entered;
        cursor.Load(states[source]);
        moves.Enter(mode.Away);
        sourceIsDown = moves.State.IsDown(module.Outputs[0]);
        effort += 4 * target.Down.Length;
    }

    private void ExpandIn(Mode each)
    {
        Enter(each);
        mode.ClassOf.Add(IsFirstPassage ? 0 : Classify());
        moves.ListTransitions();
        foreach (var rates in mode.Rates)
            rates.EndRow();
    }

    /// <summary>Adds the source's row for a maintenance date, and returns the probability that the output fails at it.</summary>
    private double Cross(MaintenanceEvent occasion, SparseMatrixBuilder row)
    {
        Enter(modes.Find(each => each.Plans == occasion.OutBefore)!);
        var after = modes.Find(each => each.Plans == occasion.OutAfter)!;
        bool judges = (purpose & (Purpose.FirstPassage | Purpose.FailuresAtDates)) != 0;
        bool wasFailed = judges && IsDown(modes[0]);
        moves.ApplyEffects(occasion);
        bool isDownIfAllStart = judges && IsDown(after);
        double failing = 0;
        moves.CallSpares(occasion, after.Away, probability =>
        {
            bool isDown = judges && IsDown(after),
                isFailed = isDown && IsDown(modes[0]),
                startFailed = isDown && !isDownIfAllStart;
            if (!sourceIsDown && !occasion.IsAtTimeZero && (startFailed || (isFailed && !wasFailed)))
                failing += probability;
            row.Add(IsFirstPassage && (isFailed || startFailed) ? SinkMark : Number(), probability);
            CountTransition();
        });
        row.EndRow();
        return failing;
    }

    private bool IsDown(Mode during)
    {
        effort += target.Down.Length;
        target.FindDown(cursor.Fields, during.Away);
        return target.IsDown(module.Outputs[0]);
    }

    private int Number()
    {
        if (module.Symmetries.Length == 0)
            return states.Number(cursor.Words);
        effort += 4 * cursor.Fields.Length;
        sorted.Load(cursor.Words);
        sorted.Sort(module.Symmetries);
        return states.Number(sorted.Words);
    }

    private void CountTransition()
    {
        transitions++;
        if (
            states.Count <= Limits.States
            && transitions <= Limits.Transitions
            && effort < 2e9
            && (long)states.Count * cursor.Words.Length < 16e6
        )
            return;
        throw new RefusalException(RefusalKind.TooManyStates, module.Slots.Sum(slot => slot.Count));
    }

    private int Classify()
    {
        Array.Clear(signature);
        int outputs = module.Outputs.Length;
        for (int i = 0; i < outputs; i++)
            signature[i / 64] |= moves.State.IsDown(module.Outputs[i]) ? 1L << i : 0;
        if (
            module.Watches
            && Array.Exists(module.Slots, slot => slot.IsWatched && ModuleState.Failed(slot, cursor.Fields) > 0)
        )
            signature[outputs / 64] |= 1L << outputs;
        if (classIds.TryGetValue(new SequenceKey(signature), out int known))
            return known;
        classes.Add([
            .. Enumerable.Range(0, outputs + (module.Watches ? 1 : 0)).Select(i => (signature[i / 64] >> i & 1) != 0),
        ]);
        return classIds[new SequenceKey([.. signature])] = classes.Count - 1;
    }

    private (Dictionary<BigInteger, Generator>, (int, int)[]) Generators(int sink)
    {
        var flows = new Dictionary<(int, int), int>();
        var built = modes
            .Select(each =>
            {
                SparseMatrix[] rates = [.. each.Rates.Select(builder => Finish(builder, sink))];
                int[] classOf = IsFirstPassage ? [.. each.ClassOf, 1] : [.. each.ClassOf];
                return (
                    each.Plans,
                    Rates: rates,
                    ClassOf: classOf,
                    Terms: purpose.HasFlag(Purpose.Flows) ? FlowTerms(rates, classOf, flows) : []
                );
            })
            .ToList();
        int classCount = IsFirstPassage ? 2 : classes.Count;
        return (
            built.ToDictionary(
                each => each.Plans,
                each => new Generator(
                    each.Rates[0],
                    each.Rates[1..],
                    new Probe(each.ClassOf, classCount, each.Terms, flows.Count, moves.Clocks.Length),
                    sink
                )
            ),
            [.. flows.Keys]
        );
    }

    private static FlowTerm[] FlowTerms(SparseMatrix[] rates, int[] classOf, Dictionary<(int, int), int> flows)
    {
        var terms = new List<FlowTerm>();
        for (int clock = -1; clock < rates.Length - 1; clock++)
        {
            foreach (var (from, to, rate) in rates[clock + 1].Entries())
            {
                if (classOf[from] == classOf[to])
                    continue;
                flows.TryAdd((classOf[from], classOf[to]), flows.Count);
                FlowTerm.Append(terms, new FlowTerm(from, flows[(classOf[from], classOf[to])], clock, rate));
            }
        }
        return [.. terms];
    }

    private static SparseMatrix Finish(SparseMatrixBuilder builder, int sink)
    {
        if (sink < 0)
            return builder.Build();
        builder.EndRow();
        builder.Renumber(SinkMark, sink);
        return builder.Build();
    }

    /// <summary>The chain while one set of plans is out: constant rates first, then those of each clock.</summary>
    private sealed record Mode(BigInteger Plans, bool[] Away, SparseMatrixBuilder[] Rates, List<int> ClassOf);
}
