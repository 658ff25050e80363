namespace ReliaLang.Tests.Oracle;

/// <summary>Draws the components, blocks and faults of a plant. The result may break a rule on shared items.</summary>
internal sealed class RandomStructure(Dice dice, Features features)
{
    private readonly List<Declaration> declared = [];

    // Drawn once per plant, so that many plants have a steady state and independent parts.
    private readonly bool wears = dice.Chance(0.25) && !features.HasFlag(Features.NoAgeing);
    private readonly bool shares = dice.Chance(0.35);
    private readonly double ruleChance =
        features.HasFlag(Features.OnePool) || features.HasFlag(Features.EventsOnly) ? 0 : dice.Pick(0.15, 0.4, 0.65);

    public Plant Draw()
    {
        var items = dice.Pick(2, 3, 4, 4, 5, 6, 6, 7, 8);
        Declaration top =
            features.HasFlag(Features.Faults) && dice.Chance(0.35) ? DrawFault(items, []) : DrawBlock(items, []);
        if (features.HasFlag(Features.OnePool))
            declared[^1] = (Block)top with { Crews = dice.Pick(1, 2) };
        return new Plant(top.Name, declared);
    }

    // Only what lies in the same pattern is reusable: reaching an item both directly and as a pattern is an error.
    private Declaration DrawMember(int items, List<Declaration> reusable, bool mayBeFault)
    {
        if (shares && reusable.Count > 0 && dice.Chance(0.25))
            return dice.Pick(reusable);

        Declaration member =
            mayBeFault && dice.Chance(items == 1 ? 0.25 : 0.4) ? DrawFault(items, reusable)
            : items == 1 ? DrawPart()
            : DrawBlock(items, reusable);
        reusable.Add(member);
        return member;
    }

    private List<Declaration> DrawMembers(int items, int count, List<Declaration> reusable, bool mayBeFaults)
    {
        var sizes = Enumerable.Repeat(1, count).ToArray();
        for (var extra = count; extra < items; extra++)
            sizes[dice.Between(0, count - 1)]++;
        return [.. sizes.Select(size => DrawMember(size, reusable, mayBeFaults))];
    }

    private Block DrawBlock(int items, List<Declaration> reusable)
    {
        var count = Math.Min(items, dice.Pick(2, 2, 2, 3, 3, 4));
        var isCopies = dice.Chance(0.35);
        var members = isCopies
            ? [DrawMember(items / count, [], mayBeFault: false)]
            : DrawMembers(items, count, reusable, mayBeFaults: false);
        var needed = dice.Between(1, dice.Chance(0.35) ? count - 1 : count);
        var hasSpares = needed < count;
        return Declare(
            new Block(NextName("b"), needed, [.. members.Select(member => member.Name)])
            {
                Copies = isCopies ? count : null,
                SpareFactor = hasSpares && dice.Chance(1.3 * ruleChance) ? dice.Pick(0, 0, 0.2, 0.5) : 1,
                StartFailure =
                    hasSpares && members.All(member => member is Part) && dice.Chance(ruleChance)
                        ? dice.Pick(0.03, 0.2)
                        : 0,
                Crews = dice.Chance(ruleChance) ? dice.Pick(1, 1, 2) : null,
                Stops = dice.Chance(0.4 * ruleChance),
            }
        );
    }

    private Fault DrawFault(int items, List<Declaration> reusable)
    {
        var gate = items == 1 ? Gate.Not : dice.Pick(Gate.And, Gate.Or, Gate.Xor, Gate.Not, Gate.AtLeastTwo);
        var count = gate switch
        {
            Gate.Not => 1,
            Gate.Xor => 2,
            _ => dice.Between(2, Math.Min(items, 3)),
        };
        var members = DrawMembers(items, count, reusable, mayBeFaults: gate != Gate.Not);
        return Declare(new Fault(NextName("f"), gate, [.. members.Select(member => member.Name)]));
    }

    // Like items tempt the product to lump them, whether or not they are interchangeable.
    private Part DrawPart()
    {
        var earlier = declared.OfType<Part>().ToList();
        if (earlier.Count == 0 || dice.Chance(0.45))
            return Declare(DrawUnlikePart());

        var like = dice.Pick(earlier) with { Name = NextName("c") };
        return Declare(like.CanFail && dice.Chance(0.15) ? like with { RepairRate = DrawRepairRate() } : like);
    }

    private Part DrawUnlikePart()
    {
        var part = new Part(NextName("c"));
        if (features.HasFlag(Features.OnePool))
            return part with { FailureRate = dice.Between(1, 30) / 1e4, RepairRate = dice.Between(5, 40) / 1e3 };
        if (features.HasFlag(Features.EventsOnly) || dice.Chance(0.08))
            return part with { Probability = dice.Pick(0.01, 0.2) };

        var wear = wears && dice.Chance(0.6) ? new Weibull(dice.Pick(0.5, 1.2, 2, 3.5), dice.Pick(900, 2500)) : null;
        return part with
        {
            FailureRate =
                wear is not null && dice.Chance(0.3) ? null
                : dice.Chance(0.03) ? 0
                : dice.Pick(0.0002, 0.0005, 0.001, 0.003),
            Wear = wear,
            RepairRate = DrawRepairRate(),
            Probability = dice.Chance(0.08) ? 0.05 : null,
            Detected = features.HasFlag(Features.HiddenFailures) && dice.Chance(0.4) ? dice.Pick(0, 0.7) : 1,
        };
    }

    private double? DrawRepairRate() => dice.Chance(0.18) ? null : dice.Pick(0.005, 0.01, 0.02, 0.04);

    private string NextName(string prefix) => $"{prefix}{declared.Count + 1}";

    private T Declare<T>(T declaration)
        where T : Declaration
    {
        declared.Add(declaration);
        return declaration;
    }
}
