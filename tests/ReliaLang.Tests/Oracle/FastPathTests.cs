using ReliaLang.Engines;
using ReliaLang.Engines.Measures;

namespace ReliaLang.Tests.Oracle;

/// <summary>Every fast path is taken by some random plants, whose answers the naive solver confirms.</summary>
public sealed class FastPathTests
{
    private const int Seeds = 120;
    private const int FewestPlants = 3;

    private static readonly RunOptions Eager = new()
    {
        SolverOptions = new SolverOptions { FewestItemsInCrewPool = 3, MostStatesSolvedAtOnce = 40 },
    };

    [Fact]
    public void The_random_plants_reach_every_fast_path()
    {
        var taken = new List<FastPath>();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            taken.Add(Solve(RandomCase.Draw(seed, Features.None)));
            taken.Add(Solve(RandomCase.Draw(seed, Features.All)));
            if (
                RandomDependenceTests.Draw(seed, holds: false) is var dependent
                && dependent.Layout.Parts.All(part => part.RepairRate is null)
            )
                taken.Add(Solve(dependent));
            if (seed > Seeds / 2)
                continue;
            taken.Add(Solve(RandomCase.Draw(seed, Features.OnePool)));

            taken.Add(Simulate(RandomCase.Draw(seed, Features.Memoryless)));
            taken.Add(Sample(RandomCase.Draw(seed, Features.EventsOnly | Features.Faults)));
        }

        var missed = Enum.GetValues<FastPath>().Where(path => taken.Count(each => each.HasFlag(path)) < FewestPlants);
        Assert.True(
            !missed.Any(),
            string.Join(", ", missed.Select(path => $"{path}: {taken.Count(each => each.HasFlag(path))}"))
        );
    }

    private static FastPath Solve(RandomCase drawn)
    {
        var questions = drawn.Questions();
        return Confirm(PlantText.Print(drawn.Layout.Plant, questions), questions);
    }

    /// <summary>
    /// One repair time becomes a gamma that is all but exponential, so that no chain holds its module.
    /// </summary>
    private static FastPath Simulate(RandomCase drawn)
    {
        var questions = drawn.Questions().FindAll(IsWorthSimulating);
        var sampled = questions.ConvertAll(each =>
            each with
            {
                Expression = $"{each.Expression[..^1]}, samples: 4000)",
            }
        );
        string text = PlantText.Print(drawn.Layout.Plant, sampled);
        var repair = new System.Text.RegularExpressions.Regex(@"repair: exponential\(rate: (\S+) / h\)");
        return Confirm(repair.Replace(text, "repair: gamma(shape: 1.000000001, scale: 1 h / $1)", 1), questions);

        static bool IsWorthSimulating(Question question) =>
            (question.Expression.StartsWith("mttf", StringComparison.Ordinal) && question.Answer < 1e5)
            || (question.Expression.Contains("at: 617 h") && question.Answer > 1e-2);
    }

    /// <summary>
    /// The chance of each event becomes a param whose point value is wrong, and whose draws are all right.
    /// </summary>
    private static FastPath Sample(RandomCase drawn)
    {
        var plant = drawn.Layout.Plant;
        var question = drawn.Questions()[0];
        var lines = plant
            .Structure.OfType<Part>()
            .Select(part =>
                $"param p_{part.Name} = 0.5 ~ uniform(from: {part.Probability}, to: {part.Probability} + 1e-12)\n"
                + $"event {part.Name} = p_{part.Name}\n"
            );
        var gates = plant with { Structure = [.. plant.Structure.Where(declaration => declaration is not Part)] };
        var sampled = question with { Expression = $"uncertainty({question.Expression}, samples: 10).mean" };
        return Confirm(string.Concat(lines) + PlantText.Print(gates, [sampled]), [question]);
    }

    private static FastPath Confirm(string text, List<Question> questions)
    {
        var run = Model.Parse(text).Run(Eager);
        Assert.False(run.HasErrors, $"{string.Concat(run.Diagnostics)}\n{text}");
        foreach (var question in questions)
        {
            var found = run[question.Name];
            bool isWithinInterval = Math.Abs(found.Number - question.Answer) <= 2.5 * found.Error;
            Assert.True(
                question.Accepts(found.Number) || isWithinInterval,
                $"{question.Name} is {found} ± {found.Error}, not {question.Answer}\n{text}"
            );
        }
        return run.FastPaths;
    }
}
