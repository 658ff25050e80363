using ReliaLang.Binding;
using ReliaLang.Evaluating;

namespace ReliaLang.Library;

/// <summary>Every built-in function, under the headings of the manual's reference page.</summary>
internal static class Builtins
{
    public static IReadOnlyList<(string Heading, Builtin[] Functions)> Sections { get; } =
    [
        (
            "Numbers and lists",
            [.. NumberFunctions.All(), .. ListFunctions.All(), Optimisation.Minimize, Uncertainty.Function]
        ),
        ("Distributions", [.. DistributionFunctions.All()]),
        ("Blocks and faults", [.. StructureFunctions.All()]),
        ("Conditions", [.. ConditionFunctions.All()]),
        ("Measures", [.. MeasureFunctions.All()]),
        ("Production", [.. ProductionFunctions.All()]),
        ("Cut sets and importance", [.. CauseFunctions.All()]),
        ("Event trees", [.. EventTreeFunctions.All()]),
        ("Common causes", [.. CcfFunctions.All()]),
        ("Tables", [.. TableFunctions.All()]),
        ("Text and dates", [.. TextAndDateFunctions.All()]),
        ("Field data", [.. StatisticsFunctions.All()]),
        ("Prior knowledge", [.. PriorFunctions.All()]),
        ("Failure modes", [.. FailureModeFunctions.All()]),
        ("Scores and their audits", [.. ScoreFunctions.All(), .. InfrastructureFunctions.All()]),
    ];

    public static Prelude Prelude { get; } = new(Sections.SelectMany(section => section.Functions));
}
