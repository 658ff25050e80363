namespace ReliaLang.Tests.Oracle;

/// <summary>Draws a small plant that the language accepts and gives one meaning.</summary>
internal static class RandomPlant
{
    private const int MostStates = 300;

    public static Layout Draw(Dice dice, Features features)
    {
        while (true)
        {
            var bare = new Layout(new RandomStructure(dice, features).Draw());
            if (!SharesItemsSoundly(bare.Top))
                continue;

            var layout = new Layout(
                bare.Plant with
                {
                    Maintenance = features.HasFlag(Features.Memoryless) ? [] : DrawMaintenance(dice, features, bare),
                    CcfGroups = features.HasFlag(Features.CommonCauses) ? [.. DrawCcfGroups(dice, bare)] : [],
                }
            );
            if (Combinations(layout) <= MostStates)
                return layout;
        }
    }

    /// <summary>The nodes that a report or an <c>of:</c> list may name one by one.</summary>
    public static List<Node> Addressable(Node top) =>
        [.. top.DepthFirst().Where(node => node.EnclosingCopies.Count <= 1)];

    public static bool SharesItemsSoundly(Node top)
    {
        var nodes = top.DepthFirst().ToList();
        var crewed = nodes.Where(node => node.Source is Block { Crews: not null }).ToList();
        return nodes.All(node => node.Members.Distinct().Count() == node.Members.Count)
            && nodes.Where(node => node.Source is Block { SpareFactor: < 1 }).All(node => AreDisjoint(node.Members))
            && AreDisjoint([.. nodes.Where(node => node.Source is Block { StartFailure: > 0 })])
            && crewed.All(a =>
                crewed.All(b => AreDisjoint([a, b]) || a.DepthFirst().Contains(b) || b.DepthFirst().Contains(a))
            );
    }

    /// <summary>Of the conditions that the items can be in.</summary>
    private static double Combinations(Layout layout)
    {
        var schedule = new Schedule(layout, new Scope(layout, layout.Top));
        var mayNotStart = layout.Nodes.Where(node => node.Source is Block { StartFailure: > 0 }).ToList();
        int Conditions(Part part, int item) =>
            1
            + (part.CanFail || mayNotStart.Any(block => block.Holds(item)) ? 1 : 0)
            + (part.Probability is null ? 0 : 1)
            + (
                part.Detected == 1
                    ? 0
                    : schedule.PlansFor(item).Select(plan => plan.Coverage).Append(1).Distinct().Count()
            );
        return layout.Parts.Select(Conditions).Aggregate(1.0, (product, count) => product * count);
    }

    private static bool AreDisjoint(IReadOnlyList<Node> nodes) =>
        nodes.Sum(node => node.Items) == nodes.Aggregate(0, (items, node) => items | node.Items);

    private static List<Maintenance> DrawMaintenance(Dice dice, Features features, Layout layout)
    {
        var hides = layout.Parts.Any(part => part.Detected < 1);
        var usualChance = features.HasFlag(Features.Outages) ? 0.6 : 0.35;
        var count = dice.Chance(hides ? 0.9 : usualChance) ? dice.Between(1, 3) : 0;
        var names = layout
            .Plant.Structure.Where(declaration => declaration is not Fault)
            .Select(declaration => declaration.Name)
            .Union(Addressable(layout.Top).Where(node => node.Source is not Fault).Select(node => node.Name))
            .ToList();

        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(number =>
                {
                    var every = dice.Pick(200, 300, 600);
                    var isTest = features.HasFlag(Features.HiddenFailures) && dice.Chance(hides ? 0.7 : 0.15);
                    return new Maintenance(
                        $"m{number}",
                        dice.Some(names, 2),
                        every,
                        isTest ? Effect.Test : dice.Pick(Effect.Renew, Effect.Restore)
                    )
                    {
                        First = dice.Pick(every, every, every, 0, 100, 150, 550, 700),
                        Duration = features.HasFlag(Features.Outages) && dice.Chance(0.5) ? dice.Pick(20, 50, 100) : 0,
                        Coverage = isTest ? dice.Pick(1, 1, 0.6, 0.9) : 1,
                    };
                }),
        ];
    }

    private static IEnumerable<CcfGroup> DrawCcfGroups(Dice dice, Layout layout)
    {
        // With both a rate and a probability, or with no exponential term, a part has no single size to split.
        var likeParts = layout
            .Plant.Structure.OfType<Part>()
            .Where(part => part.CanFail ? part.FailureRate > 0 && part.Probability is null : part.Probability > 0)
            .GroupBy(part => (part.FailureRate, part.Wear, part.Probability, part.Detected), part => part.Name);

        foreach (var (index, like) in likeParts.Index())
        {
            var names = dice.Chance(0.5) ? [.. like] : dice.Some(like, 3);
            var size = int.PopCount(CommonCauses.MemberSets(layout, names)[0]);
            if (size is < 2 or > 4 || dice.Chance(0.3))
                continue;

            var model = dice.Pick(Enum.GetValues<CcfModel>());
            double[] factors = (model, size) switch
            {
                (CcfModel.Beta, _) => [0.1],
                (CcfModel.Mgl, _) => [.. new[] { 0.2, 0.3, 0.6 }.Take(size - 1)],
                (_, 2) => [0.9, 0.1],
                (_, 3) => [0.85, 0.1, 0.05],
                _ => [0.8, 0.1, 0.06, 0.04],
            };
            yield return new CcfGroup($"g{index + 1}", names, model, factors);
        }
    }
}
