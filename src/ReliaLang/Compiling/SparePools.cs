using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>The blocks of one plant that compete for members which serve one at a time.</summary>
internal sealed class SparePools
{
    private readonly HashSet<Instance> contestedMembers;
    private readonly List<(Instance Block, (int Member, int Lacking, int? Taken)[] Seats)> seated = [];

    /// <param name="blocks">Those with exclusive spares.</param>
    public SparePools(IEnumerable<Instance> blocks)
    {
        var listings = blocks.SelectMany(block => MembersOf(block).Distinct()).CountBy(member => member);
        contestedMembers = [.. listings.Where(listed => listed.Value > 1).Select(listed => listed.Key)];
    }

    public bool IsEmpty => contestedMembers.Count == 0;

    public static IEnumerable<Instance> MembersOf(Instance block) =>
        ((GateValue)block.Value).Members.Select(member => Instance.Of(block.Path, member));

    public bool IsContested(Instance block) =>
        !IsEmpty && block.Value is GateValue { IsExclusive: true } && MembersOf(block).Any(contestedMembers.Contains);

    /// <summary>For each member, a node that is down while the block lacks it. It adds those that are new.</summary>
    public int[] Seat(Instance block, int[] members, List<Node> nodes)
    {
        (int, int, int?) SeatOf(Instance member, int node)
        {
            if (!contestedMembers.Contains(member))
                return (node, node, null);

            nodes.Add(Node.Flag($"{member} is taken from {block}"));
            nodes.Add(Node.AnyOf($"{block} lacks {member}", [node, nodes.Count - 1]));
            return (node, nodes.Count - 1, nodes.Count - 2);
        }

        seated.Add((block, [.. MembersOf(block).Zip(members, SeatOf)]));
        return [.. seated[^1].Seats.Select(seat => seat.Lacking)];
    }

    /// <summary>
    /// One rule for each set of blocks that share members, with the blocks in the order of their declarations.
    /// </summary>
    public IEnumerable<PlacedRule> Rules()
    {
        var sets = new DisjointSets(seated.Count);
        var listings = seated.SelectMany((block, place) => block.Seats.Select(seat => (seat.Member, place)));
        foreach (var sharing in listings.GroupBy(each => each.Member, each => each.place))
            sets.JoinAll(sharing);

        // Blocks that one function makes have one place in the text, and are told apart by their first members.
        return Enumerable
            .Range(0, seated.Count)
            .OrderBy(place => seated[place].Block.Value.Origin.Precedence)
            .ThenBy(place => MembersOf(seated[place].Block).First().Value.Origin.Precedence)
            .ThenBy(place => MembersOf(seated[place].Block).First().ToString(), StringComparer.Ordinal)
            .GroupBy(sets.Find)
            .Select(RuleOf);
    }

    private PlacedRule RuleOf(IEnumerable<int> places)
    {
        var blocks = places.Select(place => seated[place]).ToList();
        var seats = blocks.SelectMany(block => block.Seats).ToList();
        int[] flags = [.. seats.Select(seat => seat.Taken).OfType<int>()];
        int[] conditions =
        [
            .. seats.Select(seat => seat.Member).Union(seats.Select(seat => seat.Lacking)).Union(flags),
        ];
        var numbers = conditions.Index().ToDictionary(each => each.Item, each => each.Index);

        Seat Numbered((int Member, int Lacking, int? Taken) seat) =>
            new(numbers[seat.Member], numbers[seat.Lacking], seat.Taken is { } flag ? numbers[flag] : null);
        var claimants = blocks.Select(block => new Claimant(
            ((GateValue)block.Block.Value).Rules.OfType<Standby>().First(),
            [.. block.Seats.Select(Numbered)]
        ));
        return new PlacedRule($"{blocks[0].Block}", new SharedSpares([.. claimants]), flags)
        {
            Conditions = conditions,
        };
    }
}
