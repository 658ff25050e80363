using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Production;

/// <summary>
/// How much a part of a plant delivers, given what is down. It is never below 0, and may be infinite.
/// </summary>
internal abstract class Supply
{
    /// <summary>Capacities within this share of each other are equal.</summary>
    public const double Tolerance = 1e-12;

    public virtual IReadOnlyList<Supply> Parts => [];

    /// <summary>The nodes that it reads itself, and not through its parts.</summary>
    public virtual IEnumerable<int> OwnNodes => [];

    /// <summary>The least that meets a demand.</summary>
    public static double Meeting(double demand) => demand * (1 - Tolerance);

    /// <summary>All the nodes that it reads.</summary>
    public IEnumerable<int> Nodes() =>
        Graph.Reach([this], supply => supply.Parts).SelectMany(supply => supply.OwnNodes);
}

internal sealed class FixedSupply(double capacity) : Supply
{
    public double Capacity { get; } = capacity;
}

/// <summary>A capacity while a node is up, and nothing while it is down.</summary>
internal sealed class UnitSupply(int node, double capacity) : Supply
{
    public int Node { get; } = node;

    public double Capacity { get; } = capacity;

    public override IEnumerable<int> OwnNodes => [Node];
}

/// <summary>A chain with a capacity for each state.</summary>
internal sealed class StateSupply(int node, double[] capacities) : Supply
{
    public int Node { get; } = node;

    public double[] Capacities { get; } = capacities;

    public override IEnumerable<int> OwnNodes => [Node];
}

internal sealed class LeastSupply(params Supply[] parts) : Supply
{
    public override IReadOnlyList<Supply> Parts => parts;
}

internal sealed class SumSupply(params Supply[] parts) : Supply
{
    public override IReadOnlyList<Supply> Parts => parts;
}

/// <summary>One supply while a node is down, and another while it is up.</summary>
internal sealed class SwitchedSupply(int node, Supply ifDown, Supply ifUp) : Supply
{
    public int Node { get; } = node;

    public Supply IfDown { get; } = ifDown;

    public Supply IfUp { get; } = ifUp;

    public override IReadOnlyList<Supply> Parts => [IfDown, IfUp];

    public override IEnumerable<int> OwnNodes => [Node];

    /// <summary>The sum of a block's members, less those that work and are not among the first few that do.</summary>
    /// <param name="members">Each with the node that says whether the block lacks it.</param>
    public static Supply WithoutSpares(int needed, (int Node, Supply Supply)[] members)
    {
        var total = new SumSupply([.. members.Select(member => member.Supply)]);
        if (needed >= members.Length)
            return total;

        double? CapacityOf((int Node, Supply Supply) member) =>
            member.Supply is UnitSupply unit && unit.Node == member.Node ? unit.Capacity : null;
        if (needed > 0 && members.Select(CapacityOf).Distinct().ToList() is [{ } alike])
            return new LeastSupply(total, new FixedSupply(needed * alike));

        if ((double)needed * members.Length > Limits.CapacityLevels)
            throw new RefusalException(RefusalKind.TooManyLevels);

        // For each number of members that are still wanted, what those from some place on deliver.
        var rest = new Supply[needed + 1];
        Array.Fill(rest, new FixedSupply(0));
        foreach (var member in members.Reverse())
        {
            Supply Added(Supply others) => new SumSupply(member.Supply, others);
            for (int wanted = needed; wanted >= 0; wanted--)
            {
                var ifDown = CapacityOf(member) is null ? Added(rest[wanted]) : rest[wanted];
                var ifUp = wanted > 0 ? Added(rest[wanted - 1]) : rest[0];
                rest[wanted] = ifDown == ifUp ? ifUp : new SwitchedSupply(member.Node, ifDown, ifUp);
            }
        }
        return rest[needed];
    }
}

/// <summary>While a hold runs, it delivers what it did before the loss.</summary>
/// <param name="loss">The node that is down while the block lacks members.</param>
/// <param name="runOut">The flag of the hold.</param>
internal sealed class HeldSupply(Supply inner, int loss, int runOut) : Supply
{
    public Supply Inner { get; } = inner;

    public int Loss { get; } = loss;

    public int RunOut { get; } = runOut;

    public override IReadOnlyList<Supply> Parts => [Inner];

    public override IEnumerable<int> OwnNodes => [Loss, RunOut];
}
