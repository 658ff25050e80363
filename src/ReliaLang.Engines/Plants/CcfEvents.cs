using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Plants;

/// <summary>Writes common-cause groups out as events of their own, each under every member that it fails.</summary>
internal static class CcfEvents
{
    /// <summary>Past this many events, counting a group's failed members is cheaper than a decision diagram over them.</summary>
    private const int WorthWritingOut = 130;

    /// <summary>Writes out the small groups whose events are independent of one another, which changes no result.</summary>
    public static Plant WhereIndependent(Plant plant)
    {
        if (plant.Groups.Length == 0)
            return plant;
        var coupling = new Coupling(plant);
        return WriteOut(
            plant,
            [.. plant.Groups.Where(group => Count(group) <= WorthWritingOut && AreIndependent(plant, coupling, group))]
        );
    }

    public static double Count(CcfGroup group) =>
        Enumerable
            .Range(2, group.Shares.Length - 1)
            .Where(size => group.Shares[size - 1] > 0)
            .Sum(size => Precise.Binomial(group.Shares.Length, size));

    /// <summary>They are when whatever clears one member's fault clears them all at once.</summary>
    public static bool AreIndependent(Plant plant, Coupling coupling, CcfGroup group)
    {
        var plans = coupling.PlansOf(group.Items[0]);
        if (plans.Any(plan => plant.Plans[plan].Coverage < 1))
            return false;
        return group.Items.All(item =>
            !coupling.Governed.Contains(item)
            && coupling.PlansOf(item).SequenceEqual(plans)
            && (plant.Nodes[item].Behaviour is { Repair: null } or { CanFail: false })
        );
    }

    /// <summary>A member becomes a gate over its own failure, which keeps its name, and the events that include it.</summary>
    public static Plant WriteOut(Plant plant, IReadOnlyList<CcfGroup> groups)
    {
        if (groups.Count == 0)
            return plant;
        var groupOf = groups.SelectMany(group => group.Items.Select(item => (item, group))).ToDictionary();
        var (nodes, moved) = (new List<Node>(), new int[plant.Nodes.Length]);
        var causes = groupOf.Keys.ToDictionary(item => item, _ => new List<int>());
        var written = new HashSet<CcfGroup>(ReferenceEqualityComparer.Instance);
        for (int index = 0; index < plant.Nodes.Length; index++)
        {
            var node = plant.Nodes[index];
            if (groupOf.TryGetValue(index, out var group))
            {
                if (written.Add(group))
                    AddEvents(plant, group, nodes, causes);
                causes[index].Add(nodes.Count);
                nodes.Add(node with { Behaviour = Share(node.Behaviour!, group.Shares[0]) });
                nodes.Add(Node.AnyOf(node.Name, [.. causes[index]]));
            }
            else
            {
                nodes.Add(node with { Children = [.. node.Children.Select(child => moved[child])] });
            }
            moved[index] = nodes.Count - 1;
        }

        int[] Items(int[] items) =>
            [.. items.SelectMany(item => causes.GetValueOrDefault(item) ?? [moved[item]]).Distinct()];
        return new Plant(
            [.. nodes],
            moved[plant.Target],
            [.. plant.Plans.Select(plan => plan with { Items = Items(plan.Items) })],
            [
                .. plant
                    .Groups.Where(group => !written.Contains(group))
                    .Select(group => group with { Items = Items(group.Items) }),
            ]
        );
    }

    /// <summary>Each event that fails a member in the plant: its name, its share, and those members.</summary>
    public static IEnumerable<(string Name, double Share, int[] Items)> Of(Plant plant, CcfGroup group)
    {
        string[] names = [.. group.Items.Select(item => plant.Nodes[item].Name), .. group.Outsiders];
        for (int size = 2; size <= names.Length; size++)
        {
            if (group.Shares[size - 1] == 0)
                continue;
            foreach (int[] subset in Subsets(names.Length, size).Where(subset => subset[0] < group.Items.Length))
            {
                string members =
                    size == names.Length ? "all" : string.Join(", ", subset.Select(member => names[member]));
                yield return (
                    $"{group.Name}({members})",
                    group.Shares[size - 1],
                    [.. subset.Where(member => member < group.Items.Length).Select(member => group.Items[member])]
                );
            }
        }
    }

    private static void AddEvents(Plant plant, CcfGroup group, List<Node> nodes, Dictionary<int, List<int>> causes)
    {
        foreach (var (name, share, items) in Of(plant, group))
        {
            foreach (int item in items)
                causes[item].Add(nodes.Count);
            nodes.Add(
                new Node(NodeKind.Item, name, [])
                {
                    Behaviour = Share(plant.Nodes[items[0]].Behaviour! with { Ageing = null }, share),
                }
            );
        }
    }

    private static Behaviour Share(Behaviour whole, double share) =>
        whole with
        {
            Rate = whole.Rate * share,
            Probability = whole.Probability * share,
        };

    private static IEnumerable<int[]> Subsets(int count, int size)
    {
        int[] subset = [.. Enumerable.Range(0, size)];
        while (true)
        {
            yield return (int[])subset.Clone();
            int place = size - 1;
            while (place >= 0 && subset[place] == count - size + place)
                place--;
            if (place < 0)
                yield break;
            subset[place]++;
            for (int later = place + 1; later < size; later++)
                subset[later] = subset[later - 1] + 1;
        }
    }
}
