namespace ReliaLang.Tests.Oracle;

/// <summary>
/// A rate, or at a date a chance, of moving between states. It may count as a failure, and may end a mission.
/// </summary>
internal readonly record struct Move(int From, int To, double Size, int? WearingItem, bool Fails, bool Loses);

/// <summary>
/// The situations that the rules can reach and the moves between them, each judged by what it does to the measured
/// node.
/// </summary>
internal sealed class Chain
{
    private readonly Node target;
    private readonly List<Situation> states = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly HashSet<(int State, int Out)> reached = [];
    private readonly Queue<(int State, int Out)> unexplored = [];
    private readonly Dictionary<int, List<Move>> movesByOutage = [];
    private readonly Dictionary<string, List<Move>> movesByDate = [];
    private readonly List<(int State, double Chance)> start;

    /// <param name="mostStates">With more, it is left unfinished.</param>
    public Chain(Rules rules, Node target, int mostStates = int.MaxValue)
    {
        Rules = rules;
        this.target = target;
        start = [.. rules.Start().Select(each => (Reach(each.Situation, Schedule.OutAt(0)), each.Chance))];

        var dates = new List<int>();
        int last = Schedule.IsEmpty ? 0 : Schedule.Settled + Schedule.Period;
        for (int hour = Schedule.NextDateAfter(0); hour <= last; hour = Schedule.NextDateAfter(hour))
            dates.AddRange(movesByDate.TryAdd(KindOfDate(hour), []) ? [hour] : []);

        while (Count <= mostStates && unexplored.TryDequeue(out var next))
        {
            movesByOutage[next.Out].AddRange(From(next.State, next.Out));
            foreach (int hour in dates.Where(hour => Schedule.OutAt(hour - 1) == next.Out))
                movesByDate[KindOfDate(hour)].AddRange(Across(next.State, hour));
        }
    }

    public Rules Rules { get; }

    public int Count => states.Count;

    private Schedule Schedule => Rules.Schedule;

    public double[] Start()
    {
        var chances = new double[Count];
        start.ForEach(each => chances[each.State] += each.Chance);
        return chances;
    }

    public bool IsDown(int state, int outItems) => IsDown(states[state], outItems);

    public bool IsDegraded(int state, int outItems) =>
        !IsDown(state, outItems) && (states[state].Failed & target.Items) != 0;

    public double Delivered(int state, int outItems) => new Moment(Rules, states[state], outItems).Delivered(target);

    public List<Move> Between(int outItems) => movesByOutage[outItems];

    public IEnumerable<Move> AtDate(int hour) => hour == 0 ? AtStart() : movesByDate[KindOfDate(hour)];

    private bool IsDown(Situation situation, int outItems) => new Moment(Rules, situation, outItems).IsDown(target);

    private bool IsFailed(Situation situation, int outItems) => IsDown(situation, Schedule.WithNothingOut(outItems));

    private string KindOfDate(int hour)
    {
        var ending = Enumerable.Range(0, Rules.Parts.Count).SelectMany(item => Schedule.EndingAt(item, hour));
        return $"{Schedule.OutAt(hour - 1)} {Schedule.OutAt(hour)} {string.Concat(ending.Select(plan => plan.Name))}";
    }

    private int Reach(Situation situation, int outItems)
    {
        if (numbers.TryAdd(situation.Key, Count))
            states.Add(situation);
        int state = numbers[situation.Key];
        movesByOutage.TryAdd(outItems, []);
        if (reached.Add((state, outItems)))
            unexplored.Enqueue((state, outItems));
        return state;
    }

    private IEnumerable<Move> From(int state, int outItems) =>
        from transition in Rules.Transitions(states[state], outItems)
        let wasUp = !IsDown(state, outItems)
        let endsDown = IsDown(transition.To, outItems)
        select new Move(
            state,
            Reach(transition.To, outItems),
            transition.Rate,
            transition.WearingItem,
            Fails: wasUp && endsDown,
            Loses: endsDown && (wasUp || IsFailed(transition.To, outItems))
        );

    // Time 0 counts no failures, but a mission can be lost from the start.
    private IEnumerable<Move> AtStart() =>
        from state in Enumerable.Range(0, Count)
        select new Move(
            state,
            state,
            1,
            null,
            Fails: false,
            Loses: IsDown(state, Schedule.OutAt(0)) && IsFailed(states[state], Schedule.OutAt(0))
        );

    private IEnumerable<Move> Across(int state, int hour)
    {
        var (outBefore, outAfter) = (Schedule.OutAt(hour - 1), Schedule.OutAt(hour));
        var aftermath = new Aftermath(Rules, new Moment(Rules, states[state], outBefore), outAfter);
        var maintained = aftermath.Settled(Rules.Maintained(states[state], hour));
        var upHadSparesStarted = !IsDown(maintained, outAfter);
        return from end in aftermath.Of(maintained, callsSpares: true)
            let endsDown = IsDown(end.Situation, outAfter)
            let downWithNothingOut = IsFailed(end.Situation, outAfter)
            select new Move(
                state,
                Reach(end.Situation, outAfter),
                end.Chance,
                null,
                Fails: endsDown
                    && !IsDown(state, outBefore)
                    && (upHadSparesStarted || (downWithNothingOut && !IsFailed(states[state], outBefore))),
                Loses: endsDown && (upHadSparesStarted || downWithNothingOut)
            );
    }
}
