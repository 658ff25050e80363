using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Exploring;

/// <summary>A module's states and moves, where all is exponential but some fixed times that run out.</summary>
internal sealed class HoldingChain
{
    private const int MostDeadlines = 64;

    private readonly MoveLister lister;
    private readonly StateTable states;
    private readonly Activity[] deadlines;
    private readonly StateClasses classes;

    private HoldingChain(Module module, Purpose purpose)
    {
        lister = new MoveLister(module, purpose, null, Limits.StatesUnderHold) { LeavesDeadlines = true };
        states = new StateTable(lister.Dynamics.State.Vector.Bits);
        deadlines = Array.FindAll(lister.Dynamics.Activities, activity => activity.IsDeadline);
        classes = new StateClasses(module);
        Times = Array.ConvertAll(deadlines, deadline => deadline.Duration!.Mean);
    }

    /// <summary>For each deadline, its length.</summary>
    public double[] Times { get; }

    /// <summary>A first failure leads to <see cref="ChainRows.LostMark"/>, here and in the moves.</summary>
    public List<(int To, double Rate)> Initial { get; private set; } = [];

    public List<HoldingState> States { get; } = [];

    /// <summary>For each class of states, which outputs are down.</summary>
    public List<bool[]> Classes => classes.Found;

    /// <summary>
    /// Null if the module has dates or ages, another time that is not exponential, or too many states.
    /// </summary>
    public static HoldingChain? Of(Module module, Purpose purpose)
    {
        var chain = new HoldingChain(module, purpose);
        bool isSupported = !module.DatedRules.Any() && chain.lister.Clocks.Length == 0;
        return isSupported && chain.deadlines.Length <= MostDeadlines && chain.TryExplore() ? chain : null;
    }

    private bool TryExplore()
    {
        lister.ListStarts(startsAtDate: false);
        Initial = Moves();
        while (States.Count < states.Count)
        {
            Work.Check();
            if (lister.Obstacle is not null || states.Count > Limits.StatesUnderHold)
                return false;
            lister.Enter(states[States.Count], default);
            lister.ListEvents();
            var moves = Moves();
            ulong running = 0;
            var expiries = new List<(int, double)>?[deadlines.Length];
            foreach (var (index, deadline) in deadlines.Index().Where(each => each.Item.HasWork))
            {
                running |= 1UL << index;
                lister.ListDeadline(deadline);
                expiries[index] = Moves();
            }

            States.Add(new HoldingState(classes.Classify(lister.Dynamics), running, moves, expiries));
        }

        return lister.Obstacle is null;
    }

    private List<(int To, double Rate)> Moves()
    {
        var moves = new List<(int, double)>();
        for (int index = 0; index < lister.List.Count; index++)
        {
            var move = lister.List.Moves[index];
            int target = move.Fate == Fate.Lost ? ChainRows.LostMark : states.Number(lister.List.TargetOf(index));
            moves.Add((target, move.Rate));
        }

        return moves;
    }
}

/// <param name="Running">The deadlines that run in it, as bits.</param>
/// <param name="Expiries">For each of those, where it leads and with what probability.</param>
internal sealed record HoldingState(
    int Class,
    ulong Running,
    List<(int To, double Rate)> Moves,
    List<(int To, double Rate)>?[] Expiries
);
