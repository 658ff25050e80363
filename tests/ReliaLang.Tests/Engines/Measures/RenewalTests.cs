using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Measures;

/// <summary>Lone items that no chain can hold, against chains of stages and against closed forms.</summary>
public sealed class RenewalTests
{
    [Theory]
    [InlineData("unavailability(x, at: 1e-6 h)")]
    [InlineData("unavailability(x, at: 70 h)")]
    [InlineData("availability(x, at: 1000 year)")]
    [InlineData("unavailability(x, from: 10 h, to: 2000 h)")]
    [InlineData("failure_frequency(x, at: 130 h)")]
    [InlineData("first_time(x, unavailability: 0.05, to: 1 year)")]
    public void Gamma_times_are_stages_in_a_row(string measure)
    {
        const string Item = """
            component x {
              failure: gamma(shape: 2, scale: 50 h), repair: gamma(shape: 3, scale: 4 h), after_repair: as_new
            }
            """;
        const string Stages = """
            chain x {
              start: new, down: [r1, r2, r3]
              new -> worn: 1 / 50 h, worn -> r1: 1 / 50 h
              r1 -> r2: 1 / 4 h, r2 -> r3: 1 / 4 h, r3 -> new: 1 / 4 h
            }
            """;
        var found = Rel.Evaluate(measure, Item).Value;
        Assert.Null(found.Error);
        Near.Equal(Rel.Number(measure, Stages), found.Number, 1e-7);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(10)]
    [InlineData(25)]
    [InlineData(95)]
    public void A_fixed_repair_has_a_finite_sum(double time)
    {
        // It is up after n failures if it has had n repairs, and n failures in the rest of the time.
        const double Rate = 0.02;
        double up = 0;
        for (int failures = 0; failures * 10 <= time; failures++)
            up += MathNet.Numerics.Distributions.Poisson.PMF(Math.Max(1e-300, Rate * (time - failures * 10)), failures);
        const string Item = "component x { failure: exponential(rate: 0.02 / h), repair: fixed(10 h) }";
        Near.Equal(1 - up, Rel.Number($"unavailability(x, at: {time} h)", Item), 1e-7);
    }

    [Theory]
    [InlineData("unavailability(x, at: 300 h)", 0.7)]
    [InlineData("unavailability(x, at: 7777 h)", 0)]
    [InlineData("unavailability(1 of 2 x, to: 10 year)", 0.7)]
    [InlineData("expected_failures(1 of 2 x, to: 2 year)", 0.3)]
    [InlineData("degraded(1 of 2 x, at: 912 h)", 0.3)]
    public void Tests_and_overhauls_act_as_they_do_in_a_chain(string measure, double detected)
    {
        string Item(string repair) =>
            $$"""
                component x {
                  failure: exponential(rate: 1e-3 / h), repair: {{repair}}, detected: {{detected}}, probability: 1 %
                }
                maintenance partial { of: [x], every: 300 h, first: 0 h, effect: test, coverage: 0.8 }
                maintenance full { of: [x], every: 1300 h, effect: test }
                maintenance overhaul { of: [x], every: 5 year, effect: restore }
                """;
        var found = Rel.Evaluate(measure, Item("gamma(shape: 1.0000000001, scale: 10 h)")).Value;
        Assert.Null(found.Error);
        Near.Equal(Rel.Number(measure, Item("exponential(mttr: 10 h)")), found.Number, 1e-7);
    }

    [Fact]
    public void An_availability_that_has_lost_its_digits_is_not_given_as_exact()
    {
        const string Item = """
            component x { failure: exponential(rate: 0.01 / h), repair: fixed(10 h), detected: 0.5 }
            report r = availability(x, at: 2 year, method: exact)
            """;
        Assert.Equal("REL0309", Rel.Error(Item).Code);
    }

    [Theory]
    [InlineData("weibull(shape: 1.5, scale: 1000 h)", "fixed(50 h)")]
    [InlineData("weibull(shape: 4, scale: 1000 h)", "lognormal(median: 20 h, sigma: 0.8)")]
    [InlineData("exponential(mttf: 100 h)", "uniform(from: 10 h, to: 30 h)")]
    public void In_the_end_only_the_means_matter(string failure, string repair)
    {
        string item = $"component x {{ failure: {failure}, repair: {repair}, after_repair: as_new }}";
        Near.Equal(
            Rel.Number("unavailability(x)", item),
            Rel.Number("unavailability(x, at: 50 year, method: exact)", item),
            1e-7
        );
    }
}
