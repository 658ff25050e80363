using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Production;

/// <summary>
/// Finds what a supply delivers. The planner gives the table of each part that is tied together, and the tables of
/// independent parts are convolved.
/// </summary>
/// <param name="question">Its query is about the unavailability: in the steady state, at instants or as a mean.</param>
/// <param name="ceiling">Whatever reaches this counts as just this.</param>
internal sealed class DeliverySolver(Planner planner, Question question, Supply supply, double ceiling)
{
    /// <summary>How many measures' budgets all the levels share.</summary>
    private const double Budgets = 4;

    /// <summary>A difference of two solutions that is below this share of them has too few digits left.</summary>
    private const double LeastDifference = 1e-3;

    private readonly Dictionary<(object Part, Query Query), Estimate[][]> known = [];

    public Methods Methods { get; private set; }

    /// <summary>What must be said about the figures, each kind once.</summary>
    public List<Estimate> Doubtful { get; } = [];

    /// <returns>One for each time of the query.</returns>
    public Delivery[] Solve(Plant plant)
    {
        var split = SupplySplit.Of(plant, supply, ceiling);
        if (question.Query is not MeanOver span || split.TiedParts.Count(part => part.Levels.Length > 1) < 2)
            return Deliveries(split, question);
        if (Followed(plant, span) is not { } solution)
            return Deliveries(new SupplySplit(new TiedSupply(plant, supply, ceiling), false, []), question);

        // The parts are joined at each instant first, and the mean is taken after.
        CapacityTable[] TablesAt(double[] times)
        {
            known.Clear();
            var instants = question with
            {
                Query = new Instants(Metric.Unavailability, times),
                Method = MethodChoice.Exact,
            };
            return Array.ConvertAll(Deliveries(split, instants), delivery => delivery.Table);
        }

        Methods |= Methods.Quadrature;
        return [Delivery.Exact(MeanTable.Over(solution.Intervals(span.From, span.To), TablesAt))];
    }

    /// <summary>All that the supply reads, through time; null unless that is exact.</summary>
    private SystemSolution? Followed(Plant plant, MeanOver span)
    {
        if (question.Method == MethodChoice.Simulation)
            return null;

        var whole = new Decomposition(plant.Asking(Node.AnyOf("", [.. supply.Nodes().Distinct()])), []);
        var attempt = planner.Context.Follow(whole, Purpose.Probabilities, span.To, onlySmall: true);
        return attempt.IsBlocked || attempt.Value.ObstacleTo(span.To) is not null ? null : attempt.Value;
    }

    private Delivery[] Deliveries(SupplySplit split, Question asked)
    {
        int questions = split.TiedParts.DistinctBy(part => part.Likeness ?? part).Sum(part => part.Levels.Length - 1);
        var each = asked with { BudgetShare = asked.BudgetShare * Math.Min(1, Budgets / questions) };
        int times = asked.Query is Instants instants ? instants.Times.Length : 1;
        if (split.TiedParts.Count(part => part.Levels.Length > 1) > 1)
            Methods |= Methods.Convolution;
        return [.. Enumerable.Range(0, times).Select(time => Joined(split, each, time))];
    }

    private Delivery Joined(SupplySplit split, Question asked, int time)
    {
        if (StackGuard.IsLow)
            return StackGuard.OnFreshStack(() => Joined(split, asked, time));
        if (split.Tied is { } tied)
            return OfTied(tied, asked, time);

        CapacityTable Join(CapacityTable first, CapacityTable second) =>
            split.IsSum ? first.Plus(second, ceiling) : first.Least(second);
        return split
            .Parts.Select(part => Joined(part, asked, time))
            .Aggregate((joined, next) => joined.With(next, Join));
    }

    private Delivery OfTied(TiedSupply tied, Question asked, int time)
    {
        var key = (tied.Likeness ?? tied, asked.Query);
        int last = tied.Levels.Length - 1;
        if (!known.TryGetValue(key, out var atMost))
            known[key] = atMost = [
                .. Enumerable.Range(0, last).Select(level => Ask(asked with { Plant = tied.AtMost(level) })),
            ];

        Estimate[] totals = Array.ConvertAll(atMost, figures => figures[time]);
        if (Array.Exists(totals, total => total.Kind != IntervalKind.Exact))
            return Delivery.Estimated(tied.Levels, totals);

        double Probability(int level)
        {
            double total = level == last ? 1 : totals[level].Value;
            double difference = total - (level == 0 ? 0 : totals[level - 1].Value);
            return difference >= LeastDifference * total
                ? difference
                : AskDirectly(tied, level, asked, time) ?? difference;
        }

        return Delivery.Exact(
            CapacityTable.Of(tied.Levels.Select((capacity, level) => (capacity, Probability(level))))
        );
    }

    /// <summary>The probability of one level in its own right; null if there is no exact one.</summary>
    private double? AskDirectly(TiedSupply tied, int level, Question asked, int time)
    {
        var key = ((tied.Likeness ?? tied, level), asked.Query);
        if (!known.TryGetValue(key, out var found))
        {
            var direct =
                level < tied.Levels.Length - 1
                    ? asked with
                    {
                        Plant = tied.At(level),
                    }
                    : asked with
                    {
                        Plant = tied.AtMost(level - 1),
                        Query = OfBeingUp(asked.Query),
                    };
            known[key] = found = [Ask(direct)];
        }
        return found[0][time] is { Kind: IntervalKind.Exact } exact ? exact.Value : null;
    }

    private static Query OfBeingUp(Query query) =>
        query switch
        {
            SteadyState => new SteadyState(Metric.Availability),
            Instants instants => instants with { Metric = Metric.Availability },
            MeanOver span => span with { Metric = Metric.Availability },
            _ => throw new System.Diagnostics.UnreachableException($"A capacity has no {query}."),
        };

    private Estimate[] Ask(Question asked)
    {
        var answer = planner.Solve(asked);

        // A rare level that was never seen only widens the interval of the whole.
        Methods |= answer.Methods & ~Methods.NothingSeen;
        foreach (var figure in answer.Figures)
        {
            bool mustBeTold =
                figure.Caveat is { SpoilsInterval: true } or { Kind: CaveatKind.CyclesTakenAsIndependent };
            if (mustBeTold && !Doubtful.Exists(told => told.Caveat!.Kind == figure.Caveat!.Kind))
                Doubtful.Add(figure);
        }
        return Array.ConvertAll(answer.Figures, figure => figure.AsTerm());
    }
}
