using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Rules;

/// <summary>The flag is set from the first moment at which a condition is true.</summary>
internal sealed record Ever : FlagRule
{
    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) => new Runner(placed, dynamics);

    private sealed class Runner(ModuleRule placed, ModuleDynamics dynamics) : FlagRunner(placed, dynamics)
    {
        public override Stage Stage => Stage.Order;

        public override bool MayFail => true;

        /// <summary>What is drawn at time 0 may yet make the condition false.</summary>
        public override void Prepare() { }

        public override IEnumerable<int> LastingSignals(bool[] isLasting) => [Flag];

        protected override bool Wanted() => IsSet || Holds(0);
    }
}
