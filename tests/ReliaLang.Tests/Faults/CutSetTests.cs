using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

public class CutSetTests
{
    private const string Standby = """
        component pump[i in 1..2] { failure: exponential(rate: 0.01 / h), repair: exponential(rate: 0.1 / h) }
        block pair = parallel(pump) { standby: cold, crews: 1 }
        """;

    internal static string[] Sets(ResultValue table) =>
        [.. table.Items.Select(row => string.Join(" + ", row["members"].Items))];

    [Fact]
    public void The_first_of_75_billion_ties_go_by_name()
    {
        var sets = Rel.Evaluate("cut_sets(at_least(10, e), top: 5)", "event e[i in 1..60] = 0.01").Value;
        string nine = string.Concat(Enumerable.Range(10, 9).Select(i => $"e[{i}] + "));
        Assert.Equal(new[] { 19, 1, 20, 21, 22 }.Select(last => $"{nine}e[{last}]"), Sets(sets));
        Assert.All(sets.Items, row => Near.Equal(1e-20, row["probability"].Number));
    }

    [Fact]
    public void Impossible_sets_tie_whatever_else_they_hold() =>
        Assert.Equal(
            ["a + b"],
            Sets(Rel.Evaluate("cut_sets(a and (b or c), top: 1)", "event a = 0\nevent b = 0.1\nevent c = 0.5").Value)
        );

    [Fact]
    public void Too_many_sets_to_list_are_refused_in_words()
    {
        var error = Rel.Error("event e[i in 1..60] = 0.01\nreport sets = cut_sets(at_least(10, e))");
        Assert.Equal(("REL0004", 2), (error.Code, error.Line));
        Assert.Contains("75,394,027,566", error.Message);
    }

    [Fact]
    public void A_tiny_importance_survives_beside_a_large_probability()
    {
        var row = Rel.Evaluate(
            "importance(a or (b and c))",
            "event a = 0.5\nevent b = 0.25\nevent c = 1e-20"
        ).Value.Items[1];
        Near.Equal(0.5e-20, row["birnbaum"].Number);
        Near.Equal(0.25e-20, row["fussell_vesely"].Number);
    }

    [Fact]
    public void A_set_inside_a_module_has_the_probability_of_all_being_down_at_once()
    {
        var sets = Rel.Evaluate("cut_sets(pair and alarm)", $"{Standby}\nevent alarm = 0.5").Value;
        Assert.Equal(["alarm + pump[1] + pump[2]"], Sets(sets));
        Near.Equal(0.5 * 0.01 / (1 + 0.1 + 0.01), sets.Items[0]["probability"].Number);
    }

    [Fact]
    public void An_item_inside_a_module_is_ranked_by_solving_with_it_held()
    {
        var run = Rel.Run($"{Standby}\nevent tank = 0.001\nreport ranks = importance(pair or tank)");
        static double Top(double pair) => 0.001 + 0.999 * pair;
        double top = Top(0.01 / 1.11),
            alone = 0.01 / 0.11;
        Assert.Empty(run.Diagnostics);
        Near.Equal(alone, run["ranks"].Items[0]["probability"].Number);
        Assert.All(run["ranks"].Items.Take(2), row =>
        {
            Near.Equal(0.999 * alone, row["birnbaum"].Number);
            Near.Equal(1 - 0.001 / top, row["fussell_vesely"].Number);
            Near.Equal(Top(alone) / top, row["raw"].Number);
            Near.Equal(top / 0.001, row["rrw"].Number);
        });
        Near.Equal(1 - 0.01 / 1.11, run["ranks"].Items[2]["birnbaum"].Number);
    }

    [Fact]
    public void A_module_whose_effect_is_lost_in_rounding_gets_a_warning()
    {
        var warning = Assert.Single(
            Rel.Run(
                $"{Standby}\nevent often = 0.5\nevent seldom = 1e-20\n"
                    + "report ranks = importance(often or (pair and seldom))"
            ).Diagnostics
        );
        Assert.Equal(("REL0356", 5), (warning.Code, warning.Line));
        Assert.Contains("pump[1]", warning.Message);
    }

    [Fact]
    public void A_tree_ten_thousand_gates_deep_is_solved()
    {
        var run = Rel.Run(
            string.Join(
                '\n',
                Enumerable
                    .Range(0, DeepTree.Depth)
                    .Select(i => $"event e{i} = {DeepTree.Chance(i)}\nfault g{i} = e{i} {DeepTree.Logic(i)} g{i + 1}")
            )
                + $"""

                event g{DeepTree.Depth} = 0.5
                report p = probability(g0)
                report sets = cut_set_count(g0)
                report first = cut_sets(g0, top: 2)
                report ranked = count(importance(g0))
                """
        );
        Near.Equal(DeepTree.Probability, run["p"].Number);
        Assert.Equal((DeepTree.Depth / 2 + 1, DeepTree.Depth + 1), (run["sets"].Number, run["ranked"].Number));
        Assert.Equal([DeepTree.Depth / 2 + 1, 1], run["first"].Items.Select(row => row["order"].Number));
    }
}
