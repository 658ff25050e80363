using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Measures;

/// <summary>One independent module, ready to be solved. Its readings are the probability of each class, then the flows.</summary>
internal abstract class Part
{
    /// <summary>For each class of states, which outputs are down.</summary>
    public abstract bool[][] Classes { get; }

    public abstract (int From, int To)[] Flows { get; }

    public abstract Timeline Timeline { get; }

    public virtual Timing[] Plans => [];

    public virtual (int States, long Transitions) Size => (2, 2);

    public int Readings => Classes.Length + Flows.Length;

    public abstract Methods SteadyState(Span<double> readings);

    /// <summary>Gives some probability to each class that the module can stay in for ever, and none to the others.</summary>
    public abstract void Fate(Span<double> readings);
}

/// <summary>An item that depends on nothing else and has no maintenance.</summary>
internal sealed class LonePart(Behaviour item, bool watches, bool flows) : Part
{
    private static readonly bool[][] Plain =

        [
            [false],
            [true],
        ],
        Watched =

        [
            [false, false],
            [true, true],
        ];
    private static readonly (int, int)[] BothWays = [(0, 1), (1, 0)];

    public override bool[][] Classes => watches ? Watched : Plain;

    public override (int From, int To)[] Flows => flows ? BothWays : [];

    public override Timeline Timeline =>
        field ??= new UnbrokenTimeline(
            item switch
            {
                { Repair: null, Ageing: { } ageing } => new LifeTrajectory(item.Rate, ageing, item.Probability),
                { Repair: null } or { CanFail: false } => new TwoStateTrajectory(item.Rate, 0, item.Probability),
                { Repair: ExponentialDistribution repair, Ageing: null } => new TwoStateTrajectory(
                    item.Rate,
                    repair.Rate,
                    item.Probability
                ),
                { Repair: ExponentialDistribution } => throw new RefusalException(RefusalKind.RepairResetsAge),
                _ => throw new RefusalException(RefusalKind.RepairNotExponential),
            }
        );

    /// <summary>Whether this class can stand for such an item. The others need a chain.</summary>
    public static bool Covers(Behaviour item) =>
        item.Repair is null || !item.CanFail || (item.Detected == 1 && (item.Ageing is null || item.RepairRenews));

    /// <summary>Up and down times alternate, so only their means matter, whatever their laws.</summary>
    public override Methods SteadyState(Span<double> readings)
    {
        double life = item.CanFail ? item.Life.MeanLife() : double.PositiveInfinity,
            sound = 1 - item.Probability;
        double repair = item.Repair?.MeanLife() ?? double.PositiveInfinity;
        var (up, down) =
            !item.CanFail ? (1, 0)
            : double.IsPositiveInfinity(repair) ? (0, 1)
            : (life / (life + repair), repair / (life + repair));
        (readings[0], readings[1]) = (sound * up, item.Probability + sound * down);
        if (flows)
            readings[2] = readings[3] = sound / (life + repair);
        return Methods.ClosedForm;
    }

    public override void Fate(Span<double> readings) =>
        (readings[0], readings[1]) = (
            item.CanFail || item.Probability == 1 ? 0 : 1,
            item.CanFail || item.Probability > 0 ? 1 : 0
        );
}

internal sealed class ChainPart(MarkovModel model, Timeline? timeline = null) : Part
{
    private (double[] Readings, Methods Methods)? steady;

    public MarkovModel Model { get; } = model;

    public override bool[][] Classes => Model.Classes;

    public override (int From, int To)[] Flows => Model.Flows;

    public override Timeline Timeline => timeline ??= new ChainTimeline(Model);

    public override (int States, long Transitions) Size => (Model.Initial.Length, Model.Usual.Constant.Count);

    public override Timing[] Plans => Model.Schedule.Plans;

    public override Methods SteadyState(Span<double> readings)
    {
        if (steady is null)
        {
            var (methods, found) = (Methods.None, new double[Readings]);
            if (Model.Usual.Ages)
                throw new RefusalException(RefusalKind.AgeingHasNoSteadyState);
            Model.Usual.Probe.Read(LongRun.Distribution(Model.Usual.Constant, Model.Initial, ref methods), [], found);
            steady = (found, methods);
        }
        steady.Value.Readings.CopyTo(readings);
        return steady.Value.Methods;
    }

    public override void Fate(Span<double> readings)
    {
        var everyMove = new SparseMatrixBuilder();
        SparseMatrix[] all =
        [
            .. Model.Generators.Values.SelectMany(generator => generator.Ageing.Append(generator.Constant)),
            .. Model.Jumps.Values.Select(jump => jump.Moves),
        ];
        for (int state = 0; state < Model.Initial.Length; state++)
        {
            foreach (var moves in all)
            {
                for (int k = moves.RowStart[state]; k < moves.RowStart[state + 1]; k++)
                    everyMove.Add(moves.Columns[k], 1);
            }
            everyMove.EndRow();
        }
        readings.Clear();
        foreach (int state in ClosedClasses.Find(everyMove.Build()).SelectMany(end => end))
            readings[Model.Usual.Probe.ClassOf[state]] = 1;
    }
}
