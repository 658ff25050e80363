using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class StandardLibraryTests
{
    private static readonly List<string> Files = [.. Checkout.ModelsUnder("src/ReliaLang/Std")];
    private static readonly string Imports = string.Concat(
        Files.Select(path => $"import \"std/{Path.GetFileNameWithoutExtension(path)}\"\n")
    );

    [Fact]
    public void All_files_import_together_with_no_clash_and_no_message()
    {
        string[] names =
        [
            .. Files
                .SelectMany(path => File.ReadLines(Checkout.PathOf(path)))
                .Select(line => line.Split(' ', '('))
                .Where(words => words[0] is "scale" or "score" or "let")
                .Select(words => words[1]),
        ];
        Assert.Distinct(names);
        Assert.Empty(Rel.Run(Imports + "report r = 1").Diagnostics);
    }

    [Theory]
    [InlineData("level(sil_pfd, [1e-7, 9.9e-5, 1e-4, 1e-3, 1e-2, 1e-1])", "SIL4 SIL4 SIL3 SIL2 SIL1 none")]
    [InlineData("level(sil_pfh, [9.9 FIT, 10 FIT, 100 FIT, 1e-6 / h, 1e-5 / h])", "SIL4 SIL3 SIL2 SIL1 none")]
    [InlineData("[sil_number[level(sil_pfd, p)] for p in [0.5, 5e-3]]", "0 2")]
    [InlineData(
        "[sil_type_b(level(sil_sff, f), 0).band for f in [0, 59.9 %, 60 %, 90 %, 99 %, 100 %]]",
        "none none SIL1 SIL2 SIL3 SIL3"
    )]
    [InlineData(
        "[sil_type_a(level(sil_sff, safe_failure_fraction(20 FIT, 30 FIT, 50 FIT)), n).band for n in 0..2]",
        "SIL1 SIL2 SIL3"
    )]
    [InlineData("[iec61508_graph(\"C2\", \"F2\", \"P1\", w).band for w in [\"W1\", \"W2\", \"W3\"]]", "SIL1 SIL1 SIL2")]
    [InlineData("[r.variants for r in overlap(iec62061_matrix)]", "0 11 15 335 4 79 278 298 63")]
    [InlineData("cases(iso13849_graph).band", "a b b c c d d e")]
    [InlineData("level(iso13849_pfh, [5e-8, 1e-7, 1e-6, 3e-6, 1e-5] / 1 h)", "e d c b a")]
    [InlineData(
        "[r.variants for r in overlap(sirf400_indicator, ratios: 2..15, ties: false) if r.distance == 1]",
        "12 32 636 18020 519124"
    )]
    [InlineData("[iec60812_matrix(\"remote\", k).band for k in 1..4]", "negligible tolerable undesirable undesirable")]
    [InlineData(
        "[rpn(10, 10, 10).value, rpn(7, 4, 3).value, rpn_detection[1], rpn_occurrence[5]]",
        "1000 84 0.05 0.002"
    )]
    [InlineData("[railway_matrix(f, \"catastrophic\").band for f in [1 FIT, 1.1 FIT]]", "acceptable unacceptable")]
    [InlineData(
        "[r.frequency for r in cases(railway_matrix) if r.severity == \"marginal\" and r.band == \"acceptable\"]",
        "incredible improbable remote"
    )]
    [InlineData(
        "[round(x / 1 FIT) for x in [railway_target[\"critical\"], aviation_target[\"major\"], "
            + "aviation_target[\"catastrophic\"]]]",
        "100 10000 1"
    )]
    public void A_table_gives_its_published_entries(string expression, string expected) =>
        Assert.Equal(expected, Scheme.Words(expression, Imports));
}
