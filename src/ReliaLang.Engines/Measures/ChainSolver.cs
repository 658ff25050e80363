using ReliaLang.Engines.Markov;

namespace ReliaLang.Engines.Measures;

/// <summary>The general path: a module as a stored Markov chain.</summary>
/// <param name="timeline">To follow it from another start than time 0.</param>
internal sealed class ChainSolver(MarkovModel model, Timeline? timeline = null) : ModuleSolver
{
    private (double[] Readings, Methods Methods)? steady;

    public MarkovModel Model { get; } = model;

    public override bool[][] Classes => Model.Classes;

    public override (int From, int To)[] Flows => Model.Flows;

    public override Timeline Timeline => timeline ??= new ChainTimeline(Model);

    public override (int States, long Transitions) Size => (Model.Initial.Length, Model.Usual.Constant.Count);

    public override Timing[] Plans => Model.Schedule.Plans;

    public override Refusal? SteadyStateObstacle =>
        Model.Usual.Ages ? new Refusal(RefusalKind.AgeingHasNoSteadyState) : null;

    public override Methods ReadSteadyState(Span<double> readings)
    {
        steady ??= SolveSteadyState();
        steady.Value.Readings.CopyTo(readings);
        return steady.Value.Methods;
    }

    public override void ReadFate(Span<double> readings)
    {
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

        readings.Clear();
        foreach (int state in ClosedClasses.Find(anyMove.Build()).SelectMany(closed => closed))
            readings[Model.Usual.Probe.ClassOf[state]] = 1;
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
