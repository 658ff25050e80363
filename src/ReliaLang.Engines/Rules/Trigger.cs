using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// Each time a condition becomes true, those of some items that are up fail just after it, in listed order. One draw
/// decides for all.
/// </summary>
internal sealed record Trigger(double Probability) : Rule
{
    /// <summary>Whether the condition was true when it was last seen.</summary>
    public override ValueArray<int> CounterLimits { get; } = [1];

    public override bool ReadsItsQueue => false;

    public override Footprint? FootprintIn(Plant plant, PlacedRule placed) =>
        Probability == 0
            ? null
            : new Footprint(placed.Over)
            {
                Watched = placed.Conditions,
                Queue = placed.Over,
                TreatsItemsAlike = true,
                MayRestore = false,
                MayStrike = true,
            };

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner(Probability, placed, dynamics);

    private sealed class Runner(double probability, ModuleRule placed, ModuleDynamics dynamics) : RuleRunner, IReaction
    {
        private const int Spares = 0;

        private readonly ModuleState state = dynamics.State;

        private readonly (int Lump, FailureKinds Kinds)[] items =
        [
            .. placed.Queue.Select(lump => (lump, FailureKinds.Of(dynamics.Module.Lumps[lump]))),
        ];

        public override int[] Reads => [];

        public Stage Stage => Stage.Triggers;

        public bool React(IChooser chooser)
        {
            int holds = dynamics.IsDown(placed.Watched[0]) ? 1 : 0;
            bool hasBecomeTrue = holds > state.Vector.Fields[placed.FirstField];
            state.Vector.Set(placed.FirstField, holds);
            if (!hasBecomeTrue || !Array.Exists(items, item => state.Working(item.Lump) > 0))
                return false;
            if (probability < 1 && chooser.Choose([1 - probability, probability]) == Spares)
                return false;
            foreach (var (lump, kinds) in items)
            {
                for (int up = state.Working(lump); up > 0; up--)
                    dynamics.Strike(lump, kinds);
            }

            return true;
        }
    }
}
