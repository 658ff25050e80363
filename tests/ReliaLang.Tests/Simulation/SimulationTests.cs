using System.Diagnostics;
using ReliaLang.Tests.Review;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

public sealed class SimulationTests
{
    private const string Fans = """
        component fan { failure: exponential(mttf: 100 h), repair: fixed(10 h) }
        block fans = 1 of 2 fan { standby: cold, crews: 1 }

        """;

    private const string Belts = """
        component belt { failure: uniform(100 h, 200 h), ages: when_running }
        block belts = 1 of 2 belt { standby: cold }

        """;

    private const string Mirror = """
        component drive { failure: exponential(mttf: 200000 h), repair: exponential(mttr: 24 h) }
        block mirror = 1 of 3 drive { crews: 1 }

        """;

    /// <summary>A cold pair lasts (1 + 1/p)/λ, where p is the chance of a failure during one repair.</summary>
    private static readonly double FansLife = 100 * (1 + 1 / (1 - Math.Exp(-0.1)));

    [Fact]
    public void A_fixed_repair_gives_its_closed_form_within_1_percent_by_default()
    {
        var found = Rel.Evaluate("mttf(fans)", Fans);
        Assert.Equal("discrete-event simulation", found.Method);
        AssertCovers(FansLife, found.Value, 0.01);
    }

    [Fact]
    public void A_lognormal_repair_gives_its_closed_form()
    {
        // The chance of a failure during one repair, by the trapezoid rule over the normal distribution.
        double chance = Enumerable
            .Range(-80, 161)
            .Select(step => step / 10.0)
            .Sum(z => 0.1 * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) * (1 - Math.Exp(-0.1 * Math.Exp(0.8 * z))));
        string model = Fans.Replace("fixed(10 h)", "lognormal(median: 10 h, sigma: 0.8)", StringComparison.Ordinal);
        AssertCovers(100 * (1 + 1 / chance), Rel.Evaluate("mttf(fans, samples: 40000)", model).Value, 0.03);
    }

    [Fact]
    public void Items_repaired_as_new_are_down_for_their_share_of_a_cycle()
    {
        double life = 250 * Math.Sqrt(Math.PI),
            repair = 20 * Math.Exp(0.32);
        AssertCovers(
            Math.Pow(repair / (life + repair), 2),
            Rel.Evaluate(
                "unavailability(pumps, method: simulation, samples: 200)",
                """
                component pump {
                  failure: weibull(shape: 2, scale: 500 h)
                  repair: lognormal(median: 20 h, sigma: 0.8)
                  after_repair: as_new
                }
                block pumps = 1 of 2 pump
                """
            ).Value,
            0.05
        );
    }

    [Theory]
    [InlineData("mttf(belts, samples: 10000)", 300)]
    [InlineData("unreliability(belts, at: 250 h, samples: 20000)", 0.125)]
    [InlineData("unavailability(belts, to: 400 h, samples: 10000)", 0.25)]
    public void A_spare_that_ages_only_when_running_adds_a_whole_life(string measure, double expected) =>
        AssertCovers(expected, Rel.Evaluate(measure, Belts).Value, 0.05);

    [Fact]
    public void A_rare_failure_is_found() =>
        AssertCovers(
            3.761780233e-9,
            Rel.Evaluate("unreliability(mirror, at: 1 year, method: simulation, samples: 100000)", Mirror).Value,
            0.05
        );

    /// <summary>
    /// Each has frequent, harmless faults, and one that is far too rare to be met by chance. The chains give the
    /// answers.
    /// </summary>
    [Theory]
    [InlineData(
        "component pipe { failure: exponential(rate: 1e-9 / h), repair: exponential(mttr: 1 h) }\n"
            + "block trio = 1 of 5 c\nblock x = series(trio, pipe)"
    )]
    [InlineData("block x = 1 of 5 c\nccf g { of: [x], model: beta_factor(1e-6) }")]
    [InlineData(
        "component d { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 1e-6 h) }\n"
            + "block x = 1 of 2 d { standby: cold, start_failure: 1e-6 }"
    )]
    public void A_rare_cause_among_frequent_ones_is_found(string system)
    {
        string model = "component c { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 1 h) }\n" + system;
        Assert.All(["mttf(x", "unreliability(x, at: 1000 h"], measure =>
            AssertCovers(
                Rel.Number($"{measure}, method: exact)", model),
                Rel.Evaluate($"{measure}, method: simulation, samples: 10000)", model).Value,
                0.2
            )
        );
    }

    [Fact]
    public void A_rare_hidden_failure_is_found()
    {
        // Revealed failures cost 1e-9 of the time, and hidden ones half the span times their rate.
        const string Model =
            "component c { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 1e-6 h), detected: 1 - 1e-6 }";
        AssertCovers(
            1e-9 + 500 * 1e-9,
            Rel.Evaluate("unavailability(c, to: 1000 h, method: simulation, samples: 10000)", Model).Value,
            0.2
        );
    }

    [Fact]
    public void An_exact_module_in_series_costs_no_samples()
    {
        const string Rest = "component pipe { failure: exponential(mttf: 1000 h) }\nblock line = series(belts, pipe)";
        AssertCovers(
            1 - 0.875 * Math.Exp(-0.25),
            Rel.Evaluate("unavailability(line, at: 250 h, samples: 20000)", Belts + Rest).Value,
            0.03
        );
    }

    [Fact]
    public void An_exact_module_does_not_hide_that_the_simulated_one_never_failed() =>
        Assert.Equal(
            "REL0357",
            Assert
                .Single(
                    Rel.Run(
                        Belts
                            + """
                            component pipe { failure: exponential(rate: 1e-9 / h) }
                            block line = series(belts, pipe)
                            report x = unavailability(line, at: 200.01 h, samples: 200)
                            """
                    ).Diagnostics
                )
                .Code
        );

    [Theory]
    [InlineData("unreliability", 0.003)]
    [InlineData("unavailability", 0.003)]
    [InlineData("reliability", 0.997)]
    public void No_failure_seen_gives_a_bound_and_says_so(string measure, double bound)
    {
        var run = Rel.Run($"{Belts}report x = {measure}(belts, at: 150 h, samples: 1000)");
        Near.Equal(bound, run["x"].Number);
        Assert.Contains("upper bound", run.Results[0].Method, StringComparison.Ordinal);
        Assert.Equal("REL0357", Assert.Single(run.Diagnostics).Code);
    }

    [Fact]
    public void A_curve_shows_no_bound_as_a_peak()
    {
        var start = Rel.Evaluate("reliability_curve(belts, to: 400 h, samples: 1000)[1].value", Belts).Value;
        Assert.Equal((1, 0.003), (start.Number, start.Error));
    }

    [Theory]
    [InlineData("unavailability_curve(belts, to: 150 h, samples: 1000)", "no failure was seen")]
    [InlineData("unreliability(belts, at: 250 h, samples: 30)", "very few")]
    [InlineData("unavailability_curve(mirror, to: 1 year, method: simulation, samples: 2000)", "very few")]
    public void A_figure_with_little_behind_it_warns(string measure, string words) =>
        Assert.Contains(Rel.Run($"{Belts}{Mirror}report x = {measure}").Diagnostics, each =>
            each.Code == "REL0357" && each.Message.Contains(words, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData(0.5, true, false)]
    [InlineData(1, false, true)]
    [InlineData(2, false, false)]
    public void A_limit_inside_the_interval_is_undecided_and_does_not_pass(double share, bool passed, bool undecided)
    {
        var requirement = Assert.Single(
            Rel.Run($"{Fans}require r: mttf(fans, samples: 4000) > {share * FansLife} h").Requirements
        );
        Assert.Equal((passed, undecided), (requirement.Passed, requirement.Undecided));
    }

    [Theory]
    [InlineData("mttf(fans, method: exact)")]
    [InlineData("failure_frequency(fans, at: 10 h)")]
    public void What_may_not_or_cannot_be_simulated_is_refused(string measure) =>
        Assert.Equal("REL0309", Rel.Error($"{Fans}report x = {measure}").Code);

    [Fact]
    public void Another_seed_gives_another_result() =>
        Assert.NotEqual(
            Rel.Number("mttf(fans, samples: 500)", Fans),
            Rel.Number("mttf(fans, samples: 500, seed: 2)", Fans)
        );

    [Fact]
    public void One_core_gives_the_same_digits()
    {
        using var folder = new TempFolder();
        string[] arguments =
        [
            "run",
            folder.Write(
                "model.rel",
                Fans + "report x = [unavailability(fans, to: 500 h, samples: 5000), unavailability(fans, samples: 50)]"
            ),
            "--format",
            "json",
        ];
        var start = new ProcessStartInfo(Repository.Launcher[0], [Repository.Launcher[1], .. arguments])
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = "1" },
        };
        using var process = Process.Start(start)!;
        var alone = new Outcome(0, process.StandardOutput.ReadToEnd(), "");
        Assert.Equal(
            Assert.Single(Relia.Run(arguments).Json.GetProperty("results").EnumerateArray()).GetRawText(),
            alone.Json.GetProperty("results")[0].GetRawText()
        );
    }

    /// <summary>Twice the 95 % interval, so that a change of random numbers does not fail a test.</summary>
    private static void AssertCovers(double expected, ResultValue found, double widest)
    {
        double error = Assert.NotNull(found.Error);
        Assert.InRange(found.Number, expected - 2 * error, expected + 2 * error);
        Assert.InRange(error, 0, widest * found.Number);
    }
}
