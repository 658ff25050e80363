using System.Numerics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class AuditTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 25)];

    /// <summary>
    /// A decision table with whole values, so that ties are exact. Some of its bands may hold no case.
    /// </summary>
    private sealed class RandomScheme
    {
        public RandomScheme(int seed)
        {
            var random = new Random(seed);
            Bands = random.Next(2, 7);
            // With long scales and large ratios, the products pass 2^64.
            int[] sizes =
            [
                .. Enumerable.Range(0, random.Next(1, 4)).Select(input => random.Next(2, input == 0 ? 12 : 5)),
            ];
            int[][] values =
            [
                .. sizes.Select(size => Enumerable.Range(0, size).Select(_ => random.Next(1, 7)).ToArray()),
            ];
            Inputs = sizes.Length;
            Cases =
            [
                .. Choices([.. sizes.Select(size => Enumerable.Range(0, size).ToArray())])
                    .Select(levels =>
                        (
                            levels,
                            levels.Select((level, input) => values[input][level]).Aggregate((a, b) => a * b),
                            Math.Min(Bands - 1, (levels.Sum() + random.Next(seed % 3 + 1)) * Bands / sizes.Sum())
                        )
                    ),
            ];
            string[] names = [.. sizes.Select((_, input) => $"x{input}")],
                heads = [.. names.Select(name => $"{name}: of_{name}")];
            Text =
                string.Concat(
                    names.Select(
                        (name, input) =>
                            Scheme.Scale(
                                $"of_{name}",
                                "level, value"
                                    + string.Concat(values[input].Select((value, level) => $"; {level + 1}, {value}"))
                            )
                    )
                )
                + Scheme.Scale(
                    "classes",
                    "level" + string.Concat(Enumerable.Range(0, Bands).Select(band => $"; B{band}"))
                )
                + $"score audited({string.Join(", ", heads)}) {{\n  value: {string.Join(" * ", names)}\n"
                + "  bands: classes\n"
                + Scheme.Rows(
                    $"{string.Join(',', names)}, band"
                        + string.Concat(
                            Cases.Select(each =>
                                $"; {string.Join(',', each.Levels.Select(level => level + 1))}, B{each.Band}"
                            )
                        )
                )
                + "}\n"
                + $"score backwards({string.Join(", ", heads.Reverse())}) {{ value: "
                + $"{string.Join(" + ", names.Select((name, input) => $"{input + 1} * points({name})"))} }}\n";
        }

        public int Bands { get; }

        public int Inputs { get; }

        public List<(int[] Levels, int Value, int Band)> Cases { get; }

        public string Text { get; }
    }

    private static IEnumerable<int[]> Choices(int[][] options) =>
        options.Length == 0
            ?
            [
                [],
            ]
            : options[0].SelectMany(first => Choices(options[1..]).Select(rest => (int[])[first, .. rest]));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Cases_and_inversions_match_a_count_of_every_pair(int seed)
    {
        var scheme = new RandomScheme(seed);
        Assert.Equal(
            string.Join(' ', scheme.Cases.Select(each => $"{each.Levels[^1] + 1} {each.Value} B{each.Band}")),
            Scheme.Words(
                $"[cell for r in cases(audited) for cell in [r.x{scheme.Inputs - 1}, r.value, r.band]]",
                scheme.Text
            )
        );
        Assert.Equal(
            scheme.Cases.Sum(a => scheme.Cases.Count(b => a.Value > b.Value && a.Band < b.Band)),
            Rel.Number("inversions(audited)", scheme.Text)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Spread_pairs_the_cases_by_the_names_of_the_inputs(int seed)
    {
        var scheme = new RandomScheme(seed);
        var expected = scheme
            .Cases.GroupBy(
                each => each.Value,
                each => each.Levels.Select((level, input) => (input + 1.0) * (level + 1)).Sum()
            )
            .OrderBy(same => same.Key)
            .SelectMany(same => (double[])[same.Key, same.Min(), same.Max(), same.Max() / same.Min()]);
        Assert.Equal(
            expected,
            Scheme.Numbers(
                "[cell for r in spread(audited, against: backwards) for cell in [r.value, r.least, r.most, r.ratio]]",
                scheme.Text
            ),
            (a, b) => Near.Is(a, b, 1e-12)
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Overlap_matches_whole_number_arithmetic(int seed)
    {
        // Powers of one another make ties, and the last three make products that only their last digits tell apart.
        int[] ratios = [1, 2, 3, 4, 8, 999_998, 999_999, 1_000_000];
        var scheme = new RandomScheme(seed);
        var risks = Choices([.. Enumerable.Repeat(ratios, scheme.Inputs)])
            .Select(variant =>
                scheme.Cases.ToLookup(
                    each => each.Band,
                    each =>
                        variant
                            .Zip(each.Levels, (ratio, level) => BigInteger.Pow(ratio, level + 1))
                            .Aggregate(BigInteger.Multiply)
                )
            )
            .ToList();
        foreach (bool ties in (bool[])[true, false])
        {
            int Pairs(ILookup<int, BigInteger> risk, int distance) =>
                Enumerable
                    .Range(0, scheme.Bands)
                    .Count(band =>
                        risk.Contains(band)
                        && risk.Contains(band + distance)
                        && risk[band].Max() + (ties ? 1 : 0) > risk[band + distance].Min()
                    );
            var expected = Enumerable
                .Range(1, scheme.Bands - 1)
                .SelectMany(distance =>
                    Enumerable
                        .Range(0, scheme.Bands - distance + 1)
                        .Select(pairs => $"{distance} {pairs} {risks.Count(risk => Pairs(risk, distance) == pairs)}")
                );
            Assert.Equal(
                string.Join(' ', expected),
                Scheme.Words(
                    $"[cell for r in overlap(audited, ratios: [{string.Join(", ", ratios)}], ties: "
                        + $"{(ties ? "true" : "false")}) for cell in [r.distance, r.pairs, r.variants]]",
                    scheme.Text
                )
            );
        }
    }

    [Fact]
    public void Too_many_variants_are_refused_by_the_check()
    {
        var run = Relia.On(
            Scheme.Scales
                + "score x(a: grade, b: grade, c: grade) { value: a * b * c, bands: verdict }\n"
                + "report r = overlap(x, ratios: 2..1001)",
            "check"
        );
        Assert.NotEqual(0, run.Status);
        Assert.Matches("number of variants.*100,000,000", run.Errors + run.Output);
    }

    [Theory]
    [InlineData("inversions(plain)", "needs a score with 'bands:'")]
    [InlineData("overlap(banded, ratios: [2, 2])", "different whole numbers")]
    [InlineData("spread(plain, against: other)", "do not rate the same cases")]
    [InlineData("spread(plain, against: signed)", "negative values")]
    [InlineData("rating_error(banded, ranges: {a: [9 h, 1 h]})", "the lesser first")]
    [InlineData("rating_error(banded, ranges: {a: [1, 9]})", "is for a time")]
    [InlineData("rating_error(banded, ranges: {a: [1 h, 9 h]}, samples: 1e10)", "number of samples")]
    public void An_audit_that_would_mean_nothing_is_refused(string audit, string expected) =>
        Assert.Contains(
            expected,
            Rel.Error(
                Scheme.Scales
                    + $$"""
                    score plain(a: grade) { value: a }
                    score signed(a: grade) { value: a - 2 }
                    score other(a: size) { value: a }
                    score banded(a: outage) { value: a / 1 h, bands: verdict }
                    report r = {{audit}}
                    """
            ).Message
        );
}
