using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>While a condition holds, the own hazards of some items are multiplied. Their ages run as before.</summary>
internal sealed record Stress(double Factor) : Rule
{
    public override bool ForgetsWhenSound => true;

    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int[] items = Array.FindAll(placed.Over, plant.CanFail);
        if (Factor == 1)
            return null;
        return new Footprint(items)
        {
            Watched = placed.Conditions,
            // The calendar is the same for all, and makes no item depend on another.
            Ties = !plant.LeavesUnder(placed.Conditions[0]).TrueForAll(plant.IsPhase),
            TreatsItemsAlike = true,
            MayRestore = false,
            MayReact = false,
            MayHoldBack = Factor == 0 ? items : [],
        };
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner(Factor, placed.Watched[0], [.. placed.Lumps], dynamics.State);

    public override bool Describe(ModuleRule placed, WorstCase worst)
    {
        foreach (int lump in placed.Lumps)
            worst.MostHazardFactor[lump] *= Math.Max(1, Factor);
        return true;
    }

    private sealed class Runner(double factor, int condition, int[] lumps, ModuleState state) : RuleRunner
    {
        private readonly HazardMultiplier load = new(state, lumps) { SlowsAgeing = false };

        public override int[] Reads => [condition];

        public override void Govern() => load.Value = state.Signals.Down[condition] > 0 ? factor : 1;
    }
}
