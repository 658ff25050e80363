using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// The flag follows a condition, but stays as it was while a <see cref="Hold"/> runs. It reads the condition, the loss
/// and the flag of the hold.
/// </summary>
internal sealed record AsBeforeLoss : FlagRule
{
    public override bool ForgetsWhenSound => true;

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) => new Runner(placed, dynamics);

    private sealed class Runner(ModuleRule placed, ModuleDynamics dynamics) : FlagRunner(placed, dynamics)
    {
        private const int Followed = 0;
        private const int Loss = 1;
        private const int RunOut = 2;

        public override Stage Stage => Stage.Rest;

        /// <summary>A loss at time 0 finds everything sound before it.</summary>
        public override void Prepare() => State.SetFlag(Flag, Holds(Followed));

        protected override bool Wanted() => Holds(Loss) && !Holds(RunOut) ? IsSet : Holds(Followed);
    }
}
