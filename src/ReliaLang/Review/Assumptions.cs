using ReliaLang.Compiling;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Review;

/// <summary>Says in words what a plant takes for granted, the defaults included.</summary>
internal static class Assumptions
{
    public static IEnumerable<string> Of(Plant plant)
    {
        var blocks = plant.Nodes.Where(node => node.Rules is not null).ToList();
        IEnumerable<string> lines = blocks.GroupBy(Describe).Select(same => $"{Subjects(same)}: {same.Key}");
        var items = plant.Nodes.Where(node => node.Behaviour is { CanFail: true }).ToList();
        lines = lines.Concat(
            items.GroupBy(item => Describe(item.Behaviour!)).Select(same => $"{Subjects(same)}: {same.Key}")
        );
        lines = lines.Concat(
            plant.Plans.Select(plan =>
                $"{Describe(plan)}, on {CompiledChain.Label([.. plan.Items.Select(item => plant.Nodes[item].Name)])}"
            )
        );
        lines = lines.Concat(
            plant.Groups.Select(group =>
                $"{group.Name}: {Wording.Number(100 * (1 - group.Shares[0]), 4)} % of each member's failures have a common cause, among {group.Shares.Length} members"
            )
        );
        bool HasNone(Func<Rules, bool> rule) => items.Count > 1 && !blocks.Exists(block => rule(block.Rules!));
        if (HasNone(rules => rules.SpareFactor != 1))
            lines = lines.Append("standby is hot: a spare fails as often as a running item");
        if (HasNone(rules => rules.Crews != int.MaxValue) && items.Exists(item => item.Behaviour!.Repair is not null))
            lines = lines.Append("crews have no limit: every repair starts at once");
        if (plant.Groups.Length == 0 && plant.Nodes.Count(node => node.IsLeaf) > 1)
            lines = lines.Append("no common causes");
        return lines.Append("everything is new at time 0");
    }

    public static string Describe(MaintenancePlan plan) =>
        $"maintenance {plan.Name}: {plan.Effect.ToString().ToLowerInvariant()} at {Quantity.Hours(plan.Timing.First)} and then every {Quantity.Hours(plan.Timing.Every)}"
        + (plan.Timing.Duration > 0 ? $", out for {Quantity.Hours(plan.Timing.Duration)}" : "")
        + (plan.Coverage < 1 ? $", coverage {Wording.Number(plan.Coverage)}" : "");

    private static string Subjects(IEnumerable<Node> nodes) =>
        Wording.Series(
            nodes
                .Select(node => node.Name)
                .GroupBy(name => name.EndsWith(']') ? name[..Math.Max(0, name.LastIndexOf('['))] : name)
                .Select(family => CompiledChain.Label([.. family])),
            "and"
        );

    private static string Describe(Node block) =>
        block.Rules is not { } rules
            ? ""
            : string.Join(
                "; ",
                (
                    (string?[])
                        [
                            block.Needed == block.Children.Length
                                ? "all members needed"
                                : $"{block.Needed} of {block.Children.Length} needed",
                            block.Needed == block.Children.Length
                                ? null
                                : rules.SpareFactor switch
                                {
                                    0 => "cold standby",
                                    1 => "hot standby",
                                    var factor => $"warm standby, at {Wording.Number(factor)} times the hazard",
                                },
                            rules.StartFailure > 0
                                ? $"a spare fails to start with probability {Wording.Number(rules.StartFailure)}"
                                : null,
                            rules.Crews == int.MaxValue
                                ? "crews have no limit"
                                : $"{Wording.Count(rules.Crews, "crew")}, serving in listed order",
                            rules.Stops ? "stops while it is down" : null,
                        ]
                ).OfType<string>()
            );

    private static string Describe(Behaviour item) =>
        string.Join(
            "; ",
            (
                (string?[])
                    [
                        item.Ageing is null ? "constant rate, no ageing"
                        : item.AgesOnlyRunning ? "ages only while it runs"
                        : "ages always",
                        item.Repair is null ? "not repaired"
                        : item.Ageing is null ? "repaired"
                        : item.RepairRenews ? "as new after repair"
                        : "as old after repair",
                        item.Detected < 1
                            ? $"{Wording.Number(100 * (1 - item.Detected))} % of failures stay hidden"
                            : null,
                    ]
            ).OfType<string>()
        );
}
