using System.Globalization;

namespace ReliaLang.Tests.Oracle;

/// <summary>Compares the product with the naive solver. Set <c>RELIA_ORACLE_SEEDS</c> to try more plants.</summary>
public sealed class RandomPlantTests
{
    private const int DefaultSeeds = 120;

    public static TheoryData<int> Seeds { get; } =
    [
        .. Enumerable.Range(
            1,
            Environment.GetEnvironmentVariable("RELIA_ORACLE_SEEDS") is { Length: > 0 } count
                ? int.Parse(count, CultureInfo.InvariantCulture)
                : DefaultSeeds
        ),
    ];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Repairable_plants_match_the_naive_solver(int seed) => Compare(seed, Features.None);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Plants_with_hidden_failures_outages_common_causes_and_faults_match_the_naive_solver(int seed) =>
        Compare(seed, Features.All);

    private static void Compare(int seed, Features features)
    {
        var drawn = RandomCase.Draw(seed, features);
        var questions = drawn.Questions();
        var text = PlantText.Print(drawn.Layout.Plant, questions);
        var complaints = Complaints(text, questions);
        Assert.True(complaints.Count == 0, $"Seed {seed}:\n{string.Join('\n', complaints)}\n\n{text}");
    }

    private static List<string> Complaints(string text, List<Question> questions)
    {
        try
        {
            var run = Model.Parse(text).Run();
            return run.HasErrors
                ?
                [
                    .. run
                        .Diagnostics.Where(diagnostic => diagnostic.Severity == Severity.Error)
                        .Select(error => $"{error.Code}: {error.Message}"),
                ]
                :
                [
                    .. questions
                        .Where(question => !question.Accepts(run[question.Name].Number))
                        .Select(question =>
                            $"{question.Expression} is {run[question.Name].Number}, "
                            + $"but the naive solver gives {question.Answer}"
                        ),
                ];
        }
        catch (Exception crash)
        {
            // A crash needs the model text as much as a wrong number does.
            return [crash.ToString()];
        }
    }
}
