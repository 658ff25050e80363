using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// At most some components under a block are in repair at once. They are served in listed order, each if every block
/// above it still has a crew free. Where blocks list their components in different orders, the outermost one holds.
/// </summary>
internal sealed record Crews(int Count) : Rule
{
    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int[] repairable =
        [
            .. plant.LeavesUnder(placed.Over[0]).Where(leaf => plant.Nodes[leaf].Behaviour is { Repair: not null }),
        ];
        if (repairable.Length <= Count)
            return null;
        return new Footprint(repairable)
        {
            Queue = repairable,
            TreatsItemsAlike = true,
            MayRestore = false,
            MayReact = false,
            MayHoldBack = [],
        };
    }

    /// <summary>An item needs a crew from all its pools at once, so the first pool of a module runs them all.</summary>
    public override RuleRunner? Run(ModuleRule placed, ModuleDynamics dynamics)
    {
        var pools = dynamics.Module.Rules.Where(each => each.Rule is Crews);
        return ReferenceEquals(placed, pools.First()) ? new Runner([.. pools], dynamics.State) : null;
    }

    /// <summary>A pool whose listed order does not hold, and one that overrules it; null if there is none.</summary>
    public static (PlacedRule Overruled, PlacedRule Holding)? FindConflict(Coupling coupling)
    {
        var pools = coupling.Rules.FindAll(rule => rule.Rule is Crews);
        var ranks = ServiceOrder(pools.Select(pool => pool.Footprint.Queue))
            .Index()
            .ToDictionary(each => each.Item, each => each.Index);
        foreach (var pool in pools)
        {
            int[] queue = pool.Footprint.Queue;
            for (int place = 1; place < queue.Length; place++)
            {
                if (ranks[queue[place]] > ranks[queue[place - 1]])
                    continue;
                int servedEarly = queue[place];
                return (pool.Placed, pools.FindLast(other => other.ActsOn(servedEarly))!.Placed);
            }
        }
        return null;
    }

    /// <param name="queues">Of the pools, inner blocks first.</param>
    private static IEnumerable<int> ServiceOrder(IEnumerable<IEnumerable<int>> queues) =>
        queues.Reverse().SelectMany(queue => queue).Distinct();

    private sealed class Runner : RuleRunner
    {
        private readonly ModuleState state;
        private readonly int[] sizes;
        private readonly int[] free;
        private readonly (int Lump, int[] Pools)[] queue;

        public Runner(ModuleRule[] pools, ModuleState state)
        {
            this.state = state;
            sizes = [.. pools.Select(pool => ((Crews)pool.Rule).Count)];
            free = new int[pools.Length];
            var poolsOf = pools
                .SelectMany((pool, index) => pool.Queue.Select(lump => (Lump: lump, Pool: index)))
                .ToLookup(each => each.Lump, each => each.Pool);
            queue =
            [
                .. ServiceOrder(pools.Select(pool => pool.Queue.AsEnumerable()))
                    .Select(lump => (lump, poolsOf[lump].ToArray())),
            ];
        }

        public override void Govern()
        {
            sizes.CopyTo(free, 0);
            foreach (var (lump, pools) in queue)
            {
                int served = state.InRepair[lump];
                if (served == 0)
                    continue;
                foreach (int pool in pools)
                    served = Math.Min(served, free[pool]);
                foreach (int pool in pools)
                    free[pool] -= served;
                state.InRepair[lump] = served;
            }
        }
    }
}
