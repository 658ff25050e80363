using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Rules;

/// <summary>
/// The first working members of a block run, in listed order, and the other working members are spares. A spare's
/// hazard is multiplied by a factor, and one that is called in may fail to start.
/// </summary>
/// <param name="Needed">How many members run.</param>
internal sealed record Standby(int Needed, double SpareFactor = 1, double StartFailure = 0) : Rule
{
    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int block = placed.Over[0];
        int[] members = plant.Nodes[block].Children;
        if (Needed >= members.Length || (SpareFactor == 1 && StartFailure == 0))
            return null;

        var leaves = plant.LeavesUnder(block);
        if (StartFailure == 0 && !leaves.Exists(plant.CanFail))
            return null;
        return new Footprint([.. leaves])
        {
            Watched = [block],
            Queue = members,
            TreatsItemsAlike = true,
            PicksSpares = true,
            MayRestore = false,
            MayReact = StartFailure > 0,
            MayHoldBack = [.. members.Skip(Needed).SelectMany(plant.LeavesUnder)],
        };
    }

    public override RuleRunner Run(ModuleRule placed, ModuleDynamics dynamics) =>
        StartFailure > 0 ? new SpareStarts(this, placed, dynamics) : new Spares(this, placed, dynamics);

    private class Spares(Standby rule, ModuleRule placed, ModuleDynamics dynamics) : RuleRunner
    {
        private readonly int[][] lumpsUnder = [.. placed.Queue.Select(dynamics.Module.LumpsUnder)];

        protected Standby Rule { get; } = rule;

        protected ModuleDynamics Dynamics { get; } = dynamics;

        protected int[] Members { get; } = [.. placed.Queue];

        /// <summary>For each member, how many of its items run.</summary>
        protected int[] Running { get; } = new int[placed.Queue.Count];

        public override void Govern()
        {
            var state = Dynamics.State;
            int wanted = Rule.Needed;
            for (int place = 0; place < Members.Length; place++)
            {
                int member = Members[place];
                int up = state.Up(member);
                Running[place] = Math.Min(up, wanted);
                wanted -= Running[place];

                // A member that is down is no spare: its working parts go on failing.
                int spares = up - Running[place];
                if (spares == 0)
                    continue;

                bool isCounted = member < state.Lumps.Length && state.Lumps[member].Count > 1;
                if (isCounted)
                {
                    state.SpareCount[member] = spares;
                    state.SpareFactor[member] = Rule.SpareFactor;
                    continue;
                }
                foreach (int lump in lumpsUnder[place])
                    state.HazardFactor[lump] *= Rule.SpareFactor;
            }
        }
    }

    /// <summary>Calls spares in after a failure or an outage. The members are components here.</summary>
    private sealed class SpareStarts(Standby rule, ModuleRule placed, ModuleDynamics dynamics)
        : Spares(rule, placed, dynamics),
            IReaction
    {
        private const int Starts = 0;

        private readonly double[] startOdds = [1 - rule.StartFailure, rule.StartFailure];

        /// <summary>For each member, how many of its items can run without being started.</summary>
        private readonly int[] proven = new int[placed.Queue.Count];

        private bool isCalling;

        public void Notice(EventKind kind)
        {
            isCalling = kind switch
            {
                EventKind.Failure or EventKind.Date => true,
                EventKind.Repair or EventKind.ChainMove => false,
            };
            if (!isCalling)
                return;

            var state = Dynamics.State;
            for (int place = 0; place < Members.Length; place++)
            {
                // A member that a date brings back is not called in as a spare.
                int returning = kind == EventKind.Date ? state.Signals.Down[Members[place]] : 0;
                proven[place] = Running[place] + returning;
            }
            foreach (var (lump, count) in state.LostRunning)
            {
                int place = Array.IndexOf(Members, lump);
                if (place >= 0)
                    proven[place] -= count;
            }
        }

        public bool React(IChooser chooser)
        {
            var state = Dynamics.State;
            int wanted = isCalling ? Rule.Needed : 0;
            for (int place = 0; place < Members.Length && wanted > 0; place++)
            {
                int member = Members[place];
                int running = Math.Min(wanted, state.Working(member));
                wanted -= running;
                if (running <= proven[place] || !CanFailToStart(member))
                    continue;

                if (chooser.Choose(startOdds) == Starts)
                    proven[place]++;
                else
                    state.Fail(member, 1, FailureKinds.Revealed, Duty.Spare);
                return true;
            }
            return false;
        }

        /// <summary>Nothing fails under a block that stays stopped, not even to start.</summary>
        private bool CanFailToStart(int member) =>
            !Dynamics.State.Lumps[member].Behaviour.AlwaysStarts && !Dynamics.StaysStopped(member);
    }
}
