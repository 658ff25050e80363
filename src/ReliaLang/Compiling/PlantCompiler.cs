using System.Runtime.CompilerServices;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Plants;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Gathers what a measure takes in: a system, and the maintenance and common-cause groups that touch its components.</summary>
internal static class PlantCompiler
{
    private static readonly ConditionalWeakTable<SystemValue, Expansion> Expansions = [];

    public static Expansion Expand(SystemValue system) => Expansions.GetValue(system, top => new Expansion(top));

    public static Plant Compile(
        SystemValue target,
        SystemValue root,
        IEnumerable<MaintenanceValue> maintenance,
        IEnumerable<CcfValue> groups,
        Action<CcfValue> onGroupLeftOut
    )
    {
        var expansion = Expand(root);
        expansion.CheckPatterns();
        int measured = expansion.Find(Instance.Of(null, target))
            ?? throw new ModelException(
                DiagnosticKind.NotWithin,
                $"'{target}' does not lie within '{root}'",
                expansion.Instances.Find(instance => instance.Value == target) is { Path: not null } copy
                    ? $"it is a pattern there: name one of its copies, such as '{copy}'"
                    : "'within:' names a block that holds what is measured"
            );

        MaintenancePlan[] plans =
        [
            .. maintenance
                .Select(each => each.Plan with { Items = Covered(expansion, each.Targets) })
                .Where(plan => plan.Items.Length > 0),
        ];
        CcfGroup[] applied = [.. groups.SelectMany(group => Apply(expansion, group, onGroupLeftOut))];
        return expansion.Plant with { Target = measured, Plans = plans, Groups = applied };
    }

    /// <summary>The components that some names in an 'of:' stand for. A pattern, or a part of one, stands for all its copies too.</summary>
    private static int[] Covered(Expansion expansion, SystemValue[] targets)
    {
        var covered = new SortedSet<int>();
        foreach (var target in targets)
        {
            var under = Expand(target);
            foreach (int node in under.NodesOf.SelectMany(component => expansion.NodesOf[component.Key]))
            {
                var (path, component) = expansion.Instances[node];
                bool isUnder = CopyPath
                    .Cuts(path)
                    .Any(cut =>
                        under.Find(new Instance(cut.Inner, component)) is not null
                        && (cut.Outer is null || target is CopyValue || cut.Outer.Set.Parts.Contains(target))
                    );
                if (isUnder)
                    covered.Add(node);
            }
        }
        return [.. covered];
    }

    private static List<CcfGroup> Apply(Expansion expansion, CcfValue group, Action<CcfValue> onGroupLeftOut)
    {
        var members = group.Members.ToHashSet();
        var copies = group
            .Members.Select(member => member.Value)
            .Distinct()
            .SelectMany(component => expansion.NodesOf[component])
            .SelectMany(node =>
                CopyPath
                    .Cuts(expansion.Instances[node].Path)
                    .Where(cut =>
                        (cut.Outer is null || group.Scopes.Contains(cut.Outer.Set))
                        && members.Contains(expansion.Instances[node] with { Path = cut.Inner })
                    )
                    .Take(1)
                    .Select(cut => (cut.Outer, Node: node))
            )
            .GroupBy(found => found.Outer, found => found.Node);
        List<CcfGroup> applied =
        [
            .. copies.Select(copy => new CcfGroup(
                copy.Key is null ? $"{group}" : $"{copy.Key}.{group}",
                [.. copy.Order()],
                group.Shares
            )
            {
                Outsiders =
                [
                    .. group
                        .Members.Select(member => member with { Path = CopyPath.Join(copy.Key, member.Path) })
                        .Where(member => expansion.Find(member) is null)
                        .Select(member => member.ToString()),
                ],
            }),
        ];
        int[] named = Covered(expansion, group.Named);
        if (named.Length > 1 && named.Except(applied.SelectMany(each => each.Items)).Any())
            onGroupLeftOut(group);
        return applied;
    }
}
