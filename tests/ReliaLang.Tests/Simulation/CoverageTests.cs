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
        var misses = Enumerable.Range(1, Seeds).SelectMany(Misses).ToList();
        double covered = misses.Count(each => each.Intervals <= 1) / (double)misses.Count;
        log.WriteLine($"{covered:P1} of {misses.Count} intervals cover the exact answer.");
        Assert.InRange(misses.Count, 10 * Seeds, int.MaxValue);
        // Weighted samples have a long tail, so a short run is now and then far off. A wrong rule would be so often.
        string[] far = [.. misses.Where(each => each.Intervals > 3).Select(each => each.Story)];
        log.WriteLine(string.Join('\n', far));
        Assert.InRange(far.Length, 0, misses.Count / 150);
        Assert.InRange(covered, 0.92, 0.985);
    }

    /// <summary>
    /// How far off each estimate is, in half-widths. One that warns promises nothing, and one near 0 or 1 is trivially
    /// covered.
    /// </summary>
    private static IEnumerable<(double Intervals, string Story)> Misses(int seed)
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
                run.Diagnostics.Any(each =>
                    each.Code == "REL0357"
                    || (isLife && each.Message.StartsWith("no failure was seen", StringComparison.Ordinal))
                )
            )
                continue;
            Assert.False(run.HasErrors, $"{string.Join('\n', run.Diagnostics)}\n{text}");
            var found = run[asked.Name];
            if (found.Error is { } error)
                yield return (
                    Math.Abs(found.Number - asked.Answer) / error,
                    $"Seed {seed}: {found.Number} ± {error}, not {asked.Answer}\n{text}"
                );
            else
                Near.Equal(asked.Answer, found.Number);
        }
    }
}
