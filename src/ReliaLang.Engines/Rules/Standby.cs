using System.Runtime.InteropServices;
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
    /// <summary>Whether the block speaks of its spares at all. Only then does an item's dormancy apply.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether its members serve one such block at a time.</summary>
    public bool IsExclusive { get; init; }

    /// <summary>Whether other blocks compete with it, so that <see cref="SharedSpares"/> applies it.</summary>
    public bool IsContested { get; init; }

    public override bool IsOrdinary => true;

    public override Footprint? FootprintIn(Plant plant, PlacedRule placed)
    {
        int block = placed.Over[0];
        int[] members = plant.Nodes[block].Children;
        bool isHot = SpareFactor == 1 && StartFailure == 0;
        if (Needed >= members.Length || IsContested || (isHot && !IsStated))
            return null;
        var leaves = plant.LeavesUnder(block);
        if (isHot && !leaves.Exists(leaf => plant.Nodes[leaf].Behaviour is { Dormancy: not null }))
            return null;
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

    /// <summary>
    /// Each lost member is replaced by one spare, and one that fails to start is itself a lost member.
    /// </summary>
    public override bool Describe(ModuleRule placed, WorstCase worst)
    {
        foreach (int lump in placed.Lumps)
            worst.MostHazardFactor[lump] *= Math.Max(1, SpareFactor);
        if (StartFailure > 0)
            worst.FollowUps.Add(([.. placed.Lumps], StartFailure));
        return true;
    }

    /// <summary>Keeps the front: the first member that does not run with all its working items.</summary>
    private class Spares : RuleRunner
    {
        /// <summary>For each member; null where like items are counted together, of which only some may wait.</summary>
        private readonly HazardMultiplier?[] multipliers;

        private readonly bool isStated;

        public Spares(Standby rule, ModuleRule placed, ModuleDynamics dynamics)
        {
            Needed = rule.Needed;
            SpareFactor = rule.SpareFactor;
            isStated = rule.IsStated;
            Dynamics = dynamics;
            State = dynamics.State;
            Members = [.. placed.Queue];
            Up = new int[Members.Length];
            multipliers = Array.ConvertAll(Members, member =>
                member < State.Lumps.Length && State.Lumps[member].Count > 1
                    ? null
                    : new HazardMultiplier(State, dynamics.Module.LumpsUnder(member))
            );
        }

        public override int[] Reads => Members;

        protected int Needed { get; }

        private double SpareFactor { get; }

        protected ModuleDynamics Dynamics { get; }

        protected ModuleState State { get; }

        protected int[] Members { get; }

        /// <summary>For each member, how many of its items are up.</summary>
        protected int[] Up { get; }

        protected int Front { get; private set; }

        /// <summary>How many items run before the front.</summary>
        protected int Ahead { get; private set; }

        public override void Update(int place)
        {
            int up = State.Up(Members[place]);
            if (place < Front)
                Ahead += up - Up[place];
            Up[place] = up;

            int frontBefore = Front;
            while (Ahead > Needed)
                Ahead -= Up[--Front];
            while (Front < Up.Length && Ahead < Needed && Ahead + Up[Front] <= Needed)
                Ahead += Up[Front++];

            int last = Math.Min(Math.Max(Front, frontBefore), Up.Length - 1);
            for (int passed = Math.Min(Front, frontBefore); passed <= last; passed++)
                Assign(passed);
            Assign(place);
        }

        /// <summary>How many of a member's items run.</summary>
        protected int Running(int place)
        {
            if (place < Front)
                return Up[place];
            return place == Front ? Needed - Ahead : 0;
        }

        private void Assign(int place)
        {
            // A member that is down is no spare: its working parts go on failing.
            int spares = Up[place] - Running(place);
            if (multipliers[place] is { } multiplier)
            {
                multiplier.IsDormant = isStated && spares > 0;
                multiplier.Value = spares > 0 ? SpareFactor : 1;
                return;
            }

            double? dormancy = isStated ? State.Lumps[Members[place]].Behaviour.Dormancy : null;
            State.SetSpares(Members[place], spares, dormancy ?? SpareFactor);
        }
    }

    /// <summary>Calls spares in after a failure or an outage. The members are components here.</summary>
    private sealed class SpareStarts(Standby rule, ModuleRule placed, ModuleDynamics dynamics)
        : Spares(rule, placed, dynamics),
            IReaction
    {
        private const int Starts = 0;

        /// <summary>Up to this many members are searched one by one.</summary>
        private const int Few = 8;

        private readonly double startFailure = rule.StartFailure;

        /// <summary>The place of each item that has been started in the wake of the event under way.</summary>
        private readonly List<int> started = [];

        private readonly bool hasExempt = placed.Queue.Any(member =>
            dynamics.Module.Lumps[member].Behaviour.AlwaysStarts
        );

        private Dictionary<int, int> Places =>
            field ??= Members.Index().ToDictionary(each => each.Item, each => each.Index);

        public void Notice() => started.Clear();

        /// <summary>All that works before the front ran already, so any call goes to a member from there on.</summary>
        public bool React(IChooser chooser)
        {
            int wanted = Dynamics.Cause.CallsSpares ? Needed - WorkingAhead() : 0;
            for (int place = Front; place < Members.Length && wanted > 0; place++)
            {
                int member = Members[place];
                int running = Math.Min(wanted, State.Working(member));
                wanted -= running;
                if (running <= Proven(place) || !CanFailToStart(member))
                    continue;

                if (chooser.Choose([1 - startFailure, startFailure]) == Starts)
                    started.Add(place);
                else
                    State.Fail(member, 1, FailureKinds.Revealed, Duty.Spare);
                return true;
            }
            return false;
        }

        private int WorkingAhead()
        {
            int working = Ahead;
            foreach (int lump in State.ChangedLumps)
            {
                int place = Members.Length <= Few ? Members.IndexOf(lump) : Places.GetValueOrDefault(lump, -1);
                if (place >= 0 && place < Front)
                    working += State.Working(lump) - Up[place];
            }
            return working;
        }

        /// <summary>How many of a member's items can run without being started.</summary>
        private int Proven(int place)
        {
            int member = Members[place];
            int proven = Running(place) + CollectionsMarshal.AsSpan(started).Count(place);

            // A member that comes back is not called in as a spare.
            if (Dynamics.Cause == EventKind.Date || State.Lumps[member].Count == 1)
                proven += State.Signals.Down[member];
            foreach (var (lump, count) in State.LostRunning)
                proven -= lump == member ? count : 0;
            return proven;
        }

        /// <summary>Nothing fails under a block that stays stopped, not even to start.</summary>
        private bool CanFailToStart(int member) =>
            !(hasExempt && State.Lumps[member].Behaviour.AlwaysStarts) && !Dynamics.StaysStopped(member);
    }
}
