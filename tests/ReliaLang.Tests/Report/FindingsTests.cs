using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Report;

/// <summary>What the page says around its results must be as true as they are.</summary>
public sealed class FindingsTests
{
    private const string Pumps = """
        component p[i in 1..3] { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 100 h) }

        """;

    private const string Valves = """
        component v { failure: exponential(rate: 2e-6 / h), detected: 0 }
        block vs = 1 of 2 v

        """;

    [Theory]
    [InlineData(
        "component x { failure: exponential(rate: 2e-4 / h), repair: exponential(mttr: 1 h) }",
        "mttf",
        "25000 h"
    )]
    [InlineData(
        "component c { failure: exponential(rate: 1e-6 / h), repair: exponential(mttr: 300 h) }\nblock x = 200 "
            + "of 200 c",
        "unavailability",
        "0.013348"
    )]
    public void Among_many_items_the_largest_contributor_is_found(string culprit, string measure, string without)
    {
        var section = Written
            .Of(
                $$"""
                component pipe[i in 1..40] { failure: exponential(rate: 1e-6 / h), repair: exponential(mttr: 2 week) }
                {{culprit}}
                report r = {{measure}}(series(pipe, x))
                """
            )
            .Section("largest-contributors");

        // The pipes alone have a mean life of 1 / 4e-5 h, and an unavailability of 1 − (1 + 3.36e-4)^−40.
        Assert.Equal(without, Written.Texts(section, "td")[2]);
        Assert.Contains("of 41 items were tried", section.Value);
    }

    [Fact]
    public void A_planned_outage_is_a_contributor_in_the_unit_of_its_report()
    {
        var section = Written
            .Of(
                """
                component c { failure: exponential(rate: 0) }
                maintenance stop { of: [c], every: 1 year, first: 1 month, duration: 100 h, effect: restore }
                report down = unavailability(c, to: 2 year) as h / year
                """
            )
            .Section("largest-contributors");

        Assert.EndsWith("= 100 h/year", Written.Texts(section, "p")[0]);
        Assert.Equal(["stop", "takes no time", "0 h/year", "-100 %"], Written.Texts(section, "td")[..4]);
    }

    [Fact]
    public void A_frequency_keeps_its_own_unit_beside_a_report_in_another()
    {
        var page = Written.Of(
            Pumps
                + """
                param q = 1 / year ~ lognormal(median: 1 / year, error_factor: 3)
                report spread = uncertainty(q, samples: 200) as 1 / year
                report often = failure_frequency(series(p))
                """
        );

        Assert.EndsWith(" /h", Written.Texts(page.Section("largest-contributors"), "td")[2]);
        Assert.Contains("q [1/year]", Written.Texts(page.Figure("Distribution of q")));
    }

    [Theory]
    [InlineData("block b = series(parallel(p[1], p[2]) , p[3]) { crews: 1 }", "1 crew", "no limit")]
    [InlineData(
        "block a = parallel(p[1], p[2]) { standby: cold }\nblock b = series(a, p[3]) { crews: 1 }",
        "otherwise, standby is hot",
        "no limit"
    )]
    [InlineData(
        "block a = parallel(p[1], p[2]) { crews: 1 }\nblock b = series(a, p[3])",
        "outside the blocks with crews",
        "no limit"
    )]
    [InlineData(
        "block b = parallel(p)\nstock s { of: [p], count: 0, resupply: exponential(mean: 500 h) }",
        "stock s",
        "at once"
    )]
    [InlineData(
        "component m { failure: exponential(mttf: 1 year), repair: fixed(1 h), probability: 5 % }\nblock b = "
            + "series(p, m)",
        "from the start with probability 0.05",
        "everything is new"
    )]
    public void The_assumptions_hold_for_the_whole_system(string system, string said, string untrue)
    {
        string text = Written.Of($"{Pumps}{system}\nreport r = unavailability(b)").Section("assumptions").Value;
        Assert.Contains(said, text);
        Assert.DoesNotContain(untrue, text);
    }

    [Fact]
    public void Copies_that_are_tested_differently_get_a_row_each()
    {
        var page = Written.Of(
            Valves
                + """
                param n = 1
                maintenance t { of: [vs[1]], every: n * 1 year, effect: test }
                report pfd = unavailability(vs, to: 10 year) with { n: 2 }
                """
        );

        var rows = Written.Styled(page.Body, "equipment").Single().Element("tbody")!.Elements();
        Assert.Equal(
            [
                ["vs[1]", "2e-6 /h", "at maintenance", "0 %", "8760 h"],
                ["vs[2]", "2e-6 /h", "none", "0 %", ""],
            ],
            rows.Select(row => Written.Texts(row, "td")[..^1])
        );
        Assert.Contains("For vs with n = 2", page.Section("assumptions").Value);
    }

    [Fact]
    public void A_measure_first_solved_under_a_with_that_it_does_not_read_is_the_scenarios_own()
    {
        var page = Written.Of(
            Valves
                + """
                param cost = 1
                maintenance t { of: [vs], every: 1 year, effect: test }
                let pfd = unavailability(vs, to: 10 year)
                let total = cost * pfd
                report dear = total with { cost: 2 }
                """
        );

        Assert.Contains("v (2 copies)", page.Section("largest-contributors").Value);
        Assert.DoesNotContain("cost", page.Section("through-time").Value);
    }

    [Fact]
    public void A_pfd_chart_shows_every_mean_with_its_span_and_each_system_of_a_loop()
    {
        var page = Written.Of(
            """
            component v { failure: exponential(rate: 6e-8 / h), detected: 0 }
            maintenance t { of: [v], every: 1 year, effect: test, coverage: 90 % }
            report life = unavailability(v, to: 20 year)
            report last = unavailability(v, from: 19 year, to: 20 year)
            report sweep = [unavailability(1 of n v, to: 4 year) for n in 1..2]
            """
        );

        // λ (0.9 × 0.5 + 0.1 × 19.5) year, and the same with 10 in place of 19.5.
        Assert.Equal(
            ["base, mean 0.00126 from 19 to 20 year and 7.62e-4 from 0 to 20 year"],
            Written.Texts(page.Figure("Unavailability of v"), "li")
        );
        Assert.NotNull(page.Figure("Unavailability of 1 of n v, where n = 2"));
    }

    [Fact]
    public void An_event_tree_leads_and_shows_the_frequency_of_each_row()
    {
        var page = Written.Of(
            """
            event valve = 0.01
            event ignition = 0.3
            event_tree leak {
              frequency: 2 / year
              | valve | outcome |
              | works | safe    |
              | fails | cloud   |
            }
            event_tree cloud {
              | ignition | outcome |
              | absent   | drift   |
              | occurs   | fire    |
            }
            report fires = outcome_frequency(leads_to([leak], "fire")) as 1 / year
            """
        );

        string[] texts = Written.Texts(page.Section("the-system"));
        Assert.Equal("0.02 /year", texts[Array.IndexOf(texts, "2: continues in cloud") + 1]);
        Assert.Contains("1.98 /year", texts);
        Assert.Contains("occurs", texts);
        Assert.Equal("0.006 /year", Written.Texts(page.Section("largest-contributors"), "p")[0].Split(" = ")[1]);
    }

    [Fact]
    public void Scenarios_stand_side_by_side_by_name_and_not_by_row()
    {
        var page = Written.Of(
            """
            param life = 100 h
            scenario better { life: 10000 h }
            component a { failure: exponential(mttf: life), repair: exponential(mttr: 1 h), capacity: 1 }
            component b { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 1 h), description: "Fan" }
            report losses = production_loss(series(a, b), demand: 1) as %
            """
        );

        // Without b, the loss of 1 − (1e4 / 10001)(1000 / 1001) falls to 1 / 10001.
        string[] cells = Written.Texts(page.Section("results"), "td");
        Assert.Equal(["b", "Fan", "9.0827", "90.901"], cells[4..]);
    }

    [Fact]
    public void A_percentage_of_another_figure_is_not_applied_to_the_shortfall()
    {
        var page = Written.Of(
            """
            component a { failure: exponential(mttf: 99 h), repair: exponential(mttr: 1 h), capacity: 50 }
            report served = shortfall(1 of 2 a, demand: 100).served as %
            """
        );
        Assert.EndsWith(".mean = 1", Written.Texts(page.Section("largest-contributors"), "p")[0]);
    }

    [Fact]
    public void Trees_that_are_measured_together_are_drawn_with_the_rules_that_they_share()
    {
        const string Trees =
            Pumps
            + """
                block pair = parallel(p[1], p[2]) { standby: cold, crews: 1 }
                event_tree both {
                  frequency: 2 / year
                  | pair  | outcome |
                  | works | safe    |
                  | fails | bad     |
                }
                event_tree spare {
                  frequency: 2 / year
                  | p[2]  | outcome |
                  | works | safe    |
                  | fails | bad     |
                }
                report total = outcome_frequency(leads_to([both, spare], "bad")) as 1 / year
                """;

        var page = Written.Of(Trees);
        double Bad(string tree) =>
            double.Parse(
                Written
                    .Texts(page.Figure($"Event tree {tree}"))
                    .SkipWhile(text => text != "2: bad")
                    .ElementAt(1)
                    .Split(' ')[0]
            );
        Near.Equal(Rel.Run(Trees)["total"].Number, Bad("both") + Bad("spare"), 1e-4);
    }

    [Fact]
    public void Staggered_tests_two_designs_and_point_values_are_said_to_be_so()
    {
        var page = Written.Of(
            Valves
                + """
                param q = 0.1 ~ beta(1, 9)
                event e = q
                block other = 2 of 3 v
                maintenance t[i in 1..2] { of: [v], every: 1 year, first: i * 6 month, effect: test }
                report pfd = uncertainty(unavailability(series(vs, other, e), to: 2 year), samples: 20).median
                """
        );

        string[] cells = Written.Texts(page.Section("inputs"), "td");
        Assert.Contains("2 in vs; 3 in other", cells);
        Assert.Contains("8760 h from 4380 h; 8760 h", cells);
        Assert.Contains("point values", page.Section("through-time").Value);
        Assert.Contains("point values", page.Section("largest-contributors").Value);
    }

    [Fact]
    public void A_title_cannot_end_the_style_sheet()
    {
        string html = Written.Of("let document = {title: \"</style>}\"}\nreport r = 1").Html;
        Assert.Equal(2, html.Split("</style>").Length);
    }

    [Fact]
    public void An_item_that_waits_is_counted_once_in_its_state()
    {
        var model = Model.Parse(
            """
            component a { failure: exponential(mttf: 99 h), delay: wait, repair: wait }
            let wait = exponential(mean: 1 h)
            block b = 1 of 2 a { crews: 1, standby: cold }
            """
        );
        Assert.Matches(
            @"up +(1 of )?b\[1(\.\.2)?\] failed \((1 )?in its delay\)",
            model.Compile("b", CompileFormat.Text).Text
        );
    }
}
