using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Simulation;

public sealed class UncertaintyTests
{
    private const string Params = """
        param q = 1e-3 ~ lognormal(median: 1e-3, error_factor: 3)
        param r = 0.2 ~ uniform(0.1, 0.3)
        param s = 0.1 ~ uniform(0, r)

        """;

    [Fact]
    public void One_draw_feeds_every_event_that_uses_the_param()
    {
        // The square of a lognormal is lognormal, with twice the sigma.
        var found = Rel.Evaluate(
            "uncertainty(probability(both))",
            Params + "event a = q\nevent b = q\nfault both = all(a, b)"
        ).Value;
        Near.Equal(1e-6 * Math.Exp(2 * Math.Pow(Math.Log(3) / 1.6448536, 2)), found["mean"].Number, 0.02);
        Near.Equal(1e-6 / 9, found["p5"].Number, 0.005);
        Near.Equal(1e-6, found["median"].Number, 0.005);
        Near.Equal(9e-6, found["p95"].Number, 0.005);
    }

    [Theory]
    [InlineData("uncertainty(s, samples: 2000).mean", 0.1)]
    [InlineData("uncertainty(r * s, samples: 2000).mean", (0.04 + 0.04 / 12) / 2)]
    [InlineData("uncertainty(r + q, samples: 100).p95 with { r: 0.5, q: 0 }", 0.5)]
    public void A_distribution_may_use_another_param_and_a_replaced_param_has_none(
        string expression,
        double expected
    ) => Near.Equal(expected, Rel.Number(expression, Params), 0.02);

    [Theory]
    [InlineData("event a = q\nevent b = r\nevent c = 0.3\nfault top = any(all(a, b), all(b, c))")]
    [InlineData(
        "let twice = 2 * r\nevent a = twice\nevent b = s * r\nevent c = q\nfault top = any(all(a, b), all(a, c))"
    )]
    [InlineData("event a[i in 1..3] = r / i\nevent b = q\nfault some = all(a)\nfault top = any(some, b)")]
    [InlineData("event a = r\nevent b = s\nblock pair = 1 of 2 a\nfault top = any(pair, b)")]
    [InlineData(
        "event a = r\nevent b = s\nevent never = 0\nevent always = 1\nfault top = any(never, all(always, a, b))"
    )]
    [InlineData("event a = r\nevent b = s\nfault top = all(a, not b)")]
    [InlineData("event a = r\ncomponent b { probability: s }\nfault top = all(a, b)")]
    [InlineData("event a = r\nevent b = r\nfault top = all(a, b)\nccf g { of: [a, b], model: beta_factor(s) }")]
    public void The_fast_path_for_trees_equals_the_general_one(string tree)
    {
        // Any arithmetic around the measure keeps it off the fast path.
        var run = Rel.Run(
            $"{Params}{tree}\nreport fast = uncertainty(probability(top), samples: 100)\n"
                + "report general = uncertainty(1 * probability(top), samples: 100)"
        );
        Assert.All(run["fast"].Fields, field =>
            Near.Equal(run["general"][field].Number, run["fast"][field].Number, 1e-12)
        );
        Assert.True(run["fast"]["p5"].Number < run["fast"]["p95"].Number);
    }

    [Theory]
    [InlineData("event e = wide")]
    [InlineData("event e = 1 * wide")]
    [InlineData("component e { probability: wide }")]
    public void A_draw_out_of_range_names_its_param(string item) =>
        Assert.Contains(
            "with wide = ",
            Rel.Error(
                $"param wide = 0.5 ~ uniform(0, 2)\n{item}\nreport x = uncertainty(probability(e), samples: 100)"
            ).Message,
            StringComparison.Ordinal
        );
}
