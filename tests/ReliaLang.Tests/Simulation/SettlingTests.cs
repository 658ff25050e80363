using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

/// <summary>
/// What a simulation misses if it looks too briefly or too coarsely, and errors that must not get lost afterwards.
/// </summary>
public sealed class SettlingTests
{
    private const string Rough =
        "component a { failure: exponential(mttf: 100 h), repair: fixed(10 h) }\n"
        + "let u = unavailability(a, at: 50 h, samples: 200)\nlet near = 1 / 11\n";

    private static void Holds(double expected, ResultValue found) =>
        Assert.Equal(expected, found.Number, 1.5 * (found.Error ?? 1e-9));

    [Fact]
    public void A_heavy_tail_is_given_its_time()
    {
        double repairs = 2 * 10 * Math.Exp(2.5 * 2.5 / 2);
        Holds(
            repairs / (1000 + repairs),
            Rel.Evaluate(
                "unavailability(x, samples: 24)",
                "component a[i in 1..2] { failure: exponential(mttf: 1000 h), repair: lognormal(median: 10 h, "
                    + "sigma: 2.5) }\nblock x = series(a) { when_down: stop }"
            ).Value
        );
    }

    [Fact]
    public void What_can_fail_for_good_has_done_so()
    {
        Holds(
            1,
            Rel.Evaluate(
                "unavailability(a, samples: 50)",
                "component a { failure: exponential(mttf: 100 h), repair: fixed(10 h), detected: 0.999 }"
            ).Value
        );
        Holds(
            10.0 / 1010,
            Rel.Evaluate(
                "unavailability(x, samples: 20)",
                "component a { failure: exponential(mttf: 1000 h), repair: fixed(10 h) }\n"
                    + "component b { failure: exponential(mttf: 1000 h) }\nblock x = parallel(a, b) { standby: cold }"
            ).Value
        );
    }

    [Fact]
    public void An_early_peak_is_found_in_a_long_span()
    {
        // Before any second failure, the item is down if it failed in the last 24 h.
        static double Failed(double time) => 1 - Math.Exp(-Math.Pow(time / 1000, 20));
        Holds(
            Enumerable.Range(800, 200).First(time => Failed(time) - Failed(time - 24) >= 0.1),
            Rel.Evaluate(
                "first_time(a, unavailability: 0.1, to: 5 year, samples: 2000)",
                "component a { failure: weibull(shape: 20, scale: 1000 h), repair: fixed(24 h), after_repair: as_new }"
            ).Value
        );
    }

    [Theory]
    [InlineData("first_time(a, unavailability: 0.9, to: 100 h, samples: 200)", "was not reached")]
    [InlineData("sort([u, near])", "order may be chance")]
    [InlineData("pareto([{n: 1, x: u}, {n: 2, x: near}], by: \"n\", of: \"x\")", "order may be chance")]
    [InlineData("2020-01-01 + u * 1000 h", "only its value")]
    [InlineData("1..round(u * 100)", "only its value")]
    [InlineData("(1..99)[round(u * 100)]", "only its value")]
    [InlineData("minimize((p - 1) ^ 2 + u, vary: p, from: 0, to: 2)\nparam p = 1", "only a rough one")]
    public void An_error_that_cannot_be_carried_is_told(string expression, string words) =>
        Assert.Contains(Rel.Run($"{Rough}report r = {expression}").Diagnostics, diagnostic =>
            diagnostic.Message.Contains(words, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("[u] != [near]")]
    [InlineData("{x: u} != {x: near}")]
    [InlineData("mod(u, 0.02) > 0.005")]
    [InlineData("sin(u * 456.3) < 0.9")]
    public void A_condition_that_the_interval_leaves_open_is_undecided(string condition) =>
        Assert.True(Rel.Run($"{Rough}require {condition}").Requirements[0].Undecided);
}
