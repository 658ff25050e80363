namespace ReliaLang.Tests.Oracle;

internal enum Health
{
    Working,
    Revealed,
    Hidden,
    FailedFromStart,
}

/// <summary>The condition of one item. A test finds a hidden fault if it has at least the coverage needed.</summary>
internal readonly record struct Condition(Health Health, double CoverageNeeded = 0);

/// <summary>
/// Numbers every combination of the items' conditions. Nothing is lumped or left out; state 0 is all new.
/// </summary>
internal sealed class StateSpace
{
    private readonly List<Condition>[] conditions;
    private readonly int[] strides;

    public StateSpace(Layout layout, Node scope, Schedule schedule)
    {
        var mayNotStart = scope.DepthFirst().Where(node => node.Source is Block { StartFailure: > 0 }).ToList();
        conditions = new List<Condition>[layout.Parts.Count];
        strides = new int[layout.Parts.Count];
        foreach (var (item, part) in layout.Parts.Index())
        {
            conditions[item] = scope.Holds(item)
                ? [.. Possible(part, mayNotStart.Any(block => block.Holds(item)), schedule.PlansFor(item))]
                : [new(Health.Working)];
            strides[item] = Count;
            Count = checked(Count * conditions[item].Count);
        }
    }

    public int Count { get; } = 1;

    public Condition this[int state, int item] => conditions[item][Digit(state, item)];

    public int Failed(int state)
    {
        var failed = 0;
        for (var item = 0; item < strides.Length; item++)
            failed |= Digit(state, item) == 0 ? 0 : 1 << item;
        return failed;
    }

    /// <summary>
    /// Puts items in a condition. A hidden fault is filed under the weakest test of the item that finds it.
    /// </summary>
    public int With(int state, int items, Condition condition)
    {
        for (var item = 0; item < strides.Length; item++)
        {
            if ((items >> item & 1) == 0)
                continue;
            var filed = conditions[item]
                .First(known => known.Health == condition.Health && known.CoverageNeeded >= condition.CoverageNeeded);
            state += (conditions[item].IndexOf(filed) - Digit(state, item)) * strides[item];
        }
        return state;
    }

    private int Digit(int state, int item) => state / strides[item] % conditions[item].Count;

    private static IEnumerable<Condition> Possible(Part part, bool mayNotStart, IEnumerable<Maintenance> plans)
    {
        yield return new(Health.Working);
        if (part.CanFail || mayNotStart)
            yield return new(Health.Revealed);
        if (part.Probability is not null)
            yield return new(Health.FailedFromStart);
        if (part.Detected == 1)
            yield break;
        foreach (var coverage in plans.Select(plan => plan.Coverage).Append(1).Distinct().Order())
            yield return new(Health.Hidden, coverage);
    }
}
