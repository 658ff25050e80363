using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Simulates the mean time to the first failure, in the way that suits how the module forgets its past.
/// </summary>
internal sealed class SimulatedLife(SolverContext context, Question question, MixedPlant mixed)
{
    /// <summary>Where more histories than this fail while they are watched, whole lives are as quick.</summary>
    private const double MostFailing = 0.25;

    private const int PeriodsToSettle = 3;

    private readonly Module module = mixed.Module;

    private double Precision => question.Precision ?? Sampler.UsualPrecision;

    public Methods Methods { get; private set; }

    public Sampled Find()
    {
        if (IsRegenerative())
            return ByCycles();
        if (TimeToSettle() is var (warmUp, period) && BySettledHazard(warmUp, period) is { } rare)
            return rare;

        var goal = new LifeGoal(inCycles: false) { MayBeBiased = false };
        var life = new Sampler(module, goal, question, 4 * SimulatedMeasures.LongPiece).Run(
            new Aim(Precision, false, [0])
        )[0];
        return life.IsUpperBound ? DownFromTheStart(life) : life;
    }

    private static Sampled DownFromTheStart(Sampled life) => new(0, 0, life.Samples);

    /// <summary>
    /// Supports items with constant failure rates that all start sound, under rules with no dates that keep no past.
    /// </summary>
    private bool IsRegenerative() =>
        module.Rules.All(placed => placed.Rule is { Timing: null, ForgetsWhenSound: true })
        && module.Lumps.All(lump => lump.Behaviour is { Ageing: null, Probability: 0 })
        && !Array.Exists(new ModuleDynamics(module).Activities, activity =>
            activity is { IsDeadline: true, HasWork: true }
        );

    /// <summary>
    /// Where a full recovery forgets the past, the mean is the length of a cycle over its chance of failing.
    /// </summary>
    private Sampled ByCycles()
    {
        context.FastPathsTaken |= FastPath.RegenerativeCycles;
        var sampler = new Sampler(module, new LifeGoal(inCycles: true), question, SimulatedMeasures.Piece);
        var cycles = sampler.Run(new Aim(Precision / Math.Sqrt(2), false, [0, 1]));
        var length = cycles[0];
        var chance = cycles[1];
        if (length.IsUpperBound)
            return DownFromTheStart(length);
        if (double.IsPositiveInfinity(length.Value))
            return length;

        double mean = length.Value / chance.Value;
        if (chance.IsUpperBound)
            throw new RefusalException(RefusalKind.NoFailureInCycles, chance.Samples, mean);
        double relativeError = double.Hypot(length.Error / length.Value, chance.Error / chance.Value);
        return length with { Value = mean, Error = mean * relativeError, IsThin = length.IsThin || chance.IsThin };
    }

    /// <summary>
    /// When the hazard of the first failure has become constant, or periodic. Supports modules in which every fault is
    /// cleared and every age renewed; null for anything else.
    /// </summary>
    private (double WarmUp, double Period)? TimeToSettle()
    {
        static LumpedGroup Ageless(LumpedGroup lump) =>
            lump with
            {
                Behaviour = lump.Behaviour with { Ageing = null, Rate = lump.Behaviour.CanFail ? 1 : 0 },
            };
        var worst = WorstCase.Of(module with { Lumps = [.. module.Lumps.Select(Ageless)] });
        if (
            worst is not { RepairsEveryFailure: true }
            || module.Lumps.Any(lump => lump.Chain is not null || lump.Behaviour.Probability > 0)
        )
            return null;

        var plans = module.NewSchedule().Plans;
        var unplanned = module.Lumps.Where(lump => lump.Behaviour.Ageing is not null && lump.RenewedBy.IsZero).ToList();
        if (!unplanned.TrueForAll(lump => lump.Behaviour is { Repair: not null, RepairRenews: true }))
            return null;
        if (plans.Length == 0)
            return WarmUp.Of(module, question.Sampling.Seed) is { Unsettled: null } settled
                ? (settled.Length, 0)
                : null;

        double period = Schedule.CommonPeriod(plans);
        if (
            !double.IsFinite(period)
            || WarmUp.UnderPlans(module, question.Sampling.Seed) is not { Unsettled: null } least
        )
            return null;
        double needed = Math.Max(least.Length, Schedule.AllBegun(plans) + PeriodsToSettle * period);
        double warmUp = Math.Ceiling(needed / period) * period;
        bool hasFewDates =
            plans.Sum(plan => 2 * SimulatedMeasures.WarmUpsInAll * warmUp / plan.Every) < Limits.MaintenanceDates;
        return hasFewDates ? (warmUp, period) : null;
    }

    /// <summary>
    /// Once the hazard has settled, the rest of the life is exponential, and its rate shows in a short time. Null if
    /// failures are so common that whole lives are as quick.
    /// </summary>
    private Sampled? BySettledHazard(double warmUp, double period)
    {
        double end = SimulatedMeasures.WarmUpsInAll * warmUp;
        var pilot = Pilot.Run(module, new MissionGoal([end]) { MayBeBiased = false }, question.Sampling.Seed);
        if (pilot.Failures > MostFailing * pilot.Samples)
            return null;

        Methods = Methods.SettledHazard;
        var goal = new MissionGoal([warmUp, end]) { IsCumulative = false };
        var found = new Sampler(module, goal, question, SimulatedMeasures.LongPiece).Run(
            new Aim(Precision, false, [1])
        );
        var late = found[1];
        if (late.IsUpperBound)
            throw new RefusalException(RefusalKind.NoFailureInHistories, late.Samples);

        double early = found[0].IsUpperBound ? 0 : Math.Min(found[0].Value, 0.5);
        double failing = Math.Min(late.Value / (1 - early), 0.9);
        double rest = (end - warmUp) / Numerics.Precise.MinusLogComplement(failing);
        double mean = warmUp * (1 - early / 2) + (1 - early) * rest;

        // When in the warm-up an early failure comes is not recorded, nor when in a period a later one does.
        double sampling = mean * double.Hypot(late.Error / late.Value / (1 - failing), early > 0 ? found[0].Error : 0);
        return late with { Value = mean, Error = sampling + warmUp * early / 2 + period / 2 };
    }
}
