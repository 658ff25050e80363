using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

/// <summary>
/// PFH, the beta of detected failures and causes over a span, against closed forms and other methods.
/// </summary>
public class SafetyFunctionTests
{
    private const string Pair = """
        component a { failure: exponential(rate: 1e-4 / h), detected: 0 }
        component b { failure: exponential(rate: 3e-4 / h), detected: 0 }
        event c = 0.002
        maintenance proof { of: [a, b], every: 1000 h, effect: test }
        fault top = (a and b) or c
        """;

    private const string Modes = """
        table modes {
          | part  | rate [FIT] | share | effect    | coverage | class |
          | relay | 100        | 0.6   | Safe      |          | 3     |
          | relay | 100        | 0.4   | dangerous | 0.9      | 1     |
          | diode | 20         | 0.5   | dangerous | 0        | 1     |
          | diode | 20         | 0.5   | no effect |          | 1     |
        }
        """;

    /// <summary>
    /// The standard counts a channel's repair in its own way, which matters little beside a long interval.
    /// </summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 2)]
    [InlineData(2, 3)]
    [InlineData(1, 3)]
    [InlineData(2, 4)]
    public void The_exact_figures_agree_with_the_equations_of_the_standard(int m, int n)
    {
        foreach (var (detected, beta) in ((double, double)[])[(0, 0), (0, 0.1), (0.6, 0.02), (0.9, 0.1)])
        {
            string arguments =
                $"{m}, {n}, rate: 1e-7 / h, detected: {detected}, interval: 1 year, mttr: 8 h, beta: {beta}, "
                + $"beta_detected: {beta / 2}";
            var run = Rel.Run(
                $$"""
                import "std/iec61508_6"
                {{Voting(m, n, "1e-7 / h", detected, beta)}}
                report frequency = pfh(trip, from: 1 year, to: 2 year) / iec61508_pfh({{arguments}})
                report demand = unavailability(trip, from: 1 year, to: 2 year) / iec61508_pfd({{arguments}})
                """
            );
            Near.Equal(1, run["frequency"].Number, 0.01);
            Near.Equal(1, run["demand"].Number, 0.01);
        }
    }

    [Theory]
    [InlineData("pfh(trip, to: 2 year#)")]
    [InlineData("unavailability(trip, to: 2 year#)")]
    public void A_simulation_agrees(string measure)
    {
        string model = Voting(2, 3, "1e-4 / h", 0.7, 0.2)
            .Replace("1e-4 / h)", "1e-4 / h) + weibull(shape: 2, scale: 3 year), after_repair: as_old");
        var sampled = Rel.Evaluate(measure.Replace("#", ", method: simulation"), model).Value;
        Assert.Equal(Rel.Number(measure.Replace("#", ""), model), sampled.Number, 2 * sampled.Error!.Value);
    }

    [Fact]
    public void Bounds_on_the_pfh_hold_the_exact_figure()
    {
        const string Crewed = """
            component c[i in 1..7] {
              failure: exponential(rate: i * 1e-5 / h)
              detected: 0.9
              repair: exponential(mttr: i * 8 h)
            }
            block trip = 6 of c { crews: 1 }
            maintenance proof { of: [trip], every: 3 month, effect: test }
            report r = pfh(trip, to: 1 year, precision: 1 %)
            """;
        var bounded = Model
            .Parse(Crewed)
            .Run(
                new RunOptions
                {
                    SolverOptions = new() { MostStatesSolvedAtOnce = 5, MostStates = 1500 },
                }
            )["r"];
        Assert.True(bounded.IsBounded);
        Assert.Equal(Rel.Run(Crewed)["r"].Number, bounded.Number, bounded.Error!.Value);
    }

    [Theory]
    [InlineData("3, 2, rate: 1e-6 / h", "m from 1 to n")]
    [InlineData("1, 2, rate: -1e-6 / h", "may be negative")]
    [InlineData("1, 2, rate: 1e-3 / h", "far off")]
    [InlineData("1, 1, rate: 1e-6", "a rate")]
    public void The_equations_refuse_nonsense_and_doubt_a_long_interval(string start, string words) =>
        Assert.Contains(
            words,
            Model
                .Parse(
                    $"import \"std/iec61508_6\"\nreport r = iec61508_pfd({start}, detected: 0, interval: 1 year, "
                        + "mttr: 8 h)"
                )
                .Run()
                .Diagnostics[0]
                .Message
        );

    [Fact]
    public void With_no_diagnostics_the_pfh_is_the_whole_frequency()
    {
        string model = Voting(2, 3, "1e-4 / h", 0, 0.1);
        Near.Equal(
            Rel.Number("failure_frequency(trip, to: 3 year)", model),
            Rel.Number("pfh(trip, to: 3 year)", model)
        );
    }

    [Theory]
    [InlineData("component x { failure: exponential(rate: 1e-6 / h) }", "has no 'detected:'")]
    [InlineData(
        "component x { failure: exponential(rate: 1e-3 / h), detected: 1 }\nevent e = 0.1\ntrigger t { of: [x], "
            + "when: e }",
        "may be too high"
    )]
    [InlineData("event x = 0.1", "no item here has a failure rate")]
    [InlineData("chain x {\nstart: a\ndown: [b]\na -> b: 1e-6 / h\n}", "which of its failures are hidden")]
    [InlineData(
        "component c { failure: exponential(rate: 1e-6 / h), detected: 0 }\nblock x = series(c) { holds_for: 1 h }",
        "no last failure"
    )]
    public void A_pfh_that_would_leave_failures_out_says_so(string declared, string words) =>
        Assert.Contains(words, Model.Parse($"{declared}\nreport r = pfh(x, to: 1 year)").Run().Diagnostics[0].Message);

    [Fact]
    public void Causes_over_a_span_are_means_of_products()
    {
        static double Down(double rate) => 1 - (1 - Math.Exp(-rate * 1000)) / (rate * 1000);
        double both = Down(1e-4) + Down(3e-4) - Down(4e-4);
        double top = 0.002 + 0.998 * both;
        var sets = Rel.Evaluate("cut_sets(top, to: 3000 h)", Pair);
        Near.Equal(both, sets.Value.Items[0]["probability"].Number);
        Assert.Equal("means from 0 h to 3000 h", sets.When);
        var first = Rel.Evaluate("importance(top, from: 1000 h, to: 3000 h)", Pair).Value.Items[0];
        Near.Equal(0.998 * Down(3e-4), first["birnbaum"].Number);
        Near.Equal(1 - 0.002 / top, first["fussell_vesely"].Number);
        Near.Equal((0.002 + 0.998 * Down(3e-4)) / top, first["raw"].Number);
    }

    /// <summary>The pair has the higher peak, and the event the higher mean.</summary>
    [Fact]
    public void The_likeliest_set_of_a_span_is_that_of_the_greatest_mean() =>
        Assert.Equal(
            "c",
            $"{Rel.Evaluate("cut_sets(top, to: 1000 h, top: 1)[1].members[1]", Pair.Replace("0.002", "0.012")).Value}"
        );

    [Fact]
    public void An_fmeda_sums_its_modes()
    {
        var found = Rel.Evaluate(
            "fmeda(modes.rate, modes.effect, modes.coverage, share: modes.share, part: modes.part)",
            Modes
        ).Value;
        Near.Equal(14e-9, found["undetected"].Number);
        Near.Equal(36.0 / 50, found["coverage"].Number);
        Near.Equal(96.0 / 110, found["safe_failure_fraction"].Number);
    }

    [Fact]
    public void Criticality_is_summed_for_each_part_and_severity()
    {
        const string Call =
            "criticality_numbers(modes.rate, modes.part, modes.class, time: 1000 h, share: modes.share, effect: "
            + "[0.1, 1, 1, 0.5])";
        var rows = Rel.Evaluate($"{Call}.parts", Modes).Value.Items;
        Assert.Equal(
            ["relay 1 4e-5", "diode 1 1.5e-5", "relay 3 6e-6"],
            rows.Select(row => $"{row["part"]} {row["severity"]} {row["criticality"]}")
        );
    }

    [Theory]
    [InlineData("| 0.6   | Safe ", "| 0.5   | Safe ", "sum to 90 %")]
    [InlineData("Safe ", "sfe  ", "not 'sfe'")]
    [InlineData("| 0.9 ", "|     ", "empty")]
    [InlineData("| 0.9 ", "| 90  ", "between 0 and 1")]
    public void A_mistake_among_the_modes_is_named(string old, string wrong, string words)
    {
        string model =
            $"{Modes.Replace(old, wrong)}\nreport r = fmeda(modes.rate, modes.effect, modes.coverage, share: "
            + "modes.share, part: modes.part)";
        Assert.Contains(words, Assert.Single(Model.Parse(model).Run().Diagnostics).Message);
    }

    private static string Voting(int m, int n, string rate, double detected, double beta) =>
        $$"""
            component channel {
              failure: exponential(rate: {{rate}})
              detected: {{detected}}
              repair: exponential(mttr: 8 h)
            }
            block trip = {{m}} of {{n}} channel
            {{(m < n ? $"ccf channels {{ of: [trip], model: beta_factor({beta}, detected: {beta / 2}) }}" : "")}}
            maintenance proof { of: [trip], every: 1 year, effect: test }
            """;
}
