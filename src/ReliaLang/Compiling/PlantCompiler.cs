using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Places a system, and the declarations that touch its components, in one plant.</summary>
internal sealed class PlantCompiler
{
    private readonly List<PlacedRule> rules;
    private readonly Dictionary<int, CcfValue> groupOf = [];
    private readonly int target;

    /// <param name="within">A larger system whose rules apply, which must hold all the items of the target.</param>
    public PlantCompiler(SystemValue measured, SystemValue? within)
    {
        Expansion = Expansion.Of(within ?? measured);
        target = Expansion.Plant.Target;
        if (within is not null)
        {
            var outer = Expansion;
            int? known = outer.Find(Instance.Of(null, measured));
            Expansion = known is null ? new Expansion(within, measured) : outer;
            target = known ?? Expansion.Plant.Target;
            if (Expansion.ItemCount > outer.ItemCount)
                throw NotWithin(measured, within, outer);
        }
        Expansion.CheckPatterns();
        rules = [.. Expansion.Plant.Rules];
    }

    public Expansion Expansion { get; }

    public int RuleCount => rules.Count;

    public Plant Plant => Expansion.Plant with { Target = target, Rules = [.. rules] };

    public void Add(RuleValue attachment)
    {
        int[] items = Covered(attachment.Targets);
        if (items.Length > 0)
            rules.Add(new PlacedRule($"{attachment}", attachment.Rule!, items));
    }

    /// <summary>Adds a group, once for each copy of it.</summary>
    /// <returns>False if it leaves out items that it names, because those are the pattern of its members.</returns>
    public bool Add(CcfValue group, Membership membership)
    {
        var members = membership.Members.ToHashSet();
        var originals = membership.Members.Select(member => (ComponentValue)member.Value).Distinct();
        var placed = new List<(CopyPath? Copy, int Node)>();
        foreach (int node in originals.SelectMany(original => Expansion.NodesOf[original]))
        {
            var instance = Expansion.Instances[node];
            foreach (var (copy, inside) in CopyPath.Cuts(instance.Path))
            {
                bool isScope = copy is null || membership.Scopes.Contains(copy.Set);
                if (!isScope || !members.Contains(instance with { Path = inside }))
                    continue;
                placed.Add((copy, node));
                break;
            }
        }

        foreach (var copy in placed.GroupBy(each => each.Copy, each => each.Node))
            AddCopy(group, membership, copy.Key, [.. copy.Order()]);
        int[] named = Covered(group.Targets);
        return named.Length < 2 || !named.Except(placed.Select(each => each.Node)).Any();
    }

    public static ModelException InTwoGroups(Instance member, CcfValue earlier, CcfValue later) =>
        new(
            DiagnosticKind.BadGroup,
            $"'{member}' is in two groups, '{earlier}' and '{later}'",
            "split it into two components in series, one for each group",
            later.Origin.At
        );

    private void AddCopy(CcfValue group, Membership membership, CopyPath? copy, int[] items)
    {
        foreach (int item in items)
        {
            if (!groupOf.TryAdd(item, group))
                throw InTwoGroups(Expansion.Instances[item], groupOf[item], group);
        }

        var everyone = membership.Members.Select(member => member with { Path = CopyPath.Join(copy, member.Path) });
        rules.Add(
            new PlacedRule(copy is null ? $"{group}" : $"{copy}.{group}", membership.Rule, items)
            {
                Outsiders =
                [
                    .. everyone.Where(member => Expansion.Find(member) is null).Select(member => member.ToString()),
                ],
            }
        );
    }

    /// <summary>
    /// The components that the names in an 'of:' stand for. A pattern, or a part of one, stands for its copies too.
    /// </summary>
    private int[] Covered(SystemValue[] targets)
    {
        var covered = new SortedSet<int>();
        foreach (var named in targets)
        {
            var under = Expansion.Of(named);
            bool IsCopiedWith(CopyPath? outer) =>
                outer is null || named is CopyValue || outer.Set.Parts.Contains(named);

            foreach (int node in under.Originals.SelectMany(original => Expansion.NodesOf[original]))
            {
                var (path, component) = Expansion.Instances[node];
                bool isNamed = CopyPath
                    .Cuts(path)
                    .Any(cut => under.Find(new Instance(cut.Inner, component)) is not null && IsCopiedWith(cut.Outer));
                if (isNamed)
                    covered.Add(node);
            }
        }
        return [.. covered];
    }

    private ModelException NotWithin(SystemValue measured, SystemValue within, Expansion outer)
    {
        var stray = Expansion.Instances.Skip(outer.Instances.Count).First(instance => instance.Value is not GateValue);
        var copy = outer.Instances.Find(instance => instance.Value.Equals(measured));
        if (copy.Path is null)
            copy = outer.Instances.Find(instance => instance.Value.Equals(stray.Value));

        string help = copy.Path is null
            ? "'within:' names a block that holds all the items of what is measured"
            : $"it is a pattern there: name one of its copies, such as '{copy}'";
        return new ModelException(DiagnosticKind.NotWithin, $"'{measured}' does not lie within '{within}'", help);
    }
}
