using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Measures;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Faults;

/// <summary>Event trees, against truth tables and closed forms.</summary>
public sealed class EventTreeTests
{
    private const int Events = 10;
    private const string TwoEvents = "event a = 0.1\nevent b = 0.2\n";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_trees_match_their_truth_tables(int seed)
    {
        var (model, expected) = RandomTree(seed);

        var rows = Rel.Run(model)["paths"].Items;

        Assert.Equal(expected.Length, rows.Count);
        foreach (var (chance, row) in expected.Zip(rows))
            Near.Equal(chance, row["probability"].Number, 1e-12);
    }

    [Theory]
    [InlineData("recovry", "does not go on in the event tree 'recovery'")]
    [InlineData("if true then recovery else safe", "does not go on in the event tree 'recovery'")]
    [InlineData("alias", "not evaluated")]
    [InlineData("i", "not evaluated")]
    [InlineData("Sa fe", "count as different")]
    [InlineData("\"recovry\"", null)]
    [InlineData("fire", null)]
    public void An_end_that_looks_like_a_mistake_is_doubted(string cell, string? message)
    {
        string model = $$"""
            {{TwoEvents}}
            event_tree recovery {
              | b | outcome |
              | * | saved   |
            }
            let alias = recovery
            event_tree leak[i in 1..2] {
              | a     | outcome  |
              | works | safe     |
              | fails | {{cell}} |
            }
            report r = probability(leads_to(leak[1], "safe"))
            report s = outcomes(alias)
            """;

        var diagnostics = Model.Parse(model).Run().Diagnostics;

        if (message is null)
            Assert.Empty(diagnostics);
        else
            Assert.Contains(message, Assert.Single(diagnostics).Message);
    }

    [Fact]
    public void Forced_bounds_hold_the_exact_values()
    {
        int bounded = 0;
        foreach (
            var (seed, steps) in Enumerable
                .Range(1, 40)
                .SelectMany(seed => new[] { (seed, 30L), (seed, 400L), (seed, 5000L) })
        )
        {
            var (model, expected) = RandomTree(seed);
            var options = new RunOptions
            {
                SolverOptions = new SolverOptions { DiagramLimits = new DiagramLimits(steps, 100_000) },
            };

            foreach (var (chance, row) in expected.Zip(Model.Parse(model).Run(options)["paths"].Items))
            {
                var found = row["probability"];
                bounded += found.IsBounded ? 1 : 0;
                Assert.True(
                    Math.Abs(found.Number - chance) <= (found.Error ?? 1e-11 * chance) + 1e-15,
                    $"{found} ± {found.Error}, not {chance}\n{model}"
                );
            }
        }
        Assert.InRange(bounded, 100, int.MaxValue);
    }

    [Theory]
    [InlineData("")]
    [InlineData(", at: 20 h")]
    [InlineData(", to: 20 h")]
    public void Headers_that_share_a_crew_are_solved_together(string time)
    {
        const string Model = """
            component p[i in 1..2] { failure: exponential(rate: i * 0.01 / h), repair: exponential(rate: 0.05 / h) }
            block both = parallel(p) { crews: 1 }
            event_tree t {
              | p[1]  | p[2]  | outcome |
              | works | *     | fine    |
              | fails | works | poor    |
              | fails | fails | lost    |
            }
            """;

        Near.Equal(
            Rel.Number($"unavailability(both{time})", Model),
            Rel.Number($"outcomes(t, within: both{time})[3].probability", Model)
        );
        Near.Equal(
            Rel.Number($"probability(leads_to(t, \"poor\"), within: both{time})", Model),
            Rel.Number($"sequences(t, within: both{time})[2].probability", Model)
        );
    }

    [Fact]
    public void A_list_of_trees_sums_their_frequencies_under_any_params()
    {
        const string Model = """
            param q = 0.1
            event e[i in 1..2] = i * q
            event_tree t[i in 1..2] {
              frequency: i / h
              | e[i]  | outcome |
              | works | safe    |
              | fails | lost    |
            }
            """;

        Near.Equal(0.1 + 2 * 0.2, Rel.Number("outcomes(t)[2].frequency", Model));
        Near.Equal(
            0.3 + 2 * 0.6,
            Rel.Number("[outcomes(each) with { q: 0.3 } for each in [t]][1][2].frequency", Model)
        );
    }

    [Theory]
    [InlineData("| works | * | x |\n| fails | fails | y |", "the case 'a fails, b works' is missing", 3)]
    [InlineData("| works | * | x |\n| * | * | y |", "is doubled: line 5 has it too", 6)]
    [InlineData("| work | * | x |\n| fails | * | y |", "not 'work'", 5)]
    [InlineData("| works | * | t |\n| fails | * | y |", "defined through itself", 3)]
    [InlineData("| works | * | |\n| fails | * | y |", "this cell is empty", 5)]
    public void A_mistake_is_named_at_its_place(string rows, string words, int line)
    {
        var error = Rel.Error($"{TwoEvents}event_tree t {{\n| a | b | outcome |\n{rows}\n}}\nreport r = outcomes(t)");

        Assert.Contains(words, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData("a or c", "t", "nothing is called 'c'")]
    [InlineData("3", "t", "needs an item or a condition")]
    [InlineData("a or b", "[t]", "has no 'frequency:'")]
    public void A_wrong_header_or_list_is_named(string header, string subject, string words) =>
        Assert.Contains(
            words,
            Rel.Error(
                $"{TwoEvents}event_tree t {{\n| {header} | outcome |\n| * | x |\n}}\nreport r = outcomes({subject})"
            ).Message
        );

    /// <summary>
    /// Gates over shared events, some of them certain or impossible, under a tree that forks at random.
    /// </summary>
    private static (string Model, double[] Expected) RandomTree(int seed)
    {
        var random = new Random(seed);
        double[] chances =
        [
            .. Enumerable
                .Range(0, Events)
                .Select(_ => random.GetItems([0, 1, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.3, 0.5, 0.9], 1)[0]),
        ];
        List<string> lines = [.. chances.Select((chance, index) => $"event n{index} = {chance}")];
        List<Func<int, bool>> nodes =
        [
            .. Enumerable.Range(0, Events).Select(index => (Func<int, bool>)(down => (down >> index & 1) == 1)),
        ];
        while (nodes.Count < Events + 14)
        {
            int[] inputs = [random.Next(nodes.Count), random.Next(nodes.Count), random.Next(nodes.Count)];
            int kind = random.Next(8);
            var (formula, isTrue) = kind switch
            {
                0 => ("n{0} xor n{1} xor n{2}", (Func<bool[], bool>)(each => each[0] ^ each[1] ^ each[2])),
                1 => ("(n{0} and not n{1}) or n{2}", each => (each[0] && !each[1]) || each[2]),
                2 or 3 => ("n{0} or n{1} or n{2}", each => each.Contains(true)),
                4 or 5 => ("at_least(2, n{0}, n{1}, n{2})", each => each.Count(down => down) >= 2),
                _ => ("(n{0} or n{1}) and n{2}", each => (each[0] || each[1]) && each[2]),
            };
            lines.Add($"fault n{nodes.Count} = {string.Format(null, formula, inputs[0], inputs[1], inputs[2])}");
            bool[] table =
            [
                .. Enumerable
                    .Range(0, 1 << Events)
                    .Select(down => isTrue(Array.ConvertAll(inputs, input => nodes[input](down)))),
            ];
            nodes.Add(down => table[down]);
        }

        int[] headers = [.. Enumerable.Range(nodes.Count - 4, 4)];
        List<bool?[]> rows =
        [
            [],
        ];
        foreach (int _ in headers)
            rows =
            [
                .. rows.SelectMany(row =>
                    random.Next(4) == 0
                        ?
                        [
                            [.. row, null],
                        ]
                        : new bool?[][] { [.. row, false], [.. row, true] }
                ),
            ];
        lines.Add($"event_tree t {{\n| {string.Join(" | ", headers.Select(header => $"n{header}"))} | outcome |");
        static string Cell(bool? fails) =>
            fails is null ? "*"
            : fails.Value ? "fails"
            : "works";
        lines.AddRange(rows.Select(row => $"| {string.Join(" | ", row.Select(Cell))} | end |"));
        lines.Add("}\nreport paths = sequences(t)");

        double ChanceOf(int down) =>
            chances
                .Select((chance, index) => (down >> index & 1) == 1 ? chance : 1 - chance)
                .Aggregate((a, b) => a * b);
        bool Takes(bool?[] row, int down) => row.Zip(headers).All(each => each.First != !nodes[each.Second](down));
        return (
            string.Join('\n', lines),
            [.. rows.Select(row => Enumerable.Range(0, 1 << Events).Where(down => Takes(row, down)).Sum(ChanceOf))]
        );
    }
}
