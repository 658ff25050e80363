using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// Of two conditions, the flag is cleared while the second is true and became so before the first did. A tie leaves it
/// set. It must stand in an "and" with the first.
/// </summary>
internal sealed record NotAfter : FlagRule
{
    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) => new Runner(placed, dynamics);

    private sealed class Runner(ModuleRule placed, ModuleDynamics dynamics) : FlagRunner(placed, dynamics)
    {
        private const int First = 0;
        private const int Second = 1;

        public override Stage Stage => Stage.Order;

        /// <summary>Whatever is true at time 0 is a tie.</summary>
        public override void Prepare() => State.SetFlag(Flag, true);

        public override int? FixingSignal(Forgetting known)
        {
            int earlier = Conditions[IsSet ? First : Second];
            return known.StaysDown(earlier) ? earlier : null;
        }

        protected override bool Wanted() => !Holds(Second) || (Holds(First) && IsSet);
    }
}
