using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Planning;

/// <summary>How one independent module of a question is solved, for those who explain it.</summary>
/// <param name="Outputs">The names of the nodes through which the plant sees it.</param>
/// <param name="Size">Null if it has no chain.</param>
/// <param name="Obstacle">Why it has no exact solution, unless the user asked for a simulation.</param>
internal sealed record ModuleReport(
    string[] Outputs,
    int Items,
    (int States, long Transitions)? Size,
    Methods Methods,
    Refusal? Obstacle = null
)
{
    /// <param name="answered">The methods of the answer.</param>
    public static List<ModuleReport> Of(SolverContext context, Question question, Methods answered)
    {
        var query = question.Query;
        var (whole, purpose) = Modelling.For(question.Plant, query);
        return whole.Clusters.ConvertAll(Describe);

        ModuleReport Describe(Cluster cluster)
        {
            string[] outputs = [.. cluster.Outputs.Select(node => whole.Plant.Nodes[node].Name)];
            var simulated = new ModuleReport(
                outputs,
                cluster.Leaves.Count(leaf => !whole.Plant.IsFlag(leaf)),
                null,
                Methods.Simulation
            );
            if (question.Method == MethodChoice.Simulation)
                return simulated;

            // A search stops where it has found its answer, so the horizon of a solved one says too much.
            bool isSearch = query is MeanTimeToFailure or FirstCrossing;
            bool isTruncated = answered.HasFlag(Methods.Truncation);
            var solver = context.SolverFor(whole, cluster, purpose, query.Horizon ?? 0, onlySmall: isTruncated);
            if (isTruncated && solver.Obstacle?.Kind == RefusalKind.TooManyStates)
                return simulated with { Methods = Methods.Truncation };
            if (query is MeanTimeToFailure && answered.HasFlag(Methods.Regeneration) && !solver.IsBlocked)
                return simulated with { Size = solver.Value.Size, Methods = answered };
            if ((solver.Obstacle ?? solver.Value.ObstacleTo(isSearch ? 0 : query.Horizon)) is { } obstacle)
                return simulated with { Obstacle = obstacle };

            bool isWholeAnswer = query is MeanTimeToFailure && whole.Clusters.Count == 1;
            return simulated with
            {
                Size = solver.Value.Size,
                Methods = isWholeAnswer ? answered : MethodOf(solver.Value, query),
            };
        }
    }

    private static Methods MethodOf(ModuleSolver module, Query query) =>
        query is SteadyState
            ? module.ReadSteadyState(new double[module.ReadingCount])
            : module.Timeline.At(0).Trajectory.Method;
}
