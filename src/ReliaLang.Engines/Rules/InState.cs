using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Rules;

/// <summary>The flag is set while a chain is in one of some states.</summary>
internal sealed record InState(ValueArray<int> States) : FlagRule
{
    public override bool ForgetsWhenSound => true;

    protected override bool MayRestore => true;

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner([.. States], placed, dynamics);

    private sealed class Runner(HashSet<int> states, ModuleRule placed, ModuleDynamics dynamics)
        : FlagRunner(placed, dynamics)
    {
        public override Stage Stage => Stage.Allocation;

        protected override bool Wanted() => states.Contains(State.ChainState(Conditions[0]));
    }
}
