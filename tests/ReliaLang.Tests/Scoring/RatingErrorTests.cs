using System.Diagnostics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class RatingErrorTests
{
    private static string Study(string formula, string options) =>
        Scheme.Scale("span", "level, upto, value; 1, 100 h, 5 h; 2, , 5000 h")
        + Scheme.Scale("decade", "level, upto; 1, 10 h; 2, 100 h; 3, 1000 h; 4, ")
        + $"score x(a: span) {{ value: {formula}, bands: decade }}\n"
        + $"let found = rating_error(x, ranges: {{a: [1 h, 1e5 h]}}, {options})\n";

    [Theory]
    [InlineData("a")]
    [InlineData("if a > 1 h then a else 1 h")]
    public void The_shares_are_those_of_the_decades_that_are_rated_wrongly(string formula)
    {
        // Of five decades, the second and the third miss by one band.
        double[] found = Scheme.Numbers(
            "[found.mean, found.error, count(found.histogram), found.histogram[1]]",
            Study(formula, "samples: 40000")
        );
        Near.Equal(1.96 * Math.Sqrt(0.4 * 0.6 / 40000), found[1], 0.01);
        Assert.Equal(0.4, found[0], 2 * found[1]);
        Assert.Equal(2, found[2]);
        Near.Equal(1 - found[0], found[3]);
    }

    [Fact]
    public void The_seed_alone_settles_the_samples()
    {
        double Mean(string formula, int seed) =>
            Rel.Number("found.mean", Study(formula, $"samples: 40001, seed: {seed}"));
        Assert.Equal(Mean("a", 7), Mean("if a > 1 h then a else 1 h", 7));
        Assert.NotEqual(Mean("a", 7), Mean("a", 8));
    }

    [Theory]
    [InlineData("report r = x(found.mean * 1 h)")]
    [InlineData("score y(a: span) { value: a * found.mean }\nreport r = y(1)")]
    public void A_score_says_that_it_drops_the_error_of_a_simulated_figure(string use) =>
        Assert.Contains("does not carry", Assert.Single(Rel.Run(Study("a", "samples: 100") + use).Diagnostics).Message);

    [Fact]
    public void One_core_gives_what_two_give()
    {
        using var folder = new TempFolder();
        string model = folder.Write(
            "model.rel",
            Study("a", "samples: 300001, seed: 3") + "report r = found\nreport audit = overlap(x)"
        );
        string On(string cores)
        {
            using var child = Process.Start(
                new ProcessStartInfo(
                    "dotnet",
                    [Path.Combine(AppContext.BaseDirectory, "relia.dll"), "run", model, "--format", "csv"]
                )
                {
                    RedirectStandardOutput = true,
                    Environment = { ["DOTNET_PROCESSOR_COUNT"] = cores },
                }
            )!;
            string output = child.StandardOutput.ReadToEnd();
            child.WaitForExit();
            Assert.Equal(0, child.ExitCode);
            return output;
        }

        string alone = On("1");
        Assert.Contains("histogram", alone);
        Assert.Equal(alone, On("2"));
    }
}
