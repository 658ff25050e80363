using ReliaLang.Engines;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;
using ReliaLang.Engines.Simulation;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

/// <summary>Figures that are easily tight and wrong, and what stands guard over them.</summary>
public sealed class BeliefTests
{
    private const string Pumps = """
        component pump[i in 1..40] { failure: exponential(mttf: (500 + 10 * i) * 1 h), repair: fixed(20 h) }
        block pair[p in 1..20] = parallel(pump[2 * p - 1], pump[2 * p]) { standby: cold, start_failure: 2 % }
        block site = series(pair) { crews: 2 }

        """;

    private static void Holds(double expected, ResultValue found, double widest)
    {
        Assert.Equal(expected, found.Number, 1.5 * found.Error!.Value);
        Assert.InRange(found.Error.Value, 0, widest * expected);
    }

    [Fact]
    public void A_rare_combination_at_time_zero_is_not_left_to_chance()
    {
        const string Plant = """
            component pump { failure: exponential(mttf: 1e6 h), repair: fixed(10 h) }
            block pumps = 1 of 3 pump { crews: 1 }
            event barrier[i in 1..5] = 0.02
            event demand = 0.5
            fault top = demand and (pumps or all(barrier))
            """;
        Near.Equal(0.5 * Math.Pow(0.02, 5), Rel.Number("unreliability(top, at: 1 year, samples: 2000)", Plant), 5e-3);
    }

    [Fact]
    public void A_lasting_fault_counts_in_the_length_of_a_cycle()
    {
        const string Plant = """
            component trip { failure: exponential(mttf: 100 h), repair: fixed(1 h) }
            component shaft { failure: exponential(rate: 10 FIT) }
            block main = series(trip, shaft) { when_down: stop }
            component backup { failure: exponential(rate: 10 FIT) }
            """;
        Holds(
            1.99e8,
            Rel.Evaluate("mttf(parallel(main, backup) { standby: cold }, precision: 4 %)", Plant).Value,
            0.04
        );
    }

    [Fact]
    public void Items_that_start_in_step_are_given_the_time_to_part()
    {
        const string Item =
            "component a { failure: normal(mean: 1000 h, sd: 10 h), repair: exponential(mttr: 5 h), "
            + "after_repair: as_new }";
        var found = Rel.Evaluate("unavailability(1 of 2 a, method: simulation, samples: 40)", Item).Value;
        Holds(Math.Pow(5.0 / 1005, 2), found, 0.3);
    }

    [Fact]
    public void A_very_long_life_of_worn_items_follows_from_the_settled_hazard()
    {
        // Failures are so rare that the mean life is one over their frequency, which has a closed form.
        var run = Rel.Run(
            """
            component pump { failure: weibull(shape: 2, scale: 50000 h), repair: fixed(8 h), after_repair: as_new }
            block pumps = 1 of 2 pump
            report life = mttf(pumps, precision: 3 %)
            report exact = 1 / failure_frequency(pumps)
            """
        );
        Holds(run["exact"].Number, run["life"], 0.035);
    }

    [Theory]
    [InlineData("detected: 0.5", "test")]
    [InlineData("detected: 0", "restore")]
    public void So_does_that_of_a_maintained_system(string detection, string effect)
    {
        var run = Rel.Run(
            $$"""
            component c { failure: exponential(rate: 1e-5 / h), repair: exponential(mttr: 8 h), {{detection}} }
            block trip = 1 of 3 c { crews: 1 }
            maintenance proof { of: [trip], every: 2000 h, effect: {{effect}} }
            report life = mttf(trip, method: simulation, precision: 4 %)
            report exact = mttf(trip)
            """
        );
        Holds(run["exact"].Number, run["life"], 0.045);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", ages: when_running")]
    public void Among_many_items_the_one_that_backs_a_failed_one_up_is_found(string ages)
    {
        string life = ages == "" ? "exponential(mttf: i * 1e5 h)" : "weibull(shape: 1.0000001, scale: i * 1e5 h)";
        string Plant(string failure, string more) =>
            $$"""
                component pump[i in 1..30] { failure: {{failure}}, repair: exponential(mttr: 10 h){{more}} }
                block site = series([parallel(pump[2 * p - 1], pump[2 * p]) for p in 1..15])
                """;
        double exact = Rel.Number("unavailability(site, to: 1 year)", Plant("exponential(mttf: i * 1e5 h)", ""));
        string repair = ages == "" ? "" : $", after_repair: as_new{ages}";
        var found = Rel.Evaluate(
            "unavailability(site, to: 1 year, method: simulation, samples: 20000)",
            Plant(life, repair)
        );
        Holds(exact, found.Value, 0.25);
    }

    [Fact]
    public void Measures_that_share_their_histories_come_out_as_each_does_alone()
    {
        string[] measures =
        [
            "unavailability(site, to: 300 h, precision: 10 %)",
            "expected_failures(site, to: 300 h, precision: 3 %)",
            "unreliability(site, at: 300 h, precision: 5 %)",
        ];
        var together = Rel.Run(
            Pumps + string.Concat(measures.Select((measure, index) => $"report r{index} = {measure}\n"))
        );
        foreach (var (index, measure) in measures.Index())
            Assert.Equal(Rel.Number(measure, Pumps), together[$"r{index}"].Number);
    }

    [Fact]
    public void With_the_same_histories_no_more_fail_than_there_are_failures()
    {
        // Separate sets would differ either way by chance, since a second failure in an hour is very rare.
        foreach (int seed in Enumerable.Range(1, 5))
        {
            string steering = $"samples: 3000, seed: {seed})";
            var run = Rel.Run(
                $"{Pumps}report a = unreliability(site, at: 5 h, {steering}\n"
                    + $"report b = expected_failures(site, to: 5 h, {steering}"
            );
            Assert.InRange(run["a"].Number / run["b"].Number, 0.9, 1 + 1e-12);
        }
    }

    [Fact]
    public void A_figure_that_a_bound_rules_out_is_not_given()
    {
        Node[] nodes = [Node.Of("e", new Behaviour(Probability: 1e-3)), Node.AnyOf("top", [0])];
        var question = new Question(new Plant(nodes, 1, []), new Instants(Metric.Unavailability, [10]));
        Estimate Checked(double value) =>
            Plausibility.Check(new SolverContext(new()), question, [new(value, 1e-5, IntervalKind.Confidence)])[0];

        Assert.Null(Checked(0.99e-3).Caveat);
        Assert.Equal(CaveatKind.Contradicted, Checked(1e-6).Caveat?.Kind);
        Near.Equal(1e-3, Checked(1e-6).Value);
    }

    [Fact]
    public void A_requirement_on_a_figure_from_very_few_samples_is_undecided_however_far_its_limit()
    {
        var run = Rel.Run($"{Pumps}let u = unavailability(site, to: 100 h, samples: 8)\nrequire u < 0.9 and true");
        Assert.Contains(run.Diagnostics, each => each.Message.Contains("very few", StringComparison.Ordinal));
        Assert.True(run.Requirements[0].Undecided);
    }

    [Fact]
    public void An_item_that_keeps_the_system_up_has_all_the_risk()
    {
        var run = Rel.Run(
            """
            component c[i in 1..2] { failure: exponential(mttf: i * 100 h), repair: fixed(10 h) }
            block x = parallel(c) { standby: cold, crews: 1 }
            report shares = importance(x, at: 100 h, samples: 2000).fussell_vesely
            """
        );
        Assert.All(run["shares"].Items, share => Assert.Equal((1, null), (share.Number, share.Error)));
    }

    [Fact]
    public void Importance_is_simulated_with_its_intervals()
    {
        var run = Rel.Run(
            """
            component c[i in 1..3] { failure: exponential(mttf: i * 100 h), repair: exponential(mttr: 10 h) }
            block x = 2 of (c) { crews: 1 }
            let exact = importance(x)
            let found = importance(x, method: simulation, precision: 3 %)
            report pairs = [[exact[i].raw, found[i].raw] for i in 1..3]
            report shares = [[exact[i].fussell_vesely, found[i].fussell_vesely] for i in 1..3]
            """
        );
        foreach (var pair in run["pairs"].Items.Concat(run["shares"].Items))
            Holds(pair.Items[0].Number, pair.Items[1], 0.2);
    }
}
