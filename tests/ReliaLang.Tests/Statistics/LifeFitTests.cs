using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Statistics;

/// <summary>
/// Closed forms and refusals. Fits that have no closed form are in the known answers, as hard-fits.rel.
/// </summary>
public class LifeFitTests
{
    private const double Z90 = 1.6448536269514722;

    public static TheoryData<double, double> PairsOfTimes =>
        new()
        {
            { 1e-6, 3e-6 },
            { 1e-6, 1e10 },
            { 9.9e9, 1e10 },
            { 1000, 1000.01 },
            { 1, 2 },
        };

    [Theory]
    [MemberData(nameof(PairsOfTimes))]
    public void Two_failures_give_the_closed_form_of_the_Weibull_fit(double first, double second)
    {
        // The root of u tanh u = 1.
        double shape = 2 * 1.1996786402577338 / Math.Log(second / first);
        var fit = Rel.Evaluate($"fit_weibull([{first:R} h, {second:R} h])").Value;
        Near.Equal(shape, fit["shape"].Number);
        Near.Equal(second * Math.Pow((1 + Math.Pow(first / second, shape)) / 2, 1 / shape), fit["scale"].Number);
        Assert.Equal("h", fit["scale"].Unit);
        Assert.All(["shape", "scale"], name =>
            Assert.True(
                0 < fit[name + "_lower"].Number
                    && fit[name + "_lower"].Number < fit[name].Number
                    && fit[name].Number < fit[name + "_upper"].Number
            )
        );
    }

    [Theory]
    [MemberData(nameof(PairsOfTimes))]
    public void Complete_lives_give_the_closed_form_of_the_lognormal_fit(double first, double second)
    {
        double median = Math.Sqrt(first * second),
            sigma = Math.Log(second / first) / 2;
        var fit = Rel.Evaluate($"fit_lognormal([{first:R}, {second:R}], count: [8, 8])").Value;
        Near.Equal(median, fit["median"].Number);
        Near.Equal(sigma, fit["sigma"].Number);
        Near.Equal(median * Math.Exp(Z90 * sigma / 4), fit["median_upper"].Number);
        Near.Equal(sigma * Math.Exp(-Z90 / Math.Sqrt(32)), fit["sigma_lower"].Number);
    }

    [Fact]
    public void The_exponential_rate_is_the_failures_over_the_time_watched()
    {
        var fit = Rel.Evaluate(
            "fit_exponential([10 h, 30 h, 50 h], failed: [true, true, false], count: [1, 3, 2], entry: [0 h, 10 h, "
                + "35 h])"
        ).Value;
        Near.Equal(0.04, fit["rate"].Number);
        Near.Equal(25 * Math.Exp(Z90 / 2), fit["mean_upper"].Number);
        Near.Equal(2 - 2 * (4 * Math.Log(0.04) - 4), fit["aic"].Number);
    }

    [Theory]
    [InlineData("[]", "no failure")]
    [InlineData("[1, 2], failed: [0, 0]", "no failure")]
    [InlineData("[1, 2], failed: [1, 0], count: [0, 5]", "no failure")]
    [InlineData("[5]", "one failure")]
    [InlineData("[1, 2, 3], failed: [0, 0, 1]", "one failure")]
    [InlineData("[3, 3], failed: [1, 0]", "one failure")]
    [InlineData("[5, 5, 5]", "same time")]
    [InlineData("[0.3, 0.1 + 0.2]", "same time")]
    [InlineData("[5, 5, 9], count: [1, 1, 0]", "same time")]
    [InlineData("[0, 1, 2]", "time 0")]
    [InlineData("[1, 2], entry: [1, 2]", "no time at all")]
    [InlineData("[101, 102, 1e6], failed: [1, 1, 0], entry: [100, 100, 100]", "no maximum")]
    [InlineData("[1, 2], entry: [0, 3]", "after its own time")]
    [InlineData("[1, 2], failed: [1]", "1 item")]
    [InlineData("[1, 2], failed: [1, 2]", "1 or 0")]
    public void Where_there_is_no_estimate_the_error_says_why(string arguments, string words) =>
        Assert.All(["fit_weibull", "fit_lognormal"], fit =>
            Assert.Contains(words, Rel.Error($"report x = {fit}({arguments})").Message)
        );

    [Fact]
    public void A_fit_that_the_data_barely_fix_gives_a_warning() =>
        Assert.Contains(
            Rel.Run("report x = fit_weibull([1, 1000], failed: [1, 0], count: [1, 50])").Diagnostics,
            each => each.Code == "REL0551"
        );
}
