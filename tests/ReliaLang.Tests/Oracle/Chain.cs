namespace ReliaLang.Tests.Oracle;

/// <summary>
/// A rate, or at a date a chance, of moving between states. It may count as a failure, and may end a mission.
/// </summary>
internal readonly record struct Move(int From, int To, double Size, int? WearingItem, bool Fails, bool Loses);

/// <summary>The moves that the rules allow, each judged by what it does to the measured node.</summary>
internal sealed class Chain(Rules rules, Node target)
{
    private readonly Dictionary<int, Move[]> movesByOutage = [];
    private readonly Dictionary<int, Move[]> movesByDate = [];

    public Rules Rules => rules;

    public int Count => rules.States.Count;

    public bool IsDown(int state, int outItems) => target.IsDown(rules.States.Failed(state) | outItems);

    public bool IsDegraded(int state, int outItems) =>
        !IsDown(state, outItems) && (rules.States.Failed(state) & target.Items) != 0;

    public Move[] Between(int outItems) =>
        Cached(movesByOutage, outItems, () =>
            from state in Enumerable.Range(0, Count)
            let wasUp = !IsDown(state, outItems)
            from transition in rules.Transitions(state, outItems)
            let endsDown = IsDown(transition.To, outItems)
            select new Move(
                state,
                transition.To,
                transition.Rate,
                transition.WearingItem,
                Fails: wasUp && endsDown,
                Loses: endsDown && (wasUp || IsDown(transition.To, 0))
            )
        );

    public Move[] AtDate(int hour) => Cached(movesByDate, hour, () => hour == 0 ? AtStart() : AtMaintenance(hour));

    // Time 0 calls no spares and counts no failures, but a mission can be lost from the start.
    private IEnumerable<Move> AtStart() =>
        from state in Enumerable.Range(0, Count)
        select new Move(
            state,
            state,
            1,
            null,
            Fails: false,
            Loses: IsDown(state, rules.Schedule.OutAt(0)) && IsDown(state, 0)
        );

    private IEnumerable<Move> AtMaintenance(int hour)
    {
        var (outBefore, outAfter) = (rules.Schedule.OutAt(hour - 1), rules.Schedule.OutAt(hour));
        return from state in Enumerable.Range(0, Count)
            let maintained = rules.Maintained(state, hour)
            from end in rules.CallSpares(rules.States.Failed(state) | outBefore, maintained, outAfter)
            let endsDown = IsDown(end.State, outAfter)
            let upHadSparesStarted = !IsDown(maintained, outAfter)
            let downWithNothingOut = IsDown(end.State, 0)
            select new Move(
                state,
                end.State,
                end.Chance,
                null,
                Fails: endsDown
                    && !IsDown(state, outBefore)
                    && (upHadSparesStarted || (downWithNothingOut && !IsDown(state, 0))),
                Loses: endsDown && (upHadSparesStarted || downWithNothingOut)
            );
    }

    private static Move[] Cached(Dictionary<int, Move[]> cache, int key, Func<IEnumerable<Move>> build) =>
        cache.TryGetValue(key, out var moves) ? moves : cache[key] = [.. build()];
}
