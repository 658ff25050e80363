using ReliaLang.Engines.Diagrams;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

/// <summary>Trees that are large enough to be factored, and limits small enough that only bounds are left.</summary>
public class LargeTreeTests
{
    private const string Votes = """
        event e[i in 1..12] = 0.01
        fault hard = any([e[i] and e[13 - i] and e[i + 1] for i in 1..6]) and any([e[i] and e[i + 3] for i in 1..9])
        event easy = 0.1
        fault top = hard or easy

        """;

    private static readonly double[] Chances = [0.47, 0.31, 0.9, 1e-3, 1e-9, 1e-20, 0.05];

    private static RunResult Run(string model, long steps, int nodes = 1 << 20) => Model.Parse(model).Run(new RunOptions { DiagramLimits = new DiagramLimits(steps, nodes) });

    [Fact]
    public void Factoring_keeps_the_truth_table() => Assert.All(Enumerable.Range(0, 150).Select(seed => new RandomTree(seed, Chances, isLarge: true)), tree =>
    {
        var run = Rel.Run($"{tree.Text}\nreport down = probability(top)\nreport up = availability(top)");
        Near.Equal(tree.Mean(state => tree.Table[state] ? 1 : 0), run["down"].Number, 1e-12);
        Near.Equal(tree.Mean(state => tree.Table[state] ? 0 : 1), run["up"].Number, 1e-12);
    });

    [Theory]
    [InlineData(3, 1 << 20)]
    [InlineData(40, 1 << 20)]
    [InlineData(8_000, 30)]
    [InlineData(40_000, 50)]
    public void Bounds_hold_the_weight_of_the_true_rows(long steps, int nodes)
    {
        int bounded = 0;
        Assert.All(Enumerable.Range(0, 150).Select(seed => new RandomTree(seed, Chances, isLarge: true)), tree =>
        {
            var run = Run($"{tree.Text}\nreport down = probability(top)\nreport up = availability(top)", steps, nodes);
            foreach (var (name, isDown) in ((string, bool)[])[("down", true), ("up", false)])
            {
                double truth = tree.Mean(state => tree.Table[state] == isDown ? 1 : 0), found = run[name].Number, error = run[name].Error ?? 0;
                Assert.InRange(truth, found - error - 1e-11 * found, (found + error) * (1 + 1e-11));
            }
            bounded += run["down"].Error > 0 ? 1 : 0;
        });
        Assert.True(bounded > 10, $"Only {bounded} trees got bounds.");
    }

    [Fact]
    public void Bounds_are_labelled_and_decide_only_what_they_prove()
    {
        double exact = Rel.Number("probability(top)", Votes);
        var run = Run(Votes + $"report p = probability(top)\nrequire loose: p < 0.2\nrequire tight: p < {exact:R} * (1 + 1e-9)", steps: 3);
        Assert.Contains("proven bounds", run.Results[0].Method);
        Assert.Contains(run.Diagnostics, diagnostic => diagnostic.Code == "REL0358");
        Assert.InRange(exact, run["p"].Number - run["p"].Error!.Value, run["p"].Number + run["p"].Error!.Value);
        Assert.Equal([(true, false), (false, true)], run.Requirements.Select(each => (each.Passed, each.Undecided)));
    }

    [Fact]
    public void A_mean_over_time_lies_between_the_means_of_its_bounds()
    {
        string model = Votes.Replace("event e[i in 1..12] = 0.01", "component e[i in 1..12] { failure: exponential(mttf: 100 h) }") + "report p = unavailability(top, to: 10 h)";
        var found = Run(model, steps: 3)["p"];
        Assert.InRange(Rel.Run(model)["p"].Number, found.Number - found.Error!.Value, found.Number + found.Error.Value);
    }

    [Theory]
    [InlineData("probability(top, method: exact)")]
    [InlineData("importance(top)")]
    [InlineData("failure_frequency(top, at: 1 h)")]
    [InlineData("unavailability_curve(top, to: 1 h)")]
    public void What_has_no_bounds_is_refused(string measure) => Assert.Contains(Run($"{Votes}report r = {measure}", steps: 3).Diagnostics, diagnostic => diagnostic.Code == "REL0004");
}
