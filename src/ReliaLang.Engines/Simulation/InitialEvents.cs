using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Simulation;

/// <summary>Works out exactly what need not be drawn about the items that may be failed from the start.</summary>
internal static class InitialEvents
{
    /// <summary>
    /// Turns each gate over nothing but such events into one event, where they stand nowhere else and under no rule.
    /// </summary>
    public static Plant Merge(Plant plant)
    {
        Node[] nodes = [.. plant.Nodes];
        if (nodes.Count(node => node.Behaviour is { Probability: > 0 }) < 2)
            return plant;
        var coupling = new Coupling(plant);
        var readers = new int[nodes.Length];
        foreach (int child in nodes.SelectMany(node => node.Children).Append(plant.Target))
            readers[child]++;

        bool IsLoneEvent(int node) =>
            nodes[node].Behaviour is { CanFail: false, IsPlain: true }
            && readers[node] == 1
            && coupling.RulesTouching(node).Count == 0;
        for (int node = 0; node < nodes.Length; node++)
        {
            if (
                nodes[node] is { Gate: { CountsInputs: true } gate, Children.Length: > 0 }
                && nodes[node].Children.All(IsLoneEvent)
            )
            {
                double[] odds = OddsOfEachCount(
                    nodes[node].Children.Select(child => nodes[child].Behaviour!.Probability)
                );
                double down = odds.Where((_, count) => gate.IsDown(count)).Sum();
                nodes[node] = Node.Of(nodes[node].Name, new Behaviour(Probability: Math.Min(1, down)));
            }
        }
        return plant with { Nodes = nodes };
    }

    /// <summary>The probability that the target is down at time 0; null if that has no exact solution.</summary>
    public static double? DownAtStart(SolverContext context, Plant plant)
    {
        bool hasEvents = Array.Exists(plant.Nodes, node => node.Behaviour is { Probability: > 0 });

        if (!hasEvents || !plant.IsOrdinary || plant.Timings.Any(plan => plan is { First: 0, Duration: > 0 }))
            return null;

        var leaves = Enumerable.Range(0, plant.Nodes.Length).Where(node => plant.Nodes[node].IsLeaf);
        var still = plant
            .Keeping(placed => placed.Rule is CommonCause)
            .Replacing(leaves, leaf => AtStart(plant.Nodes[leaf]));
        var solver = new ExactSolver(context) { TakesOnlySmallChains = true };
        var offer = solver.Consider(new Question(still, new Instants(Metric.Unavailability, [0])));
        return offer.IsBlocked ? null : offer.Value().Figures[0].Value;
    }

    /// <summary>An item that stays as it is at time 0.</summary>
    public static Node AtStart(Node leaf)
    {
        double down = leaf.Behaviour?.Probability ?? (leaf.Chain!.Down[leaf.Chain.Start] ? 1 : 0);
        return Node.Of(leaf.Name, new Behaviour(Probability: down));
    }

    private static double[] OddsOfEachCount(IEnumerable<double> chances)
    {
        List<double> odds = [1];
        foreach (double chance in chances)
        {
            odds.Add(0);
            for (int count = odds.Count - 1; count >= 0; count--)
                odds[count] = odds[count] * (1 - chance) + (count > 0 ? odds[count - 1] * chance : 0);
        }
        return [.. odds];
    }
}
