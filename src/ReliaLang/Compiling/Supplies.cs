using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Production;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>
/// Works out what the items and blocks of a system deliver, and checks that their capacities go together.
/// </summary>
internal sealed class Supplies(Expansion expansion)
{
    private readonly Dictionary<int, Part> known = [];
    private SystemValue? firstRated;

    /// <summary>That of the capacities which have been met.</summary>
    public Dimension Dimension { get; private set; } = Dimension.Any;

    public Supply Of(int node)
    {
        var (supply, unlimited, _) = PartOf(node);
        if (unlimited is not { } item)
            return supply;

        string subject = item == node ? "it" : $"'{expansion.Instances[item]}'";
        bool takesNone = expansion.Instances[item].Value is GateValue { IsBlock: false };
        throw new ModelException(
            DiagnosticKind.BadCapacity,
            $"nothing limits what '{expansion.Instances[node]}' delivers, because {subject} has no capacity",
            takesNone
                ? "a fault only lets through or cuts off; put it in series with what has a capacity"
                : $"give {subject} a 'capacity:', or cap a block that holds it"
        );
    }

    private Part PartOf(int node)
    {
        if (known.TryGetValue(node, out var part))
            return part;
        if (StackGuard.IsLow)
            return StackGuard.OnFreshStack(() => PartOf(node));

        var value = expansion.Instances[node].Value;
        return known[node] = value switch
        {
            ChainValue { Capacities: { } rated } => new(
                new StateSupply(node, Array.ConvertAll(rated, each => Number(each, value))),
                null,
                [node]
            ),
            ComponentValue { Capacity: { } rated } => new(new UnitSupply(node, Number(rated, value)), null, [node]),
            GateValue { IsBlock: true } block => OfBlock(node, block),
            _ => Unrated(node, node),
        };
    }

    private static Part Unrated(int node, int blamed) => new(new UnitSupply(node, double.PositiveInfinity), blamed, []);

    private double Number(Quantity capacity, SystemValue owner)
    {
        Dimension = Dimension.Meet(capacity.Dimension)
            ?? throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"the capacity of '{owner}' is {capacity.Kind}, but that of '{firstRated}' is {Dimension.Description}",
                "give all the capacities of one system the same kind of unit",
                owner.At
            );
        firstRated = capacity.Dimension == Dimension.Any ? firstRated : firstRated ?? owner;
        return capacity.Number;
    }

    private Part OfBlock(int node, GateValue block)
    {
        var gate = expansion.NodesOfGate(node);
        var members = block.Logic is AtLeastGate ? gate.Members.Distinct().Select(PartOf).ToList() : [];
        double? cap = block.Flow.Capacity is { } stated ? Number(stated, block) : null;
        if (members.TrueForAll(member => member.Rated.Length == 0))
            return cap is null
                ? Unrated(node, members.FirstOrDefault()?.Unlimited ?? node)
                : new(new UnitSupply(node, cap.Value), null, [node]);

        bool isSeries = block.Flow.IsSeries || gate.Members.Length == 1;
        if (!isSeries)
            CheckNoneCountsTwice(node, gate.Members);
        int[] unlimited = [.. members.Select(member => member.Unlimited).OfType<int>()];
        bool isLimited = cap is not null || unlimited.Length == 0 || (isSeries && unlimited.Length < members.Count);
        int[] rated = [.. members.SelectMany(member => member.Rated).Distinct()];
        return new Part(SupplyOf(node, block, gate, cap), isLimited ? null : unlimited[0], rated);
    }

    private Supply SupplyOf(int node, GateValue block, GateNodes gate, double? cap)
    {
        var seats = gate
            .Members.Zip(gate.Seats, (member, seat) => (Node: seat, Supply: SupplyIn(seat, member)))
            .ToArray();
        int needed = ((AtLeastGate)block.Logic).Needed(seats.Length);
        bool isSeries = block.Flow.IsSeries || (seats.Length == 1 && needed == 1);

        // It then delivers one amount for as long as it is up.
        double[] units =
        [
            .. seats.Select(seat => seat.Supply is UnitSupply unit && unit.Node == seat.Node ? unit.Capacity : -1),
        ];
        if (isSeries && units.Min() >= 0)
            return new UnitSupply(node, Math.Min(units.Min(), cap ?? double.PositiveInfinity));

        var supply = isSeries
            ? new LeastSupply([.. seats.Select(seat => seat.Supply)])
            : SwitchedSupply.WithoutSpares(block.Flow.SparesAreIdle ? needed : seats.Length, seats);
        if (cap is not null)
            supply = new LeastSupply(supply, new FixedSupply(cap.Value));
        if (gate.RunOut is { } runOut)
            supply = new HeldSupply(supply, gate.Loss, runOut);
        bool stops = Array.Exists(block.Rules, rule => rule is Stop);
        return stops ? WhileUp(node, supply) : supply;
    }

    private static LeastSupply WhileUp(int node, Supply supply) =>
        new(supply, new UnitSupply(node, double.PositiveInfinity));

    /// <summary>A member that serves another block delivers nothing to this one.</summary>
    private Supply SupplyIn(int seat, int member)
    {
        var own = PartOf(member).Supply;
        if (seat == member)
            return own;
        return own is UnitSupply unit && unit.Node == member ? new UnitSupply(seat, unit.Capacity) : WhileUp(seat, own);
    }

    private void CheckNoneCountsTwice(int block, int[] members)
    {
        var seen = new HashSet<int>();
        foreach (int item in members.SelectMany(member => PartOf(member).Rated).Where(item => !seen.Add(item)))
        {
            throw new ModelException(
                DiagnosticKind.BadCapacity,
                $"'{expansion.Instances[item]}' has a capacity and belongs to two members of "
                    + $"'{expansion.Instances[block]}', so it would count twice",
                "if both need it, put it in series with the block; if it is their shared spare, measure each and "
                    + "add the means",
                expansion.Instances[block].Value.At
            );
        }
    }

    /// <param name="Unlimited">If it can deliver without limit, the node to blame.</param>
    /// <param name="Rated">The nodes in it that are the sources of its capacity.</param>
    private sealed record Part(Supply Supply, int? Unlimited, int[] Rated);
}
