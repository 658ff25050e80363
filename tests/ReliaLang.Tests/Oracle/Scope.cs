namespace ReliaLang.Tests.Oracle;

/// <summary>All that a measure takes in: what it names, and what that depends on.</summary>
internal sealed class Scope
{
    public Scope(Layout layout, params Node[] named)
    {
        var plant = layout.Plant;
        var nodes = named.SelectMany(node => node.DepthFirst()).ToHashSet();
        for (int before = -1; nodes.Count > before; )
        {
            before = nodes.Count;
            Items = nodes.Aggregate(0, (items, node) => items | node.Items);
            bool Touches(IReadOnlyList<string> names) => (layout.ItemsOf(names) & Items) != 0;
            Stresses = [.. plant.Stresses.Where(stress => Touches(stress.Of))];
            Triggers = [.. plant.Triggers.Where(trigger => Touches(trigger.Of))];
            Stocks =
            [
                .. plant.Stocks.Where(stock =>
                    Touches(stock.Of) || nodes.Any(node => (node.Source as Fault)?.Stock == stock.Name)
                ),
            ];

            var contested = nodes.Where(IsExclusive).SelectMany(block => block.Members).ToHashSet();
            int stocked = Stocks.Aggregate(0, (items, stock) => items | layout.ItemsOf(stock.Of));
            Node[] more =
            [
                .. Stresses.Select(stress => layout[stress.When]),
                .. Triggers.Select(trigger => layout[trigger.When]),
                .. layout.Nodes.Where(node => node.Source is Part && (node.Items & stocked) != 0),
                .. layout.Nodes.Where(node => IsExclusive(node) && node.Members.Any(contested.Contains)),
            ];
            nodes.UnionWith(more.SelectMany(node => node.DepthFirst()));
        }
        Nodes = [.. nodes.OrderBy(node => node.Number)];
    }

    /// <summary>Members before what holds them.</summary>
    public List<Node> Nodes { get; }

    public int Items { get; }

    public List<Stock> Stocks { get; } = [];

    public List<Stress> Stresses { get; } = [];

    public List<Trigger> Triggers { get; } = [];

    public static bool IsExclusive(Node node) => node.Source is Block { IsExclusive: true };
}
