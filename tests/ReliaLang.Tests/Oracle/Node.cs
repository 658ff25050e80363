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

    /// <summary>Its place among all the nodes of its layout.</summary>
    public int Number { get; init; }

    public bool Holds(int item) => (items >> item & 1) != 0;

    public IEnumerable<Node> DepthFirst() => members.SelectMany(member => member.DepthFirst()).Prepend(this).Distinct();
}
