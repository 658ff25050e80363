using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Markov;

public class LongRunTests
{
    [Theory]
    [InlineData(2, 3, 1, 1e-3)]
    [InlineData(1, 4, 1, 1e-7)]
    [InlineData(1, 25, 2, 1e-9)]
    [InlineData(40, 60, 3, 1e-2)]
    [InlineData(1, 3, 1, 1e3)]
    public void Elimination_gives_the_birth_and_death_formulas(int needed, int count, int crews, double rate)
    {
        var run = Rel.Run(
            $$"""
            component c { failure: exponential(rate: {{rate}} / h), repair: exponential(mttr: 2 h) }
            block b = {{needed}} of {{count}} c { crews: {{crews}} }
            report r = {
              down: unavailability(b), up: availability(b), frequency: failure_frequency(b),
              mttf: mttf(b), mdt: mdt(b), mut: mut(b), degraded: degraded(b)
            }
            """
        );
        double Birth(int failed) => (count - failed) * rate;
        double Death(int failed) => Math.Min(failed, crews) / 2.0;
        double[] steady = Formulas.BirthAndDeath(count, Birth, Death);
        int fatal = count - needed + 1;
        var (up, down, frequency) = (
            steady[..fatal].Sum(),
            steady[fatal..].Sum(),
            steady[fatal - 1] * Birth(fatal - 1)
        );

        Near.Equal(down, run["r"]["down"].Number);
        Near.Equal(up, run["r"]["up"].Number);
        Near.Equal(frequency, run["r"]["frequency"].Number);
        Near.Equal(down / frequency, run["r"]["mdt"].Number);
        Near.Equal(up / frequency, run["r"]["mut"].Number);
        Near.Equal(steady[1..fatal].Sum(), run["r"]["degraded"].Number);
        Near.Equal(Formulas.TimeToClimb(fatal, Birth, Death), run["r"]["mttf"].Number);
        Assert.Contains("state elimination", run.Results[0].Method);
    }

    /// <summary>
    /// Stopping cuts states off a reversible chain, so the others keep the odds that independent items would have.
    /// </summary>
    [Theory]
    [InlineData(1e-2, 1.2)]
    [InlineData(1e-7, 1.2)]
    [InlineData(1e-3, 1.5)]
    [InlineData(0.3, 1.1)]
    public void Gauss_Seidel_gives_the_product_form_on_a_wide_chain(double odds, double spread)
    {
        const int Count = 16,
            Fatal = 6;
        var result = Rel.Evaluate(
            "unavailability(b)",
            $$"""
            component c[i in 1..{{Count}}] {
              failure: exponential(rate: {{odds}} * (1 + i / 10) * {{spread}}^(-i) / 1 h),
              repair: exponential(mttr: {{spread}}^i * 1 h)
            }
            block b = {{Count - Fatal + 1}} of (c) { when_down: stop }
            """
        );
        var weights = new double[Fatal + 1];
        weights[0] = 1;
        for (int item = 1; item <= Count; item++)
        {
            for (int failed = Fatal; failed > 0; failed--)
                weights[failed] += weights[failed - 1] * odds * (1 + item / 10.0);
        }
        Near.Equal(weights[Fatal] / weights.Sum(), result.Value.Number);
        Assert.Contains("Gauss-Seidel", result.Method);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-2)]
    public void Gauss_Seidel_gives_the_time_to_failure_of_a_wide_chain(double rate)
    {
        // The items differ just enough not to be counted together.
        var result = Rel.Evaluate(
            "mttf(b)",
            $$"""
            component c[i in 1..16] {
              failure: exponential(rate: {{rate}} * (1 + i * 1e-11) / 1 h),
              repair: exponential(mttr: 10 h)
            }
            block b = 10 of (c)
            """
        );
        Near.Equal(
            Formulas.TimeToClimb(7, failed => (16 - failed) * rate, failed => failed / 10.0),
            result.Value.Number
        );
        Assert.Contains("Gauss-Seidel", result.Method);
    }

    [Theory]
    [InlineData(1e-110)]
    [InlineData(1e-300)]
    public void A_finite_mean_beyond_the_computers_numbers_is_refused(double rate) =>
        Assert.Contains(
            "beyond 1e300 h",
            Rel.Error(
                $$"""
                component c[i in 1..5] { failure: exponential(rate: i * {{rate}} / h), repair: exponential(mttr: 1 h) }
                report life = mttf(3 of (c))
                """
            ).Message
        );

    [Fact]
    public void A_periodic_chain_shares_its_time_by_the_stays() =>
        Near.Equal(
            4.0 / 7,
            Rel.Number(
                "unavailability(ring)",
                "chain ring { start: a, down: [c], a -> b: 1 / 1 h, b -> c: 1 / 2 h, c -> a: 1 / 4 h }"
            )
        );

    [Fact]
    public void A_chain_with_several_ends_shares_its_start_among_them()
    {
        const string Fork = """
            chain fork {
              start: new
              down: [scrap, broken]
              new -> scrap: 1e-20 / h
              new -> kept: 3 / h
              new -> used: 1 / h
              used -> broken: 1e-20 / h
              broken -> used: 1 / 2 h
            }
            """;
        Near.Equal(1e-20 / 4 + 2e-20 / 4, Rel.Number("unavailability(fork)", Fork));
        Near.Equal(1e-20 / 4 + 2e-20 / 4, Rel.Number("unavailability(fork, at: 1000 year)", Fork));
        Assert.Equal(double.PositiveInfinity, Rel.Number("mttf(fork)", Fork));
    }

    [Fact]
    public void Only_the_means_matter_to_a_lone_item_that_repair_makes_new() =>
        Near.Equal(
            5 / (5 + 500 * Math.Sqrt(Math.PI)),
            Rel.Number(
                "unavailability(c)",
                "component c { failure: weibull(shape: 2, scale: 1000 h), repair: uniform(from: 2 h, to: 8 h), "
                    + "after_repair: as_new }"
            )
        );
}
