using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language;

/// <summary>An item that comes through a variable or a param gives what it gives when it is named in place.</summary>
public sealed class PassedItemTests
{
    private const string Plant = """
        param life = 100000 h ~ uniform(from: 50000 h, to: 150000 h)
        component valve[i in 1..2] { failure: exponential(mttf: life), detected: 0 }
        component other { failure: exponential(mttf: 2 * life), detected: 0 }
        block pair = parallel(valve)
        block copies = 1 of 2 other
        ccf both { of: valve, model: beta_factor(0.1) }
        maintenance proof { of: [pair, other], every: 1 year, effect: restore }
        param which = other
        let pfd(x) = unavailability(x, to: 5 year)
        let worse(x) = pfd(x) with { life: 10000 h }
        let spread(x) = uncertainty(pfd(x), samples: 20).p95

        """;

    [Theory]
    [InlineData("worse(pair)", "pfd(pair) with { life: 10000 h }")]
    [InlineData("worse(copies[1])", "pfd(copies[1]) with { life: 10000 h }")]
    [InlineData("worse(copies)", "pfd(copies) with { life: 10000 h }")]
    [InlineData("worse(valve[1] and other)", "pfd(valve[1] and other) with { life: 10000 h }")]
    [InlineData("sum([pfd(row.item) with { life: 100000 h } for row in [{item: valve[2]}]])", "pfd(valve[2])")]
    [InlineData("spread(pair)", "uncertainty(unavailability(pair, to: 5 year), samples: 20).p95")]
    [InlineData("pfd(which) with { which: pair, life: 10000 h }", "pfd(pair) with { life: 10000 h }")]
    [InlineData(
        "sum([minimize(pfd(x), vary: life, from: 1 year, to: 2 year).value for x in [pair]])",
        "pfd(pair) with { life: 2 year }"
    )]
    public void It_follows_the_replacements_and_keeps_its_plans_and_groups(string passed, string inPlace) =>
        Near.Equal(Rel.Number(inPlace, Plant), Rel.Number(passed, Plant));

    [Fact]
    public void A_family_follows_in_its_size_too() =>
        Near.Equal(
            1e-3,
            Rel.Number(
                "three(e)",
                "param n = 2\nevent e[i in 1..n] = 0.1\nlet three(x) = probability(all(x)) with { n: 3 }"
            )
        );

    [Fact]
    public void A_scenario_may_replace_an_item_and_what_it_rests_on() =>
        Near.Equal(
            Rel.Number("pfd(pair) with { life: 1 year }", Plant),
            Rel.Run(Plant + "scenario s { which: pair, life: 1 year }\nreport r = pfd(which)")["r", "s"].Number
        );

    [Fact]
    public void An_item_that_no_longer_exists_is_refused() =>
        Assert.Contains(
            "there is no item 3",
            Rel.Error(
                "param n = 3\nevent e[i in 1..n] = 0.1\nlet fewer(x) = probability(x) with { n: 2 }\n"
                    + "report r = fewer(e[3])"
            ).Message
        );
}
