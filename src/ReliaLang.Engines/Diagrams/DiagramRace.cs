using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Diagrams;

/// <summary>
/// Tries several variable orders on a doubling budget. The two that stand best get all of it, and the others a share,
/// with which they can still overtake. Budgets are in steps and not in seconds, so the winner is the same on any number of cores.
/// </summary>
internal static class DiagramRace
{
    private const int FirstBudget = 20_000,
        Leaders = 2,
        FollowerShare = 12,
        MostFollowerSteps = 1_000_000;

    /// <returns>The winner's diagram and order. If none keeps within the limits, no diagram, and the order that came furthest.</returns>
    public static (Diagram? Diagram, int[] Order) Run(Circuit circuit, InputFunction input, DiagramLimits limits)
    {
        using var orders = circuit.Orders().GetEnumerator();
        orders.MoveNext();
        List<DiagramAttempt> field = [new(circuit, orders.Current.Order, input)];
        long first = Math.Min(limits.Steps, FirstBudget + 20L * circuit.Nodes.Count);
        // One gate over plain inputs is the same in any order.
        bool isOneGate = circuit.Nodes.Count == circuit.Blocks.Count + 1;
        field[0].Advance(new StepBudget(isOneGate ? long.MaxValue : first), limits.Nodes);
        if (field[0].IsFinished || isOneGate)
            return (field[0].IsFinished ? field[0].Result : null, field[0].Order);
        while (orders.MoveNext())
            field.Add(
                new DiagramAttempt(circuit, orders.Current.Order, input) { IsLongShot = orders.Current.IsInterleaved }
            );

        for (long steps = first; ; steps = Math.Min(2 * steps, limits.Steps))
        {
            long shared = Math.Max(first, steps / FollowerShare);
            if (shared > MostFollowerSteps)
                field = [.. field.Take(Leaders)];
            if (field.Count > Leaders && Round(field, shared, limits.Nodes / field.Count) is { } early)
                return (early.Result, early.Order);
            field = Ranked(field);
            if (field.Find(attempt => !attempt.IsLongShot) is { } steady)
                field = [steady, .. field.Except([steady])];
            var leaders = field.Take(Leaders).ToList();
            if (Round(leaders, steps, limits.Nodes / leaders.Count) is { } winner)
                return (winner.Result, winner.Order);
            if (leaders.Exists(attempt => attempt.IsTooLarge) && field.Count > 1)
                field = [Ranked(leaders)[0]];
            else if (field[0].IsTooLarge || steps == limits.Steps)
                return (null, Ranked(leaders)[0].Order);
        }
    }

    private static List<DiagramAttempt> Ranked(List<DiagramAttempt> field)
    {
        long common = field.Min(attempt => attempt.Steps);
        return [.. field.OrderBy(attempt => attempt.StandingAfter(common))];
    }

    /// <summary>The one that finishes in the fewest steps, if any does. The others go on just far enough to show that they need more.</summary>
    private static DiagramAttempt? Round(List<DiagramAttempt> running, long steps, int nodes)
    {
        var budget = new StepBudget(steps);
        var behind = running.FindAll(attempt => attempt.Steps < steps);
        Cores.Each(behind.Count, () => index =>
            {
                behind[index].Advance(budget, nodes);
                if (behind[index].IsFinished)
                    budget.LowerTo(behind[index].Steps);
            });
        return running.Where(attempt => attempt.IsFinished).MinBy(attempt => attempt.Steps);
    }
}
