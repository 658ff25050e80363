using ReliaLang.Compiling;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>One item, or those of its copies that are maintained in the same way.</summary>
/// <param name="Copies">How many of it each declared block holds; empty if none copies it.</param>
/// <param name="Plans">Null if its system is too large, or too faulty, to find them.</param>
internal sealed record EquipmentRow(string Tag, string Copies, ComponentValue Item, Maintenance[]? Plans, string Place)
{
    public string Description => Descriptions.Of(Item) ?? "";

    public double? Coverage => Item.Behaviour.CanFail ? Item.Behaviour.Detected : null;

    /// <summary>Null unless it has a constant rate alone.</summary>
    public double? Rate => Item.Behaviour is { Rate: > 0, Ageing: null } item ? item.Rate : null;

    /// <summary>Null also where failures are hidden, since a safety study gives those as rates.</summary>
    public double? MeanLife => Coverage < 1 ? null : 1 / Rate;

    public double? MeanRepairTime =>
        Item.Behaviour.Repair?.MeanLife() is { } mean && double.IsFinite(mean) ? mean : null;

    /// <summary>Null unless just one plan tests it in full, since staggered plans have no one interval.</summary>
    public double? FullTestInterval =>
        Plans?.Where(plan => plan is { Effect: Effect.Test, Coverage: 1 }).ToList() is [var only]
            ? only.Dates.Every
            : null;

    public string Failure
    {
        get
        {
            var item = Item.Behaviour;
            if (item.IsUnquantified)
                return "not known";
            string? rate = item.Rate > 0 ? $"{new Quantity(item.Rate, Dimension.Rate)}" : null;
            string? ageing = item.Ageing is { } wear ? Written(wear) : null;
            string? chance =
                item.Probability > 0 || !item.CanFail ? $"probability {Wording.Number(item.Probability)}" : null;
            return RuleWording.Joined(" + ", rate, ageing, chance)!;
        }
    }

    public string Repair =>
        Item.Behaviour switch
        {
            { Repair: { } repair, Delay: { } delay } => $"{Duration(repair)}, after a delay of {Duration(delay)}",
            { Repair: { } repair } => Duration(repair),
            { CanFail: false } => "",
            { CanFail: true } => Plans is [_, ..] ? "at maintenance" : "none",
        };

    public string Tests => Plans is null ? "not known" : Listed(plan => plan.Effect == Effect.Test, TestInterval);

    public string Overhauls => Listed(plan => plan.Effect != Effect.Test, Overhaul);

    private static string TestInterval(Maintenance plan)
    {
        string partial = plan.Coverage < 1 ? $" (finds {Wording.Number(100 * plan.Coverage)} %)" : "";
        return $"{Dates(plan)}{partial}";
    }

    private static string Overhaul(Maintenance plan) =>
        $"{plan.Effect.ToString().ToLowerInvariant()} every {Dates(plan)}";

    private static string Dates(Maintenance plan) =>
        $"{Quantity.Hours(plan.Dates.Every)}"
        + (plan.Dates.First == plan.Dates.Every ? "" : $" from {Quantity.Hours(plan.Dates.First)}");

    private static string Duration(Distribution time) =>
        time is ExponentialDistribution ? $"{Quantity.Hours(time.Mean)}" : Written(time);

    private static string Written(Distribution time) => $"{new DistributionValue(time, Dimension.Time)}";

    private string Listed(Func<Maintenance, bool> isMeant, Func<Maintenance, string> words) =>
        string.Join("; ", (Plans ?? []).Where(isMeant).OrderBy(plan => plan.Dates.Every).Select(words).Distinct());
}
