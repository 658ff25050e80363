using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// A battery or a tank. The flag is set once a condition has been true for a time without a break, and is cleared with
/// the condition.
/// </summary>
internal sealed record Hold(double Time) : FlagRule
{
    public override bool ForgetsWhenSound => true;

    /// <summary>Its time is known by its place, which sorting like sub-blocks would change.</summary>
    public override bool MovesWithSubBlock => false;

    /// <summary>A hold that an outage can run down, in what the target depends on; null if there is none.</summary>
    public static (PlacedRule Hold, PlacedRule Plan)? OverOutage(Plant plant)
    {
        if (!plant.HasOutages || !plant.RulesOf<Hold>().Any())
            return null;
        var coupling = new Coupling(plant);
        var related = plant.LeavesUnder(plant.Target).Select(coupling.Sets.Find).ToHashSet();
        foreach (var (placed, _) in plant.RulesOf<Hold>())
        {
            var rules = coupling.RulesTouching(plant.LeavesUnder(placed.Conditions[0]));
            bool matters = related.Contains(coupling.Sets.Find(placed.Over[0]));
            if (matters && rules.Find(rule => rule.Rule.Timing is { IsOutage: true }) is { } plan)
                return (placed, plan.Placed);
        }

        return null;
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) => new Runner(Time, placed, dynamics);

    private sealed class Runner(double time, ModuleRule placed, ModuleDynamics dynamics) : FlagRunner(placed, dynamics)
    {
        public override IEnumerable<Activity> Activities =>
            [new RunningOut(State, Conditions[0], Flag) { Duration = new FixedDistribution(time) }];

        /// <summary>A break that takes no time is none.</summary>
        public override Stage Stage => Stage.Rest;

        protected override bool Wanted() => IsSet && Holds(0);
    }

    private sealed class RunningOut(ModuleState state, int loss, int flag) : Activity(EventKind.Failure)
    {
        public override int[] Reads => [loss, flag];

        public override bool IsDeadline => true;

        public override bool HasWork => state.Signals.Down[loss] > 0 && state.Signals.Down[flag] == 0;

        public override double Intensity() => HasWork ? 1 : 0;

        public override void Fire(IChooser chooser) => state.SetFlag(flag, true);
    }
}
