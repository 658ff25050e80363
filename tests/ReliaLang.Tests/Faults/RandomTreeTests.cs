using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

/// <summary>Holds every static measure to the truth table.</summary>
public class RandomTreeTests
{
    private static readonly double[] Spread = [0.47, 0.31, 0.9, 1e-3, 1e-9, 1e-20],
        Tying = [0, 0.1, 0.1, 0.01, 0.2, 0.05, 0.5, 1];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10).Select(batch => 30 * batch)];

    private static IEnumerable<RandomTree> Trees(int first, double[] chances) =>
        Enumerable.Range(first, 30).Select(seed => new RandomTree(seed, chances));

    private static string Names(ResultValue row) => string.Join(' ', row["members"].Items);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Probability_is_the_weight_of_the_true_rows(int first) => Assert.All(Trees(first, Spread), tree =>
        {
            var run = Rel.Run($"{tree.Text}\nreport down = probability(top)\nreport up = availability(top)");
            Near.Equal(tree.Mean(state => tree.Table[state] ? 1 : 0), run["down"].Number, 1e-12);
            Near.Equal(tree.Mean(state => tree.Table[state] ? 0 : 1), run["up"].Number, 1e-12);
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Cut_sets_are_the_least_true_rows_in_their_stated_order(int first) =>
        Assert.All(Trees(first, Tying), tree =>
        {
            // Decimals, so that ties are exact.
            var expected = tree
                .CutSets.Select(set =>
                    (
                        Names: tree.Names(set),
                        Order: tree.Members(set).Count(),
                        P: tree.Members(set).Aggregate(1m, (p, i) => p * (decimal)tree.Chances[i])
                    )
                )
                .OrderByDescending(set => set.P)
                .ThenBy(set => set.Order)
                .ThenBy(set => set.Names, StringComparer.Ordinal)
                .ToList();
            var run = Rel.Run(
                $$"""
                {{tree.Text}}
                report every = cut_sets(top)
                report total = cut_set_count(top)
                report cut = [
                  { sets: cut_sets(top, order: k, top: n), total: cut_set_count(top, order: k) }
                  for k in 1..4 for n in 1..6
                ]
                """
            );
            Assert.Equal(
                expected.Select(set => (set.Names, set.Order)),
                run["every"].Items.Select(row => (Names(row), (int)row["order"].Number))
            );
            Assert.All(expected.Zip(run["every"].Items), pair =>
                Near.Equal((double)pair.First.P, pair.Second["probability"].Number, 1e-12)
            );
            Assert.Equal(expected.Count, run["total"].Number);
            foreach (var (index, cut) in run["cut"].Items.Index())
            {
                var kept = expected.FindAll(set => set.Order <= index / 6 + 1);
                Assert.Equal(kept.Take(index % 6 + 1).Select(set => set.Names), cut["sets"].Items.Select(Names));
                Assert.Equal(kept.Count, cut["total"].Number);
            }
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Importance_follows_from_holding_each_event_up_and_down(int first) =>
        Assert.All(Trees(first, Spread).Where(tree => tree.Table.Contains(true)), tree =>
        {
            double top = tree.Mean(state => tree.Table[state] ? 1 : 0);
            var rows = Rel.Evaluate("importance(top)", tree.Text).Value.Items;
            Assert.Equal(tree.Names(tree.Used), string.Join(' ', rows.Select(row => row["name"])));
            foreach (var (i, row) in tree.Members(tree.Used).Zip(rows))
            {
                double Given(Func<bool, bool, bool> holds) =>
                    tree.Mean(state => holds(tree.Table[state & ~(1 << i)], tree.Table[state | 1 << i]) ? 1 : 0);
                // Only the rows that the event decides are summed, so that 1e-20 is not lost beside 0.5.
                double harms = Given((up, down) => down && !up),
                    helps = Given((up, down) => up && !down),
                    birnbaum = row["birnbaum"].Number;
                Assert.True(
                    Math.Abs(birnbaum - (harms - helps)) <= 1e-9 * (harms + helps),
                    $"e{i}: {birnbaum} is not {harms} - {helps} in\n{tree.Text}"
                );
                Near.Equal(tree.Chances[i], row["probability"].Number);
                Near.Equal(tree.Chances[i] * birnbaum / top, row["fussell_vesely"].Number);
                Near.Equal(Given((_, down) => down) / top, row["raw"].Number);
                Near.Equal(top / Given((up, _) => up), row["rrw"].Number);
            }
        });

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Couplings_are_the_zones_that_defeat_the_top_or_share_a_cut_set(int first) =>
        Assert.All(Trees(first, Spread), tree =>
        {
            var expected = Enumerable
                .Range(0, RandomTree.Zones)
                .Select(zone =>
                    (Zone: zone, Set: tree.Members(tree.Used).Where(i => i % RandomTree.Zones == zone).Sum(i => 1 << i))
                )
                .Where(each =>
                    each.Set != 0
                    && (tree.Table[each.Set] || tree.CutSets.Any(set => tree.Members(set & each.Set).Count() > 1))
                );
            Assert.Equal(
                expected.Select(each => (each.Zone, tree.Names(each.Set), tree.Table[each.Set])),
                Rel.Evaluate("couplings(top, by: \"zone\")", tree.Text)
                    .Value.Items.Select(row => ((int)row["tag"].Number, Names(row), row["defeats"].IsTrue))
            );
        });
}
