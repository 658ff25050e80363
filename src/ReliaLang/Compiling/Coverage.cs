using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Finds the nodes that an 'of:' stands for. A pattern, or a part of one, stands for its copies too.</summary>
internal static class Coverage
{
    /// <summary>In listed order, and the copies of one item in the order of their numbers.</summary>
    public static int[] Of(Expansion expansion, SystemValue[] targets) =>
        [.. targets.SelectMany(named => Of(expansion, named)).Distinct()];

    /// <summary>
    /// A condition as an item sees it. One that lies wholly in a block which is copied with the item is copied too.
    /// </summary>
    public static SystemValue ConditionFor(Instance item, SystemValue condition, List<object> partsOfCondition)
    {
        for (var copy = item.Path; copy is not null && partsOfCondition.Count > 0; copy = copy.Outer)
        {
            if (copy.Set.Pattern is not ComponentValue && partsOfCondition.TrueForAll(copy.Set.Parts.Contains))
                return new CopyValue(copy, condition);
        }
        return condition;
    }

    private static IEnumerable<int> Of(Expansion expansion, SystemValue named)
    {
        var under = Expansion.Of(named);
        bool IsCopiedWith(CopyPath? outer) => outer is null || named is CopyValue || outer.Set.Parts.Contains(named);

        var places = new List<(int Listed, CopyPath? Copy, int Node)>();
        foreach (int node in under.Originals.SelectMany(original => expansion.NodesOf[original]))
        {
            var (path, component) = expansion.Instances[node];
            foreach (var (outer, inner) in CopyPath.Cuts(path))
            {
                if (under.Find(new Instance(inner, component)) is { } listed && IsCopiedWith(outer))
                    places.Add((listed, outer, node));
            }
        }
        return places
            .OrderBy(each => each.Listed)
            .ThenBy(each => each.Copy, CopyPath.InOrder)
            .Select(each => each.Node);
    }
}
