using System.Runtime.InteropServices;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Exploring;

/// <summary>
/// Adds the likeliest states to a truncated chain: each that some one move reaches with enough probability. What flows
/// into a new state is passed on at once, so one call can go many failures deep.
/// </summary>
internal sealed class Scout
{
    /// <summary>The choice of states depends on the size of a batch, so that must not depend on the machine.</summary>
    private const int PiecesInBatch = 8;

    private readonly StateTable states;
    private readonly Outlook outlook;
    private readonly Func<MoveLister> newLister;
    private readonly List<Piece> pieces = [];
    private readonly double[] hazards;
    private readonly double[] knownTimes;
    private readonly int known;

    /// <summary>For each new state, the probability that has reached it, and by how many moves.</summary>
    private readonly List<(double Probability, int Ways)> inflows = [];

    /// <param name="knownTimes">For each state so far, the time spent in it.</param>
    public Scout(Module module, Purpose purpose, Cut cut, Outlook outlook, StateTable states, double[] knownTimes)
    {
        this.states = states;
        this.outlook = outlook;
        this.knownTimes = knownTimes;
        known = states.Count;
        newLister = () =>
        {
            var lister = new MoveLister(module, purpose, cut with { Recovery = null });
            lister.Assume(Array.ConvertAll(lister.Clocks, outlook.HazardOf));
            return lister;
        };
        pieces.Add(new Piece(this, newLister()));
        hazards = Array.ConvertAll(pieces[0].Lister.Clocks, outlook.HazardOf);
    }

    /// <summary>The least probability of a move that adds a state.</summary>
    public required double Threshold { get; init; }

    /// <summary>It stops at this many in all.</summary>
    public required int MostStates { get; init; }

    /// <returns>Anything met that no chain can hold.</returns>
    public Refusal? Run()
    {
        pieces[0].FollowStarts();
        var obstacle = Gather(1);
        int pieceSize = pieces[0].Lister.StatesInPiece(outlook.Shares.Count);
        for (int first = 0; first < states.Count && states.Count < MostStates && obstacle is null; )
        {
            Work.Check();
            int count = Math.Min(PiecesInBatch, (states.Count - first - 1) / pieceSize + 1);
            int end = Math.Min(states.Count, first + count * pieceSize);
            while (pieces.Count < count)
                pieces.Add(new Piece(this, newLister()));
            Cores.Each(count, () =>
                piece => pieces[piece].Follow(first + piece * pieceSize, Math.Min(end, first + (piece + 1) * pieceSize))
            );
            obstacle = Gather(count);
            first = end;
        }
        return obstacle;
    }

    private Refusal? Gather(int count)
    {
        foreach (var piece in pieces.Take(count))
        {
            if (piece.Lister.Obstacle is { } obstacle)
                return obstacle;
            var targets = CollectionsMarshal.AsSpan(piece.Targets);
            int width = piece.Lister.Width;
            for (int index = 0; index < piece.Flows.Count && states.Count < MostStates; index++)
            {
                int place = states.Number(targets.Slice(index * width, width)) - known;
                if (place == inflows.Count)
                    inflows.Add(default);
                if (place >= 0)
                    inflows[place] = (inflows[place].Probability + piece.Flows[index], inflows[place].Ways + 1);
            }
            piece.Targets.Clear();
            piece.Flows.Clear();
        }
        return null;
    }

    /// <summary>Lists the likely moves out of a run of states.</summary>
    private sealed class Piece(Scout scout, MoveLister lister)
    {
        public MoveLister Lister { get; } = lister;

        public List<ulong> Targets { get; } = [];

        public List<double> Flows { get; } = [];

        public void FollowStarts()
        {
            Lister.ListStarts(scout.outlook.StartsAtDate);
            Keep(1);
        }

        public void Follow(int first, int end)
        {
            for (int state = first; state < end && Lister.Obstacle is null; state++)
                Follow(state);
        }

        private void Follow(int state)
        {
            var outlook = scout.outlook;
            Lister.Enter(scout.states[state], default);
            var (exit, fastest) = Lister.Speeds();
            double time =
                state < scout.known ? scout.knownTimes[state] : Inflow(state) / (exit + 1 / outlook.LongestStay);
            if (time * fastest >= scout.Threshold)
                FollowEvents(time);

            foreach (var (plans, share) in outlook.Shares)
            {
                if (plans.IsZero)
                    continue;
                Lister.Enter(scout.states[state], plans);
                FollowEvents(time * share);
            }
            foreach (var (date, frequency) in outlook.Frequencies)
            {
                if (time * frequency < scout.Threshold)
                    continue;
                Lister.Enter(scout.states[state], date.OutBefore);
                Lister.ListJumps(date);
                Keep(time * frequency, except: state);
            }
        }

        /// <summary>
        /// Any of a state's faults may have come last, and each way that was not seen was under the threshold.
        /// </summary>
        private double Inflow(int state)
        {
            var (seen, ways) = scout.inflows[state - scout.known];
            int[] fields = Lister.Dynamics.State.Vector.Fields;
            int faults = fields.Length - fields.AsSpan().Count(0);
            return seen + Math.Max(0, faults - ways) * scout.Threshold / 2;
        }

        private void FollowEvents(double time)
        {
            Lister.ListEvents(leastSpeed: scout.Threshold / time);
            Keep(time);
        }

        private void Keep(double time, int except = StateTable.Missing)
        {
            var moves = Lister.List.Moves;
            var targets = Lister.List.FindTargets(scout.states);
            for (int index = 0; index < moves.Length; index++)
            {
                var move = moves[index];
                double ageing = move.Clock == Move.NoClock ? 0 : move.Intensity * scout.hazards[move.Clock];
                double flow = time * (move.Rate + ageing);
                if (move.Fate != Fate.Followed || !(flow >= scout.Threshold))
                    continue;

                // What flows into a state that has been followed already can change nothing more.
                int target = targets[index];
                if (target != StateTable.Missing && (target < scout.known || target == except))
                    continue;
                Targets.AddRange(Lister.List.TargetOf(index));
                Flows.Add(flow);
            }
        }
    }
}
