using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Tries several variable orders on a doubling budget. The two that stand best get all of it, and the others a share,
/// with which they can still overtake. Budgets are in steps and not in seconds, so the winner is the same on any
/// number of cores.
/// </summary>
internal static class DiagramRace
{
    private const int FirstBudget = 20_000;
    private const long FirstBudgetPerNode = 20;
    private const int Leaders = 2;
    private const int FollowerShare = 12;
    private const int MostFollowerSteps = 1_000_000;

    /// <returns>
    /// The winner's diagram and order. If none keeps within the limits, no diagram, and the order that came furthest.
    /// </returns>
    public static (Diagram? Diagram, int[] Order) Run(Circuit circuit, InputFunction input, DiagramLimits limits)
    {
        using var orders = VariableOrders.Of(circuit).GetEnumerator();
        orders.MoveNext();
        // Only this list holds the attempts, so that one that is dropped gives its memory back.
        List<DiagramAttempt> field = [new(circuit, orders.Current, input)];
        long firstSteps = Math.Min(limits.Steps, FirstBudget + FirstBudgetPerNode * circuit.Nodes.Count);
        // One gate over plain inputs is the same in any order.
        bool isOneGate = circuit.Nodes.Count == circuit.Blocks.Count + 1;
        field[0].Advance(new StepBudget(isOneGate ? long.MaxValue : firstSteps), limits.Nodes);
        if (field[0].IsFinished)
            return (field[0].Result, field[0].Order);
        if (isOneGate)
            return (null, field[0].Order);

        while (orders.MoveNext())
            field.Add(new DiagramAttempt(circuit, orders.Current, input));

        for (long steps = firstSteps; ; steps = Math.Min(2 * steps, limits.Steps))
        {
            long followerSteps = Math.Max(firstSteps, steps / FollowerShare);
            if (followerSteps > MostFollowerSteps)
                field = [.. field.Take(Leaders)];
            if (field.Count > Leaders && Round(field, followerSteps, limits.Nodes) is { } early)
                return (early.Result, early.Order);

            field = Ranked(field);
            if (field.Find(attempt => !attempt.IsLongShot) is { } steady)
                field = [steady, .. field.Except([steady])];
            var leaders = field.Take(Leaders).ToList();
            if (Round(leaders, steps, limits.Nodes) is { } winner)
                return (winner.Result, winner.Order);

            // A leader that runs out of its share of the nodes may still fit when it has them all.
            if (leaders.Exists(attempt => attempt.IsTooLarge) && field.Count > 1)
                field = [Ranked(leaders)[0]];
            else if (field[0].IsTooLarge || steps == limits.Steps)
                return (null, Ranked(leaders)[0].Order);
        }
    }

    private static List<DiagramAttempt> Ranked(List<DiagramAttempt> field)
    {
        long commonSteps = field.Min(attempt => attempt.Steps);
        return [.. field.OrderBy(attempt => attempt.StandingAfter(commonSteps))];
    }

    /// <summary>
    /// The one that finishes in the fewest steps, if any does. The others go on just far enough to show that they
    /// need more.
    /// </summary>
    private static DiagramAttempt? Round(List<DiagramAttempt> running, long steps, int nodesInAll)
    {
        var budget = new StepBudget(steps);
        var behind = running.FindAll(attempt => attempt.Steps < steps);

        void Advance(int index)
        {
            var attempt = behind[index];
            attempt.Advance(budget, nodesInAll / running.Count);
            if (attempt.IsFinished)
                budget.LowerTo(attempt.Steps);
        }

        Cores.Each(behind.Count, () => Advance);
        return running.Where(attempt => attempt.IsFinished).MinBy(attempt => attempt.Steps);
    }
}
