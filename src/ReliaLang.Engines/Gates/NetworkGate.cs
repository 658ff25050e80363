using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Gates;

/// <summary>A link between two nodes, and the input of the gate that it rests on.</summary>
internal readonly record struct Link(int From, int To, int Input);

/// <summary>Down while no path of working links and nodes leads from the source to the sink.</summary>
/// <param name="NodeInputs">For each node, the input that it rests on; null if it cannot fail.</param>
internal sealed record NetworkGate(ValueArray<Link> Links, ValueArray<int?> NodeInputs, bool IsDirected) : GateLogic
{
    // The numbers of two of the nodes.
    public const int Source = 0;
    public const int Sink = 1;

    private Lazy<PathDiagram?>? diagram;

    public override bool IsCoherent => true;

    public override bool CountsInputs => false;

    public override bool CanBeEncoded => Diagram is not null;

    private PathDiagram? Diagram => (diagram ??= new(() => PathDiagram.Of(this))).Value;

    private Lists<Link> Exits => field ??= FindExits();

    public override bool IsDown(int inputsDown) =>
        throw new NotSupportedException("A network depends on which of its inputs are down.");

    public override bool IsDown(ReadOnlySpan<int> inputs, ReadOnlySpan<int> down)
    {
        Span<bool> isSeen = stackalloc bool[NodeInputs.Count];
        Span<int> pending = stackalloc int[NodeInputs.Count];
        int count = 0;
        pending[count++] = Source;
        isSeen[Source] = true;
        while (count > 0)
        {
            int node = pending[--count];
            if (NodeInputs[node] is { } own && down[inputs[own]] > 0)
                continue;
            if (node == Sink)
                return false;
            foreach (var (_, next, input) in Exits[node])
            {
                if (isSeen[next] || down[inputs[input]] > 0)
                    continue;
                isSeen[next] = true;
                pending[count++] = next;
            }
        }

        return true;
    }

    public override string Caption(int inputs) => "NO PATH";

    public override int Encode(Logic formula, int[] inputs) =>
        (Diagram ?? throw new RefusalException(RefusalKind.NetworkTooWide)).Encode(formula, inputs);

    public bool Equals(NetworkGate? other) =>
        other is not null
        && Links.Equals(other.Links)
        && NodeInputs.Equals(other.NodeInputs)
        && IsDirected == other.IsDirected;

    public override int GetHashCode() => HashCode.Combine(Links, IsDirected);

    private Lists<Link> FindExits()
    {
        var back = Links.Where(_ => !IsDirected).Select(link => link with { From = link.To, To = link.From });
        return new Lists<Link>(NodeInputs.Count, [.. Links.Concat(back).Select(link => (link.From, link))]);
    }
}
