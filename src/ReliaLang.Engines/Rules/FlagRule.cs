using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// A rule that sets one flag from what it reads. A flag is a leaf that stands for a fact about the past, such as an
/// order of failures. The gates above it stay plain logic.
/// </summary>
internal abstract record FlagRule : Rule
{
    /// <summary>Whether the gates over the flag can come back up, even if all that it reads stays down.</summary>
    protected virtual bool MayRestore => false;

    public override Footprint FootprintIn(Plant plant, PlacedRule placed) =>
        new(placed.Over)
        {
            Watched = placed.Conditions,
            TreatsItemsAlike = true,
            MayRestore = MayRestore,
        };

    protected abstract class FlagRunner(ModuleRule placed, ModuleDynamics dynamics) : RuleRunner, IReaction
    {
        public override int[] Reads => [];

        public abstract Stage Stage { get; }

        public virtual bool MayFail => false;

        protected int Flag { get; } = placed.Lumps[0];

        protected int[] Conditions { get; } = [.. placed.Watched];

        protected ModuleState State { get; } = dynamics.State;

        protected bool IsSet => State.Failed(Flag) > 0;

        public override void Prepare() => State.SetFlag(Flag, Wanted());

        public bool React(IChooser chooser) => State.SetFlag(Flag, Wanted());

        protected bool Holds(int condition) => dynamics.IsDown(Conditions[condition]);

        /// <summary>What the flag must be at this moment.</summary>
        protected abstract bool Wanted();
    }
}
