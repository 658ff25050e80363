using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>
/// Says in words what each rule does. One that has no words here is shown by its name and its settings.
/// </summary>
internal static class RuleWording
{
    /// <summary>As in "the crews rule".</summary>
    public static string Noun(Rule rule) =>
        rule switch
        {
            SharedSpares => "spares",
            Hold or AsBeforeLoss => "holds_for",
            NotAfter => "order",
            InState => "in_state",
            Phase => "during",
            _ => rule.GetType().Name.ToLowerInvariant(),
        };

    /// <summary>A few words for a drawing; null if the rule changes nothing.</summary>
    public static string? Caption(Rule rule) =>
        rule switch
        {
            Standby standby => Joined(
                ", ",
                SpareCaption(standby),
                standby.StartFailure > 0 ? $"start failure {Wording.Number(standby.StartFailure)}" : null,
                standby.IsExclusive ? "exclusive spares" : null
            ),
            Crews crews => Wording.Count(crews.Count, "crew"),
            Stop => "stops when down",
            Hold hold => $"holds for {Quantity.Hours(hold.Time)}",
            _ => rule.ToString(),
        };

    /// <summary>What a rule of a block takes for granted.</summary>
    /// <param name="members">Of the block.</param>
    public static string? Assumption(Rule rule, int members) =>
        rule switch
        {
            Standby standby when standby.Needed == members => Joined(
                "; ",
                "all members needed",
                StartAssumption(standby)
            ),
            Standby standby => Joined(
                "; ",
                $"up with {standby.Needed} of {members}",
                SpareAssumption(standby),
                StartAssumption(standby),
                standby.IsExclusive ? "a member serves one block at a time" : null
            ),
            Crews crews => $"{Wording.Count(crews.Count, "crew")}, serving in listed order",
            Stop => "stops while it is down",
            _ => rule.ToString(),
        };

    /// <summary>What a rule over some items does.</summary>
    public static string Describe(Plant plant, PlacedRule placed)
    {
        string name = placed.Name;
        string items = CompiledChain.Label([
            .. placed.Over.Where(node => !plant.IsFlag(node)).Select(node => plant.Nodes[node].Name),
        ]);
        string Condition(int place = 0) => plant.Nodes[placed.Conditions[place]].Name;
        return placed.Rule switch
        {
            Maintenance plan => $"{Describe(name, plan)}, on {items}",
            CommonCause group => $"{name}: {Wording.Number(100 * (1 - group.Shares[0]), 4)} % of each member's "
                + (plant.Nodes[placed.Over[0]].Behaviour?.Ageing is null ? "failures" : "constant-rate failures")
                + $" have a common cause, among {group.Size} members"
                + (
                    group.RevealedShares is { } own
                        ? $"; of revealed failures, {Wording.Number(100 * (1 - own[0]), 4)} %"
                        : ""
                ),
            Stock stock =>
                $"stock {name}: {Wording.Count(stock.Count, "part")} for {items}, served in that order; each "
                    + $"order takes {new DistributionValue(stock.Resupply, Dimension.Time)}",
            Stress stress =>
                $"stress {name}: while {Condition()} is down or true, the failure rate of {items} is multiplied by "
                    + $"{Wording.Number(stress.Factor)}",
            Trigger trigger => $"trigger {name}: each time {Condition()} goes down or becomes true, it fails {items}"
                + (
                    trigger.Probability < 1
                        ? $" with probability {Wording.Number(trigger.Probability)}, in one draw"
                        : ""
                ),
            Hold hold => $"{Condition()}: holds for {Quantity.Hours(hold.Time)}, and each new loss gets the whole time",
            Phase phase => $"{name}: true {Describe(phase.Dates)}",
            SharedSpares pool =>
                $"{name} and {Wording.Count(pool.Blocks.Count - 1, "other block")} share spares; the first "
                    + "declared wins a tie",
            NotAfter => $"{name}: a tie counts as in order",
            Ever => $"{name}: stays true once it has been",
            InState => $"{name}: follows the state of {Condition()}",
            AsBeforeLoss => $"{Condition(1)}: delivers what it did before a loss, for as long as it holds",
            var other => $"{name}: {other}, on {items}",
        };
    }

    public static string Describe(Timing phase) =>
        Joined(
            " ",
            $"from {Quantity.Hours(phase.First)}",
            double.IsFinite(phase.Duration) ? $"to {Quantity.Hours(phase.First + phase.Duration)}" : "on",
            double.IsFinite(phase.Every) ? $"and again every {Quantity.Hours(phase.Every)}" : null
        )!;

    public static string Describe(string name, Maintenance plan)
    {
        var (first, every, duration, _) = plan.Dates;
        string effect = plan.Effect.ToString().ToLowerInvariant();
        return Joined(
            ", ",
            $"maintenance {name}: {effect} at {Quantity.Hours(first)} and then every {Quantity.Hours(every)}",
            duration > 0 ? $"out for {Quantity.Hours(duration)}" : null,
            plan.Coverage < 1 ? $"coverage {Wording.Number(plan.Coverage)}" : null
        )!;
    }

    /// <summary>The parts that are there; null if none is.</summary>
    public static string? Joined(string separator, params IEnumerable<string?> parts)
    {
        string joined = string.Join(separator, parts.OfType<string>());
        return joined.Length == 0 ? null : joined;
    }

    private static string? SpareCaption(Standby standby) =>
        standby.SpareFactor switch
        {
            0 => "cold standby",
            1 => null,
            var factor => $"warm({Wording.Number(factor)}) standby",
        };

    private static string SpareAssumption(Standby standby) =>
        standby.SpareFactor switch
        {
            0 => "cold standby",
            1 => "hot standby",
            var factor => $"warm standby, at {Wording.Number(factor)} times the failure rate",
        };

    private static string? StartAssumption(Standby standby) =>
        standby.StartFailure > 0
            ? $"a spare fails to start with probability {Wording.Number(standby.StartFailure)}"
            : null;
}
