using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Exchange;

/// <summary>Draws a fault tree for Graphviz, with common-cause groups as notes on their members.</summary>
internal static class TreeDrawing
{
    private const int MostNodes = 20_000;

    public static string Logic(Node gate) =>
        gate.Kind != NodeKind.AtLeast ? gate.Kind.ToString().ToUpperInvariant()
        : gate.Threshold <= 0 ? "TRUE"
        : gate.Threshold > gate.Children.Length ? "FALSE"
        : gate.Threshold == 1 ? "OR"
        : gate.Threshold == gate.Children.Length ? "AND"
        : $"{gate.Threshold} OF {gate.Children.Length}";

    public static string Figure(Node leaf) =>
        leaf.Behaviour is not { } item ? "chain"
        : !item.CanFail ? Wording.Number(item.Probability, 4)
        : item.Ageing is null ? new Quantity(item.Rate, Dimension.Rate).ToString()
        : "ageing";

    /// <param name="isNamed">Whether a gate has a name of its own, and is not just a part of a formula.</param>
    public static void WriteDot(Plant plant, Func<int, bool> isNamed, TextWriter output)
    {
        if (plant.Nodes.Length > MostNodes)
            throw ModelException.PastLimit("the number of gates and events to draw", MostNodes, "draw a subtree");
        output.WriteLine(
            "digraph tree {\n  ordering=out;\n  node [fontname=Helvetica, style=filled];\n  edge [arrowhead=none];"
        );
        foreach (var (index, node) in plant.Nodes.Index().Reverse())
        {
            string label =
                node.IsLeaf ? $"{node.Name}\n{Figure(node)}"
                : isNamed(index) ? $"{node.Name}\n{Logic(node)}"
                : Logic(node);
            output.WriteLine(
                $"  n{index} [label={Dot.Quote(label)}, {(node.IsLeaf ? "shape=ellipse, fillcolor=white" : "shape=box, fillcolor=aliceblue")}];"
            );
            foreach (int child in node.Children)
                output.WriteLine($"  n{index} -> n{child};");
        }
        foreach (var (index, group) in plant.Groups.Index())
        {
            output.WriteLine(
                $"  g{index} [label={Dot.Quote($"{group.Name}\ncommon cause")}, shape=note, fillcolor=lightyellow];"
            );
            foreach (int member in group.Items)
                output.WriteLine($"  n{member} -> g{index} [style=dashed];");
        }
        output.WriteLine("}");
    }
}
