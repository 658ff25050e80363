using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Statistics;

/// <summary>Rates, tests and trends against closed forms.</summary>
public class EstimateTests
{
    [Theory]
    [InlineData(1, 0.9)]
    [InlineData(7, 0.6)]
    [InlineData(135, 0.999999)]
    public void The_bounds_of_a_rate_leave_the_stated_Poisson_tails(int events, double confidence)
    {
        static double Poisson(double mean, int from, int to) =>
            Enumerable
                .Range(from, to - from + 1)
                .Sum(k => Math.Exp(k * Math.Log(mean) - mean - Enumerable.Range(1, k).Sum(i => Math.Log(i))));
        double Bound(string field, bool stopped) =>
            1e4
            * Rel.Number(
                $"rate_estimate(events: {events}, time: 1e4 h, confidence: {confidence}, stopped_at_event: "
                    + $"{(stopped ? "true" : "false")}).{field}"
            );

        double tail = (1 - confidence) / 2;
        Near.Equal(tail, Poisson(Bound("rate_lower", false), events, 500));
        Near.Equal(tail, Poisson(Bound("rate_upper", false), 0, events));
        Near.Equal(tail, Poisson(Bound("rate_upper", true), 0, events - 1));
    }

    [Fact]
    public void Counts_are_tested_against_their_exposures()
    {
        // 10, 20 and 30 are due, and with 2 degrees of freedom the tail is exp(−x / 2).
        var test = Rel.Evaluate(
            "constant_rate_test([20, 20, 20], exposure: [1 year, 2 year, 3 year], significance: 5 %)"
        ).Value;
        Near.Equal(40.0 / 3, test["statistic"].Number);
        Near.Equal(Math.Exp(-20.0 / 3), test["p_value"].Number);
        Near.Equal(-2 * Math.Log(0.05), test["critical"].Number);
        Assert.False(test["accepted"].IsTrue);
    }

    [Theory]
    [InlineData("constant_rate_test([600, 0, 0]).p_value", 2.6503965530043108e-261)]
    [InlineData("constant_rate_test([9, 9, 9]).p_value", 1)]
    [InlineData("trend_test([50 h, 70 h, 80 h], end: 100 h).statistic", 1)]
    [InlineData("trend_test([50 h, 30 h, 20 h], end: 100 h).p_value", 0.31731050786291415)]
    [InlineData("fit_power_law([100 h * exp(-0.75), 100 h * exp(-0.25)], end: 100 h).shape", 2)]
    [InlineData("fit_power_law([100 h * exp(-0.75), 100 h * exp(-0.25)], end: 100 h).scale", 70.71067811865476)]
    [InlineData("fit_test(uniform(from: 0, to: 3), [0.5, 1.5, 2.5], count: [20, 5, 5], bins: 3).statistic", 15)]
    [InlineData(
        "fit_test(uniform(from: 0, to: 3), [0.5, 1.5, 2.5], count: [20, 5, 5], bins: 3).p_value",
        5.530843701478336e-4
    )]
    [InlineData(
        "fit_test(fit_exponential([1, 2, 9], count: [9, 9, 9]), [1, 2, 9], count: [9, 9, 9], bins: 4).critical",
        4.605170185988091
    )]
    [InlineData(
        "fit_test(exponential(mttf: 1 h), [1 h, 1 h], failed: [1, 0], count: [12, 8], bins: 2).statistic",
        10.4
    )]
    public void A_statistic_has_its_closed_form(string expression, double expected) =>
        Near.Equal(expected, Rel.Number(expression));

    [Theory]
    [InlineData("rate_estimate(events: 0, time: 1 h, stopped_at_event: true)", "no event")]
    [InlineData("rate_estimate(events: 1.5, time: 1 h)", "events")]
    [InlineData("rate_estimate(events: 1, time: 1 h, confidence: 90)", "confidence")]
    [InlineData("constant_rate_test([5])", "at least 2")]
    [InlineData("constant_rate_test([0, 0])", "a failure")]
    [InlineData("trend_test([], end: 1 h)", "no failure")]
    [InlineData("trend_test([2 h], end: 1 h)", "after the end")]
    [InlineData("fit_power_law([0 h, 1 h], end: 2 h)", "time 0")]
    [InlineData("fit_power_law([2 h], end: 2 h)", "at the end")]
    [InlineData("fit_exponential([1, 2], failed: [0, 0])", "no failure")]
    [InlineData("fit_test(fit_weibull([1, 2, 3]), [1, 2, 3], bins: 3)", "no degree of freedom")]
    public void A_question_with_no_answer_is_an_error(string expression, string words) =>
        Assert.Contains(words, Rel.Error($"report x = {expression}").Message);

    [Fact]
    public void A_small_expected_count_gives_a_warning() =>
        Assert.Equal("REL0551", Assert.Single(Rel.Run("report x = constant_rate_test([3, 6])").Diagnostics).Code);
}
