using ReliaLang.Compiling;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>Says in words what a plant takes for granted, the defaults included.</summary>
internal static class Assumptions
{
    public static IEnumerable<string> Of(Plant plant)
    {
        var items = plant.Nodes.Where(node => node.Behaviour is { CanFail: true }).ToList();
        var blocks = plant
            .Rules.Where(placed => !plant.Nodes[placed.Over[0]].IsLeaf)
            .GroupBy(placed => plant.Nodes[placed.Over[0]], placed => placed.Rule);
        foreach (var same in blocks.GroupBy(rules => Describe(rules.Key, [.. rules]), rules => rules.Key))
            yield return $"{Subjects(same)}: {same.Key}";
        foreach (var same in items.GroupBy(item => Describe(item.Behaviour!)))
            yield return $"{Subjects(same)}: {same.Key}";
        foreach (
            string said in plant
                .Rules.Where(placed => plant.Nodes[placed.Over[0]].IsLeaf)
                .Select(placed => RuleWording.Describe(plant, placed))
                .Distinct()
        )
            yield return said;
        if (plant.Nodes.Where(node => node.Chain is { IsMachine: true }).ToList() is [_, ..] machines)
            yield return $"{Subjects(machines)}: needs a crew in each state with a repair; "
                + "its other transitions are failures";

        if (
            items.Count > 1
            && !plant.RulesOf<Standby>().Any(each => each.Rule.SpareFactor != 1)
            && items.TrueForAll(item => item.Behaviour!.Dormancy is null)
        )
            yield return "standby is hot: a spare fails as often as a running item";
        if (
            items.Count > 1
            && !plant.RulesOf<Crews>().Any()
            && items.Exists(item => item.Behaviour!.Repair is not null)
        )
            yield return "crews have no limit: every repair starts at once";
        if (
            !plant.RulesOf<CommonCause>().Any()
            && plant.Nodes.Count(node => node is { IsLeaf: true, Behaviour: not { IsFlag: true } }) > 1
        )
            yield return "no common causes";
        yield return "everything is new at time 0";
    }

    private static string Subjects(IEnumerable<Node> nodes)
    {
        static string FamilyOf(string name) => name.EndsWith(']') ? name[..Math.Max(0, name.LastIndexOf('['))] : name;
        var families = nodes.Select(node => node.Name).GroupBy(FamilyOf);
        return Wording.Series(families.Select(family => CompiledChain.Label([.. family])), "and");
    }

    private static string Describe(Node block, Rule[] rules)
    {
        var said = rules.Select(rule => RuleWording.Assumption(rule, block.Children.Length)).ToList();

        // It follows the standby, where the crews would stand.
        if (!Array.Exists(rules, rule => rule is Crews))
            said.Insert(rules[0] is Standby ? 1 : 0, "crews have no limit");
        return RuleWording.Joined("; ", said)!;
    }

    private static string Describe(Behaviour item)
    {
        string? hidden =
            item.Detected < 1 ? $"{Wording.Number(100 * (1 - item.Detected))} % of failures stay hidden" : null;
        string? delay = item.Delay is null
            ? null
            : $"waits {Quantity.Hours(item.Delay.MeanLife())} on average for its repair, and holds no crew meanwhile";
        string? dormancy = item.Dormancy is { } factor
            ? $"as a spare, at {Wording.Number(factor)} times the failure rate"
            : null;
        return RuleWording.Joined("; ", AgeingOf(item), RepairOf(item), delay, dormancy, hidden)!;
    }

    private static string AgeingOf(Behaviour item) =>
        item switch
        {
            { Ageing: null } => "constant rate, no ageing",
            { AgesOnlyRunning: true } => "ages only while it runs",
            { AgesOnlyRunning: false } => "ages always",
        };

    private static string RepairOf(Behaviour item) =>
        item switch
        {
            { Repair: null } => "not repaired",
            { Ageing: null } => "repaired",
            { RepairRenews: true } => "as new after repair",
            { RepairRenews: false } => "as old after repair",
        };
}
