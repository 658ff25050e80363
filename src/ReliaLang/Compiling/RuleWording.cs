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
    public static string Noun(Rule rule) => rule.GetType().Name.ToLowerInvariant();

    /// <summary>A few words for a drawing; null if the rule changes nothing.</summary>
    public static string? Caption(Rule rule) =>
        rule switch
        {
            Standby standby => Joined(
                ", ",
                SpareCaption(standby),
                standby.StartFailure > 0 ? $"start failure {Wording.Number(standby.StartFailure)}" : null
            ),
            Crews crews => Wording.Count(crews.Count, "crew"),
            Stop => "stops when down",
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
                $"{standby.Needed} of {members} needed",
                SpareAssumption(standby),
                StartAssumption(standby)
            ),
            Crews crews => $"{Wording.Count(crews.Count, "crew")}, serving in listed order",
            Stop => "stops while it is down",
            _ => rule.ToString(),
        };

    public static string Describe(string name, Maintenance plan)
    {
        var (first, every, duration) = plan.Dates;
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
            var factor => $"warm standby, at {Wording.Number(factor)} times the hazard",
        };

    private static string? StartAssumption(Standby standby) =>
        standby.StartFailure > 0
            ? $"a spare fails to start with probability {Wording.Number(standby.StartFailure)}"
            : null;
}
