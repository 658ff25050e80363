using System.Globalization;
using ReliaLang.Tests.Oracle;
using ReliaLang.Tests.Support;
using Xunit.Abstractions;

namespace ReliaLang.Tests.Simulation;

/// <summary>
/// Compares forced simulation with the naive solver. Set <c>RELIA_COVERAGE_SEEDS</c> to try more plants.
/// </summary>
public sealed class CoverageTests(ITestOutputHelper log)
{
    private static readonly int Seeds = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_COVERAGE_SEEDS") ?? "20",
        CultureInfo.InvariantCulture
    );

    [Fact]
    public void The_interval_covers_the_exact_answer_about_95_times_in_100()
    {
        var trials = Enumerable.Range(1, Seeds).SelectMany(Trials).ToList();
        Assert.InRange(trials.Count, 10 * Seeds, int.MaxValue);

        // Intervals that always held would be wider than they need be.
        Assert.InRange(Coverage.Check(trials, leastHeld: 0.92, mostWarning: 0.25, log), 0, 0.99);
    }

    /// <summary>A figure near 0 or 1 is left out, as it is trivially covered.</summary>
    private static IEnumerable<Trial> Trials(int seed)
    {
        var drawn = RandomCase.Draw(seed, seed % 2 == 0 ? Features.All : Features.None);
        foreach (var (index, question) in drawn.Questions().Index())
        {
            bool isTimed = question.Expression.Contains(" h", StringComparison.Ordinal),
                isLife = question.Expression.StartsWith('m');
            if (
                question.Answer is < 1e-15 or > 3e4
                || Math.Abs(question.Answer - 1) < 1e-3
                || (isTimed && question.Expression.StartsWith("failure_frequency", StringComparison.Ordinal))
            )
                continue;
            int samples = isTimed || question.Expression.StartsWith("mttf", StringComparison.Ordinal) ? 400 : 40;
            var asked = question with
            {
                Expression =
                    $"{question.Expression[..^1]}, method: simulation, samples: {samples}, seed: {100 * seed + index})",
            };
            string text = PlantText.Print(drawn.Layout.Plant, [asked]);
            var run = Model.Parse(text).Run();
            if (
                isLife
                && run.HasErrors
                && run.Diagnostics.Any(each => each.Message.StartsWith("no failure was seen", StringComparison.Ordinal))
            )
                continue;
            Assert.False(run.HasErrors, $"{string.Join('\n', run.Diagnostics)}\n{text}");
            if (run[asked.Name].Error is null)
                Near.Equal(asked.Answer, run[asked.Name].Number);
            else
                yield return Trial.Of(run, asked.Name, asked.Answer, $"Seed {seed}:\n{text}");
        }
    }
}
