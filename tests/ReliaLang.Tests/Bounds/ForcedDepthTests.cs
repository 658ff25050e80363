using System.Globalization;
using ReliaLang.Engines.Bounding;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Planning;
using ReliaLang.Engines.Queries;
using ReliaLang.Tests.Oracle;
using Xunit.Abstractions;
using Question = ReliaLang.Engines.Queries.Question;

namespace ReliaLang.Tests.Bounds;

/// <summary>
/// Truncates chains that are small enough to solve whole. Set <c>RELIA_BOUND_SEEDS</c> to try more plants.
/// </summary>
public sealed class ForcedDepthTests(ITestOutputHelper log)
{
    private static readonly int Seeds = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_BOUND_SEEDS") ?? "10",
        CultureInfo.InvariantCulture
    );

    private static readonly int[] Depths = [1, 2, 3, 4, 6, 9, 14, 22, 35, 60, 110, 200];

    [Theory]
    [InlineData((int)Features.None)]
    [InlineData((int)Features.All)]
    [InlineData((int)(Features.Memoryless | Features.CommonCauses | Features.Faults))]
    [InlineData((int)(Features.NoAgeing | Features.All))]
    public void Bounds_at_every_depth_hold_the_exact_value(int features)
    {
        var open = new Dictionary<string, int>();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            foreach (var question in AskWithEveryChainTruncated(seed, (Features)features).SelectMany(WithSearches))
            {
                string kind = question.Query.GetType().Name;
                open[kind] = open.GetValueOrDefault(kind) + CountOpenBounds(seed, question);
            }
        }

        log.WriteLine(string.Join(", ", open));
        Assert.All([nameof(Instants), nameof(MeanOver), nameof(Curve)], kind =>
            Assert.InRange(open[kind], 10, int.MaxValue)
        );
        if (((Features)features).HasFlag(Features.Memoryless))
            Assert.All([nameof(SteadyState), nameof(MeanTimeToFailure)], kind =>
                Assert.InRange(open[kind], 10, int.MaxValue)
            );
    }

    [Fact]
    public void No_state_takes_longer_to_recover_than_its_bound()
    {
        var ratios = new List<double>();
        for (int seed = 1; seed <= 3 * Seeds; seed++)
        {
            var asked = AskWithEveryChainTruncated(seed, Features.Memoryless | Features.CommonCauses);
            foreach (var plant in asked.Select(question => question.Plant).Take(1))
            {
                var whole = Decomposition.Whole(plant);
                ratios.AddRange(
                    RecoveryOverBound(ModuleBuilder.Lumped(whole, whole.Clusters[0], watches: false).Module)
                );
            }
        }

        // Some come close, so the bound is not merely huge.
        Assert.InRange(ratios.Count, 10 * Seeds, int.MaxValue);
        Assert.InRange(ratios.Max(), 0.9, 1 + 1e-9);
    }

    /// <summary>Confirms the answers by the naive solver too.</summary>
    private static List<Question> AskWithEveryChainTruncated(int seed, Features features)
    {
        var drawn = RandomCase.Draw(seed, features);
        var questions = drawn.Questions();
        string text = PlantText.Print(drawn.Layout.Plant, questions);
        var asked = new List<Question>();
        var options = new SolverOptions { MostStatesSolvedAtOnce = 0, OnTruncated = asked.Add };

        var run = Model.Parse(text).Run(new RunOptions { SolverOptions = options });
        Assert.False(run.HasErrors, $"{string.Concat(run.Diagnostics)}\n{text}");
        foreach (var question in questions)
        {
            var found = run[question.Name];
            Assert.True(
                found.Error is null && question.Accepts(found.Number),
                $"Seed {seed}: {question.Expression} is {found.Number} ± {found.Error}, not {question.Answer}\n{text}"
            );
        }
        return [.. asked.Distinct()];
    }

    /// <summary>Adds the kinds of question that the naive solver is not asked.</summary>
    private static IEnumerable<Question> WithSearches(Question question)
    {
        yield return question;
        if (question.Query is not Instants { Metric: Metric.Unavailability, Times: [937] })
            yield break;
        yield return question with
        {
            Query = new Instants(Metric.Availability, [0, 1, 5000]),
        };
        yield return question with
        {
            Query = new Instants(Metric.Reliability, [0, 5000]),
        };
        yield return question with
        {
            Query = new Curve(Metric.Unavailability, 600),
        };
        double level = Exactly(question).Figures[0].Value;
        yield return question with
        {
            Query = new FirstCrossing(level / 3, 937),
        };
    }

    private static Answer Exactly(Question question)
    {
        var context = new SolverContext(new SolverOptions());
        return new Planner(context, new ExactSolver(context)).Solve(question);
    }

    /// <returns>How many bounds were apart, and yet said something.</returns>
    private static int CountOpenBounds(int seed, Question question)
    {
        var whole = new ExactSolver(new SolverContext(new SolverOptions())).Consider(question);
        if (whole.IsBlocked)
            return 0;
        var exact = whole.Value();

        int open = 0;
        foreach (int depth in Depths)
        {
            bool wasOpen = false;
            void Check(BoundedFigures found)
            {
                foreach (var (bracket, value) in Pair(found, exact))
                {
                    bool holds =
                        bracket.Least <= value * (1 + 1e-7) + 1e-300 && value * (1 - 1e-7) <= bracket.Most + 1e-300;
                    Assert.True(holds, $"Seed {seed}, {depth} states: {question.Query} is {value}, outside {bracket}");
                }
                open += found.Gap is > 1e-6 and < 100 ? 1 : 0;
                wasOpen = found.Gap > 1e-7;
            }

            var context = new SolverContext(new SolverOptions { MostStatesSolvedAtOnce = 0, MostStates = depth });
            var plant = BoundedPlant.Of(context, question);
            if (plant.IsBlocked)
                continue;
            var refinement = new Refinement(plant.Value) { OnRound = Check };
            refinement.ReachExact(double.PositiveInfinity);
            if (!wasOpen && refinement.Figures is not null)
                break;
        }
        return open;
    }

    /// <summary>Two curves have their points in common only where they are evenly spaced.</summary>
    private static IEnumerable<(Bracket, double)> Pair(BoundedFigures found, Answer exact)
    {
        if (exact.Times.Length == 0)
            return found.Brackets.Zip(exact.Figures, (bracket, figure) => (bracket, figure.Value));
        bool IsSingle(double[] times, double time) => times.Count(each => Math.Abs(each - time) < 1e-9) == 1;
        return exact
            .Times.Index()
            .Where(each =>
                found.Times.Contains(each.Item) && IsSingle(exact.Times, each.Item) && IsSingle(found.Times, each.Item)
            )
            .Select(each => (found.Brackets[Array.IndexOf(found.Times, each.Item)], exact.Figures[each.Index].Value));
    }

    /// <summary>For each state with a repair outstanding, the true mean time until none is, over its bound.</summary>
    private static IEnumerable<double> RecoveryOverBound(Module module)
    {
        if (RecoveryBound.Of(module) is not { } bound)
            yield break;
        var explorer = new Explorer(module, Purpose.Probabilities);
        var rates = explorer.Explore(module.NewSchedule(), []).Value.Usual.Constant;
        double[] bounds =
        [
            .. Enumerable.Range(0, rates.Size).Select(state => bound.From(bound.BacklogOf(explorer.FieldsOf(state)))),
        ];
        int[] away = [.. Enumerable.Range(0, rates.Size).Where(state => bounds[state] > 0)];
        if (away.Length is 0 or > 150)
            yield break;

        var (inner, leak) = rates.Among(away);
        for (int start = 0; start < away.Length; start++)
        {
            var eliminator = new Eliminator(away.Length, inner);
            eliminator.Reset();
            eliminator.Add(inner);
            eliminator.AddLeak(leak);
            var times = new double[away.Length];
            times[start] = 1;
            eliminator.SojournTimes(times);
            yield return times.Sum() / bounds[away[start]];
        }
    }
}
