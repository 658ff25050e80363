using ReliaLang.Diagnostics;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Exchange;

/// <summary>Draws a fault tree for Graphviz, with common-cause groups as notes on their members.</summary>
internal static class TreeDrawing
{
    private const int MostNodes = 20_000;

    public static string Logic(Node gate) => gate.Gate!.Caption(gate.Children.Length);

    public static string Figure(Node leaf) =>
        leaf.Behaviour switch
        {
            null => "chain",
            { IsFlag: true } => "condition",
            { IsUnquantified: true } => "?",
            { CanFail: false } item => Wording.Number(item.Probability, 4),
            { Ageing: null } item => $"{new Quantity(item.Rate, Dimension.Rate)}{FromTheStart(item)}",
            { Ageing: not null } item => $"ageing{FromTheStart(item)}",
        };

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
            string detail = node.IsLeaf ? Figure(node) : Logic(node);
            string label = node.IsLeaf || isNamed(index) ? $"{node.Name}\n{detail}" : detail;
            string style = node.IsLeaf ? "shape=ellipse, fillcolor=white" : "shape=box, fillcolor=aliceblue";
            output.WriteLine($"  n{index} [label={Dot.Quote(label)}, {style}];");
            foreach (int child in node.Children)
                output.WriteLine($"  n{index} -> n{child};");
        }

        foreach (var (index, (group, _)) in plant.RulesOf<CommonCause>().Index())
        {
            string label = Dot.Quote($"{group.Name}\ncommon cause");
            output.WriteLine($"  g{index} [label={label}, shape=note, fillcolor=lightyellow];");
            foreach (int member in group.Over)
                output.WriteLine($"  n{member} -> g{index} [style=dashed];");
        }
        foreach (
            var placed in plant.Rules.Where(placed => placed.Conditions.Length > 0 && placed.Rule is not SharedSpares)
        )
        {
            string label = Dot.Quote(placed.Rule is Stress or Trigger ? placed.Name : "");
            foreach (
                var (item, condition) in placed.Over.SelectMany(item =>
                    placed.Conditions.Select(condition => (item, condition))
                )
            )
                output.WriteLine($"  n{item} -> n{condition} [style=dotted, label={label}];");
        }
        output.WriteLine("}");
    }

    private static string FromTheStart(Behaviour item) =>
        item.Probability > 0 ? $" + {Wording.Number(item.Probability, 4)}" : "";
}
