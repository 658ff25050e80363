using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>A member of a block, as that block sees it. The numbers are places in the rule's conditions.</summary>
/// <param name="Lacking">Down while the member is down, or serves another block.</param>
/// <param name="Taken">The flag for the second of those; null if no other block lists the member.</param>
internal readonly record struct Seat(int Member, int Lacking, int? Taken);

internal sealed record Claimant(Standby Standby, ValueArray<Seat> Seats);

/// <summary>
/// Blocks whose members serve one at a time. Each holds its first members that work and that no other holds, so it
/// gives one back when an earlier one is free again. The first block wins a tie. A member that none holds is a spare,
/// with the largest of its blocks' factors.
/// </summary>
internal sealed record SharedSpares(ValueArray<Claimant> Blocks) : Rule
{
    public override Footprint FootprintIn(Plant plant, PlacedRule placed)
    {
        var members = Blocks.SelectMany(block => block.Seats).Select(seat => placed.Conditions[seat.Member]);
        return new Footprint([.. placed.Over.Union(members.SelectMany(plant.LeavesUnder))])
        {
            Watched = placed.Conditions,
            TreatsItemsAlike = true,
            PicksSpares = true,
            MayRestore = false,
        };
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) => new Runner(this, placed, dynamics);

    /// <summary>Members are known here by their places in the conditions.</summary>
    private sealed class Runner : RuleRunner, IReaction
    {
        private const int Nobody = -1;

        private readonly ValueArray<Claimant> blocks;
        private readonly ModuleDynamics dynamics;
        private readonly ModuleState state;
        private readonly int[] signals;
        private readonly List<(int Member, double Factor, HazardMultiplier Multiplier)> members = [];

        /// <summary>Whether some block holds a member, by the status.</summary>
        private readonly bool[] isRunning;

        /// <summary>For each condition, how much of it is down at this moment.</summary>
        private readonly int[] down;

        private readonly int[] holder;

        public Runner(SharedSpares rule, ModuleRule placed, ModuleDynamics dynamics)
        {
            this.dynamics = dynamics;
            blocks = rule.Blocks;
            state = dynamics.State;
            signals = [.. placed.Watched];
            isRunning = new bool[signals.Length];
            down = new int[signals.Length];
            holder = new int[signals.Length];
            var factors = blocks.SelectMany(block => block.Seats.Select(seat => (seat.Member, block.Standby)));
            foreach (var same in factors.GroupBy(each => each.Member, each => each.Standby.SpareFactor))
            {
                var multiplier = new HazardMultiplier(state, dynamics.Module.LumpsUnder(signals[same.Key]));
                members.Add((same.Key, same.Max(), multiplier));
            }
        }

        public override int[] Reads => signals;

        public override IEnumerable<IReaction> Reactions =>
            blocks.Any(block => block.Standby.StartFailure > 0) ? [this, new Starts(this)] : [this];

        public Stage Stage => Stage.Allocation;

        public bool MayFail => false;

        public override void Govern()
        {
            int[] status = state.Signals.Down;
            Array.Clear(isRunning);
            foreach (var (standby, seats) in blocks.AsSpan())
            {
                int wanted = standby.Needed;
                foreach (var seat in seats.AsSpan())
                    isRunning[seat.Member] |= status[signals[seat.Lacking]] == 0 && wanted-- > 0;
            }

            foreach (var (member, factor, multiplier) in members)
            {
                multiplier.IsDormant = status[signals[member]] == 0 && !isRunning[member];
                multiplier.Value = multiplier.IsDormant ? factor : 1;
            }
        }

        /// <summary>Where no member comes back, no block ever gives one up.</summary>
        public override IEnumerable<int> LastingSignals(bool[] isLasting) =>
            members.TrueForAll(each => isLasting[signals[each.Member]])
                ? blocks.SelectMany(block => block.Seats).Select(seat => signals[seat.Lacking])
                : [];

        public bool React(IChooser chooser)
        {
            Allocate();
            bool hasChanged = false;
            for (int block = 0; block < blocks.Count; block++)
            {
                foreach (var (member, _, taken) in blocks[block].Seats.AsSpan())
                {
                    if (taken is { } flag)
                        hasChanged |= state.SetFlag(signals[flag], !IsFreeFor(block, member));
                }
            }

            return hasChanged;
        }

        private bool IsFreeFor(int block, int member) => holder[member] == Nobody || holder[member] == block;

        private void Allocate()
        {
            state.LookAhead(signals, down);
            ReadHolders();
            int block = 0;
            while (block < blocks.Count)
                block = Choose(block) ? 0 : block + 1;
        }

        /// <summary>A member that is held is taken for every block but its holder.</summary>
        private void ReadHolders()
        {
            const int Someone = -2;
            Array.Fill(holder, Nobody);
            foreach (var block in blocks.AsSpan())
            {
                foreach (var (member, _, taken) in block.Seats.AsSpan())
                {
                    if (taken is { } flag && down[flag] > 0 && down[member] == 0)
                        holder[member] = Someone;
                }
            }

            for (int block = 0; block < blocks.Count; block++)
            {
                foreach (var (member, _, taken) in blocks[block].Seats.AsSpan())
                {
                    if (holder[member] == Someone && down[taken!.Value] == 0)
                        holder[member] = block;
                }
            }
        }

        /// <returns>Whether the block gave a member back.</returns>
        private bool Choose(int block)
        {
            bool hasGivenBack = false;
            int wanted = blocks[block].Standby.Needed;
            foreach (var (member, _, _) in blocks[block].Seats.AsSpan())
            {
                if (down[member] > 0 || !IsFreeFor(block, member))
                    continue;
                bool holds = wanted-- > 0;
                hasGivenBack |= !holds && holder[member] == block;
                holder[member] = holds ? block : Nobody;
            }

            return hasGivenBack;
        }

        /// <summary>Starts each member that was a spare, and that a block now holds.</summary>
        private sealed class Starts(Runner pool) : IReaction
        {
            private const int Succeeds = 0;

            private readonly List<int> started = [];

            public void Notice() => started.Clear();

            public bool React(IChooser chooser)
            {
                if (!pool.dynamics.Cause.CallsSpares)
                    return false;
                pool.Allocate();
                for (int block = 0; block < pool.blocks.Count; block++)
                {
                    var (standby, seats) = pool.blocks[block];
                    foreach (var (member, _, _) in standby.StartFailure > 0 ? seats.AsSpan() : [])
                    {
                        if (pool.holder[member] != block || !MustStart(member))
                            continue;
                        if (chooser.Choose([1 - standby.StartFailure, standby.StartFailure]) == Succeeds)
                            started.Add(member);
                        else
                            pool.state.Fail(pool.signals[member], 1, FailureKinds.Revealed, Duty.Spare);
                        return true;
                    }
                }

                return false;
            }

            private bool MustStart(int member)
            {
                int lump = pool.signals[member];
                bool wasSpare = !pool.isRunning[member] && pool.state.Signals.Down[lump] == 0;
                return wasSpare
                    && !started.Contains(member)
                    && !pool.state.Lumps[lump].Behaviour.AlwaysStarts
                    && !pool.dynamics.StaysStopped(lump);
            }
        }
    }
}
