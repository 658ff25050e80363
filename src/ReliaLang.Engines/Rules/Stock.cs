using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// A shelf of spare parts, full at time 0. Each revealed failure orders one part, and takes one if there is any. A part
/// that arrives goes to the first item that waits, or else to the shelf. Any flag among its items is set while the
/// shelf is empty.
/// </summary>
internal sealed record Stock(int Count, Distribution Resupply) : Rule
{
    /// <summary>The parts that are missing from the shelf. With the items that wait, they are the orders.</summary>
    public override ValueArray<int> CounterLimits { get; } = [Count];

    public override Footprint FootprintIn(Plant plant, PlacedRule placed) =>
        new(placed.Over)
        {
            Queue = Array.FindAll(placed.Over, node => !plant.IsFlag(node)),
            TreatsItemsAlike = true,
            MayRestore = Array.Exists(placed.Over, plant.IsFlag),
            MayHoldBack = [],
        };

    public override void Amend(ItemTerms terms) => terms.NeedsPart = true;

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        new Runner(this, placed, dynamics.State);

    private sealed class Runner(Stock stock, ModuleRule placed, ModuleState state) : RuleRunner, IReaction
    {
        private readonly int[] waitFields = [.. placed.Queue.Select(lump => state.Lumps[lump].PartField)];
        private readonly int[] flags = [.. placed.Lumps.Except(placed.Queue)];

        public override IEnumerable<Activity> Activities => [new Delivery(this) { Duration = stock.Resupply }];

        public override int[] Reads => [];

        public Stage Stage => Stage.Allocation;

        public bool MayFail => false;

        private int Missing => state.Vector.Fields[placed.FirstField];

        public override void Prepare() => SetFlags();

        public bool React(IChooser chooser)
        {
            int before = Missing;
            foreach (int waiting in waitFields)
            {
                int taken = Math.Min(state.Vector.Fields[waiting], stock.Count - Missing);
                state.Vector.Add(waiting, -taken);
                state.Vector.Add(placed.FirstField, taken);
            }

            SetFlags();
            return Missing != before;
        }

        private int Orders()
        {
            int orders = Missing;
            foreach (int waiting in waitFields)
                orders += state.Vector.Fields[waiting];
            return orders;
        }

        private int Cancelled() =>
            state.Cleared.Where(each => placed.Queue.Contains(each.Lump)).Sum(each => each.WaitedForPart);

        private void Deliver()
        {
            int first = Array.FindIndex(waitFields, waiting => state.Vector.Fields[waiting] > 0);
            state.Vector.Add(first < 0 ? placed.FirstField : waitFields[first], -1);
            SetFlags();
        }

        private void SetFlags()
        {
            foreach (int flag in flags)
                state.SetFlag(flag, Missing == stock.Count);
        }

        private sealed class Delivery(Runner shelf) : Activity(EventKind.Repair)
        {
            public override bool RunsSideBySide => true;

            public override double Intensity() => shelf.Orders();

            public override int Dropped() => shelf.Cancelled();

            public override void Fire(IChooser chooser) => shelf.Deliver();
        }
    }
}
