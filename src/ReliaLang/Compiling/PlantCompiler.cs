using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Places a system, and the declarations that touch its components, in one plant.</summary>
internal sealed class PlantCompiler
{
    private readonly List<PlacedRule> rules = [];
    private readonly Dictionary<int, RuleValue> stockOf = [];
    private readonly SystemValue measured;
    private readonly List<SystemValue> tops;
    private readonly Dictionary<int, CcfValue> groupOf = [];

    /// <param name="within">A larger system whose rules apply, which must hold all the items of the target.</param>
    public PlantCompiler(SystemValue measured, SystemValue? within)
    {
        this.measured = measured;
        tops = [within ?? measured];
        var outer = Expansion = Expansion.Of(tops[0]);

        if (within is not null && TakeIn([measured]) && Expansion.ItemCount > outer.ItemCount)
            throw NotWithin(measured, within, outer);
    }

    public Expansion Expansion { get; private set; }

    public int RuleCount => rules.Count;

    public Plant Plant =>
        Expansion.Plant with
        {
            Target = NodeOf(measured),
            Rules = [.. Expansion.Plant.Rules, .. rules],
        };

    /// <summary>Puts more systems beside the others. It must come before any declaration is added.</summary>
    /// <returns>Whether any of them is new.</returns>
    public bool TakeIn(SystemValue[] more)
    {
        int before = tops.Count;
        tops.AddRange(more.Where(system => Expansion.Find(Instance.Of(null, system)) is null).Distinct());
        if (tops.Count > before)
            Expansion = Expansion.OfAll(tops);
        return tops.Count > before;
    }

    /// <summary>The items of a declaration: all together, or those of each copy of its condition.</summary>
    public IEnumerable<(SystemValue? Condition, int[] Items)> Placements(RuleValue attachment)
    {
        int[] items = Coverage.Of(Expansion, attachment.Targets);
        if (attachment.Condition is not { } condition)
            return items.Length == 0 ? [] : [(null, items)];

        List<object> parts = [.. CopySet.PartsOf([condition]).Where(part => part is ComponentValue or CopySet)];
        return items
            .GroupBy(item => Coverage.ConditionFor(Expansion.Instances[item], condition, parts))
            .Select(same => ((SystemValue?)same.Key, same.ToArray()));
    }

    public void Add(RuleValue attachment)
    {
        if (attachment.Rule is Stock stock)
        {
            AddStock(attachment, stock);
            return;
        }

        foreach (var (condition, items) in Placements(attachment))
        {
            string name =
                condition is CopyValue copy && !condition.Equals(attachment.Condition)
                    ? $"{copy.Path}.{attachment}"
                    : $"{attachment}";
            int[] over = attachment.Rule is Trigger ? items : [.. items.Order()];
            rules.Add(
                new PlacedRule(name, attachment.Rule!, over)
                {
                    Conditions = condition is null ? [] : [NodeOf(condition)],
                }
            );
        }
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
        int[] named = Coverage.Of(Expansion, group.Targets);
        return named.Length < 2 || !named.Except(placed.Select(each => each.Node)).Any();
    }

    public static ModelException InTwoGroups(Instance member, CcfValue earlier, CcfValue later) =>
        new(
            DiagnosticKind.BadGroup,
            $"'{member}' is in two groups, '{earlier}' and '{later}'",
            "split it into two components in series, one for each group",
            later.Origin.At
        );

    public static ModelException InTwoStocks(Instance item, RuleValue earlier, RuleValue later) =>
        new(
            DiagnosticKind.BadRule,
            $"'{item}' draws on two stocks, '{earlier}' and '{later}'",
            "split it into two components in series, one for each kind of part",
            later.Origin.At
        );

    private int NodeOf(SystemValue system) =>
        ReferenceEquals(system, tops[0]) && tops.Count == 1
            ? Expansion.Plant.Target
            : Expansion.Find(Instance.Of(null, system))!.Value;

    private void AddStock(RuleValue attachment, Stock stock)
    {
        int[] items = Coverage.Of(Expansion, attachment.Targets);
        foreach (int item in items.Where(item => !stockOf.TryAdd(item, attachment)))
            throw InTwoStocks(Expansion.Instances[item], stockOf[item], attachment);

        int[] over = [.. items, .. Expansion.ShelvesOf(attachment)];
        if (over.Length > 0)
            rules.Add(new PlacedRule($"{attachment}", stock, over));
    }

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

    private ModelException NotWithin(SystemValue measured, SystemValue within, Expansion outer)
    {
        var stray = Expansion.Instances.First(instance =>
            instance.Value is ComponentValue && outer.Find(instance) is null
        );
        var copy = outer.Instances.Find(instance => instance.Value.Equals(measured));
        if (copy.Path is null)
            copy = outer.Instances.Find(instance => instance.Value.Equals(stray.Value));

        string help = copy.Path is null
            ? "'within:' names a block that holds all the items of what is measured"
            : $"it is a pattern there: name one of its copies, such as '{copy}'";
        return new ModelException(DiagnosticKind.NotWithin, $"'{measured}' does not lie within '{within}'", help);
    }
}
