using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Production;

/// <summary>
/// A supply that cannot be split into independent parts, as one question about the plant for each level.
/// </summary>
internal sealed class TiedSupply
{
    private readonly Plant plant;
    private readonly Supply supply;

    public TiedSupply(Plant plant, Supply supply, double ceiling)
    {
        this.plant = plant;
        this.supply = supply;
        var gates = new ShortageGates([.. plant.Nodes], [], "");
        var levels = new List<double>();
        for (double level = 0; ; )
        {
            var atMost =
                level < Supply.Meeting(ceiling) ? gates.Below(supply, ShortageGates.JustAbove(level)) : (Shortage?)null;
            if (atMost is null || !ShortageGates.IsImpossible(atMost.Value))
                levels.Add(Math.Min(level, ceiling));
            if (atMost is null || ShortageGates.IsCertain(atMost.Value))
                break;
            if (levels.Count >= Limits.DependentLevels)
                throw new RefusalException(RefusalKind.TooManyDependentLevels);
            level = atMost.Value.UpTo;
        }
        Levels = [.. levels];
    }

    /// <summary>Rising. Some may be out of reach, and the last stands for all above it too.</summary>
    public double[] Levels { get; }

    /// <summary>Equal for supplies that are known to have the same probabilities; null if none is.</summary>
    public object? Likeness { get; init; }

    /// <summary>The plant whose target is down while at most a level is delivered.</summary>
    public Plant AtMost(int level) =>
        Asking(gates => gates.NodeOf(gates.Below(supply, ShortageGates.JustAbove(Levels[level]))));

    /// <summary>The same for just that level, which must not be the last.</summary>
    public Plant At(int level) => Asking(gates => gates.At(supply, Levels[level]));

    private Plant Asking(Func<ShortageGates, int> target)
    {
        List<Node> nodes = [.. plant.Nodes];
        List<PlacedRule> rules = [.. plant.Rules];
        int node = target(new ShortageGates(nodes, rules, plant.Nodes[plant.Target].Name));
        return new Plant([.. nodes], node, [.. rules]);
    }
}
