using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

/// <summary>Distributions that are cut off, and draws that are no probabilities.</summary>
public sealed class TruncationTests
{
    [Theory]
    [InlineData("mean(truncated(uniform(0, 10), from: 2, to: 4))", 3)]
    [InlineData("mean(truncated(exponential(rate: 1), to: 1))", 0.4180232931306736)]
    [InlineData("mean(truncated(exponential(rate: 1), from: 50))", 51)]
    [InlineData("mean(truncated(normal(0, 1), from: 0))", 0.7978845608028654)]
    [InlineData("mean(truncated(normal(0, 1), to: 0))", -0.7978845608028654)]
    [InlineData("cdf(truncated(uniform(0, 10), from: 2, to: 4), 3.5)", 0.75)]
    [InlineData("quantile(truncated(uniform(0, 10), from: 2, to: 4), 0.25)", 2.5)]
    [InlineData("hazard(truncated(uniform(0, 10), to: 4), 3)", 1)]
    [InlineData("mttf(c)", 0.4180232931306736)]
    public void A_figure_is_that_of_the_closed_form(string expression, double expected) =>
        Near.Equal(
            expected,
            Rel.Number(expression, "component c { failure: truncated(exponential(rate: 1 / h), to: 1 h) }")
        );

    [Fact]
    public void A_range_with_no_probability_is_an_error() =>
        Assert.Contains(
            "no probability",
            Rel.Error("report r = mean(truncated(uniform(0, 1), from: 2, to: 3))").Message
        );

    [Fact]
    public void A_draw_above_one_gets_the_advice_to_truncate()
    {
        var error = Rel.Errors("param q = 0.5 ~ uniform(0, 1.25)\nevent e = q\nreport r = uncertainty(probability(e))")[
            0
        ];

        Assert.Contains("truncated(", error.ToString());
    }

    [Fact]
    public void An_open_psa_draw_is_capped_and_counted()
    {
        using var folder = new TempFolder();
        string file = folder.Write(
            "tree.xml",
            """
            <opsa-mef><model-data>
              <define-basic-event name="e"><parameter name="q"/></define-basic-event>
              <define-parameter name="q">
                <uniform-deviate><float value="0"/><float value="1.25"/></uniform-deviate>
              </define-parameter>
            </model-data></opsa-mef>
            """
        );

        var run = Rel.Run(Model.Load(file).Text + "report r = uncertainty(probability(e), samples: 1000).mean");

        Near.Equal(0.8 * 0.5 + 0.2, run["r"].Number, 1e-3);
        Assert.Contains("200 of 1,000 samples", string.Concat(run.Diagnostics));
    }
}
