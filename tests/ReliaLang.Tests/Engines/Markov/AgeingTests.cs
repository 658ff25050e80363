using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Markov;

/// <summary>
/// The long constants are ∫ h(s) exp(H(s) − H(t) − (t − s) / mttr) ds from 0 to t, by mpmath at 30 digits.
/// </summary>
public class AgeingTests
{
    [Theory]
    [InlineData("weibull(shape: 0.01, scale: 1000 h)", 10, 0.376372015223)]
    [InlineData("weibull(shape: 0.02, scale: 1000 h)", 10, 0.368969625275)]
    [InlineData("weibull(shape: 0.05, scale: 1000 h)", 30, 0.146975723285)]
    [InlineData("weibull(shape: 0.1, scale: 1000 h)", 0.001, 0.222114395528)]
    [InlineData("weibull(shape: 0.1, scale: 1000 h)", 50, 0.0735407589328)]
    [InlineData("weibull(shape: 0.5, scale: 1000 h)", 500, 0.014233713651)]
    [InlineData("weibull(shape: 1.2, scale: 1000 h)", 0.01, 9.99772262934e-7)]
    [InlineData("weibull(shape: 1.2, scale: 1000 h)", 3000, 0.0289929410721)]
    [InlineData("weibull(shape: 3, scale: 1000 h)", 2000, 0.191027847121)]
    [InlineData("weibull(shape: 10, scale: 1000 h)", 1, 9.95473412264e-31)]
    [InlineData("weibull(shape: 50, scale: 1000 h)", 0.1, 9.9990197021e-201)]
    [InlineData("weibull(shape: 50, scale: 1000 h)", 990, 0.251811245702)]
    [InlineData("weibull(shape: 50, scale: 1000 h)", 1100, 0.990639229948)]
    [InlineData("lognormal(median: 1000 h, sigma: 0.5)", 10, 1.58543195569e-20)]
    [InlineData("lognormal(median: 1000 h, sigma: 0.5)", 5000, 0.02718860693)]
    [InlineData("lognormal(median: 1000 h, sigma: 3)", 40, 0.0504775893162)]
    [InlineData("gamma(shape: 0.3, scale: 1000 h)", 30, 0.152376327452)]
    [InlineData("gamma(shape: 20, scale: 50 h)", 2, 4.32976372907e-47)]
    [InlineData("gamma(shape: 20, scale: 50 h)", 3000, 0.216051066314)]
    [InlineData("normal(mean: 1000 h, sd: 50 h)", 100, 8.55899541582e-73)]
    [InlineData("normal(mean: 1000 h, sd: 50 h)", 1500, 0.800294995169)]
    [InlineData("normal(mean: 100 h, sd: 200 h)", 30, 0.0420517820743)]
    [InlineData("uniform(from: 500 h, to: 1500 h)", 510, 0.00787595196243)]
    [InlineData("uniform(from: 500 h, to: 1500 h)", 1400, 0.147889118576)]
    public void Power_series_follow_any_hazard(string life, double time, double expected)
    {
        var result = Rel.Evaluate($"unavailability(c, at: {time} h)", Item(life, "20 h"));
        Near.Equal(expected, result.Value.Number);
        Assert.Contains("time-varying", result.Method);
    }

    public static TheoryData<string, double> AfterFortyYears =>
        new()
        {
            { "weibull(shape: 2, scale: 87600 h)", 1.52206762613e-6 },
            { "weibull(shape: 0.5, scale: 87600 h)", 4.75646868444e-8 },
            { "weibull(shape: 1.2, scale: 87600 h)", 3.01257420253e-7 },
            { "weibull(shape: 8, scale: 300000 h)", 1.31800380585e-6 },
            { "weibull(shape: 50, scale: 340000 h)", 1.07277342848e-5 },
            { "lognormal(median: 87600 h, sigma: 0.4)", 4.42243415965e-7 },
            { "gamma(shape: 3, scale: 40000 h)", 3.32171060146e-7 },
            { "normal(mean: 200000 h, sd: 5000 h)", 0.000100367152989 },
            { "uniform(from: 100000 h, to: 400000 h)", 3.36021279556e-7 },
        };

    [Theory]
    [MemberData(nameof(AfterFortyYears))]
    public void Implicit_steps_carry_a_one_minute_repair_over_forty_years(string life, double expected) =>
        Near.Equal(expected, Rel.Number("unavailability(c, at: 40 year)", Item(life, "1 minute")));

    /// <summary>Stopping a parallel block changes nothing, but puts its items in one chain.</summary>
    [Theory]
    [MemberData(nameof(AfterFortyYears))]
    public void Implicit_steps_keep_a_state_that_takes_many_failures(string life, double expectedOfOne) =>
        Near.Equal(
            Math.Pow(expectedOfOne, 10),
            Rel.Number(
                "unavailability(b, at: 40 year)",
                Item(life, "1 minute") + "\nblock b = 1 of 10 c { when_down: stop }"
            )
        );

    [Theory]
    [InlineData(0.02, 250)]
    [InlineData(0.1, 250)]
    [InlineData(0.1, 300.000001)]
    [InlineData(0.5, 1001)]
    [InlineData(1.2, 300.01)]
    [InlineData(4, 12345)]
    [InlineData(50, 350)]
    public void Each_renewal_starts_the_distribution_again(double shape, double time) =>
        Near.Equal(
            Math.Pow(Formulas.Failed(Math.Pow(time % 100 / 120, shape)), 3),
            Rel.Number(
                $"unavailability(b, at: {time} h)",
                $$"""
                component c { failure: weibull(shape: {{shape}}, scale: 120 h), ages: always }
                block b = 1 of 3 c { when_down: stop }
                maintenance m { of: [c], every: 100 h, effect: renew }
                """
            )
        );

    [Theory]
    [InlineData(0.04)]
    [InlineData(0.1)]
    [InlineData(1.2)]
    [InlineData(50)]
    public void An_item_that_is_not_repaired_fails_at_most_once_in_each_period(double shape) =>
        Near.Equal(
            10 * Formulas.Failed(Math.Pow(100.0 / 120, shape)),
            Rel.Number(
                "expected_failures(c, to: 1000 h)",
                $$"""
                component c { failure: weibull(shape: {{shape}}, scale: 120 h) }
                maintenance m { of: [c], every: 100 h, effect: renew }
                """
            )
        );

    [Fact]
    public void A_distribution_that_reaches_below_zero_does_not_hide_an_infinite_hazard() =>
        Near.Equal(
            Formulas.Failed(Math.Pow(0.05, 0.2)),
            Rel.Number(
                "unavailability(c, at: 50 h)",
                "component c { failure: weibull(shape: 0.2, scale: 1000 h) + normal(mean: 1e4 h, sd: 10 h) }\n"
                    + "maintenance m { of: [c], every: 100 h, effect: renew }"
            )
        );

    [Fact]
    public void Restoring_keeps_the_age() =>
        Near.Equal(
            Formulas.Failed(Math.Pow(0.35, 3) - Math.Pow(0.3, 3)),
            Rel.Number(
                "unavailability(c, at: 350 h)",
                "component c { failure: weibull(shape: 3, scale: 1000 h) }\n"
                    + "maintenance m { of: [c], every: 100 h, effect: restore }"
            )
        );

    /// <summary>
    /// A gamma time and then an exponential one of the same scale make a gamma time with the next shape.
    /// </summary>
    [Theory]
    [InlineData(0.2, 1e-3)]
    [InlineData(0.2, 150)]
    [InlineData(7, 1)]
    [InlineData(7, 900)]
    public void A_cold_spare_adds_its_life_to_an_ageing_one(double shape, double time)
    {
        string pair = $$"""
            component duty { failure: gamma(shape: {{shape}}, scale: 100 h), ages: always }
            component spare { failure: exponential(mttf: 100 h) }
            block pair = parallel(duty, spare) { standby: cold }
            """;
        Near.Equal(
            MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(shape + 1, time / 100),
            Rel.Number($"unreliability(pair, at: {time} h)", pair)
        );
        Near.Equal(100 * (shape + 1), Rel.Number("mttf(pair)", pair));
    }

    [Fact]
    public void A_Weibull_distribution_of_shape_one_gives_what_constant_rates_do()
    {
        const double Failure = 1e-5,
            Repair = 60;
        Near.Equal(
            (3 * Failure + Repair) / (2 * Failure * Failure),
            Rel.Number("mttf(b)", Item("weibull(shape: 1, scale: 1e5 h)", "1 minute") + "\nblock b = 1 of 2 c")
        );
    }

    [Fact]
    public void A_hazard_that_starts_infinite_is_not_given_as_a_number() =>
        Assert.Equal(
            double.PositiveInfinity,
            Rel.Number("failure_frequency(c, at: 0)", Item("weibull(shape: 0.5, scale: 100 h)", "1 h"))
        );

    [Fact]
    public void A_distribution_too_fast_to_follow_is_refused() =>
        Assert.Equal(
            "REL0309",
            Rel.Error(
                Item("weibull(shape: 1.2, scale: 1e-300 h)", "1 h") + "\nreport u = unavailability(c, at: 1 h)"
            ).Code
        );

    private static string Item(string life, string mttr) =>
        $"component c {{ failure: {life}, repair: exponential(mttr: {mttr}), after_repair: as_old, ages: always }}";
}
