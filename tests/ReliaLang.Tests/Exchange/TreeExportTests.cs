using System.Xml.Linq;
using ReliaLang.Tests.Faults;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

public class TreeExportTests
{
    private const string Repaired = "{ failure: exponential(rate: 1e-4 / h), repair: exponential(rate: 1e-4 / h) }";

    public static TheoryData<string, double> Items =>
        new()
        {
            { "component x { failure: exponential(rate: 1e-4 / h), detected: 0 }", 1 - Math.Exp(-0.876) },
            { $"component x {Repaired}", (1 - Math.Exp(-1.752)) / 2 },
            {
                "component x { probability: 0.1, failure: exponential(rate: 1e-4 / h) + weibull(shape: 2, scale: "
                    + "2 year) }",
                1 - 0.9 * Math.Exp(-0.876 - 0.25)
            },
            { "component x { probability: 1e-20, failure: exponential(rate: 1e-20 / 1 year) }", 2e-20 },
            {
                "event e = 0.1\nblock x = 1 of 2 e\nccf g { of: [x], model: beta_factor(0.2) }",
                0.02 + 0.98 * 0.08 * 0.08
            },
            { "event a = 0.1\nevent A = 0.2\nevent `1 <&> b.c--d` = 0.3\nfault x = a xor A xor `1 <&> b.c--d`", 0.404 },
            { "event a = 0.1\nevent b = 0.2\nfault x = at_least(2, a, a, b)", 0.1 },
        };

    private static string Export(string model, string target)
    {
        var outcome = Relia.On(model, "compile", "--target", target, "--format", "mef");
        Assert.True(outcome.Status == 0, outcome.ToString());
        return outcome.Output;
    }

    private static double ReadBack(string xml) => Assert.Single(Mef.Run(xml).Results).Value.Number;

    [Theory]
    [MemberData(nameof(Items))]
    public void An_export_reads_back_as_the_unavailability_after_a_year(string model, double expected) =>
        Near.Equal(expected, ReadBack(Export(model, "x")));

    [Fact]
    public void Random_trees_read_back_as_their_truth_tables() =>
        Assert.All(Enumerable.Range(0, 40).Select(seed => new RandomTree(seed, [0.1, 0.37, 1e-9])), tree =>
            Near.Equal(tree.Mean(state => tree.Table[state] ? 1 : 0), ReadBack(Export(tree.Text, "g1")), 1e-12)
        );

    [Fact]
    public void A_sum_of_causes_is_capped_so_that_interval_checks_accept_it()
    {
        var tree = XDocument.Parse(
            Export("component x { failure: exponential(rate: 1e-4 / h) + weibull(shape: 2, scale: 2 year) }", "x")
        );
        Assert.Equal("min", Assert.Single(tree.Descendants("add")).Parent!.Name);
    }

    [Theory]
    [InlineData("block x = parallel(p) { standby: cold }", "standby")]
    [InlineData("block x = parallel(p) { crews: 1 }", "crews")]
    [InlineData("block x = parallel(p)\nmaintenance m { of: p, every: 1 year, effect: renew }", "maintenance 'm'")]
    [InlineData("block x = parallel(p)\nccf g { of: p, model: beta_factor(0.1) }", "'g'")]
    [InlineData("chain x { start: a, down: [b], a -> b: 1 / h }", "'x'")]
    public void What_the_format_cannot_hold_is_refused(string system, string words)
    {
        var outcome = Relia.On(
            $"component p[i in 1..2] {Repaired}\n{system}",
            "compile",
            "--target",
            "x",
            "--format",
            "mef"
        );
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Matches($"REL0404.*{words}", outcome.Errors);
    }

    [Fact]
    public void A_drawing_shows_each_gate_event_and_group_once()
    {
        string[] lines = Relia
            .On(
                """
                event e[i in 1..2] = 0.1
                event `tank "A"` = 0.01
                ccf g { of: e, model: beta_factor(0.1) }
                fault top = at_least(2, e, `tank "A"`) or not e[1]
                """,
                "compile",
                "--target",
                "top",
                "--format",
                "dot"
            )
            .Output.Split('\n');
        Assert.All([@"top\nOR", "2 OF 3", "NOT", @"e[1]\n0.1", @"tank \""A\""\n0.01", @"g\ncommon cause"], label =>
            Assert.Single(lines, line => line.Contains($"label=\"{label}\""))
        );
        Assert.Equal(8, lines.Count(line => line.Contains("->")));
    }
}
