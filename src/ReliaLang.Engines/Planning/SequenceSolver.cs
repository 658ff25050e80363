using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Planning;

/// <summary>
/// Answers one question about each of several targets of a plant, such as the sequences of an event tree.
/// </summary>
internal sealed class SequenceSolver(Planner planner)
{
    /// <summary>The bounds of a sequence need not be closer than this.</summary>
    private const double Negligible = 5e-10;

    /// <returns>One figure for each target.</returns>
    public Answer Solve(Question question, int[] targets)
    {
        var context = planner.Context;
        bool isOneMoment =
            question.Method != MethodChoice.Simulation && question.Query is SteadyState or Instants { Times: [_] };
        if (isOneMoment && JointFormulas.Of(context, question.Plant, targets, question.Query.Horizon) is { } joint)
        {
            bool isStrict = question.Method == MethodChoice.Exact || question.Precision is not null;
            var shared = joint.Solve(question, context.Options.DiagramLimits, isStrict ? 0 : Negligible);
            if (question.Method == MethodChoice.Exact && shared.Methods.HasFlag(Methods.Bounds))
                throw new RefusalException(RefusalKind.DiagramTooLarge);
            return shared;
        }

        var answers = Array.ConvertAll(targets, target =>
            planner.Solve(question with { Plant = question.Plant with { Target = target } })
        );
        return new Answer(
            [.. answers.Select(answer => answer.Figures[0].AsTerm())],
            answers.Aggregate(Methods.None, (all, answer) => all | answer.Methods)
        );
    }
}
