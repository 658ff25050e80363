namespace ReliaLang.Tests.Oracle;

/// <summary>A plant with every pattern copied out, so that each physical item has a number.</summary>
internal sealed class Layout
{
    private readonly Dictionary<string, Declaration> declarations;
    private readonly Dictionary<string, Node> nodes = [];
    private readonly List<Part> parts = [];

    public Layout(Plant plant)
    {
        Plant = plant;
        declarations = plant.Structure.ToDictionary(declaration => declaration.Name);
        Top = Build(plant.Top, plant.Top, []);
        foreach (
            var condition in plant.Stresses.Select(each => each.When).Concat(plant.Triggers.Select(each => each.When))
        )
            Build(condition, condition, []);
        foreach (
            var block in plant
                .Structure.Where(declaration => declaration is Block { IsExclusive: true, Copies: null })
                .Where(block => !Named([block.Name]).Any())
        )
            Build(block.Name, block.Name, []);
    }

    public Plant Plant { get; }

    public Node Top { get; }

    /// <summary>The declaration behind each item.</summary>
    public IReadOnlyList<Part> Parts => parts;

    /// <summary>Members before what holds them.</summary>
    public IReadOnlyCollection<Node> Nodes => nodes.Values;

    public Node this[string name] => nodes[name];

    /// <summary>What an <c>of:</c> list stands for: a pattern, or a part of one, means all its copies.</summary>
    public IEnumerable<Node> Named(IReadOnlyList<string> names) =>
        nodes.Values.Where(node => names.Contains(node.Name) || names.Contains(node.Source.Name));

    public int ItemsOf(IReadOnlyList<string> names) => Named(names).Aggregate(0, (items, node) => items | node.Items);

    /// <summary>The same, as items in listed order.</summary>
    public List<int> ListedItems(IReadOnlyList<string> names) =>
        [
            .. names
                .SelectMany(name => Named([name]))
                .SelectMany(node => node.DepthFirst())
                .Where(node => node.Source is Part)
                .Select(node => int.Log2(node.Items))
                .Distinct(),
        ];

    private Node Build(string declared, string name, IReadOnlyList<string> copies)
    {
        if (nodes.TryGetValue(name, out var shared))
            return shared;

        var source = declarations[declared];
        if (source is Part part)
        {
            parts.Add(part);
            return nodes[name] = new Node(name, part, copies, [], 1 << (parts.Count - 1)) { Number = nodes.Count };
        }

        var prefix = copies.Count == 0 ? "" : copies[^1] + ".";
        Node[] members = source is Block { Copies: { } count }
            ?
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(i => Build(source.Members[0], $"{name}[{i}]", [.. copies, $"{name}[{i}]"])),
            ]
            : [.. source.Members.Select(member => Build(member, prefix + member, copies))];
        return nodes[name] = new Node(
            name,
            source,
            copies,
            members,
            members.Aggregate(0, (items, member) => items | member.Items)
        )
        {
            Number = nodes.Count,
        };
    }
}
