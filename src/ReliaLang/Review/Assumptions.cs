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
    private const int MostListed = 40;

    /// <returns>The first of them, and words for the rest if there are more.</returns>
    public static (string[] Listed, string? More) Of(Plant plant)
    {
        var all = AllOf(plant).ToList();
        string? rest = all.Count > MostListed ? $"{all.Count - MostListed:N0} more follow from the inputs" : null;
        return ([.. all.Take(MostListed)], rest);
    }

    private static IEnumerable<string> AllOf(Plant plant)
    {
        var items = plant.Nodes.Where(node => node.Behaviour is { CanFail: true }).ToList();
        var blocks = plant
            .Rules.Where(placed => !plant.Nodes[placed.Over[0]].IsLeaf)
            .GroupBy(placed => plant.Nodes[placed.Over[0]], placed => placed.Rule);
        foreach (var same in blocks.GroupBy(rules => Describe(rules.Key, [.. rules]), rules => rules.Key))
            yield return $"{Subjects(same)}: {same.Key}";
        var maintained = plant
            .RulesOf<Maintenance>()
            .SelectMany(plan => plan.Placed.Over)
            .Select(node => plant.Nodes[node])
            .ToHashSet();
        foreach (var same in items.GroupBy(item => Describe(item.Behaviour!, maintained.Contains(item))))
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

        foreach (string said in Defaults(plant, items))
            yield return said;
    }

    /// <summary>What holds wherever the model says nothing else.</summary>
    private static IEnumerable<string> Defaults(Plant plant, List<Node> items)
    {
        bool changesRates =
            plant.Rules.Any(placed => placed.Rule is Standby { SpareFactor: not 1 } or Stress or Stop)
            || items.Exists(item => item.Behaviour!.Dormancy is not null);
        const string Hot = "standby is hot: a spare fails as often as a running item";
        if (items.Count > 1)
            yield return changesRates ? $"otherwise, {Hot}" : Hot;

        bool[] hasCrews = plant.Reach(plant.RulesOf<Crews>().Select(pool => pool.Placed.Over[0]));
        int unlimited = Enumerable
            .Range(0, plant.Nodes.Length)
            .Count(node => plant.IsRepaired(node) && !hasCrews[node]);
        if (unlimited > 0 && hasCrews.Contains(true))
            yield return "outside the blocks with crews, no repair waits for a crew";
        else if (unlimited > 1)
            yield return "crews have no limit: no repair waits for a crew";

        if (
            !plant.RulesOf<CommonCause>().Any()
            && plant.Nodes.Count(node => node is { IsLeaf: true, Behaviour: not { IsFlag: true } }) > 1
        )
            yield return "no common causes";
        if (Array.Exists(plant.Nodes, node => node.Behaviour is { CanFail: false, Probability: > 0 }))
            yield return "each event is decided once, at time 0";
        if (Array.Exists(plant.Nodes, node => node.Chain is not null))
            yield return "each chain is in its start state at time 0";
        if (items.Count > 0)
            yield return "every component is new at time 0";
    }

    private static string Subjects(IEnumerable<Node> nodes)
    {
        static string FamilyOf(string name) => name.EndsWith(']') ? name[..Math.Max(0, name.LastIndexOf('['))] : name;
        var families = nodes.Select(node => node.Name).GroupBy(FamilyOf);
        return Wording.Series(families.Select(family => CompiledChain.Label([.. family])), "and");
    }

    private static string Describe(Node block, Rule[] rules) =>
        RuleWording.Joined("; ", rules.Select(rule => RuleWording.Assumption(rule, block.Children.Length)))!;

    private static string Describe(Behaviour item, bool isMaintained)
    {
        string? hidden =
            item.Detected < 1 ? $"{Wording.Number(100 * (1 - item.Detected))} % of failures stay hidden" : null;
        string? delay = item.Delay is null
            ? null
            : $"waits {Quantity.Hours(item.Delay.MeanLife())} on average for its repair, and holds no crew meanwhile";
        string? dormancy = item.Dormancy is { } factor
            ? $"as a spare, at {Wording.Number(factor)} times the failure rate"
            : null;
        string? dead =
            item.Probability > 0
                ? $"failed for good from the start with probability {Wording.Number(item.Probability)}"
                : null;
        return RuleWording.Joined("; ", AgeingOf(item), RepairOf(item, isMaintained), delay, dormancy, hidden, dead)!;
    }

    private static string AgeingOf(Behaviour item) =>
        item switch
        {
            { Ageing: null } => "constant rate, no ageing",
            { AgesOnlyRunning: true } => "ages only while it runs",
            { AgesOnlyRunning: false } => "ages always",
        };

    private static string RepairOf(Behaviour item, bool isMaintained) =>
        item switch
        {
            { Repair: null } => isMaintained ? "restored only by maintenance or a test" : "not repaired",
            { Ageing: null } => "repaired",
            { RepairRenews: true } => "as new after repair",
            { RepairRenews: false } => "as old after repair",
        };
}
