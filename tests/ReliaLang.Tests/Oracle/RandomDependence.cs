namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Adds waits, shared spares, dependence, order, phases, networks, machines and capacities to a small random plant.
/// </summary>
internal sealed class RandomDependence(Dice dice, Plant plant)
{
    private const int MostStates = 250;

    private readonly List<Declaration> structure = [.. plant.Structure];
    private readonly Layout bare = new(plant);
    private string top = plant.Top;

    /// <summary>The parts that are not copied.</summary>
    private List<string> Singles =>
        [.. bare.Nodes.Where(node => node is { Source: Part, EnclosingCopies: [] }).Select(node => node.Name)];

    private IEnumerable<string> Components =>
        structure.OfType<Part>().Where(part => part.Machine is null).Select(part => part.Name);

    /// <param name="holds">Whether one block has a 'holds_for'.</param>
    public static Layout Draw(Dice dice, bool holds)
    {
        while (true)
        {
            var features = dice.Pick(
                Features.Memoryless,
                Features.Memoryless | Features.CommonCauses | Features.Faults,
                Features.NoAgeing | Features.All,
                Features.All
            );
            var drawn = RandomPlant.Draw(dice, holds ? features & ~Features.Outages : features);
            if (drawn.Parts.Count > 5)
                continue;

            var layout = new Layout(new RandomDependence(dice, drawn.Plant).Add(holds));
            int held = layout.Nodes.Count(node => node.Source is Block { HoldsFor: not null });
            if (held != (holds ? 1 : 0) || !RandomPlant.SharesItemsSoundly(layout.Top) || !HasOneMeaning(layout))
                continue;

            int most = holds ? MostStates / 4 : MostStates;
            var rules = new Rules(layout, new Scope(layout, [.. layout.Nodes]), holdStages: 1);
            if (new Chain(rules, layout.Top, most).Count <= most)
                return layout;
        }
    }

    /// <summary>Whether what a node delivers is limited, with no item counted twice.</summary>
    public static bool Delivers(Node node) =>
        IsLimited(node)
        && node.DepthFirst()
            .All(part =>
                part.Source is not Block { IsSeries: false } || part.Members.Sum(member => member.Items) == part.Items
            );

    private static bool IsLimited(Node node) =>
        node.Source switch
        {
            Part part => part.Capacity is not null,
            Block { Capacity: not null } => true,
            Block { Links: null } block => block.IsSeries ? node.Members.Any(IsLimited) : node.Members.All(IsLimited),
            _ => false,
        };

    private static bool HasOneMeaning(Layout layout) =>
        layout.Nodes.All(node =>
            node.Source switch
            {
                Block { SpeaksOfSpares: true } when node.Members.Sum(member => member.Items) != node.Items => false,
                Block { IsExclusive: true } => node.Members.All(member => !member.DepthFirst().Any(Scope.IsExclusive)),
                Fault { Gate: Gate.ShortOf } => Delivers(node.Members[0]),
                _ => true,
            }
        )
        && layout
            .Nodes.Where(node => node.Source is Block { StartFailure: > 0 })
            .All(node => node.Members.All(member => member.Source is Part { Machine: null }));

    private Plant Add(bool holds)
    {
        bool hasCapacities = dice.Chance(0.45);
        bool repairs = dice.Chance(0.75);
        for (int place = 0; place < structure.Count; place++)
        {
            structure[place] = structure[place] switch
            {
                Part part => Changed(repairs ? part : part with { RepairRate = null }, hasCapacities),
                Block block => Changed(block, hasCapacities),
                var other => other,
            };
        }
        if (dice.Chance(0.3))
            AddCompetitor();
        if (holds && structure.OfType<Block>().ToList() is [_, ..] blocks && dice.Pick(blocks) is var held)
            structure[structure.IndexOf(held)] = held with { HoldsFor = dice.Pick(2, 5) };

        string[] components = [.. Components];
        Stock[] stocks =
            components.Length > 0 && dice.Chance(0.3)
                ? [new("shelf", dice.Some(components, 3), dice.Pick(0, 1, 1, 2), dice.Pick(0.004, 0.02))]
                : [];
        var parts = structure.OfType<Part>().Select(part => part.Name).ToList();
        Stress[] stresses =
        [
            .. Numbers(0.35)
                .Select(number => new Stress(
                    $"load{number}",
                    dice.Some(parts, 3),
                    Condition(stocks),
                    dice.Pick(0, 0.5, 3)
                )),
        ];
        Trigger[] triggers =
        [
            .. Numbers(components.Length > 0 ? 0.35 : 0)
                .Select(number => new Trigger(
                    $"surge{number}",
                    dice.Some(components, 3),
                    Condition(stocks),
                    dice.Pick(1, 0.4)
                )),
        ];
        if (dice.Chance(0.45))
            top = Declare(
                dice.Pick(Gate.And, Gate.Or, Gate.InOrder, Gate.Before),
                dice.Shuffled([top, Condition(stocks)])
            );
        return plant with
        {
            Top = top,
            Structure = structure,
            Stocks = stocks,
            Stresses = stresses,
            Triggers = triggers,
        };
    }

    private IEnumerable<int> Numbers(double chance) =>
        Enumerable.Range(1, dice.Chance(chance) ? dice.Pick(1, 1, 2) : 0);

    private Part Changed(Part part, bool hasCapacities)
    {
        part = part with { Capacity = hasCapacities && dice.Chance(0.85) ? dice.Pick(10, 10, 20, 35) : null };
        bool isPlain = part is { FailureRate: > 0, RepairRate: not null, Wear: null, Probability: null, Detected: 1 };
        if (isPlain && dice.Chance(0.2) && !plant.CcfGroups.Any(group => group.Of.Contains(part.Name)))
            return part with { Machine = new Machine(0.002, dice.Chance(0.7) ? 0.03 : null) };
        return part with
        {
            DelayRate = part.RepairRate is not null && dice.Chance(0.2) ? 0.03 : null,
            Dormancy = dice.Chance(0.25) ? dice.Pick(0, 0.3) : null,
        };
    }

    private Block Changed(Block block, bool hasCapacities)
    {
        block = block with { Capacity = hasCapacities && dice.Chance(0.3) ? dice.Pick(15, 30) : null };
        if (block is not { Copies: null, Members.Count: > 2 } || !dice.Chance(0.2))
            return block with { StatesStandby = dice.Chance(0.3), IsExclusive = dice.Chance(0.15) };

        (int, int)[] links = [(0, 2), (2, 1), dice.Pick((0, 1), (1, 2), (2, 0)), dice.Pick((0, 1), (0, 2))];
        return block with
        {
            Needed = 1,
            SpareFactor = 1,
            StartFailure = 0,
            Links = links[..block.Members.Count],
            IsDirected = dice.Chance(0.4),
        };
    }

    /// <summary>A second block that wants some of the members of another, beside the top or outside it.</summary>
    private void AddCompetitor()
    {
        var blocks = bare.Nodes.Where(node => node is { Source: Block { Copies: null }, EnclosingCopies: [] }).ToList();
        string? name = blocks.Count == 0 ? null : dice.Pick(blocks).Name;
        if (structure.Find(declaration => declaration.Name == name) is not Block { Links: null } first)
            return;

        var own = new Part("own")
        {
            FailureRate = 0.002,
            RepairRate = dice.Chance(0.8) ? 0.02 : null,
            Capacity = 10,
        };
        var second = new Block("rival", 1, dice.Shuffled(["own", .. dice.Some(first.Members, 2)]))
        {
            IsExclusive = true,
            SpareFactor = dice.Pick(0, 0.5, 1),
            StartFailure = first.StartFailure == 0 && dice.Chance(0.3) ? 0.2 : 0,
        };
        structure[structure.IndexOf(first)] = first with { IsExclusive = true };
        structure.InsertRange(dice.Pick(0, structure.Count), [own, second]);
        if (dice.Chance(0.6))
            top = Declare(dice.Pick(Gate.And, Gate.Or), [top, "rival"]);
    }

    private string Condition(Stock[] stocks)
    {
        var nodes = bare.Nodes.Where(node => node.EnclosingCopies.Count == 0).ToList();
        string Any() => dice.Pick(nodes).Name;
        var machines = structure
            .OfType<Part>()
            .Where(part => part.Machine is not null && Singles.Contains(part.Name))
            .ToList();
        var blocks = structure
            .OfType<Block>()
            .Where(block => block is { Copies: null, Links: null } && nodes.Exists(node => node.Name == block.Name))
            .ToList();
        return dice.Between(0, 11) switch
        {
            0 => Declare(Gate.Not, [Any()]),
            1 => Declare(
                dice.Pick(Gate.InOrder, Gate.Before),
                [Any(), Any(), .. dice.Chance(0.3) ? [Any()] : Array.Empty<string>()]
            ),
            2 => Declare(Gate.Ever, [Any()]),
            3 or 4 => Declare(
                new Fault("", Gate.During, [])
                {
                    Phase = dice.Pick<(int, int, int?)>(
                        (0, 100, null),
                        (150, 600, null),
                        (100, 200, 300),
                        (0, 550, 600)
                    ),
                }
            ),
            5 or 6 when machines.Count > 0 => Declare(Gate.Worn, [dice.Pick(machines).Name]),
            5 or 6 or 7 when stocks.Length > 0 => Declare(
                new Fault("", Gate.OutOfStock, []) { Stock = stocks[0].Name }
            ),
            8 when blocks.Count > 0 && dice.Pick(blocks) is var block => Declare(
                Gate.InUse,
                [dice.Pick(block.Members), block.Name]
            ),
            9 or 10 when structure.OfType<Part>().Any(part => part.Capacity > 10) => Declare(
                new Fault("", Gate.ShortOf, [Any()]) { Demand = dice.Pick(10, 20, 30) }
            ),
            _ => Any(),
        };
    }

    private string Declare(Gate gate, IReadOnlyList<string> members) => Declare(new Fault("", gate, members));

    private string Declare(Fault fault)
    {
        structure.Add(fault with { Name = $"x{structure.Count}" });
        return structure[^1].Name;
    }
}
