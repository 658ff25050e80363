using ReliaLang.Compiling;
using ReliaLang.Engines.Plants;
using ReliaLang.Exchange;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>
/// Lays out a fault tree from the top down. The events under a gate hang in one column, which keeps the tree narrow.
/// </summary>
/// <param name="drawApart">
/// Asks for a picture of its own for a named gate that is too large to stand in this one.
/// </param>
internal sealed class FaultTree(Expansion expansion, CommonCauseLabels causes, Action<SystemValue> drawApart)
{
    private const double Gap = 14;
    private const double Widest = 900;
    private const double Tallest = 900;
    private const double SymbolHeight = 34;
    private const int MostInAColumn = 8;

    private readonly Node[] nodes = expansion.Plant.Nodes;
    private readonly Dictionary<int, Shape> shapes = [];

    public Shape Whole() => Gate(nodes.Length - 1);

    private static Shape Box(string name, string[] details, string style, int radius)
    {
        string[] lines = Svg.Wrap(name, 130);
        var label = Svg.SizeOf(lines, details);
        double width = Math.Max(64, label.Width + 20);
        double height = label.Height + 10;
        return new(width, height, width / 2, (svg, x, y) =>
        {
            svg.Box(x, y, width, height, style, radius);
            svg.Label(x + width / 2, y + height / 2, lines, details);
        });
    }

    private static Shape Column(Shape[] events) =>
        events is [var only]
            ? only
            : new(events.Max(each => each.Width) + Gap, events.Sum(each => each.Height + 6) - 6, 0, (svg, x, y) =>
            {
                double from = y;
                foreach (var each in events)
                {
                    double middle = y + each.Height / 2;
                    svg.Wire((x, from), (x, middle), (x + Gap, middle));
                    from = middle;
                    each.Draw(svg, x + Gap, y);
                    y += each.Height + 6;
                }
            });

    private static void Symbol(Svg svg, double x, double y, string logic)
    {
        string outline = logic switch
        {
            "AND" or "PAND" => "v-14a21,20 0 0 1 42,0v14z",
            "NOT" or "EVER" or "TRUE" or "FALSE" => "v-34h42v34z",
            _ => "q0,-24 21,-34q21,10 21,34q-21,-9 -42,0z",
        };
        svg.Path($"M{x - 21:0.#},{y + SymbolHeight:0.#}{outline}", "gate");
        svg.Text(x, y + 20, logic.Replace(" OF ", "/"), "logic");
    }

    private bool IsGate(int index) =>
        expansion.Instances[index].Value is GateValue { IsBlock: false, Form: null or { IsGate: true } };

    private string[] DescriptionOf(int index) => Descriptions.InBox(expansion.Instances[index].Value, 130);

    private Shape Event(int index) =>
        expansion.Instances[index].Value switch
        {
            GateValue { Form: { } form } => Box(nodes[index].Name, [form.Caption], "gate", 14),
            GateValue => Block(index),
            _ => Item(index),
        };

    private Shape Item(int index)
    {
        string[] shared = causes.Under([index]);
        string[] details = [.. DescriptionOf(index), TreeDrawing.Figure(nodes[index]), .. shared];
        return Box(nodes[index].Name, details, shared.Length > 0 ? "item shared" : "item", 14);
    }

    private Shape Block(int index)
    {
        string[] shared = causes.Under([index], MostInAColumn);
        return Box(nodes[index].Name, [.. DescriptionOf(index), "block is down", .. shared], "gate", 14);
    }

    /// <summary>What hangs under a gate: its gates, and then its events in columns.</summary>
    private List<Shape> Inputs(int index)
    {
        int[] inputs = expansion.NodesOfGate(index).Members;
        var gates = inputs.Where(IsGate).ToList();
        var parts = gates.ConvertAll(Gate);
        var events = inputs.Where(child => !IsGate(child)).Select(Event).ToList();
        bool isLonePair = gates.Count == 0 && events.Count == 2 && index == nodes.Length - 1;
        parts.AddRange(events.Chunk(isLonePair ? 1 : MostInAColumn).Select(Column));

        var namedWidestFirst = gates
            .Index()
            .Where(each => expansion.Instances[each.Item].Value.Name is not null)
            .OrderByDescending(each => parts[each.Index].Width)
            .ToList();
        foreach (var (place, child) in namedWidestFirst)
        {
            if (parts.Sum(part => part.Width + Gap) <= Widest && parts[place].Height <= Tallest)
                continue;
            parts[place] = Box(nodes[child].Name, ["drawn apart"], "gate", 2)
                .WhenDrawn(() => drawApart(expansion.Instances[child].Value));
        }
        return parts;
    }

    private Shape Gate(int index)
    {
        if (shapes.TryGetValue(index, out var known))
            return known;
        var node = nodes[index];
        var parts = Inputs(index);
        var name = expansion.Instances[index].Value.Name is null
            ? null
            : Box(node.Name, DescriptionOf(index), "gate", 2);
        double row = Math.Max(0, parts.Sum(part => part.Width + Gap) - Gap);
        double half = Math.Max(22, name?.Port ?? 0);
        double head = name is null ? 0 : name.Height + 8;
        double first = parts.Count == 0 ? 0 : parts[0].Port;
        double last = parts.Count == 0 ? 0 : row - parts[^1].Width + parts[^1].Port;
        double shift = Math.Max(0, half - (first + last) / 2);
        double port = shift + (first + last) / 2;
        double bus = head + SymbolHeight + 8;
        shapes[index] = new(
            Math.Max(shift + row, port + half),
            bus + 10 + parts.Select(part => part.Height).DefaultIfEmpty(0).Max(),
            port,
            (svg, x, y) =>
            {
                svg.Wire((x + port, y), (x + port, y + (parts.Count == 0 ? head : bus)));
                svg.Wire((x + shift + first, y + bus), (x + shift + last, y + bus));
                name?.Draw(svg, x + port - name.Port, y);
                Symbol(
                    svg,
                    x + port,
                    y + head,
                    ((GateValue)expansion.Instances[index].Value).Form?.Caption ?? TreeDrawing.Logic(node)
                );
                x += shift;
                foreach (var part in parts)
                {
                    svg.Wire((x + part.Port, y + bus), (x + part.Port, y + bus + 10));
                    part.Draw(svg, x, y + bus + 10);
                    x += part.Width + Gap;
                }
            }
        );
        return shapes[index];
    }
}
