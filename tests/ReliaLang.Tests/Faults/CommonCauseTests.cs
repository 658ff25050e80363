using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

public class CommonCauseTests
{
    private const string Repaired = "{ failure: exponential(rate: 0.01 / h), repair: exponential(rate: 0.1 / h) }";
    private const string Trains =
        "event pump = 0.1\nevent motor = 0.1\nblock train = parallel(pump, motor)\nblock feed = 1 of 2 train\n";

    /// <summary>Each model for three members, with the sizes of its single, double and triple events.</summary>
    public static TheoryData<string, double, double, double> Models =>
        new()
        {
            { "beta_factor(0.1)", 0.9, 0, 0.1 },
            { "mgl([0.1, 0.3])", 0.9, 0.035, 0.03 },
            { "alpha_factor([0.9, 0.06, 0.04], testing: staggered)", 0.9, 0.03, 0.04 },
            { "alpha_factor([0.9, 0.06, 0.04], testing: together)", 0.9 / 1.14, 0.06 / 1.14, 0.12 / 1.14 },
            { "basic_parameter([0.8, 0.07, 0.06])", 0.8, 0.07, 0.06 },
            { "bfr(shock: 0.4, hit: 0.5, lethal: 0.01)", 0.84, 0.05, 0.06 },
            { "phi_factor([0.7, 0.2, 0.1])", 0.7 / 1.2, 0.2 / 1.2, 0.1 / 1.2 },
        };

    [Theory]
    [MemberData(nameof(Models))]
    public void A_group_is_its_events_written_out(string model, double one, double two, double three)
    {
        const string Reports = """
            report p = probability(top, at: 100 h)
            report ever = unreliability(top, at: 100 h)
            report sets = cut_sets(top, at: 100 h)
            report ranks = importance(top, at: 100 h)
            """;
        foreach (string item in (string[])["{ probability: 0.2 * # }", "{ failure: exponential(rate: # * 0.002 / h) }"])
        {
            string Item(string name, double share) => $"component {name} {item.Replace("#", $"{share:R}")}\n";
            var grouped = Rel.Run(
                $"{Item("a", 1)}{Item("b", 1)}{Item("c", 1)}ccf g {{ of: [a, b, c], model: {model} }}\n"
                    + $"fault top = a and (b or c)\n{Reports}"
            );
            string Pair(string members) => two > 0 ? Item($"`g({members})`", two) : $"let `g({members})` = false\n";
            var written = Rel.Run(
                $"""
                {Item("a", one)}{Item("b", one)}{Item("c", one)}{Pair("a, b")}{Pair("a, c")}{Pair("b, c")}{Item(
                    "`g(all)`",
                    three
                )}
                fault top = (a or `g(a, b)` or `g(a, c)` or `g(all)`) and (
                  b or c or `g(a, b)` or `g(a, c)` or `g(b, c)` or `g(all)`
                )
                {Reports}
                """
            );
            Near.Equal(written["p"].Number, grouped["p"].Number);
            Near.Equal(written["p"].Number, grouped["ever"].Number);
            Assert.Equal(CutSetTests.Sets(written["sets"]), CutSetTests.Sets(grouped["sets"]));
            Assert.Equal(
                written["ranks"].Items.Select(row => $"{row["name"]}"),
                grouped["ranks"].Items.Select(row => $"{row["name"]}")
            );
            Assert.All(written["ranks"].Items.Zip(grouped["ranks"].Items), pair =>
                Near.Equal(pair.First["fussell_vesely"].Number, pair.Second["fussell_vesely"].Number)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_repaired_group_in_cold_standby_is_the_chain_drawn_by_hand(
        string model,
        double one,
        double two,
        double three
    )
    {
        var run = Rel.Run(
            $$"""
            component pump {{Repaired}}
            block bank = 1 of 3 pump { standby: cold, crews: 1 }
            ccf g { of: [bank], model: {{model}} }
            chain drawn {
              start: s0
              down: [s3]
              s0 -> s1: {{one:R}} * 0.01 / h
              s0 -> s2: {{3 * two:R}} * 0.01 / h
              s0 -> s3: {{three:R}} * 0.01 / h
              s1 -> s2: {{one + 2 * two:R}} * 0.01 / h
              s1 -> s3: {{two + three:R}} * 0.01 / h
              s2 -> s3: {{one + 2 * two + three:R}} * 0.01 / h
              s1 -> s0: 0.1 / h
              s2 -> s1: 0.1 / h
              s3 -> s2: 0.1 / h
            }
            report both = [[unavailability(x), unavailability(x, at: 20 h), mttf(x) / 1 h] for x in [drawn, bank]]
            """
        );
        Assert.All(run["both"].Items[0].Items.Zip(run["both"].Items[1].Items), pair =>
            Near.Equal(pair.First.Number, pair.Second.Number)
        );
    }

    [Fact]
    public void A_repaired_group_of_eight_has_nine_states()
    {
        string model =
            $"component pump {Repaired}\nblock bank = 5 of 8 pump {{ crews: 2 }}\n"
            + "ccf g { of: [bank], model: mgl([0.1, 0.3, 0.5, 0.5, 0.5, 0.5, 0.5]) }";
        Assert.Equal(
            9,
            Relia
                .On(model, "compile", "--target", "bank", "--format", "json")
                .Json.GetProperty("states")
                .GetArrayLength()
        );
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(12)]
    public void A_large_group_agrees_with_inclusion_and_exclusion(int size)
    {
        static double Choose(int n, int k) =>
            Enumerable.Range(0, k).Aggregate(1.0, (product, i) => product * (n - i) / (i + 1));
        // Some members are all up if no event touches them. With equal alphas, an event of size k has the share 1 / (m
        // C(m-1, k-1)).
        double AllUp(int some) =>
            Enumerable
                .Range(1, size)
                .Aggregate(1.0, (p, k) =>
                    p * Math.Pow(1 - 0.3 / size / Choose(size - 1, k - 1), Choose(size, k) - Choose(size - some, k))
                );
        Near.Equal(
            Enumerable.Range(0, size + 1).Sum(some => Math.Pow(-1, some) * Choose(size, some) * AllUp(some)),
            Rel.Number(
                "probability(all(e))",
                $"event e[i in 1..{size}] = 0.3\n"
                    + $"ccf g {{ of: e, model: alpha_factor([1 / {size} for k in 1..{size}], testing: staggered) }}"
            )
        );
    }

    [Theory]
    [InlineData("[pump]", 0.01 * (0.02 + 0.98 * 0.08 * 0.08), "feed[1].motor + feed[2].motor + g(all)")]
    [InlineData(
        "[feed[1].pump, feed[2].pump]",
        0.01 * (0.02 + 0.98 * 0.08 * 0.08),
        "feed[1].motor + feed[2].motor + g(all)"
    )]
    [InlineData(
        "[pump, motor]",
        (0.02 + 0.98 * 0.08 * 0.08) * (0.02 + 0.98 * 0.08 * 0.08),
        "feed[1].g(all) + feed[2].g(all)"
    )]
    [InlineData("[train]", 0.02 + 0.98 * 0.08 * 0.08 * 0.08 * 0.08, "g(all)")]
    [InlineData("[feed]", 0.02 + 0.98 * 0.08 * 0.08 * 0.08 * 0.08, "g(all)")]
    public void A_group_spans_the_copies_unless_it_names_several_parts_of_one_pattern(
        string members,
        double probability,
        string likeliest
    )
    {
        var run = Rel.Run(
            $"{Trains}ccf g {{ of: {members}, model: beta_factor(0.2) }}\nreport p = probability(feed)\n"
                + "report sets = cut_sets(feed, top: 1)"
        );
        Near.Equal(probability, run["p"].Number);
        Assert.Equal([likeliest], CutSetTests.Sets(run["sets"]));
    }

    [Fact]
    public void A_share_of_a_group_of_copies_can_be_named_and_used() =>
        Near.Equal(
            1 - 0.98 * (1 - 0.08 * 0.08) * 0.8,
            Rel.Number(
                "probability(site)",
                """
                event pump = 0.1
                block bank = 1 of 2 pump
                ccf g { of: [bank], model: beta_factor(0.2) }
                let share = ccf_share(g, 2)
                event other = share
                block site = series(bank, other)
                """
            )
        );

    [Fact]
    public void Copies_may_stand_beside_an_event_that_rests_on_their_group() =>
        Near.Equal(
            1 - 0.98 * (1 - 0.08 * 0.08) * 0.8,
            Rel.Number(
                "probability(site)",
                "event pump = 0.1\nccf g { of: [pump], model: beta_factor(0.2) }\n"
                    + "event other = ccf_share(g, 2)\nblock site = series(other, 1 of 2 pump)"
            )
        );

    [Fact]
    public void A_group_spans_copies_of_copies() =>
        Near.Equal(
            0.02 + 0.98 * Math.Pow(0.08, 6),
            Rel.Number(
                "probability(site)",
                "event pump = 0.1\nblock bank = 1 of 3 pump\nblock site = 1 of 2 bank\n"
                    + "ccf g { of: [pump], model: beta_factor(0.2) }"
            )
        );

    [Fact]
    public void Events_shared_with_members_outside_the_measure_still_count()
    {
        var run = Rel.Run(
            "event e[i in 1..3] = 0.1\nccf g { of: e, model: mgl([0.1, 0.2]) }\nreport p = probability(e[1])\n"
                + "report sets = cut_sets(e[1])"
        );
        Near.Equal(1 - 0.91 * 0.996 * 0.996 * 0.998, run["p"].Number);
        Assert.Equal(["e[1]", "g(e[1], e[2])", "g(e[1], e[3])", "g(all)"], CutSetTests.Sets(run["sets"]));
    }

    [Fact]
    public void Cut_sets_of_a_repaired_group_are_labelled_as_approximate()
    {
        var run = Rel.Run(
            $"component p[i in 1..2] {Repaired}\nccf g {{ of: p, model: beta_factor(0.2) }}\n"
                + "report sets = cut_sets(all(p))"
        );
        Assert.Equal("REL0356", Assert.Single(run.Diagnostics).Code);
        Assert.Contains("approximation", run.Results[0].Method);
        Near.Equal(0.002 / 0.102, run["sets"].Items[0]["probability"].Number);
    }

    [Theory]
    [InlineData(
        "ccf g { of: e, model: alpha_factor([0.9, 0.1, 0.1], testing: together) }",
        "REL0310",
        "[0.9",
        "sum to 1"
    )]
    [InlineData("ccf g { of: e, model: phi_factor([0.9, 0.1, 0.1]) }", "REL0310", "[0.9", "sum to 1")]
    [InlineData("ccf g { of: e, model: alpha_factor([0.9, 0.1], testing: together) }", "REL0310", "alpha", "3 values")]
    [InlineData("ccf g { of: e, model: mgl([0.1, 0.2, 0.3]) }", "REL0310", "mgl", "2 values")]
    [InlineData("ccf g { of: e, model: basic_parameter([0.9, 0.1]) }", "REL0310", "basic", "3 values")]
    [InlineData("ccf g { of: e, model: basic_parameter([0.8, 0.1, 0.1]) }", "REL0310", "basic", "1.1")]
    [InlineData("ccf g { of: e, model: bfr(shock: 5, hit: 0.9) }", "REL0310", "bfr", "below 0")]
    [InlineData("ccf g { of: [e[1], odd], model: beta_factor(0.1) }", "REL0310", "[e[1]", "differ in 'probability'")]
    [InlineData("ccf g { of: [e[1], e[1]], model: beta_factor(0.1) }", "REL0310", "[e[1]", "at least 2")]
    [InlineData("ccf g { of: e, model: beta_factor(1.1) }", "REL0213", "1.1", "1.1")]
    [InlineData("event over = 1.5", "REL0213", "1.5", "1.5")]
    public void A_mistake_is_reported_at_its_place(string declaration, string code, string place, string words)
    {
        var error = Rel.Error($"event e[i in 1..3] = 0.1\nevent odd = 0.2\n{declaration}");
        Assert.Equal(
            (code, 3, declaration.IndexOf(place, StringComparison.Ordinal) + 1),
            (error.Code, error.Line, error.Column)
        );
        Assert.Contains(words, error.Message);
    }

    [Theory]
    [InlineData("[pump]", "[train]")]
    [InlineData("[pump, motor]", "[pump]")]
    [InlineData("[feed[1].pump, feed[2].motor]", "[pump, motor]")]
    public void An_item_in_two_groups_is_reported_at_the_later(string first, string second)
    {
        var error = Rel.Errors(
            $"{Trains}ccf a {{ of: {first}, model: beta_factor(0.1) }}\n"
                + $"ccf b {{ of: {second}, model: beta_factor(0.1) }}"
        )[0];
        Assert.Equal(("REL0310", 6), (error.Code, error.Line));
        Assert.Contains("two groups", error.Message);
    }
}
