using ReliaLang.Engines.Measures;

namespace ReliaLang.Tests.Oracle;

/// <summary>
/// Random plants that mix every rule agree with the naive solver, in the exact solver, the bounds and the simulator.
/// </summary>
public sealed class RandomDependenceTests
{
    private const int FewestPlants = 1500;

    private static readonly RunOptions Truncating = new()
    {
        SolverOptions = new SolverOptions { MostStatesSolvedAtOnce = 2 },
    };

    public static TheoryData<int> Seeds => RandomPlantTests.Seeds;

    public static TheoryData<int> FewSeeds => [.. Enumerable.Range(1, Seeds.Count / 3)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Chains_and_their_bounds_match_the_naive_solver(int seed)
    {
        var drawn = Draw(seed, holds: false);
        var questions = QuestionsOf(drawn);

        Compare(drawn, questions, "method: exact", new RunOptions(), errors: 0);
        Compare(drawn, new Dice(seed).Some(questions, 12), "precision: 5 %, samples: N", Truncating, errors: 1);
    }

    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void Histories_match_the_naive_solver(int seed)
    {
        var drawn = Draw(seed, holds: false);

        Compare(
            drawn,
            WorthSimulating(seed, drawn, QuestionsOf(drawn)),
            "method: simulation, samples: N",
            new RunOptions(),
            errors: 1
        );
    }

    /// <summary>
    /// The naive solver takes a hold in more and more stages, and its answers are extrapolated to a fixed time.
    /// </summary>
    [Theory]
    [MemberData(nameof(FewSeeds))]
    public void Holds_match_the_limit_of_many_stages(int seed)
    {
        var drawn = Draw(seed, holds: true);
        int[] stages = [1, 2, 3, 4, 5];
        var answers = stages
            .Select(count => QuestionsOf(drawn, count).ToLookup(question => question.Expression))
            .ToList();
        double Weight(int count) =>
            stages.Where(other => other != count).Aggregate(1.0, (weight, other) => weight * count / (count - other));
        var questions = QuestionsOf(drawn)
            .Where(question =>
                answers.TrueForAll(each => each.Contains(question.Expression)) && double.IsFinite(question.Answer)
            )
            .Select(question =>
                question with
                {
                    Answer = stages
                        .Zip(answers, (count, each) => Weight(count) * each[question.Expression].First().Answer)
                        .Sum(),
                    Tolerance = 1e-3,
                }
            )
            .ToList();

        bool isTimeless = new NaiveSolver(drawn.Layout, drawn.Layout.Top.Name).HasSteadyState;
        var lasting = questions.FindAll(question =>
            isTimeless && !question.Expression.Contains(" h") && question.Answer > 1e-9
        );
        Compare(drawn, lasting, "method: exact", new RunOptions(), errors: 0);
        Compare(
            drawn,
            WorthSimulating(seed, drawn, questions),
            "method: simulation, samples: N",
            new RunOptions(),
            errors: 1
        );
    }

    [Fact]
    public void The_random_plants_hold_every_pair_of_features()
    {
        string[] features =
        [
            "standby: (cold|warm)",
            "start_failure",
            "crews",
            "when_down",
            "detected",
            "weibull",
            "probability: 0.0",
            "ccf",
            "effect: test",
            "effect: re",
            "duration",
            @"\d of \d",
            "delay",
            "stock ",
            "holds_for",
            "exclusive",
            "dormancy",
            "stress ",
            "trigger ",
            "in_order",
            "before",
            "ever",
            "during",
            "network",
            "chain",
            "capacity",
        ];
        var texts = Enumerable
            .Range(1, FewestPlants)
            .AsParallel()
            .Select(seed => PlantText.Print(Draw(seed, holds: seed % 4 == 0).Layout.Plant, []))
            .ToList();
        var plantsWith = features.ToDictionary(
            feature => feature,
            feature => texts.Where(text => System.Text.RegularExpressions.Regex.IsMatch(text, feature)).ToHashSet()
        );

        var missed = features.SelectMany(first =>
            features
                .Where(second => !plantsWith[first].Overlaps(plantsWith[second]))
                .Select(second => $"{first} + {second}")
        );
        Assert.Equal(["duration + holds_for", "holds_for + duration"], missed);
    }

    internal static RandomCase Draw(int seed, bool holds)
    {
        var dice = new Dice(seed);
        return RandomCase.Of(dice, RandomDependence.Draw(dice, holds));
    }

    /// <summary>
    /// A few that are likely enough. A steady state is left out where a fault may take very long to come for good.
    /// </summary>
    private static List<Question> WorthSimulating(int seed, RandomCase drawn, List<Question> questions)
    {
        bool settles =
            drawn.Layout.Parts.All(part => part is { RepairRate: not null, Detected: 1 })
            && !drawn.Layout.Plant.Structure.Any(each => each is Fault { Gate: Gate.Ever });
        bool IsWorthIt(Question question) =>
            question.Expression.StartsWith("mttf", StringComparison.Ordinal)
                ? question.Answer is > 0 and < 1e5
                : question.Answer is > 1e-2 and < 1e5
                    && (settles || question.Expression.Contains(" h"))
                    && !question.Expression.StartsWith("failure_frequency", StringComparison.Ordinal);
        return [.. new Dice(seed).Shuffled(questions.Where(IsWorthIt)).Take(6)];
    }

    private static List<Question> QuestionsOf(RandomCase drawn, int holdStages = 1)
    {
        var questions = drawn.Questions(holdStages);
        foreach (
            var node in drawn
                .Layout.Nodes.Where(node => node.EnclosingCopies.Count == 0 && RandomDependence.Delivers(node))
                .TakeLast(1)
        )
            questions.AddRange(Questionnaire.AboutCapacity(drawn.Layout, node.Name, holdStages));
        return questions;
    }

    /// <param name="errors">0 if every figure must be exact.</param>
    private static void Compare(
        RandomCase drawn,
        List<Question> questions,
        string steering,
        RunOptions options,
        int errors
    )
    {
        // Each sample of a steady state is a long history.
        string Steering(string asked) =>
            steering.Replace(
                "N",
                asked.Contains(" h") || asked.StartsWith("mttf", StringComparison.Ordinal) ? "1500" : "24"
            );
        var steered = questions.ConvertAll(each =>
            each with
            {
                Expression = each.Expression.Insert(each.Expression.LastIndexOf(')'), $", {Steering(each.Expression)}"),
            }
        );
        string text = PlantText.Print(drawn.Layout.Plant, steered);
        var run = Model.Parse(text).Run(options);
        Assert.False(
            run.HasErrors,
            $"{string.Concat(run.Diagnostics.Where(each => each.Severity == Severity.Error).Take(2))}\n{text}"
        );

        bool Agrees(Question question, ResultValue found) =>
            question.Accepts(found.Number)
            || Math.Abs(found.Number - question.Answer) <= errors * (found.IsBounded ? 1 + 1e-6 : 2.5) * found.Error;
        var wrong = steered
            .Where(question => !Agrees(question, run[question.Name]))
            .Select(question =>
                $"{question.Expression} is {run[question.Name].Number} ± {run[question.Name].Error}, not "
                + $"{question.Answer}"
            )
            .ToList();
        Assert.True(wrong.Count == 0, $"{string.Join('\n', wrong.Take(4))}\n{PlantText.Print(drawn.Layout.Plant, [])}");
    }
}
