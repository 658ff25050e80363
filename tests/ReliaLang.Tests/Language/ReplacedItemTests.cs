using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language;

/// <summary>Items that meet several replacements at once, or travel along with data.</summary>
public sealed class ReplacedItemTests
{
    private const string Events = """
        event a = 0.1
        event b = 0.2
        event c = 0.3
        param n = 2
        event e[i in 1..n] = 0.1
        param first = a
        param other = b
        param extra = [0.3]
        block pair = 1 of 2 other
        event loaded = 0.01 + sum(extra)
        let vote(k) = k of (a, b, c)
        let labelled(k) = { item: vote(k), weight: k }
        let rows = [{ item: x, weight: n } for x in e]
        let chosen = if n == 2 then { item: a, weight: 1 } else { item: b, weight: 5 }
        let weighed(row) = row.weight * probability(row.item) with { n: 3 }
        let any_row(table) = probability(series(table.item)) with { n: 3 }
        let swapped(x, y) = probability(first) / probability(other) with { first: y, other: x }
        let counted(numbers) = count(numbers) + n with { n: 4 }

        """;

    [Theory]
    [InlineData("probability(first) with { first: pair, other: c }", 0.09)]
    [InlineData("probability(first) with { first: loaded, extra: [] }", 0.01)]
    [InlineData("probability(first) with { first: other, other: c }", 0.2)]
    [InlineData("probability(first) with { first: parallel(first, b) }", 0.02)]
    [InlineData("swapped(first, other)", 2)]
    public void An_item_follows_the_replacements_beside_it_except_those_that_it_names(string asked, double expected) =>
        Near.Equal(expected, Rel.Number(asked, Events));

    [Theory]
    [InlineData("any_row(rows)", 0.271)]
    [InlineData("weighed(chosen)", 5 * 0.2)]
    [InlineData("weighed(rows[1])", 2 * 0.1)]
    [InlineData("weighed(labelled(n))", 2 * 0.496)]
    public void A_record_keeps_its_numbers_while_it_holds_the_same_items(string asked, double expected) =>
        Near.Equal(expected, Rel.Number(asked, Events));

    [Theory]
    [InlineData("[probability(x) with { n: 3 } for x in [k of e for k in [n]]][1]", 0.271)]
    [InlineData("[probability(x) with { n: 1 } for x in [vote(k) for k in [n]]][1]", 0.006)]
    public void An_item_from_a_loop_follows_in_the_numbers_that_made_it(string asked, double expected) =>
        Near.Equal(expected, Rel.Number(asked, Events));

    [Fact]
    public void An_empty_list_of_numbers_is_not_worked_out_again() =>
        Near.Equal(4, Rel.Number("counted([x for x in [1, 2] if x > [7, 8][n]])", Events));

    [Theory]
    [InlineData("report r = probability(first) with { first: other, other: c }", "from before these replacements")]
    [InlineData("param both = { item: a, q: 0.2 }\nevent d = both.q\nscenario s { both: { item: d, q: 1 } }", "keeps")]
    public void An_old_value_that_stays_is_pointed_out(string declarations, string words) =>
        Assert.Contains(Rel.Run(Events + declarations).Diagnostics, warning =>
            warning.Code == "REL0252" && warning.Message.Contains(words)
        );

    [Fact]
    public void A_plan_whose_items_rest_on_a_measure_follows_the_params_in_both_branches()
    {
        var run = Rel.Run(
            """
            component gauge { failure: exponential(rate: 0.001 / h) }
            component part[i in 1..2] { failure: exponential(rate: 0.001 / h) }
            param target = part[1]
            maintenance m { of: if mttf(gauge) > 1 h then target else part[1], every: 100 h, effect: renew }
            report r = unavailability(part[2], at: 950 h)
            scenario s { target: part[2] }
            """
        );
        Near.Equal(1 - Math.Exp(-0.95), run["r"].Number);
        Near.Equal(1 - Math.Exp(-0.05), run["r", "s"].Number);
    }

    [Fact]
    public void Draws_may_switch_a_group_on_through_a_measure()
    {
        const string Declarations = """
            param q = 0.1 ~ uniform(from: 0, to: 0.4)
            event z = q
            event e[i in 1..4] = 0.01
            ccf g { of: if probability(z) > 0.2 then [e[1], e[2]] else [e[3], e[4]], model: beta_factor(0.5) }
            """;
        double grouped = 0.005 + 0.995 * 0.005 * 0.005;
        double mean = Rel.Number("uncertainty(probability(e[1] and e[2]), samples: 200).mean", Declarations);
        Near.Equal((grouped + 1e-4) / 2, mean, 1e-2);
    }
}
