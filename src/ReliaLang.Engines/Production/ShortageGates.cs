using System.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Production;

/// <summary>
/// A node that is down while a supply is below an amount, for any amount above one figure and up to another.
/// </summary>
internal readonly record struct Shortage(int Node, double Above, double UpTo);

/// <summary>
/// Writes "delivers less than" as gates, so that every solver can work on it. Each gate serves a whole range of
/// amounts, which keeps their number near that of the distinct totals (Abío and others, 2012).
/// </summary>
/// <param name="nodes">Those of a plant, to which the gates are added.</param>
/// <param name="rules">The same.</param>
internal sealed class ShortageGates(List<Node> nodes, List<PlacedRule> rules, string name)
{
    private const int Never = -1;
    private const int Always = -2;

    /// <summary>Far above the rounding of a sum, and below the tolerance.</summary>
    private const double Step = Supply.Tolerance / 2;

    private readonly Dictionary<Supply, List<Shortage>> known = [];
    private readonly Dictionary<SumSupply, Supply> paired = [];
    private int count;

    /// <summary>The least amount that a level falls short of.</summary>
    public static double JustAbove(double level) => Math.Max(level * (1 + Step), double.Epsilon);

    /// <returns>Its node is negative if no gate is needed; see <see cref="NodeOf"/>.</returns>
    public Shortage Below(Supply supply, double amount)
    {
        if (amount <= 0)
            return new Shortage(Never, double.NegativeInfinity, 0);
        if (StackGuard.IsLow)
            return StackGuard.OnFreshStack(() => Below(supply, amount));

        if (!known.TryGetValue(supply, out var ranges))
            known[supply] = ranges = [];
        int place = FirstReaching(ranges, amount);
        if (place < ranges.Count && ranges[place].Above < amount)
            return ranges[place];

        Work.Check();
        if (++count > Limits.CapacityLevels)
            throw new RefusalException(RefusalKind.TooManyLevels);
        var found = Build(supply, amount);
        ranges.Insert(FirstReaching(ranges, found.UpTo), found);
        return found;
    }

    public static bool IsCertain(Shortage shortage) => shortage.Node == Always;

    public static bool IsImpossible(Shortage shortage) => shortage.Node == Never;

    public int NodeOf(Shortage shortage) =>
        shortage.Node >= 0 ? shortage.Node : Add(AtLeastGate.Constant(shortage.Node == Always), []);

    /// <summary>A node that is down while the supply is at one level.</summary>
    public int At(Supply supply, double level)
    {
        int atMost = Below(supply, JustAbove(level)).Node;
        int less = Below(supply, level * (1 - Step)).Node;
        return NodeOf(new Shortage(And(atMost, Not(less)), level, level));
    }

    private static int FirstReaching(List<Shortage> ranges, double amount)
    {
        int low = 0;
        for (int high = ranges.Count; low < high; )
        {
            int middle = (low + high) / 2;
            (low, high) = ranges[middle].UpTo < amount ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private static Shortage Joined(int node, params IReadOnlyList<Shortage> parts) =>
        new(node, parts.Max(part => part.Above), parts.Min(part => part.UpTo));

    private static Shortage Beyond(double most) => new(Always, most, double.PositiveInfinity);

    private Shortage Build(Supply supply, double amount) =>
        supply switch
        {
            FixedSupply { Capacity: var all } => amount > all ? Beyond(all) : new(Never, double.NegativeInfinity, all),
            UnitSupply unit => amount > unit.Capacity ? Beyond(unit.Capacity) : new(unit.Node, 0, unit.Capacity),
            LikeUnits units => OfLikeUnits(units, amount),
            StateSupply chain => OfChain(chain, amount),
            LeastSupply least => OfLeast(least, amount),
            SumSupply sum => Below(Paired(sum), amount),
            Pair pair => OfPair(pair, amount),
            SwitchedSupply choice => OfChoice(choice, amount),
            HeldSupply held => OfHeld(held, amount),
            _ => throw new UnreachableException($"No gates for {supply.GetType().Name}."),
        };

    /// <summary>
    /// The sum as nested pairs. Units of one capacity are counted by one vote, and the largest come first.
    /// </summary>
    private Supply Paired(SumSupply sum)
    {
        if (paired.TryGetValue(sum, out var pairs))
            return pairs;

        var units = sum
            .Parts.OfType<UnitSupply>()
            .Where(unit => unit.Capacity > 0)
            .GroupBy(unit => unit.Capacity, unit => unit.Node)
            .OrderByDescending(same => same.Key)
            .Select(same => new LikeUnits([.. same], same.Key));
        Supply[] parts = [.. units, .. sum.Parts.Where(part => part is not UnitSupply)];
        return paired[sum] =
            parts.Length == 0 ? new FixedSupply(0) : parts.Reverse().Aggregate((rest, first) => new Pair(first, rest));
    }

    private Shortage OfLikeUnits(LikeUnits units, double amount)
    {
        double needed = Math.Max(1, Math.Ceiling(amount / units.Capacity));
        if (needed > units.Members.Length)
            return Beyond(units.Members.Length * units.Capacity);

        var vote = AtLeastGate.Needing((int)needed, units.Members.Length);
        int node = units.Members is [int only] ? only : Add(vote, units.Members);
        return new Shortage(node, needed == 1 ? 0 : (needed - 1) * units.Capacity, needed * units.Capacity);
    }

    private Shortage OfChain(StateSupply chain, double amount)
    {
        double[] capacities = chain.Capacities;
        if (amount > capacities.Max())
            return Beyond(capacities.Max());

        var isDown = nodes[chain.Node].Chain!.Down;
        int[] reduced =
        [
            .. Enumerable.Range(0, isDown.Count).Where(state => !isDown[state] && capacities[state] < amount),
        ];
        int node = chain.Node;
        if (reduced.Length > 0)
            node = Or([node, AddFlag($"{nodes[node].Name} delivers too little", new InState([.. reduced]), [node])]);
        return new Shortage(
            node,
            capacities.Append(0).Where(each => each < amount).Max(),
            capacities.Where(each => each >= amount).Min()
        );
    }

    private Shortage OfLeast(LeastSupply least, double amount)
    {
        Shortage[] parts = [.. least.Parts.Select(part => Below(part, amount))];
        return Array.Exists(parts, IsCertain)
            ? parts.Where(IsCertain).MinBy(part => part.Above)
            : Joined(Or(parts.Select(part => part.Node)), parts);
    }

    /// <summary>For some level: the first delivers at most that, and the rest less than is then missing.</summary>
    private Shortage OfPair(Pair pair, double amount)
    {
        var terms = new List<Shortage>();
        for (double level = 0; double.IsFinite(level); )
        {
            var first = Below(pair.First, JustAbove(level));
            var rest = Below(pair.Rest, amount - level);
            terms.Add(new Shortage(And(first.Node, rest.Node), rest.Above + level, rest.UpTo + level));
            if (IsImpossible(rest))
                break;
            level = first.UpTo;
        }
        return Joined(Or(terms.Select(term => term.Node)), terms);
    }

    private Shortage OfChoice(SwitchedSupply choice, double amount)
    {
        var ifDown = Below(choice.IfDown, amount);
        var ifUp = Below(choice.IfUp, amount);
        if (ifDown.Node == ifUp.Node)
            return Joined(ifUp.Node, ifDown, ifUp);

        int whileUp = IsCertain(ifDown) || IsImpossible(ifUp) ? ifUp.Node : And(Not(choice.Node), ifUp.Node);
        return Joined(Or([And(choice.Node, ifDown.Node), whileUp]), ifDown, ifUp);
    }

    private Shortage OfHeld(HeldSupply held, double amount)
    {
        var now = Below(held.Inner, amount);
        if (now.Node < 0)
            return now;

        string flag = $"{nodes[held.Loss].Name} delivers too little";
        return now with { Node = AddFlag(flag, new AsBeforeLoss(), [now.Node, held.Loss, held.RunOut]) };
    }

    private int Not(int node) =>
        node switch
        {
            Never => Always,
            Always => Never,
            _ => Add(new NotGate(), [node]),
        };

    private int And(int first, int second)
    {
        if (first == Never || second == Always)
            return first;
        return second == Never || first == Always ? second : Add(new AtLeastGate(2), [first, second]);
    }

    private int Or(IEnumerable<int> inputs) =>
        inputs.Where(input => input != Never).Distinct().ToArray() switch
        {
            [] => Never,
            [int only] => only,
            var several => several.Contains(Always) ? Always : Add(AtLeastGate.Any, several),
        };

    private int Add(GateLogic logic, int[] children)
    {
        if (nodes.Count > 4 * Limits.CapacityLevels)
            throw new RefusalException(RefusalKind.TooManyLevels);
        nodes.Add(Node.Of(name, logic, children));
        return nodes.Count - 1;
    }

    private int AddFlag(string flag, Rule rule, int[] conditions)
    {
        nodes.Add(Node.Flag(flag));
        rules.Add(new PlacedRule(flag, rule, [nodes.Count - 1]) { Conditions = conditions });
        return nodes.Count - 1;
    }

    private sealed class LikeUnits(int[] members, double capacity) : Supply
    {
        public int[] Members { get; } = members;

        public double Capacity { get; } = capacity;
    }

    private sealed class Pair(Supply first, Supply rest) : Supply
    {
        public Supply First { get; } = first;

        public Supply Rest { get; } = rest;
    }
}
