namespace ReliaLang.Tests.Oracle;

/// <summary>One physical item, block or fault. Sets of items are bit masks.</summary>
internal sealed class Node(
    string name,
    Declaration source,
    IReadOnlyList<string> enclosingCopies,
    Node[] members,
    int items
)
{
    /// <summary>How a model refers to it, such as <c>feed[2].pump</c>.</summary>
    public string Name => name;

    public Declaration Source => source;

    /// <summary>The copies it lies in, outermost first.</summary>
    public IReadOnlyList<string> EnclosingCopies => enclosingCopies;

    public IReadOnlyList<Node> Members => members;

    public int Items => items;

    public bool Holds(int item) => (items >> item & 1) != 0;

    public IEnumerable<Node> DepthFirst() => members.SelectMany(member => member.DepthFirst()).Prepend(this).Distinct();

    public bool IsDown(int downItems)
    {
        var down = 0;
        foreach (var member in members)
            down += member.IsDown(downItems) ? 1 : 0;

        return source switch
        {
            Block block => members.Length - down < block.Needed,
            Fault { Gate: Gate.And } => down == members.Length,
            Fault { Gate: Gate.Or } => down >= 1,
            Fault { Gate: Gate.Xor } => down % 2 == 1,
            Fault { Gate: Gate.Not } => down == 0,
            Fault { Gate: Gate.AtLeastTwo } => down >= 2,
            _ => (downItems & items) != 0,
        };
    }

    public IEnumerable<Node> Running(int downItems) => Working(downItems).Take(((Block)source).Needed);

    public IEnumerable<Node> Spares(int downItems) => Working(downItems).Skip(((Block)source).Needed);

    private IEnumerable<Node> Working(int downItems) => members.Where(member => !member.IsDown(downItems));
}
