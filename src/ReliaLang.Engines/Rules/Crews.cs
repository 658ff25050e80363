using System.Numerics;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// At most some components under a block are in repair at once. They are served in listed order, each if every block
/// above it still has a crew free. Where blocks list their components in different orders, the outermost one holds.
/// </summary>
internal sealed record Crews(int Count) : Rule
{
    public override bool IsOrdinary => true;

    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int[] repairable = [.. plant.LeavesUnder(placed.Over[0]).Where(plant.IsRepaired)];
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

    /// <summary>An item waits only while one of its pools is wholly busy.</summary>
    public override bool Describe(ModuleRule placed, WorstCase worst)
    {
        worst.FewestCrews = Math.Min(worst.FewestCrews, Count);
        return true;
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

    /// <summary>Items are known here by their places in the order of service.</summary>
    private sealed class Runner : RuleRunner
    {
        private const int WordBits = 64;

        private readonly ModuleState state;
        private readonly int[] lumps;
        private readonly Lists<int> poolsOf;
        private readonly int[] free;

        /// <summary>
        /// A pool that every item needs, or −1. Once it is busy, the rest of the queue can be skipped.
        /// </summary>
        private readonly int commonPool;

        private readonly int[] wanted;
        private readonly int[] served;

        /// <summary>The places that want a crew, as bits.</summary>
        private readonly ulong[] wanting;

        /// <summary>The places that have a crew, as bits.</summary>
        private readonly ulong[] having;

        private readonly IndexSet moved;

        /// <summary>Whether all that want a crew have one, so that their order does not matter.</summary>
        private bool isNoneWaiting = true;

        public Runner(ModuleRule[] pools, ModuleState state)
        {
            this.state = state;
            lumps = [.. ServiceOrder(pools.Select(pool => pool.Queue.AsEnumerable()))];
            var places = lumps.Index().ToDictionary(each => each.Item, each => each.Index);
            var members = pools.SelectMany((pool, index) => pool.Queue.Select(lump => (places[lump], index)));
            poolsOf = new Lists<int>(lumps.Length, [.. members]);
            free = [.. pools.Select(pool => ((Crews)pool.Rule).Count)];
            commonPool = Array.FindIndex(pools, pool => pool.Queue.Count == lumps.Length);

            wanted = new int[lumps.Length];
            served = new int[lumps.Length];
            wanting = new ulong[lumps.Length / WordBits + 1];
            having = new ulong[wanting.Length];
            moved = new IndexSet(lumps.Length);
            foreach (int lump in lumps)
                state.LimitRepairs(lump, 0);
        }

        public override int[] Reads => lumps;

        public override void Update(int place)
        {
            wanted[place] = state.ReadyForRepair(lumps[place]);
            Mark(wanting, place, wanted[place] > 0);
            if (isNoneWaiting)
                isNoneWaiting = Serve(place, wanted[place]);
        }

        public override void Govern()
        {
            if (!isNoneWaiting)
            {
                for (int place = Next(having, 0); place >= 0; place = Next(having, place + 1))
                    Serve(place, 0);
                isNoneWaiting = ServeInOrder();
            }
            foreach (int place in moved.Members)
                state.LimitRepairs(lumps[place], served[place]);
            moved.Clear();
        }

        private static void Mark(ulong[] bits, int place, bool isSet)
        {
            ulong bit = 1UL << (place % WordBits);
            ref ulong word = ref bits[place / WordBits];
            word = isSet ? word | bit : word & ~bit;
        }

        /// <summary>The first set bit from a place on, or −1.</summary>
        private static int Next(ulong[] bits, int from)
        {
            int word = from / WordBits;
            ulong rest = bits[word] >> (from % WordBits);
            if (rest != 0)
                return from + BitOperations.TrailingZeroCount(rest);
            int skipped = bits.AsSpan(word + 1).IndexOfAnyExcept(0UL);
            word += 1 + skipped;
            return skipped < 0 ? -1 : word * WordBits + BitOperations.TrailingZeroCount(bits[word]);
        }

        /// <returns>Whether all got their crews.</returns>
        private bool ServeInOrder()
        {
            bool areAllServed = true;
            for (int place = Next(wanting, 0); place >= 0; place = Next(wanting, place + 1))
            {
                if (commonPool >= 0 && free[commonPool] == 0)
                    return false;
                areAllServed &= Serve(place, wanted[place]);
            }
            return areAllServed;
        }

        /// <summary>Gives a place as many of some crews as are free, and says whether that was all.</summary>
        private bool Serve(int place, int crews)
        {
            int added = crews - served[place];
            var pools = poolsOf[place];
            foreach (int pool in pools)
                added = Math.Min(added, free[pool]);
            foreach (int pool in pools)
                free[pool] -= added;

            served[place] += added;
            Mark(having, place, served[place] > 0);
            moved.Add(place);
            return served[place] == crews;
        }
    }
}
