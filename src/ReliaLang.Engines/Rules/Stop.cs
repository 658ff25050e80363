using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>While a block is down, nothing under it fails.</summary>
internal sealed record Stop : Rule
{
    public override bool IsOrdinary => true;

    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int block = placed.Over[0];
        bool isOneItem = plant.Nodes[block].Children is [int only] && plant.Nodes[only].Behaviour is not null;
        var leaves = plant.LeavesUnder(block);
        if (isOneItem || !leaves.Exists(plant.CanFail))
            return null;
        return new Footprint([.. leaves])
        {
            Watched = [block],
            TreatsItemsAlike = true,
            MayRestore = false,
            MayReact = false,
        };
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner(placed.Watched[0], [.. placed.Lumps], dynamics);

    /// <summary>It only ever holds failures back.</summary>
    public override bool Describe(ModuleRule placed, WorstCase worst) => true;

    private sealed class Runner(int block, int[] lumps, ModuleDynamics dynamics) : RuleRunner
    {
        private readonly HazardMultiplier running = new(dynamics.State, lumps) { Stops = true };

        public override int[] Reads => [block];

        private bool WasDown => dynamics.State.Signals.Down[block] > 0;

        public override void Govern() => running.Value = WasDown ? 0 : 1;

        public override bool KeepsStopped(int lump) => WasDown && lumps.Contains(lump) && dynamics.IsDown(block);
    }
}
