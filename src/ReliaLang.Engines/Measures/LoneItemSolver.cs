using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Measures;

/// <summary>The closed forms for an item that depends on nothing else.</summary>
internal sealed class LoneItemSolver(Behaviour item, Purpose purpose) : ModuleSolver
{
    private static readonly bool[][] UpOrDown =
    [
        [false],
        [true],
    ];
    private static readonly bool[][] SoundOrFailed =
    [
        [false, false],
        [true, true],
    ];
    private static readonly (int, int)[] BothWays = [(0, 1), (1, 0)];

    public override bool[][] Classes => purpose.HasFlag(Purpose.Degradation) ? SoundOrFailed : UpOrDown;

    public override (int From, int To)[] Flows => purpose.HasFlag(Purpose.Flows) ? BothWays : [];

    /// <summary>Gives its course through time where there is no closed form; null if that has none either.</summary>
    public Func<Timeline?>? Renewal { get; init; }

    public Timing[] OwnPlans { get; init; } = [];

    public override Timing[] Plans => OwnPlans;

    public override Refusal? SteadyStateObstacle =>
        Renewal is not null && (item.Detected < 1 || Plans.Length > 0) ? Follow().Obstacle : null;

    public override Timeline Timeline => field ??= Renewal?.Invoke() ?? new UnbrokenTimeline(Follow().Value);

    public override (int States, long Transitions) Size => (2, 2);

    public override Timing? FixedCycle =>
        item is { Rate: 0, Ageing: FixedDistribution life, Repair: FixedDistribution, Delay: null or FixedDistribution }
            ? new Timing(life.Value, life.Value + MeanDownTime, MeanDownTime)
            : null;

    public override double? FixedFailureTime =>
        item.Ageing?.Terms.OfType<FixedDistribution>().Min(life => (double?)life.Value);

    private double MeanDownTime => (item.Repair?.MeanLife() ?? double.PositiveInfinity) + (item.Delay?.MeanLife() ?? 0);

    /// <summary>
    /// Supports one item under no rule, whose up and down times alternate independently. For its first failure, it also
    /// supports maintenance that neither takes it out nor changes its hazard. Null for anything else.
    /// </summary>
    public static LoneItemSolver? For(Decomposition whole, Cluster cluster, Purpose purpose)
    {
        if (
            cluster is not { Leaves: [int leaf], Gates: [] }
            || whole.Plant.Nodes[leaf].Behaviour is not { } item
            || !(item with { Delay = null }).IsPlain
        )
            return null;
        var rules = whole.Coupling.RulesTouching(leaf);
        if (cluster.IsFirstPassage)
            return rules.All(rule => LeavesFirstFailureAlone(rule.Rule, item))
                ? new LoneItemSolver(item with { Repair = null, Delay = null }, purpose)
                : null;

        // A chain follows such an item through time as well.
        if (item is { Ageing: null, Repair: ExponentialDistribution, Delay: ExponentialDistribution })
            return null;
        bool isNeverRepaired = item.Repair is null || !item.CanFail;
        bool alternates = item.Detected == 1 && (item.Ageing is null || item.RepairRenews);
        return rules.Count == 0 && (isNeverRepaired || alternates) ? new LoneItemSolver(item, purpose) : null;
    }

    public override Refusal? ObstacleBefore(double time) =>
        Renewal?.Invoke() is null ? Follow().Obstacle : Timeline.ObstacleBefore(time);

    /// <summary>Up and down times alternate, so only their means matter, whatever their distributions.</summary>
    public override Methods ReadSteadyState(Span<double> readings)
    {
        if (SteadyStateObstacle is { } obstacle)
            throw new RefusalException(obstacle);
        double life = item.CanFail ? item.Life.MeanLife() : double.PositiveInfinity;
        double repair = MeanDownTime;
        var (up, down) = SharesOfTime(life, repair);

        double sound = 1 - item.Probability;
        readings[0] = sound * up;
        readings[1] = item.Probability + sound * down;
        readings[2..].Fill(sound / (life + repair));
        return Methods.ClosedForm;
    }

    /// <summary>The readings during one phase of the <see cref="FixedCycle"/>.</summary>
    public void ReadPhase(bool isInRepair, Span<double> readings)
    {
        readings.Clear();
        readings[0] = isInRepair ? 0 : 1 - item.Probability;
        readings[1] = isInRepair ? 1 : item.Probability;
    }

    public override void ReadFate(Span<double> readings)
    {
        readings[0] = item.CanFail || item.Probability == 1 ? 0 : 1;
        readings[1] = item.CanFail || item.Probability > 0 ? 1 : 0;
    }

    private static bool LeavesFirstFailureAlone(Rule rule, Behaviour item) =>
        rule is Maintenance { Dates.Duration: 0 } plan && (item.Ageing is null || plan.Effect != Effect.Renew);

    private (double Up, double Down) SharesOfTime(double life, double repair)
    {
        if (!item.CanFail)
            return (1, 0);
        if (double.IsPositiveInfinity(repair))
            return (0, 1);
        return (life / (life + repair), repair / (life + repair));
    }

    private Attempt<Trajectory> Follow()
    {
        if (item is { Repair: null, Ageing: { } ageing })
            return new LifeTrajectory(item.Rate, ageing, item.Probability);
        if (item.Repair is null || !item.CanFail)
            return new TwoStateTrajectory(item.Rate, 0, item.Probability);
        if (item.Repair is not ExponentialDistribution repair || item.Delay is not null)
            return new Refusal(RefusalKind.RepairNotExponential);
        if (item.Ageing is not null)
            return new Refusal(RefusalKind.RepairResetsAge);
        return new TwoStateTrajectory(item.Rate, repair.Rate, item.Probability);
    }
}
