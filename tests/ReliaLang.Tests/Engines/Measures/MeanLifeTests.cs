using MathNet.Numerics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Measures;

public class MeanLifeTests
{
    [Theory]
    [InlineData(0.1)]
    [InlineData(0.7)]
    [InlineData(3)]
    [InlineData(50)]
    public void A_Weibull_pair_lasts_twice_the_mean_less_the_mean_of_the_first(double shape) =>
        Near.Equal(
            1000 * SpecialFunctions.Gamma(1 + 1 / shape) * (2 - Math.Pow(2, -1 / shape)),
            Rel.Number(
                "mttf(b)",
                $$"""
                component c { failure: weibull(shape: {{shape}}, scale: 1000 h) }
                block b = 1 of 2 c
                """
            )
        );

    [Theory]
    [InlineData("lognormal(median: 10 h, sigma: 4)", 29809.5798704173)]
    [InlineData("normal(mean: 1e5 h, sd: 1 h)", 1e5)]
    [InlineData("uniform(from: 999 h, to: 1001 h)", 1000)]
    [InlineData("fixed(77 h)", 77)]
    public void One_item_lasts_the_mean_of_its_distribution(string life, double expected) =>
        Near.Equal(expected, Rel.Number("mttf(c)", $"component c {{ failure: {life} }}"));

    [Fact]
    public void Lives_of_very_different_lengths_both_count() =>
        Near.Equal(
            1 + 1e-18 * 1e20,
            Rel.Number(
                "mttf(b)",
                """
                component brief { failure: exponential(mttf: 1 h) }
                component lasting { failure: exponential(mttf: 1e20 h) }
                chain luck { start: new, down: [lost], new -> lost: 1e6 / h, new -> kept: 1e-12 / h }
                block b = parallel(brief, series(lasting, luck))
                """
            )
        );

    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    [InlineData(1e5)]
    public void Renewal_makes_a_geometric_sum_of_periods(double every) =>
        Near.Equal(
            500 * Math.Sqrt(Math.PI) * SpecialFunctions.Erf(every / 1000) / Formulas.Failed(every * every / 1e6),
            Rel.Number(
                "mttf(c)",
                $$"""
                component c { failure: weibull(shape: 2, scale: 1000 h) }
                maintenance m { of: [c], every: {{every}} h, effect: renew }
                """
            )
        );

    /// <summary>No two periods start alike, since the unmaintained item is ever likelier to be lost.</summary>
    [Fact]
    public void The_period_matrix_sums_periods_that_never_repeat()
    {
        const double Kept = 1e-6,
            Left = 2e-6,
            Every = 10;
        var result = Rel.Evaluate(
            "mttf(b)",
            $$"""
            component kept { failure: exponential(rate: {{Kept}} / h) }
            component left { failure: exponential(rate: {{Left}} / h) }
            block b = parallel(kept, left)
            maintenance m { of: [kept], every: {{Every}} h, effect: restore }
            """
        );
        static double Area(double rate) => Formulas.Failed(rate * Every) / rate;
        Near.Equal(
            (Area(Kept) + Area(Left) - Area(Kept + Left)) / Formulas.Failed(Left * Every)
                + Math.Exp(-Kept * Every) / Kept,
            result.Value.Number
        );
        Assert.Contains("maintenance periods", result.Method);
        Assert.Contains("state elimination", result.Method);
    }

    [Fact]
    public void A_start_failed_counts_as_time_zero() =>
        Near.Equal(750, Rel.Number("mttf(c)", "component c { probability: 0.25, failure: exponential(mttf: 1000 h) }"));

    [Theory]
    [InlineData("event sound = 0.999\nblock b = parallel(c, sound)")]
    [InlineData(
        "component sound { failure: exponential(rate: 0) }\nblock b = parallel(c, sound)\n"
            + "maintenance m { of: [b], every: 1 year, effect: renew }"
    )]
    public void What_may_never_fail_has_an_infinite_mean(string system) =>
        Assert.Equal(
            double.PositiveInfinity,
            Rel.Number("mttf(b)", "component c { failure: weibull(shape: 2, scale: 1 year) }\n" + system)
        );

    [Fact]
    public void Renewal_before_any_wear_makes_the_mean_infinite() =>
        Assert.Equal(
            double.PositiveInfinity,
            Rel.Number(
                "mttf(c)",
                "component c { failure: uniform(from: 200 h, to: 300 h) }\n"
                    + "maintenance m { of: [c], every: 100 h, effect: renew }"
            )
        );
}
