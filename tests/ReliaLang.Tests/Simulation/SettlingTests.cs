using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

/// <summary>
/// What a simulation misses if it looks too briefly or too coarsely, and errors that must not get lost afterwards.
/// </summary>
public sealed class SettlingTests
{
    private const string Rough =
        "component a { failure: exponential(mttf: 100 h), repair: fixed(10 h) }\n"
        + "let u = unavailability(a, at: 50 h, method: simulation, samples: 200)\nlet near = 1 / 11\n";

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
    public void A_spare_that_is_lost_to_a_failed_start_has_been_lost() =>
        Holds(
            10.0 / 1010,
            Rel.Evaluate(
                "unavailability(x, samples: 20)",
                """
                component mains { failure: exponential(mttf: 1000 h), repair: fixed(10 h) }
                component diesel { probability: 0.001 }
                block x = 1 of (mains, diesel) { standby: cold, start_failure: 0.1 }
                """
            ).Value
        );

    [Fact]
    public void A_spare_that_may_be_failed_from_the_start_is_still_aged()
    {
        const string Pair = """
            component a { failure: exponential(mttf: 100 h), repair: fixed(10 h) }
            component d {
              failure: weibull(shape: 4, scale: 1000 h), ages: when_running
              repair: fixed(10 h), after_repair: as_new
            }
            block x = 1 of (a, d) { standby: cold }
            """;
        var sound = Rel.Evaluate("unavailability(x, samples: 30)", Pair).Value;
        var doubtful = Rel.Evaluate(
            "unavailability(x, samples: 300)",
            Pair.Replace("ages:", "probability: 1e-9, ages:")
        ).Value;
        Assert.Equal(sound.Number, doubtful.Number, 1.5 * double.Hypot(sound.Error!.Value, doubtful.Error!.Value));
    }

    [Fact]
    public void An_item_that_is_last_in_line_for_a_busy_crew_has_had_its_wait()
    {
        const string Starved = """
            component pump { failure: exponential(mttf: 10 h), repair: exponential(mttr: 10 h) }
            component valve { failure: exponential(mttf: 4000 h), repair: exponential(mttr: 10 h) }
            block pumps = 1 of 5 pump
            block x = series(pumps, valve) { crews: 1 }
            """;
        Holds(
            Rel.Number("unavailability(x)", Starved),
            Rel.Evaluate("unavailability(x, method: simulation, samples: 60)", Starved).Value
        );
    }

    [Theory]
    [InlineData("h")]
    [InlineData("minute")]
    [InlineData("day / 7")]
    public void A_fixed_life_that_ends_at_a_date_ends_first_in_any_unit(string unit) =>
        Near.Equal(
            10,
            Rel.Number(
                $"expected_failures(a, to: 1001 {unit}, samples: 100)",
                $$"""
                component a { failure: fixed(100 {{unit}}) }
                maintenance m { of: a, every: 100 {{unit}}, effect: renew }
                """
            )
        );

    [Theory]
    [InlineData("mttf(a and not b, samples: 2000)")]
    [InlineData("mttf(a, within: both, samples: 2000)")]
    public void A_life_that_must_end_first_gives_no_infinite_mean(string measure) =>
        Holds(
            15,
            Rel.Evaluate(
                measure,
                """
                component a { failure: uniform(from: 10 h, to: 20 h), ages: always }
                component b { failure: uniform(from: 100 h, to: 200 h), ages: always }
                block both = series(a, b) { when_down: stop }
                """
            ).Value
        );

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
    [InlineData("first_time(a, unavailability: 0.9, to: 100 h, method: simulation, samples: 200)", "was not reached")]
    [InlineData("sort([u, near])", "order may be due to chance")]
    [InlineData("pareto([{n: 1, x: u}, {n: 2, x: near}], by: \"n\", of: \"x\")", "order may be due to chance")]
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
