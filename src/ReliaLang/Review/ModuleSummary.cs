using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Planning;
using ReliaLang.Evaluating;

namespace ReliaLang.Review;

/// <summary>One of the independent modules that a measure was solved in.</summary>
/// <param name="States">Null if it has no chain.</param>
internal sealed record ModuleSummary(string Name, int Items, int? States, int Transitions, string Method)
{
    /// <summary>Largest first. There are none for a measure that looks only at the logic.</summary>
    public static List<ModuleSummary> Of(SolvedMeasure measure)
    {
        if (measure.Question is not { } question)
            return [];
        var reports = ModuleReport.Of(measure.Call.Evaluator.Planner.Context, question, measure.Result.Trace.Methods);
        return [.. reports.Select(Summarise).OrderByDescending(module => module.States ?? int.MaxValue)];
    }

    private static ModuleSummary Summarise(ModuleReport report)
    {
        string method = report.Obstacle is { } obstacle
            ? $"simulated, because {obstacle.ToMistake().Message}"
            : report.Methods.Describe() ?? "";
        return new ModuleSummary(
            CompiledChain.Label(report.Outputs),
            report.Items,
            report.Size?.States,
            (int)(report.Size?.Transitions ?? 0),
            method
        );
    }
}
