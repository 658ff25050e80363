namespace ReliaLang.Tests.Oracle;

/// <summary>
/// A situation while some items are out and some phases are on: what is down in it, and what is delivered.
/// </summary>
internal sealed class Moment(Rules rules, Situation situation, int outItems)
{
    public Situation Situation => situation;

    public bool IsDown(Node node) =>
        node.Source switch
        {
            Block { HoldsFor: not null } => Lacks(node) && situation[$"hold {node.Name}"] == rules.HoldStages,
            Block => Lacks(node),
            Fault fault => IsTrue(node, fault),
            _ => (outItems & node.Items) != 0 || situation.Items[int.Log2(node.Items)].IsFailed,
        };

    public bool Lacks(Node block) =>
        ((Block)block.Source).Links is null ? Available(block).Count() < ((Block)block.Source).Needed : !HasPath(block);

    public IEnumerable<Node> Running(Node block) => Available(block).Take(((Block)block.Source).Needed);

    /// <summary>The working members that do not run: for this block or, if it is exclusive, for any.</summary>
    public IEnumerable<Node> Spares(Node block) => Available(block).Skip(((Block)block.Source).Needed);

    public double Delivered(Node node)
    {
        if (node.Source is Part part)
        {
            double share = situation.Items[int.Log2(node.Items)].Health == Health.Worn ? 0.5 : 1;
            return IsDown(node) ? 0 : share * (part.Capacity ?? double.PositiveInfinity);
        }

        double cap = (node.Source as Block)?.Capacity ?? double.PositiveInfinity;
        if (node.Source is not Block { Links: null } block || !node.Members.Any(HasCapacity))
            return IsDown(node) ? 0 : cap;
        if (block.Stops && IsDown(node))
            return 0;
        if (Lacks(node) && !IsDown(node))
            return situation[$"level {node.Name}"];

        // An exclusive block has the use of just the members that it holds.
        var members = block.IsExclusive
            ? node.Members.Where(member =>
                Running(node).Contains(member) || (IsDown(member) && !rules.IsContested(member))
            )
            : node.Members;
        if (block.IsSeries)
            return Math.Min(cap, node.Members.Min(member => members.Contains(member) ? Delivered(member) : 0));
        return Math.Min(cap, members.Except(block.SpareFactor == 1 ? [] : Spares(node)).Sum(Delivered));
    }

    public static bool HasCapacity(Node node) =>
        node.Source switch
        {
            Part part => part.Capacity is not null,
            Block block => block.Capacity is not null || (block.Links is null && node.Members.Any(HasCapacity)),
            _ => false,
        };

    private IEnumerable<Node> Available(Node block) =>
        block.Members.Where(member =>
            !IsDown(member)
            && (!Scope.IsExclusive(block) || HolderOf(member) is null || HolderOf(member) == block.Number)
        );

    private int? HolderOf(Node member) =>
        situation[$"holder {member.Name}"] is > 0 and var holder ? (int)holder - 1 : null;

    private bool HasPath(Node network)
    {
        var block = (Block)network.Source;
        var working = block.Links!.Where((_, place) => !IsDown(network.Members[place])).ToList();
        var reached = new HashSet<int> { 0 };
        foreach (var (from, to) in working.SelectMany(_ => working))
        {
            if (reached.Contains(from) || (!block.IsDirected && reached.Contains(to)))
                reached.UnionWith([from, to]);
        }
        return reached.Contains(1);
    }

    private bool IsTrue(Node node, Fault fault)
    {
        var inputs = node.Members;
        int Down() => inputs.Count(IsDown);
        double Since(int place) => situation[$"order {node.Name} {place}"] is > 0 and var rank ? rank : double.MaxValue;
        var later = Enumerable.Range(1, Math.Max(0, inputs.Count - 1));
        return fault.Gate switch
        {
            Gate.And => Down() == inputs.Count,
            Gate.Or => Down() >= 1,
            Gate.Xor => Down() % 2 == 1,
            Gate.Not => Down() == 0,
            Gate.AtLeastTwo => Down() >= 2,
            Gate.InOrder => Down() == inputs.Count && later.All(place => Since(place - 1) <= Since(place)),
            Gate.Before => IsDown(inputs[0]) && later.All(place => Since(0) <= Since(place)),
            Gate.Ever => situation[$"ever {node.Name}"] > 0,
            Gate.Worn => situation.Items[int.Log2(node.Items)].Health == Health.Worn,
            Gate.InUse => Running(inputs[1]).Contains(inputs[0]),
            Gate.OutOfStock => situation[$"taken {fault.Stock}"]
                == rules.Scope.Stocks.Single(stock => stock.Name == fault.Stock).Count,
            Gate.ShortOf => Delivered(inputs[0]) < fault.Demand,
            Gate.During => rules.Schedule.IsOn(node, outItems),
            _ => throw new ArgumentException($"{fault.Gate} is not known."),
        };
    }
}
