using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Bounding;

/// <summary>
/// Answers from the likeliest states of modules that are too large to solve whole at once, with proven bounds on what
/// the others can add. Where the whole chain would fit, it either closes the bounds until they count as exact or leaves
/// the question to that chain.
/// </summary>
internal sealed class TruncationSolver(SolverContext context) : ISolver
{
    public const double UsualPrecision = 1e-3;

    /// <summary>
    /// Bounds that miss their aim are still given if they are as close as a simulation with a whole budget aims to
    /// come.
    /// </summary>
    private const double WidestUseful = 1e-2;

    /// <summary>
    /// This many times a small chain takes about as long as finding out whether the whole one is too large.
    /// </summary>
    private const int CheaperThanSearch = 10;

    private readonly Dictionary<QuestionKey, Answer?> known = [];

    public IntervalKind Interval => IntervalKind.Exact;

    public Attempt<Func<Answer>> Consider(Question question)
    {
        var key = QuestionKey.Of(question);
        if (!known.TryGetValue(key, out var answer))
        {
            var plant = BoundedPlant.Of(context, question);
            if (plant.IsBlocked)
                return new Refusal(RefusalKind.OutsideScope);
            answer = Solve(question, plant.Value);
            known[key] = answer;
        }
        return answer is null ? new Refusal(RefusalKind.OutsideScope) : new Func<Answer>(() => answer);
    }

    private static Answer AnswerFrom(Refinement refinement, Caveat? caveat = null)
    {
        var (brackets, times, methods) = refinement.Figures!;
        var figures = brackets.Select(bracket => bracket.ToEstimate(refinement.IsExact) with { Caveat = caveat });
        return new Answer([.. figures], methods | Methods.Truncation) { Times = times };
    }

    /// <summary>Null if another solver does better.</summary>
    private Answer? Solve(Question question, BoundedPlant plant)
    {
        context.FastPathsTaken |= FastPath.LikeliestStates;
        context.Options.OnTruncated?.Invoke(question);
        var refinement = new Refinement(plant);
        double precision = Math.Max(question.Precision ?? UsualPrecision, Bracket.ExactGap / 2);
        bool mustBeExact = question.Method == MethodChoice.Exact;
        double affordable = plant.WholeChains.StatesWorthTruncating;

        bool isClose = refinement.Reach(precision, affordable);
        if (isClose && !question.WantsExact && !mustBeExact)
            return AnswerFrom(refinement);
        if (isClose && ReachesExact(refinement, plant, mustBeExact))
            return AnswerFrom(refinement);
        if (mustBeExact || ((question.WantsExact || question.BudgetShare >= 1) && plant.WholeChains.Fit()))
            return null;

        if (refinement.Reach(precision, double.PositiveInfinity))
            return AnswerFrom(refinement);
        double widest = Math.Min(WidestUseful / Math.Sqrt(question.BudgetShare), 0.2);
        for (double wider = precision; wider < widest; )
        {
            wider = Math.Min(3 * wider, widest);
            if (!refinement.Reach(wider, double.PositiveInfinity))
                continue;
            bool hasOvershot = refinement.Figures!.PlainGap < 2 * precision;
            return AnswerFrom(refinement, hasOvershot ? null : new Caveat(CaveatKind.BoundsStayedApart));
        }
        if (refinement.Figures is { } wide)
            context.NoteProven(question, Array.ConvertAll(wide.Brackets, bracket => (bracket.Least, bracket.Most)));
        return null;
    }

    /// <summary>It is tried where it is cheap, and wherever the whole chain might have given an exact figure.</summary>
    private bool ReachesExact(Refinement refinement, BoundedPlant plant, bool mustBeExact)
    {
        int cheap = context.Options.MostStatesSolvedAtOnce;
        if (refinement.ReachExact(plant.WholeChains.IsPlainlyTooLarge ? cheap : CheaperThanSearch * cheap))
            return true;
        bool isOwed = mustBeExact || plant.WholeChains.MayFit;
        return isOwed && refinement.ReachExact(plant.WholeChains.StatesWorthTruncating);
    }
}
