using ReliaLang.Compiling;
using ReliaLang.Engines;
using ReliaLang.Engines.Modules;
using ReliaLang.Evaluating;

namespace ReliaLang.Review;

/// <summary>One of the independent modules that a measure was solved in.</summary>
/// <param name="States">Null if it has no chain.</param>
internal sealed record ModuleSummary(string Name, int Items, int? States, int Transitions, string Method)
{
    /// <summary>Largest first.</summary>
    public static List<ModuleSummary> Of(SolvedMeasure measure)
    {
        var call = measure.Call;
        bool isFirstPassage = call.Name is "reliability" or "unreliability" or "mttf" or "reliability_curve",
            isSteady = !isFirstPassage && !call.Has("at") && !call.Has("to");
        var whole = isFirstPassage ? FirstPassage.Decompose(measure.Plant) : Decomposition.Of(measure.Plant);
        // Some states are reached only after maintenance.
        double horizon = isFirstPassage && call.Horizon == 0 ? double.PositiveInfinity : call.Horizon;
        return
        [
            .. whole
                .Clusters.Select(cluster =>
                {
                    var summary = new ModuleSummary(
                        CompiledChain.Label([.. cluster.Outputs.Select(node => whole.Plant.Nodes[node].Name)]),
                        cluster.Leaves.Count,
                        null,
                        0,
                        ""
                    );
                    try
                    {
                        var part = call.Evaluator.Systems.Analyst.Compile(whole, cluster, horizon);
                        var method = isSteady
                            ? part.SteadyState(new double[part.Readings])
                            : part.Timeline.At(0).Trajectory.Method;
                        if (call.Name == "mttf" && whole.Clusters.Count == 1)
                            method = measure.Result.Trace.Methods;
                        return summary with
                        {
                            States = part.Size.States,
                            Transitions = (int)part.Size.Transitions,
                            Method = method.Describe() ?? "",
                        };
                    }
                    catch (RefusalException refusal)
                    {
                        return summary with
                        {
                            Method =
                                $"no exact method: {Diagnostics.RefusalWording.ToMistake(refusal.Refusal).Message}",
                        };
                    }
                })
                .OrderByDescending(module => module.States ?? int.MaxValue),
        ];
    }
}
