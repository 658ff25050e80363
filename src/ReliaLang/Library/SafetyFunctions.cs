using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Rules;
using ReliaLang.Evaluating;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The measure that IEC 61508 asks of a safety function in high or continuous demand.</summary>
internal static class SafetyFunctions
{
    public static Builtin Pfh { get; } =
        Measure.Planned(
            "pfh",
            "The mean rate at which a hidden failure takes x down. That is the PFH of IEC 61508-6, where a "
                + "detected loss of the function trips the plant.",
            [new("to", ParameterType.PositiveTime, "The end of the span."), MeasureFunctions.From],
            HiddenFrequency
        );

    private static Quantity HiddenFrequency(MeasureCall measure)
    {
        var query = MeasureFunctions.QueryWithoutInstants(measure, Metric.Frequency)!;
        if (measure.System is not { } system)
            return Quantity.Pending(Dimension.Rate);
        CheckHasMeaning(measure);
        WarnOfUnstatedCoverage(measure, system);
        WarnOfCascades(measure);
        return measure.About(system.Plant.CountingHiddenOnly()).Figure(query, Dimension.Rate);
    }

    private static void CheckHasMeaning(MeasureCall measure)
    {
        const string Instead = "'failure_frequency' counts every loss of the function, and is never lower";
        var plant = measure.Plant;
        foreach (int leaf in plant.ItemsBehindTarget().Where(leaf => plant.Nodes[leaf].Chain is not null))
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"the chain '{plant.Nodes[leaf].Name}' does not say which of its failures are hidden",
                Instead
            );
        foreach (var placed in plant.Rules.Where(placed => placed.Rule is Hold or Phase))
            throw new ModelException(
                DiagnosticKind.Unsolvable,
                $"the {RuleWording.Noun(placed.Rule)} rule of '{placed.Name}' can take the system down with no "
                    + "last failure",
                Instead
            );
    }

    private static void WarnOfCascades(MeasureCall measure)
    {
        var cascading = measure.Plant.Rules.Where(placed =>
            placed.Rule is Trigger { Probability: > 0 } or Standby { StartFailure: > 0 }
        );
        foreach (var placed in cascading.Take(1))
            measure.Call.Evaluator.Report(
                DiagnosticKind.Approximate,
                measure.Call.At,
                $"through '{placed.Name}', one failure can bring on others at once; such a cascade counts if any "
                    + "of its failures is hidden, so this PFH may be too high",
                "it is never too low, and 'failure_frequency' is never lower"
            );
    }

    /// <summary>The default coverage is 1, which suits availability but would here leave an item out.</summary>
    private static void WarnOfUnstatedCoverage(MeasureCall measure, CompiledSystem system)
    {
        var instances = system.Expansion.Instances;
        var items = system
            .Plant.ItemsBehindTarget()
            .Select(leaf => instances[leaf].Value)
            .OfType<ComponentValue>()
            .Distinct()
            .ToList();
        var silent = items.FindAll(item => item is { Behaviour.CanFail: true, StatesCoverage: false });
        if (silent.Count > 0)
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                $"{Wording.FirstOf($"{silent[0]}", silent.Count)} {(silent.Count == 1 ? "has" : "have")} no "
                    + "'detected:', so every failure there counts as detected and adds nothing to the PFH",
                "state the diagnostic coverage; with no diagnostics it is 'detected: 0'"
            );
        else if (!items.Exists(item => item.Behaviour.CanFail))
            measure.Call.Warn(
                DiagnosticKind.Doubtful,
                "x",
                "no item here has a failure rate, so the PFH is 0",
                "declare components with 'failure:' in place of events"
            );
    }
}
