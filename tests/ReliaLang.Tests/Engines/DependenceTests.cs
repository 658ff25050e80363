using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines;

/// <summary>What the random plants do not reach: copies, other distributions, large networks and mistakes.</summary>
public sealed class DependenceTests
{
    private const string Repaired = "failure: exponential(rate: 0.01 / h), repair: exponential(rate: 0.09 / h)";
    private const string Machine = "chain m { start: a, down: [b], a -> b: 1 / h, b -> a: repair(2 / h) }";

    [Fact]
    public void A_condition_inside_a_pattern_is_copied_with_it()
    {
        const string Model = """
            event motor = 0.1
            event pump = 0
            block train = series(motor, pump)
            block trains = 1 of 2 train
            trigger t { of: [pump], when: motor, probability: 0.5 }
            """;

        Near.Equal(0.05 * 0.05, Rel.Number("probability(trains[1].pump and trains[2].pump)", Model));
    }

    [Fact]
    public void Copies_of_competing_blocks_share_within_each_copy()
    {
        const string Model = """
            event p[i in 1..3] = 0.1
            block a = parallel(p[1], p[3]) { spares: exclusive }
            block b = parallel(p[2], p[3]) { spares: exclusive }
            block site = series(a, b)
            block sites = 1 of 2 site
            """;

        Near.Equal(0.1 * 0.1, Rel.Number("probability(sites[2].a)", Model));
        Near.Equal(0.1 * (1 - 0.9 * 0.9), Rel.Number("probability(sites[2].b)", Model));
    }

    [Fact]
    public void A_stock_serves_copies_that_the_measure_does_not_name()
    {
        string model =
            $"component p {{ {Repaired} }}\nblock ps = 1 of 3 p\nstock s "
            + $"{{ of: [p], count: 1, resupply: exponential(mean: 50 h) }}";
        string family =
            $"component p[i in 1..3] {{ {Repaired} }}\nstock s "
            + $"{{ of: [p], count: 1, resupply: exponential(mean: 50 h) }}";

        Near.Equal(Rel.Number("unavailability(p[3])", family), Rel.Number("unavailability(ps[3])", model));
        Assert.Contains("is a pattern", Rel.Error($"{model}\nreport r = unavailability(p)").Message);
    }

    /// <summary>With no part on the shelf, each failure waits for its own order, whatever the distribution.</summary>
    [Fact]
    public void A_fixed_resupply_is_simulated()
    {
        var found = Rel.Evaluate(
            "unavailability(p)",
            $"component p {{ {Repaired} }}\nstock s {{ of: [p], count: 0, resupply: fixed(20 h) }}"
        ).Value;

        double down = 20 + 1 / 0.09;
        Assert.InRange(
            down / (100 + down),
            found.Number - 2 * found.Error!.Value,
            found.Number + 2 * found.Error.Value
        );
    }

    [Fact]
    public void Two_holds_over_one_loss_run_out_in_turn()
    {
        string model =
            $"component g {{ {Repaired} }}\nblock short = series(g) {{ holds_for: 2 h }}\nblock long = series(g) "
            + $"{{ holds_for: 7 h }}";

        Near.Equal(0.1 * (Math.Exp(-0.18) - Math.Exp(-0.63)), Rel.Number("probability(short and not long)", model));
    }

    [Fact]
    public void A_hold_over_a_hold_adds_their_times()
    {
        string model =
            $"component g {{ {Repaired} }}\nblock inner = series(g) {{ holds_for: 2 h }}\nblock outer = "
            + $"series(inner) {{ holds_for: 7 h }}";

        Near.Equal(0.1 * Math.Exp(-0.81), Rel.Number("unavailability(outer)", model));
    }

    [Fact]
    public void Triggers_that_form_a_cycle_end()
    {
        const string Model = """
            component c[i in 1..2] { failure: exponential(rate: i / h) }
            trigger t[i in 1..2] { of: [c[i]], when: c[3 - i] }
            """;

        Near.Equal(1.0 / 3, Rel.Number("mttf(all(c))", Model));
    }

    /// <summary>
    /// A grid that is one link wider than high is its own dual, so at one half it fails as often as not.
    /// </summary>
    [Fact]
    public void A_self_dual_grid_is_down_half_the_time()
    {
        const string Model = """
            let n = 5
            let place(x, y) = if x == 0 then 0 else if x == n then 1 else 2 + x * n + y
            let ends = [
              {from: place(x, y), to: if across then place(x + 1, y) else place(x, y + 1)}
              for x in 0..n - 1 for y in 1..n for across in [true, false] if across or (x > 0 and y < n)
            ]
            event cable[e in ends] = 0.5
            let links = [{from: ends[i].from, to: ends[i].to, via: cable[i]} for i in 1..count(ends)]
            block grid = network(links, from: 0, to: 1)
            """;

        Near.Equal(0.5, Rel.Number("probability(grid)", Model));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void A_network_whose_nodes_fail_matches_every_combination(int seed, bool isDirected)
    {
        const int Nodes = 5;
        const int Cables = 7;
        var random = new Random(seed);
        List<(int From, int To, int Via)> links =
        [
            (0, 2, 0),
            (3, 1, 1),
            .. Enumerable.Range(0, 9).Select(_ => (random.Next(Nodes), random.Next(Nodes), random.Next(Cables))),
        ];
        double down = 0;
        for (int failed = 0; failed < 1 << (Nodes + Cables); failed++)
        {
            bool IsUp(int item) => (failed >> item & 1) == 0;
            HashSet<int> reached = IsUp(0) ? [0] : [];
            foreach (
                var (from, to, _) in links
                    .SelectMany(_ => links)
                    .Where(link => IsUp(link.From) && IsUp(link.To) && IsUp(Nodes + link.Via))
            )
                reached.UnionWith(reached.Contains(from) || (!isDirected && reached.Contains(to)) ? [from, to] : []);
            int count = int.PopCount(failed);
            down += reached.Contains(1) ? 0 : Math.Pow(0.2, count) * Math.Pow(0.8, Nodes + Cables - count);
        }
        string rows = string.Join(
            ", ",
            links.Select(link => $"{{from: e[{link.From + 1}], to: e[{link.To + 1}], via: e[{Nodes + link.Via + 1}]}}")
        );

        Near.Equal(
            down,
            Rel.Number(
                $"probability(network([{rows}], from: e[1], to: e[2], directed: {(isDirected ? "true" : "false")}))",
                $"event e[i in 1..{Nodes + Cables}] = 0.2"
            )
        );
    }

    [Fact]
    public void A_tag_defeats_a_block_once_its_hold_has_run_out()
    {
        string model =
            $"component c[i in 1..2] {{ {Repaired}, tags: {{zone: 1}} }}\nblock x = parallel(c) {{ holds_for: 2 h }}";

        Assert.True(Rel.Evaluate("couplings(x, by: \"zone\")[1].defeats", model).Value.IsTrue);
        Assert.Contains("the ever rule", Rel.Error($"{model}\nreport r = couplings(ever(x), by: \"zone\")").Message);
    }

    [Fact]
    public void A_hold_or_an_order_hides_no_short_cut_set()
    {
        string model =
            $"component c[i in 1..3] {{ {Repaired} }}\nblock x = series(c[1]) {{ holds_for: 2 h }}\nfault f = x "
            + "or in_order(c[2], c[3])";

        Assert.Equal(1, Rel.Number("cut_set_count(f, order: 1)", model));
        Assert.Equal(
            [1, 2],
            Rel.Evaluate("cut_sets(f, order: 2).order", model).Value.Items.Select(order => order.Number)
        );
    }

    [Fact]
    public void The_new_words_are_still_names()
    {
        const string Model =
            "let stock = 2\nlet stress(trigger) = trigger * stock\nlet repair(x) = 3 * x\nchain c { start: a, "
            + "down: [b], a -> b: 1 / h, b -> a: repair(1 / h) }";

        Near.Equal(0.5, Rel.Number("stress(unavailability(series(c) { crews: 0 }))", Model));
    }

    [Theory]
    [InlineData("stock s { of: [a], count: -1, resupply: fixed(1 h) }", "'count' must be")]
    [InlineData("stock s { of: [a], count: 1e6, resupply: fixed(1 h) }", "the count of this stock")]
    [InlineData("stock s[i in 1..2] { of: [a], count: 1, resupply: fixed(1 h) }", "'a' draws on two stocks")]
    [InlineData("block x = series(a) { holds_for: 3 }", "'holds_for' needs a time")]
    [InlineData(
        "block x = network([{from: \"s\", to: \"t\", via: a}], from: \"s\", to: \"u\")",
        "no link has the node 'u'"
    )]
    [InlineData("block x = network([{from: \"s\", to: \"t\"}], from: \"s\", to: \"t\")", "no column 'via'")]
    [InlineData(
        "block x = network([{from: 1, to: 2, via: a}], from: 1, to: 2) { standby: cold }",
        "a network has no spares"
    )]
    [InlineData("fault x = during(from: 2 h, to: 1 h)", "runs backwards")]
    [InlineData("fault x = during(from: 0 h, to: 3 h, every: 2 h)", "lasts longer")]
    [InlineData(
        "stress s { of: [a], when: during(to: 1 h), factor: 2 }\nreport r = unavailability(a)",
        "has no steady state"
    )]
    [InlineData("fault x = in_use(a, by: series(b))", "no block that lists 'a'")]
    [InlineData(Machine + "\nfault x = in_state(m, \"c\")", "has no state 'c'")]
    [InlineData(Machine + "\ntrigger t { of: [m], when: a }", "a trigger cannot act on the chain 'm'")]
    [InlineData(
        Machine + "\nstock s { of: [m], count: 1, resupply: fixed(1 h) }",
        "a stock cannot act on the chain 'm'"
    )]
    [InlineData(Machine + "\nccf g { of: [m, a], model: beta_factor(0.1) }", "the chain 'm' has no single failure")]
    [InlineData(Machine + "\nblock x = parallel(a, m) { start_failure: 0.1 }", "only a component can fail to start")]
    [InlineData(
        "chain c { start: u, down: [v], u -> v: 1 / h }\nstress s { of: [c], when: a, factor: 2 }",
        "a stress cannot act on it"
    )]
    [InlineData(
        "chain c { start: u, down: [w], capacity: {u: 1}, u -> v: 1 / h, v -> w: 1 / h }",
        "up in 'v', which has no capacity"
    )]
    [InlineData("chain c { start: u, down: [v], u -> v: 1 / h, v -> u: repair(fixed(1 h)) }", "must be exponential")]
    [InlineData(
        "block x = series(a) { holds_for: 1 h }\nmaintenance p { of: [a], every: 9 h, duration: 2 h, effect: "
            + "restore }\nreport r = mttf(x)",
        "the outage of 'p' can outlast a 'holds_for'"
    )]
    [InlineData(
        "ccf g { of: [a, b], model: beta_factor(0.1) }\nreport r = cut_sets(in_order(a, b))",
        "cannot be ranked together with the order rule"
    )]
    public void A_mistake_is_named(string declarations, string words)
    {
        var error = Rel.Error($"component a {{ {Repaired} }}\ncomponent b {{ {Repaired} }}\n{declarations}");

        Assert.Contains(words, error.Message);
        Assert.True(error.Line > 2, $"{error}");
    }

    [Theory]
    [InlineData(
        "block x = parallel(a, c) { standby: cold }\nblock y = parallel(b, c) { standby: cold }\nreport r = "
            + "unavailability(x or y)",
        "spares: exclusive"
    )]
    [InlineData(
        "component d { probability: 0.1, dormancy: 0.5 }\nreport r = unavailability(parallel(a, b, c, d))",
        "the dormancy of 'd' is not used"
    )]
    [InlineData(
        "trigger t { of: [a, b], when: c }\nreport r = cut_sets(parallel(a, b))",
        "'c' is in no set for what it fails through the trigger 't'"
    )]
    [InlineData(
        "trigger t { of: [a, b], when: c }\nreport r = importance(parallel(a, b))",
        "'c' acts when it goes down"
    )]
    [InlineData("fault f = in_order(a, b)\nreport r = importance(f or c)", "'a' and 1 more act when they go down")]
    [InlineData(
        "block x = parallel(b, c) { crews: 1 }\ntrigger t { of: [a], when: b }\nreport r = unavailability(a)",
        "within: series(a, x)"
    )]
    public void A_doubt_is_named(string declarations, string words)
    {
        var run = Rel.Run(
            $"component a {{ {Repaired} }}\ncomponent b {{ {Repaired} }}\ncomponent c {{ {Repaired} }}\n{declarations}"
        );

        Assert.Contains(words, string.Concat(run.Diagnostics));
    }

    [Fact]
    public void A_diff_puts_a_change_down_to_a_new_trigger()
    {
        using var folder = new TempFolder();
        string model =
            $"component a {{ {Repaired} }}\ncomponent b {{ {Repaired} }}\nreport r = unavailability(parallel(a, b))\n";

        var outcome = Relia.Run(
            "diff",
            folder.Write("old.rel", model),
            folder.Write("new.rel", model + "trigger surge { of: [a], when: b }\n")
        );

        Assert.Contains("trigger surge", outcome.Output);
        Assert.Contains("0.01", outcome.Output);
    }
}
