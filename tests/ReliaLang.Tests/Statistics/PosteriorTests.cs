using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Statistics;

/// <summary>Posteriors by quadrature, against conjugate ones and plain sums.</summary>
public class PosteriorTests
{
    /// <summary>A truncation far out changes no figure, and takes the prior off the conjugate path.</summary>
    [Theory]
    [InlineData("gamma(shape: 1.5, scale: 1e-5)", 1, "events: 3, time: 2e5")]
    [InlineData("gamma(shape: 0.3, scale: 1e-5)", 1, "events: 0, time: 1e9")]
    [InlineData("gamma(shape: 2, scale: 1e-5)", 1, "events: 1e6, time: 5e10")]
    [InlineData("gamma(shape: 2, scale: 1e-5)", 1, "events: 60, time: 1e5")]
    [InlineData("beta(a: 0.5, b: 99.5)", 0.99, "events: 1, demands: 400")]
    public void Quadrature_agrees_with_conjugacy(string prior, double cut, string evidence)
    {
        string laws =
            $"let exact = posterior({prior}, {evidence})\nlet summed = posterior(truncated({prior}, to: {cut}), "
            + $"{evidence})";
        string[] figures =
        [
            "mean(#)",
            "quantile(#, 1e-6)",
            "quantile(#, 0.5)",
            "quantile(#, 1 - 1e-9)",
            "cdf(#, mean(exact))",
            "hazard(#, mean(exact))",
        ];
        var ratios = figures.Select(figure => $"{figure.Replace("#", "summed")} / {figure.Replace("#", "exact")}");
        var run = Rel.Evaluate($"[{string.Join(", ", ratios)}]", laws);
        Assert.Contains("quadrature", run.Method);
        Assert.All(run.Value.Items, ratio => Near.Equal(1, ratio.Number));
    }

    /// <summary>The figures are from quadrature at 30 digits, with mpmath.</summary>
    [Theory]
    [InlineData("hazard(posterior(lognormal(median: 0.1, sigma: 1), events: 1, time: 10), 5)", 10.771899, 1e-6)]
    [InlineData("hazard(posterior(lognormal(median: 0.1, sigma: 1), events: 1, time: 10), 10)", 10.457, 1e-4)]
    [InlineData("mean(posterior(normal(1e-5, 2e-6), events: 1, time: 1e5))", 1.0016666e-5, 1e-6)]
    [InlineData("cdf(posterior(beta(0.2, 60000), events: 0, demands: 7e9), 0.2 / (7e9 + 6e4))", 0.7644346, 1e-6)]
    public void Far_tails_and_cuts_keep_their_digits(string figure, double expected, double tolerance) =>
        Near.Equal(expected, Rel.Number(figure), tolerance);

    /// <summary>The beta distribution is a tail of the binomial.</summary>
    [Theory]
    [InlineData(3, 2e5, 1.2e-5)]
    [InlineData(3, 2e5, 4e-5)]
    [InlineData(400, 9e8, 4.2e-7)]
    [InlineData(4000, 9e8, 4.5e-6)]
    public void A_beta_of_many_demands_keeps_its_digits(int events, double demands, double chance)
    {
        double logTerm = -demands * ReliaLang.Engines.Numerics.Precise.MinusLogComplement(chance);
        double fewer = 0;
        for (int count = 0; count < events; count++)
        {
            fewer += Math.Exp(logTerm);
            logTerm += Math.Log((demands - count) / (count + 1) * chance / (1 - chance));
        }
        Near.Equal(
            1 - fewer,
            Rel.Number($"cdf(posterior(beta(1, 1), events: {events - 1}, demands: {demands - 1}), {chance})"),
            1e-8
        );
    }

    [Fact]
    public void A_prior_with_a_gap_agrees_with_a_plain_sum()
    {
        double[] points = [.. Enumerable.Range(0, 100_000).Select(step => (step + 0.5) / 100_000)];
        double Weight(double p) =>
            (
                p < 0.1 ? 10
                : p < 0.2 ? 0
                : 1.25
            )
            * Math.Pow(p, 3)
            * Math.Pow(1 - p, 7);
        Near.Equal(
            points.Sum(p => p * Weight(p)) / points.Sum(Weight),
            Rel.Number("mean(posterior(histogram([0, 0.1, 0.2, 1], [1, 0, 1]), events: 3, demands: 10))")
        );
    }

    [Fact]
    public void Evidence_may_come_in_parts_and_the_result_may_be_drawn_from()
    {
        const string Rate = """
            let handbook = lognormal(mean: 3e-5 / h, error_factor: 10)
            let whole = posterior(handbook, events: 2, time: 1.5e5 h)
            param rate = mean(whole) ~ posterior(posterior(handbook, events: 2, time: 5e4 h), events: 0, time: 1e5 h)
            """;
        Near.Equal(Rel.Number("mean(whole)", Rate), Rel.Number("uncertainty(rate, samples: 4000).mean", Rate), 0.005);
    }

    [Theory]
    [InlineData(50, "1e4", "so many")]
    [InlineData(0, "1e9", "so few")]
    [InlineData(2, "1e6", null)]
    public void A_plain_conflict_gets_a_warning(int events, string hours, string? words)
    {
        var run = Rel.Run(
            $"report r = mean(posterior(lognormal(mean: 1e-6 / h, error_factor: 3), events: {events}, time: {hours} h))"
        );
        Assert.Equal(words is null ? 0 : 1, run.Diagnostics.Count);
        Assert.All(run.Diagnostics, warning => Assert.Contains(words!, warning.Message));
    }

    [Theory]
    [InlineData("posterior(beta(1, 9), events: 1, time: 5 h)", "this evidence is about a rate")]
    [InlineData("posterior(jeffreys, events: 3, demands: 2)", "more failures than demands")]
    [InlineData("posterior(uniform(2, 3), events: 1, demands: 2)", "a probability of 0")]
    [InlineData("alpha_posterior(prior: [1, 2], counts: [1])", "has 1 item")]
    public void A_mistake_is_named(string call, string words) =>
        Assert.Contains(words, Rel.Error($"report r = {call}").Message);
}
