using ReliaLang.Compiling;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Plants;
using ReliaLang.Exchange;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Lays out a reliability block diagram.</summary>
/// <param name="drawApart">
/// Asks for a picture of its own for a named block that is too large to stand in this one.
/// </param>
internal sealed class BlockDiagram(
    Expansion expansion,
    CommonCauseLabels causes,
    ShownUnits units,
    Action<SystemValue> drawApart
)
{
    private const double Gap = 16;
    private const double WidestRow = 800;
    private const double WidestPart = 620;
    private const double TallestPart = 460;
    private const int MostCopies = 4;
    private const double DescriptionWidth = 170;

    private readonly Node[] nodes = expansion.Plant.Nodes;
    private readonly Dictionary<int, Shape> shapes = [];

    public Shape Whole() => Row([Terminal(), Block(expansion.Plant.Target), Terminal()]);

    private static Shape Terminal() => new(6, 6, 3, (svg, x, y) => svg.Circle(x + 3, y + 3, 3, "solid ink"));

    private static Shape Box(string name, string detail, string style) => Box(name, [detail], style);

    private static Shape Box(string name, string[] details, string style)
    {
        string[] lines = Svg.Wrap(name, 150);
        var label = Svg.SizeOf(lines, details);
        double width = Math.Max(64, label.Width + 16);
        double height = label.Height + 12;
        return new(width, height, height / 2, (svg, x, y) =>
        {
            svg.Box(x, y, width, height, style);
            svg.Label(x + width / 2, y + height / 2, lines, details);
        });
    }

    private static Shape Row(IReadOnlyList<Shape> parts)
    {
        double port = parts.Max(part => part.Port);
        return new(
            parts.Sum(part => part.Width + Gap) - Gap,
            port + parts.Max(part => part.Height - part.Port),
            port,
            (svg, x, y) =>
            {
                foreach (var (index, part) in parts.Index())
                {
                    if (index > 0)
                        svg.Wire((x - Gap, y + port), (x, y + port));
                    part.Draw(svg, x, y + port - part.Port);
                    x += part.Width + Gap;
                }
            }
        );
    }

    /// <summary>A long series goes on in the next row, as text does.</summary>
    private static Shape Series(List<Shape> parts)
    {
        List<List<Shape>> lines =
        [
            [],
        ];
        foreach (var part in parts)
        {
            if (lines[^1].Count > 0 && lines[^1].Sum(each => each.Width + Gap) + part.Width > WidestRow)
                lines.Add([]);
            lines[^1].Add(part);
        }
        var rows = lines.ConvertAll(Row);
        double width = rows.Max(row => row.Width) + 3 * Gap;
        return rows is [var only]
            ? only
            : new(width, rows.Sum(row => row.Height + 2 * Gap) - 2 * Gap, rows[0].Port, (svg, x, y) =>
            {
                double port = y + rows[0].Port;
                svg.Wire((x, port), (x + Gap, port));
                foreach (var (index, row) in rows.Index())
                {
                    row.Draw(svg, x + Gap, y);
                    double end = x + Gap + row.Width;
                    double level = y + row.Port;
                    double below = y + row.Height + Gap;
                    if (index == rows.Count - 1)
                        svg.Wire((end, level), (x + width - 4, level), (x + width - 4, port), (x + width, port));
                    else
                        svg.Wire(
                            (end, level),
                            (end + Gap / 2, level),
                            (end + Gap / 2, below),
                            (x + Gap / 2, below),
                            (x + Gap / 2, below + Gap + rows[index + 1].Port),
                            (x + Gap, below + Gap + rows[index + 1].Port)
                        );
                    y = below + Gap;
                }
            });
    }

    private static Shape Parallel(List<Shape> parts, string? vote)
    {
        double inner = parts.Max(part => part.Width);
        double height = parts.Sum(part => part.Height + 8) - 8;
        double badge = vote is null ? 0 : Svg.Width(vote) + 12;
        double top = parts[0].Port;
        double bottom = height - parts[^1].Height + parts[^1].Port;
        double port = (top + bottom) / 2;
        double width = inner + 2 * Gap + (vote is null ? 0 : badge + 8);
        return new(width, height, port, (svg, x, y) =>
        {
            double right = x + inner + 2 * Gap;
            double level = y;
            svg.Wire((x, y + top), (x, y + bottom));
            svg.Wire((right, y + top), (right, y + bottom));
            foreach (var part in parts)
            {
                double left = x + Gap + (inner - part.Width) / 2;
                svg.Wire((x, level + part.Port), (left, level + part.Port));
                svg.Wire((left + part.Width, level + part.Port), (right, level + part.Port));
                part.Draw(svg, left, level);
                level += part.Height + 8;
            }
            if (vote is null)
                return;
            svg.Wire((right, y + port), (right + 8, y + port));
            svg.Box(right + 8, y + port - 11, badge, 22, "gate", 11);
            svg.Text(right + 8 + badge / 2, y + port, vote);
        });
    }

    private static Shape Framed(Shape inner, string name, string rules)
    {
        double width = Math.Max(inner.Width, Math.Max(1.1 * Svg.Width(name), Svg.Width(rules))) + 20;
        double head = rules.Length > 0 ? 40 : 26;
        return new(width, inner.Height + head + 10, inner.Port + head, (svg, x, y) =>
        {
            double left = x + (width - inner.Width) / 2;
            double port = y + head + inner.Port;
            svg.Box(x, y, width, inner.Height + head + 10, "frame", 6);
            svg.Text(x + 10, y + 13, name, "strong", "start");
            if (rules.Length > 0)
                svg.Text(x + 10, y + 27, rules, "detail", "start");
            svg.Wire((x, port), (left, port));
            svg.Wire((left + inner.Width, port), (x + width, port));
            inner.Draw(svg, left, y + head);
        });
    }

    private Shape Member(int index)
    {
        if (shapes.TryGetValue(index, out var known))
            return known;
        var node = nodes[index];
        var value = expansion.Instances[index].Value;
        if (value is ComponentValue)
            return Item(index);
        if (value is not GateValue { IsBlock: true })
            return Box(node.Name, [.. Descriptions.InBox(value, DescriptionWidth), "fault"], "gate");
        var shape = Block(index);
        bool fits = value.Name is null || (shape.Width <= WidestPart && shape.Height <= TallestPart);
        if (!fits)
        {
            string detail = node.Name == $"{value}" ? "drawn apart" : $"drawn apart, as {value}";
            shape = Box(node.Name, detail, "gate").WhenDrawn(() => drawApart(value));
        }
        shapes[index] = shape;
        return shape;
    }

    /// <summary>Of many copies, only the first and the last are drawn.</summary>
    private List<Shape> Members(int[] members, GateValue gate)
    {
        int count = members.Length;
        if (count == 0)
            return [Box("no members", "", "frame")];
        if (gate.Copies is not null && count > MostCopies)
            return [Member(members[0]), Others(members[1..^1]), Member(members[^1])];
        return [.. members.Select(Member)];
    }

    private Shape Others(int[] copies) => Box($"{copies.Length:N0} more", causes.Under(copies, MostCopies), "frame");

    private static Shape Voted(List<Shape> parts, int needed, int count) =>
        needed == count || count == 0 ? Series(parts) : Parallel(parts, needed == 1 ? null : $"{needed} of {count}");

    /// <summary>Its paths are no series or parallel, so it is one box.</summary>
    private Shape Network(int[] members)
    {
        string names = CompiledChain.Label([.. members.Select(member => nodes[member].Name)]);
        return Box(names, $"network of {members.Length:N0} items", "gate");
    }

    private Shape Item(int index)
    {
        string name = nodes[index].Name;
        string[] shared = causes.Under([index]);
        string[] described = Descriptions.InBox(expansion.Instances[index].Value, DescriptionWidth);
        return Box(name, [.. described, Figure(index), .. shared], shared.Length > 0 ? "item shared" : "item");
    }

    private string Figure(int item) =>
        RuleWording.Joined(
            ", ",
            TreeDrawing.Figure(nodes[item]),
            expansion.Instances[item].Value is ComponentValue { Capacity: { } rated }
                ? $"delivers {units.Written(rated)}"
                : null
        )!;

    private Shape Block(int index)
    {
        var node = nodes[index];
        var gate = (GateValue)expansion.Instances[index].Value;
        int[] members = expansion.NodesOfGate(index).Members;
        var inner = gate.Logic is AtLeastGate vote
            ? Voted(Members(members, gate), vote.Needed(members.Length), members.Length)
            : Network(members);
        string? cap = gate.Flow.Capacity is { } most ? $"at most {units.Written(most)}" : null;
        string rules = RuleWording.Joined(", ", gate.Rules.Select(RuleWording.Caption).Append(cap)) ?? "";
        if (rules.Length == 0 && (gate.Name is null || index == expansion.Plant.Target))
            return inner;
        return Framed(inner, gate.Name is null ? "" : node.Name, rules);
    }
}
