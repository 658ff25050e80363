using ReliaLang.Engines.Bounding;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Simulation;

namespace ReliaLang.Engines.Planning;

/// <summary>The one way in to the solvers. It gives each question to the most exact solver that applies.</summary>
/// <param name="solvers">The most exact first.</param>
internal sealed class Planner(SolverContext context, params ISolver[] solvers)
{
    public Planner(SolverContext context)
        : this(
            context,
            new ExactSolver(context) { TakesOnlySmallChains = true },
            new TruncationSolver(context),
            new ExactSolver(context),
            new DiagramBoundsSolver(context),
            new SimulationSolver(context)
        ) { }

    public SolverContext Context { get; } = context;

    public Answer Solve(Question question)
    {
        var obstacles = new List<Refusal>();
        foreach (var solver in solvers.Where(solver => IsAllowed(solver, question)))
        {
            var offer = solver.Consider(question);
            if (offer.IsBlocked)
            {
                obstacles.Add(offer.Obstacle);
                continue;
            }

            var answer = offer.Value();
            bool wasTooLarge = obstacles.Exists(obstacle => obstacle.Kind == RefusalKind.TooManyStates);
            return wasTooLarge ? answer with { Methods = answer.Methods | Methods.TooManyStates } : answer;
        }

        // The last solver is the most general, so its reason is the one that the user can least get round.
        throw new RefusalException(obstacles[^1]);
    }

    private static bool IsAllowed(ISolver solver, Question question) =>
        question.Method switch
        {
            MethodChoice.Any => true,
            MethodChoice.Exact => solver.Interval == IntervalKind.Exact,

            // With no item in it, a plant has nothing to draw.
            MethodChoice.Simulation when question.Plant.LeavesUnder(question.Plant.Target).Count == 0 => true,
            MethodChoice.Simulation => solver.Interval == IntervalKind.Confidence,
        };
}
