using ReliaLang.Engines;
using ReliaLang.Engines.Rules;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Rules;

/// <summary>What each rule says of itself keeps a model small, and no more than that.</summary>
public sealed class FootprintTests
{
    private const string Items = """
        component pump { failure: exponential(mttf: 100 h), repair: exponential(mttr: 10 h) }
        component fan[i in 1..3] { failure: exponential(mttf: i * 100 h), repair: exponential(mttr: 10 h) }
        component bulb[i in 1..30] { failure: exponential(mttf: i * 100 h) }
        event gone[i in 1..2] = 0.1 * i

        """;

    [Theory]
    [InlineData("{ standby: cold }")]
    [InlineData("{ crews: 1 }")]
    [InlineData("{ when_down: stop }")]
    [InlineData("{ crews: 1 }\nmaintenance m { of: x, every: 50 h, effect: restore }")]
    [InlineData("\nccf g { of: x, model: beta_factor(0.1) }")]
    public void Like_items_are_counted_together(string rule) =>
        Assert.True(PathsFor($"2 of 4 pump {rule}", "unavailability(x, at: 70 h)").HasFlag(FastPath.CountedItems));

    [Theory]
    [InlineData("parallel(fan) { crews: 3 }")]
    [InlineData("series(fan) { standby: cold }")]
    [InlineData("parallel(fan) { standby: hot }")]
    [InlineData("parallel(gone) { standby: cold }")]
    [InlineData("series(gone) { when_down: stop }")]
    [InlineData("series(pump) { when_down: stop }")]
    public void A_rule_that_can_have_no_effect_ties_nothing(string block)
    {
        var result = Rel.Evaluate("unavailability(x, at: 70 h)", $"{Items}block x = {block}");
        Assert.DoesNotContain("Markov", result.Method);
    }

    [Theory]
    [InlineData("{ standby: cold }")]
    [InlineData("{ when_down: stop }\nblock y = parallel(x, bulb[3])")]
    public void A_rule_that_restores_nothing_needs_no_first_passage(string rule)
    {
        string measure = $"unreliability({(rule.Contains("block y") ? "y" : "x")}, at: 70 h)";
        Assert.True(PathsFor($"parallel(bulb[1], bulb[2]) {rule}", measure).HasFlag(FastPath.NothingRecovers));
    }

    [Fact]
    public void Cold_spares_fail_one_after_another_and_so_have_few_states() =>
        Near.Equal(
            100 * 30 * 31 / 2,
            Rel.Number("mttf(x, method: exact)", $"{Items}block x = parallel(bulb) {{ standby: cold }}")
        );

    [Fact]
    public void Maintenance_leaves_its_items_independent() =>
        Near.Equal(
            1 - Math.Exp(-Enumerable.Range(1, 30).Sum(i => 0.2 / i)),
            Rel.Number(
                "unavailability(series(bulb), at: 70 h, method: exact)",
                Items + "maintenance m { of: bulb, every: 50 h, effect: restore }"
            )
        );

    [Fact]
    public void A_group_has_an_event_for_each_subset_with_a_share() =>
        Assert.Equal(6 + 1, new CommonCause([0.9, 0.01, 0, 0.02]).EventCount);

    [Theory]
    [InlineData("fan[1], fan[2]", false)]
    [InlineData("fan[2], fan[1]", true)]
    public void Of_two_orders_of_repair_the_outer_one_holds(string inner, bool warns)
    {
        const string Measure = "\nreport r = unavailability(fan[2], within: x)";
        var run = Rel.Run(
            $"{Items}block y = parallel({inner}) {{ crews: 1 }}\nblock x = series(fan, y) {{ crews: 1 }}{Measure}"
        );
        var alone = Rel.Run($"{Items}block x = series(fan) {{ crews: 1 }}{Measure}");
        Near.Equal(alone["r"].Number, run["r"].Number);
        Assert.Equal(warns, run.Diagnostics.Any(warning => warning.Message.Contains("order")));
    }

    private static FastPath PathsFor(string block, string measure) =>
        Rel.Run($"{Items}block x = {block}\nreport r = {measure}").FastPaths;
}
