using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Measures;

/// <summary>The general path: a module as a stored Markov chain.</summary>
/// <param name="timeline">To follow it from another start than time 0.</param>
internal sealed class ChainSolver(MarkovModel model, Timeline? timeline = null) : ModuleSolver
{
    private (double[] Readings, Methods Methods)? steady;

    public MarkovModel Model { get; } = model;

    /// <summary>Whether its dates do more than clear faults, so that their order decides where it can end.</summary>
    public bool FollowsOrderOfDates { get; init; }

    private Lazy<HashSet<int>?> OrderedFates => field ??= new(() => Fates.Of(Model));

    public override bool[][] Classes => Model.Classes;

    public override (int From, int To)[] Flows => Model.Flows;

    public override Timeline Timeline => timeline ??= new ChainTimeline(Model);

    public override (int States, long Transitions) Size => (Model.Initial.Length, Model.Usual.Constant.Count);

    public override Timing[] Plans => Model.Schedule.Plans;

    public override Refusal? SteadyStateObstacle =>
        Model.Usual.Ages ? new Refusal(RefusalKind.AgeingHasNoSteadyState) : null;

    /// <summary>
    /// Where a life has an end, the graph of the chain does not show which of two lives can end first.
    /// </summary>
    public override Refusal? FateObstacle
    {
        get
        {
            if (FollowsOrderOfDates && OrderedFates.Value is null)
                return new Refusal(RefusalKind.TooManyDates);
            bool livesMayRace =
                Model.Clocks.Length > 1 && Model.Clocks.Any(clock => double.IsFinite(clock.Distribution.Greatest));
            bool isDoubtful = livesMayRace && !HasSureFates();
            return isDoubtful ? new Refusal(RefusalKind.HazardBecomesInfinite) : null;
        }
    }

    public override Methods ReadSteadyState(Span<double> readings)
    {
        steady ??= SolveSteadyState();
        steady.Value.Readings.CopyTo(readings);
        return steady.Value.Methods;
    }

    public override void ReadFate(Span<double> readings)
    {
        readings.Clear();
        foreach (int state in FinalStates())
            readings[Model.Usual.Probe.ClassOf[state]] = 1;
    }

    /// <summary>Whether there is only one fate, or constant rates lead to each before any life can end.</summary>
    private bool HasSureFates()
    {
        var moves = Model.Usual.Constant;
        var reached = Enumerable.Range(0, Model.Initial.Length).Where(state => Model.Initial[state] > 0).ToHashSet();
        var pending = new Stack<int>(reached);
        while (pending.TryPop(out int state))
        {
            for (int entry = moves.RowStart[state]; entry < moves.RowStart[state + 1]; entry++)
            {
                if (reached.Add(moves.Columns[entry]))
                    pending.Push(moves.Columns[entry]);
            }
        }
        var fates = FinalStates().GroupBy(state => Model.Usual.Probe.ClassOf[state]).ToList();
        return fates.Count == 1
            || fates.TrueForAll(fate => fate.Any(state => state >= Model.Usual.Living || reached.Contains(state)));
    }

    private IEnumerable<int> FinalStates()
    {
        if (FollowsOrderOfDates)
            return OrderedFates.Value ?? Enumerable.Range(0, Model.Initial.Length);
        var rates = Model.Generators.Values.SelectMany(generator => generator.Ageing.Append(generator.Constant));
        SparseMatrix[] matrices = [.. rates, .. Model.Jumps.Values.Select(jump => jump.Moves)];
        var anyMove = new SparseMatrixBuilder();
        for (int state = 0; state < Model.Initial.Length; state++)
        {
            foreach (var moves in matrices)
            {
                for (int entry = moves.RowStart[state]; entry < moves.RowStart[state + 1]; entry++)
                    anyMove.Add(moves.Columns[entry], 1);
            }
            anyMove.EndRow();
        }

        return ClosedClasses.Find(anyMove.Build()).SelectMany(closed => closed);
    }

    private (double[] Readings, Methods Methods) SolveSteadyState()
    {
        if (SteadyStateObstacle is { } obstacle)
            throw new RefusalException(obstacle);
        var methods = Methods.None;
        double[] distribution = LongRun.Distribution(Model.Usual.Constant, Model.Initial, ref methods);
        var readings = new double[ReadingCount];
        Model.Usual.Probe.Read(distribution, [], readings);
        return (readings, methods);
    }
}
