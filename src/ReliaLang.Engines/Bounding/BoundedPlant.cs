using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Bounding;

/// <summary>The bounds of one round.</summary>
/// <param name="Times">For a curve, the time of each figure.</param>
internal sealed record BoundedFigures(Bracket[] Brackets, double[] Times, Methods Methods)
{
    /// <summary>That of the figure whose bounds are furthest apart for its size.</summary>
    public double Gap { get; } =
        Brackets.Max(bracket => double.IsNaN(bracket.Gap) ? double.PositiveInfinity : bracket.Gap);

    /// <summary>The same, but a curve need be close only beside its highest point.</summary>
    public double PlainGap
    {
        get
        {
            double distance = Brackets.Max(bracket => bracket.Distance);
            return Times.Length == 0 || distance == 0 ? Gap : distance / Brackets.Max(bracket => bracket.Scale);
        }
    }
}

/// <summary>A plant whose small modules are solved whole, and whose large ones are truncated.</summary>
internal sealed class BoundedPlant
{
    /// <summary>The share of the limit on a solution's work that one round of bounds may take.</summary>
    private const double WorkShare = 0.5;

    private readonly SolverContext context;
    private readonly Question question;
    private readonly Modelling modelling;

    /// <summary>For each cluster, one of the two.</summary>
    private readonly List<(ModuleSolver? Whole, BoundedPart? Part)> modules = [];

    private BoundedPlant(SolverContext context, Question question, Modelling modelling, WholeChains wholeChains)
    {
        WholeChains = wholeChains;
        this.context = context;
        this.question = question;
        this.modelling = modelling;
    }

    /// <summary>Like modules share one.</summary>
    public List<BoundedPart> Parts { get; } = [];

    public WholeChains WholeChains { get; }

    private Query Query => question.Query;

    /// <summary>A share of the budget still leaves more states than a chain that is solved at once.</summary>
    private int MostStates =>
        (int)
            Math.Min(
                context.Options.MostStates,
                Math.Max(Limits.States * question.BudgetShare, 3 * context.Options.MostStatesSolvedAtOnce)
            );

    private double Budget => WorkShare * Limits.SolverWork * question.BudgetShare;

    public static Attempt<BoundedPlant> Of(SolverContext context, Question question)
    {
        var usual = Modelling.For(question.Plant, question.Query);
        double horizon = question.Query.Horizon ?? 0;
        var large = usual.Whole.Clusters.FindAll(cluster =>
            context.SmallSolverFor(usual.Whole, cluster, usual.Purpose, horizon).Obstacle?.Kind
            == RefusalKind.TooManyStates
        );
        if (large.Count == 0)
            return new Refusal(RefusalKind.OutsideScope);

        var modelling = Remodelled(question, usual, large);
        var plant = new BoundedPlant(context, question, modelling, new WholeChains(context, usual, large, horizon));
        foreach (var cluster in modelling.Whole.Clusters)
        {
            if (plant.Add(cluster) is { } obstacle)
                return obstacle;
        }
        foreach (var part in plant.Parts)
        {
            if (part.Truncation.Begin() is { } obstacle)
                return obstacle;
        }
        return plant;
    }

    /// <summary>The bounds from the chains as they are, and each part's share in their distance.</summary>
    public (BoundedFigures Figures, double[] Shares) Solve()
    {
        if (Query is MeanTimeToFailure)
            return SolveMeanLife();

        var figures = Solve(_ => Side.Most);
        foreach (var part in Parts)
            part.Learn();
        if (Parts.Count == 1)
            return (figures, [1]);

        double AloneOpen(BoundedPart open) =>
            Solve(part => part == open ? Side.Most : Side.Least).Brackets.Max(bracket => bracket.Distance);
        return (figures, SharesOf([.. Parts.Select(AloneOpen)]));
    }

    private static Modelling Remodelled(Question question, Modelling usual, List<Cluster> large)
    {
        // What follows the first failure is then most of the chain.
        if (question.Query.IsAboutFirstFailure && large.Exists(cluster => !cluster.IsFirstPassage))
            return usual with { Whole = FirstPassage.Decompose(question.Plant, endsTiedParts: true) };

        int watched = usual.Purpose.HasFlag(Purpose.Degradation) ? 1 : 0;
        bool hasFewClasses = large.TrueForAll(cluster => cluster.Outputs.Count + watched <= BoundedModule.MostOutputs);
        return hasFewClasses ? usual : usual with { Whole = Decomposition.Whole(question.Plant) };
    }

    private static double[] SharesOf(double[] distances)
    {
        double total = distances.Sum();
        return Array.ConvertAll(distances, distance => total is > 0 and < double.MaxValue ? distance / total : 1);
    }

    private Refusal? Add(Cluster cluster)
    {
        var (whole, purpose) = modelling;
        double horizon = Query.Horizon ?? 0;
        var solver = context.SmallSolverFor(whole, cluster, purpose, horizon);
        if (solver.Obstacle?.Kind == RefusalKind.TooManyStates)
        {
            var (module, own) = SolverContext.ModuleOf(whole, cluster, purpose);
            var like = Parts.Find(each => each.Truncation.Module == module && each.Truncation.Purpose == own);
            if ((like ?? BoundedPart.For(module, own, Query, MostStates, Budget)) is { } part)
            {
                modules.Add((null, part));
                if (like is null)
                    Parts.Add(part);
                return null;
            }
            solver = context.SolverFor(whole, cluster, purpose, horizon);
        }

        if (solver.IsBlocked)
            return solver.Obstacle;
        modules.Add((solver.Value, null));
        if (Query is MeanOver { Metric: Metric.Frequency } span && solver.Value.FailsAtFixedTimeIn(span.From, span.To))
            return new Refusal(RefusalKind.FailsAtFixedTime);

        // A search stops where it has found its answer, so only the search can tell if it gets there.
        return solver.Value.ObstacleTo(Query is MeanTimeToFailure or FirstCrossing ? 0 : Query.Horizon);
    }

    private SystemSolution Join(Func<BoundedPart, ModuleSolver> solverOf) =>
        context.Join(
            modelling.Whole,
            modules.ConvertAll(module => module.Whole ?? solverOf(module.Part!)),
            modelling.Purpose.HasFlag(Purpose.Degradation)
        );

    private BoundedFigures Solve(Func<BoundedPart, Side> upperSide)
    {
        var least = Join(part => part.Bound(Side.Least));
        var most = Join(part => part.Bound(upperSide(part)));
        if ((least.ObstacleTo(Query is FirstCrossing ? 0 : Query.Horizon)) is { } obstacle)
            throw new RefusalException(obstacle);

        var bounds = new FigureBounds(Query, modelling.Purpose.HasFlag(Purpose.FailuresAtDates), least, most);
        var brackets = bounds.Find();
        var ofDiagram = least.Structure.IsExact ? Methods.None : Methods.Bounds;
        return new BoundedFigures(brackets, bounds.Times, least.Methods | ofDiagram);
    }

    /// <summary>
    /// The mean life is at least that in which an escape counts as a failure. An escape adds at most its module's
    /// ceiling, since each module is in series with the rest.
    /// </summary>
    private (BoundedFigures, double[]) SolveMeanLife()
    {
        double mean;
        Methods methods;
        var escapes = new double[Parts.Count];
        if (modules is [(null, { } only)])
        {
            var life = LifeInside.Of(context, only.Chain);
            (mean, methods) = (life.Mean, life.Methods);
            escapes[0] = life.Escaped;
            only.Truncation.Learn(life.Feedback.PerUnitOf(mean));
        }
        else
        {
            var survival = Join(part => LifeInside.EscapingAsFailing(part.Chain));
            var life = new MeanLife(context, null, survival);
            mean = life.Find().Value;
            methods = survival.Methods;
            foreach (var (index, (_, part)) in modules.Index().Where(each => each.Item.Part is not null))
                escapes[Parts.IndexOf(part!)] += life.Escapes[index];
            foreach (var (index, part) in Parts.Index())
                part.Truncation.Learn(new Feedback(part.Chain.TimesOver(mean), escapes[index]).PerUnitOf(mean));
        }

        double[] added = [.. Parts.Select((part, index) => escapes[index] == 0 ? 0 : escapes[index] * CeilingOf(part))];
        if (double.IsFinite(mean) && !double.IsFinite(added.Sum()))
            throw new RefusalException(RefusalKind.OutsideScope);
        return (new BoundedFigures([Bracket.Around(mean, mean + added.Sum())], [], methods), SharesOf(added));
    }

    private double CeilingOf(BoundedPart part)
    {
        var main = part.Truncation;
        Truncation From(ulong[] home, Schedule schedule) =>
            new(main.Module, main.Purpose, new Outlook(schedule, double.PositiveInfinity), MostStates, Budget)
            {
                Recovery = main.Recovery,
                Start = home,
            };
        return part.Ceiling ??= LifeCeiling.Of(context, main.Recovery!, From);
    }
}
