namespace ReliaLang.Engines.Diagrams;

internal readonly record struct Decision(int Variable, int Low, int High);

/// <summary>
/// A finished decision diagram. Children stand before their parents, and edges are as in <see cref="Bdd"/>.
/// </summary>
internal sealed class Diagram(Decision[] nodes, int root)
{
    public Decision[] Nodes { get; } = nodes;

    public int Root { get; } = root;

    public int VariableOf(int edge) => Nodes[edge >> 1].Variable;

    /// <summary>A function with a variable set, which must not lie below its top.</summary>
    public int Cofactor(int edge, int variable, bool value)
    {
        var node = Nodes[edge >> 1];
        if (node.Variable != variable)
            return edge;
        int branch = value ? node.High : node.Low;
        return branch ^ (edge & 1);
    }
}
