using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public sealed class SnapshotTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Stored => File.ReadAllText(folder.PathOf("a.snap"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_missing_snapshot_fails_and_is_not_written()
    {
        Assert.Equal(
            new Outcome(
                1,
                "FAIL a.rel: there is no snapshot a.snap; 'relia test --accept' writes it\n0 passed, 1 failed\n",
                ""
            ),
            Test("report a = 1")
        );
        Assert.False(File.Exists(folder.PathOf("a.snap")));
    }

    [Fact]
    public void A_difference_shows_old_new_and_change()
    {
        Test("report a = 100 h\nreport gone = 1\nreport same = 2", "--accept");
        var outcome = Test("report a = 112 h\nreport come = true\nreport same = 2");
        Assert.Equal(1, outcome.Status);
        Assert.Matches(
            @"a +base +100 h +112 h +\+12 %\ncome +base +- +true +added\ngone +base +1 +- +removed\n",
            outcome.Output
        );
    }

    [Theory]
    [InlineData("1e-30", "1.0000009e-30", "1e-6", 0)]
    [InlineData("1e-30", "1.0000011e-30", "1e-6", 1)]
    [InlineData("100", "100.9", "0.01", 0)]
    [InlineData("0", "1e-300", "0.5", 1)]
    [InlineData("1 h", "1", "0.5", 1)]
    [InlineData("\"1\"", "1", "0.5", 1)]
    [InlineData("1", "1", "0", 2)]
    public void Numbers_agree_to_a_relative_tolerance(string old, string now, string tolerance, int status)
    {
        Test($"report a = {old}", "--accept");
        Assert.Equal(status, Test($"report a = {now}", "--tolerance", tolerance).Status);
    }

    [Theory]
    [InlineData("Infinity", 0)]
    [InlineData("-Infinity", 1)]
    [InlineData("1e308", 1)]
    public void Infinity_agrees_only_with_itself(string stored, int status)
    {
        folder.Write("a.snap", $"relia snapshot 1\nbase: a = {stored} h\n");
        Assert.Equal(status, Test("component c { failure: exponential(rate: 0) }\nreport a = mttf(c)").Status);
    }

    [Fact]
    public void Accepting_rewrites_only_what_moved_whatever_the_order()
    {
        Test("report a = 1\nreport b = 2", "--accept");
        Test("report b = 3\nreport a = 1.00000001", "--accept");
        Assert.Equal("relia snapshot 1\nbase: a = 1\nbase: b = 3\n", Stored);
    }

    [Fact]
    public void Layout_does_not_rename_a_requirement()
    {
        Test("require max([1,2,])>1", "--accept");
        Assert.Equal(0, Test("require max([ # why\n1, 2]) > 1").Status);
        Assert.Contains("base: require \"max([1, 2]) > 1\" = passed\n", Stored);
    }

    [Fact]
    public void An_unmet_requirement_fails_even_once_accepted()
    {
        Assert.Equal(1, Test("require r: 1 > 2", "--accept").Status);
        Assert.Equal("relia snapshot 1\nbase: require r = failed\n", Stored);
        Assert.Equal(1, Test("require r: 1 > 2").Status);
    }

    [Fact]
    public void A_model_with_an_error_keeps_its_snapshot()
    {
        Test("report a = 1", "--accept");
        Assert.Equal(2, Test("report a = b", "--accept").Status);
        Assert.Equal("relia snapshot 1\nbase: a = 1\n", Stored);
    }

    [Theory]
    [InlineData(
        "relia snapshot 1\n<<<<<<< HEAD\nbase: a = 1\n=======\nbase: a = 2\n>>>>>>> other\n",
        "merge conflict",
        2
    )]
    [InlineData("relia snapshot 2\nbase: a = 1\n", "format version 2", 1)]
    [InlineData("", "not a snapshot", 1)]
    [InlineData("relia snapshot 1\nbase: a\n", "is not 'scenario: name = value'", 2)]
    [InlineData("relia snapshot 1\nbase: a = 1\nbase: a = 1\n", "twice", 3)]
    public void A_bad_snapshot_gets_a_message_and_accepting_repairs_it(string text, string words, int line)
    {
        folder.Write("a.snap", text);
        var outcome = Test("report a = 1");
        Assert.Equal(2, outcome.Status);
        Assert.Matches($"REL0008: .*{words}.*\n +--> a.snap{(text.Length == 0 ? "" : $":{line}")}", outcome.Errors);
        Assert.Equal((0, 0), (Test("report a = 1", "--accept").Status, Test("report a = 1").Status));
    }

    [Theory]
    [InlineData("report `a: b = \"c` = \" x = \\\"y\\\\ \"")]
    [InlineData("report `<<<<<<< a` = \"=======\"\nreport `require x` = 1\nrequire x: true")]
    [InlineData("param p = 1\nscenario `# a: b\\` { p: 2 }\nreport a = {`x.y`: p, x: {y: [[], {}]}}")]
    [InlineData("unit `a = b`\nreport a = 2 `a = b`\nrequire \"a = `\" != \"\\\\\"")]
    [InlineData("report 泵 = [\"\", \"\t\u2028🔧\", \"1 h\", \"missing\"]")]
    [InlineData("table t from \"t.csv\"\nreport a = t")]
    public void Odd_names_and_texts_read_back(string model)
    {
        folder.Write("t.csv", "operator`s,\"two\nlines\"\n\"a\nb\",1\nc,\n");
        Assert.All([Test(model, "--accept"), Test(model)], outcome => Assert.True(outcome.Status == 0, $"{outcome}"));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public void A_snapshot_of_version_1_still_opens(string lineEnd)
    {
        static string Kept(string name) =>
            File.ReadAllText(Checkout.PathOf($"tests/ReliaLang.Tests/Review/Kept/{name}"));
        folder.Write("a.snap", Kept("version-1.snap").ReplaceLineEndings(lineEnd));
        Assert.Equal(new Outcome(0, "ok   a.rel: 22 values\n1 passed, 0 failed\n", ""), Test(Kept("version-1.rel")));
    }

    private Outcome Test(string model, params string[] options) =>
        folder.Hide(Relia.Run(["test", folder.Write("a.rel", model), .. options]));
}
