using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public class DiffTests
{
    private const string Scale = "scale s {\n| level | value |\n| 1 | 10 |\n| 2 | 20 |\n}\n";

    [Theory]
    [InlineData("let a=24 h\nreport b=a*2", "# why\nreport b = (a * 2)\n\nlet a = 1 day")]
    [InlineData("require 1<2", "require 1 <\n  2")]
    [InlineData("let w = weibull(shape: 2, scale: 1 h)", "let w = weibull(scale: 1 h, shape: 2)")]
    [InlineData("table t {\n|a|\n|1|\n}", "table t {\n| a |\n|---|\n| 1.0 | # why\n}")]
    public void Layout_is_no_change(string old, string now) =>
        Assert.Equal(
            new Outcome(0, "new.rel against old.rel\n  No change in meaning, and no result moved.\n", ""),
            Diff(old, now)
        );

    [Theory]
    [InlineData("let a = (1 + 2) * 3", "let a = 1 + 2 * 3", "let a")]
    [InlineData("let a = 1", "param a = 1", "param a")]
    [InlineData("let f(a = 1) = a\nlet f = 1", "let f(a = 2) = a\nlet f = 1", "let f")]
    [InlineData("unit k = 2 h", "unit k = 3 h", "unit k")]
    [InlineData("param p = 1\nscenario s { p: 2 }", "param p = 1\nscenario s { p: 3 }", "scenario s: p")]
    [InlineData(Scale + "score r(a: s) { value: a }", Scale + "score r(a: s) { value: 2 * a }", "score r: value")]
    [InlineData(Scale, "scale s {\n| level | value |\n| 1 | 10 |\n| 2 | 30 |\n}", "scale s")]
    [InlineData("table t {\n|a|\n|1|\n|2|\n}", "table t {\n|a|\n|2|\n|1|\n}", "table t")]
    public void A_change_in_meaning_is_named(string old, string now, string subject)
    {
        var outcome = Diff(old, now, "--format", "json");
        Assert.True(outcome.Status == 0, $"{outcome}");
        Assert.Equal(
            subject,
            Assert.Single(outcome.Json.GetProperty("inputs").EnumerateArray()).GetProperty("name").GetString()
        );
    }

    [Fact]
    public void A_ranked_row_that_now_holds_another_item_says_so()
    {
        using var folder = new TempFolder();
        string old = folder.Write("old.rel", """report top = [{name: "P-1", share: 0.6}]""");
        string now = folder.Write("new.rel", """report top = [{name: "P-2", share: 0.9}]""");
        Assert.Contains("top[1].share (\"P-1\", now \"P-2\")", Relia.Run("diff", old, now).Output);
    }

    [Fact]
    public void A_sequence_that_moved_is_named()
    {
        const string Tree = """
            event pump = 0.1
            event valve = 0.1
            event_tree leak {
              frequency: 1 / year
              | sequence | pump  | valve | outcome |
              | cooled   | works | *     | safe    |
              | isolated | fails | works | safe    |
              | melted   | fails | fails | damage  |
            }
            report paths = sequences(leak)
            """;

        string moved = Diff(Tree, Tree.Replace("valve = 0.1", "valve = 0.2")).ToString();
        string renamed = Diff(Tree, Tree.Replace("valve = 0.1", "valve = 0.2").Replace("melted", "dry")).ToString();

        Assert.Contains("paths[3].frequency (\"melted\")", moved);
        Assert.DoesNotContain("(\"cooled\")", moved);
        Assert.Contains("paths[3].frequency (\"melted\", now \"dry\")", renamed);
    }

    [Theory]
    [InlineData("100", "88", "-12 %")]
    [InlineData("1", "30", "× 30")]
    [InlineData("500", "1", "÷ 500")]
    [InlineData("-1", "10", "+1100 %")]
    [InlineData("0", "1", "up")]
    [InlineData("1", "1 h", "changed")]
    public void A_move_reads_as(string old, string now, string change) =>
        Assert.EndsWith($"   {change}\n", Diff($"report a = {old}", $"report a = {now}").Output);

    [Fact]
    public void The_largest_move_comes_first() =>
        Assert.Equal(
            ["c", "a", "b"],
            Diff(
                "report a = 1\nreport b = 100\nreport c = 1e-9",
                "report a = 0.5\nreport b = 110\nreport c = 3e-9",
                "--format",
                "json"
            )
                .Json.GetProperty("results")
                .EnumerateArray()
                .Select(each => each.GetProperty("name").GetString())
        );

    [Fact]
    public void A_change_alone_brings_the_new_names_that_it_uses()
    {
        var alone = Diff(
            "let a = 2\nlet b = 3\nreport c = a * b",
            "let k = 5\nlet a = k\nlet b = 7\nreport c = a * b",
            "--format",
            "json"
        )
            .Json.GetProperty("results")[0]
            .GetProperty("alone");
        Assert.Equal([15, 14], alone.EnumerateArray().Select(each => each.GetProperty("value").GetDouble()));
    }

    [Fact]
    public void So_does_a_scenario_that_sets_a_new_param()
    {
        var alone = Diff(
            "let a = 1\nscenario s {}\nreport b = a",
            "param p = 3\nlet a = p\nscenario s { p: 4 }\nreport b = a",
            "--format",
            "json"
        )
            .Json.GetProperty("results")[0]
            .GetProperty("alone");
        Assert.Equal([3, 1], alone.EnumerateArray().Select(each => each.GetProperty("value").GetDouble()));
    }

    [Fact]
    public void A_change_that_needs_another_says_so() =>
        Assert.Contains(
            "The change to let a gives no valid model without the others.",
            Diff(
                "let a = 1\nlet b = 1\nreport d = a / (a + b)",
                "let a = 1 h\nlet b = 3 h\nreport d = a / (a + b)"
            ).Output
        );

    [Fact]
    public void A_requirement_that_failed_before_still_fails()
    {
        var outcome = Diff("require 1 > 2", "require 1 > 2");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("1 requirement is not met now", outcome.Output);
    }

    [Fact]
    public void A_flipped_requirement_without_a_name_shows_what_was_found() =>
        Assert.Matches(
            "a < 2 +base +passed +FAIL +3 is not < 2",
            Diff("let a = 1\nrequire a<2", "let a = 3\nrequire a<2").Output
        );

    [Fact]
    public void Names_and_texts_stay_text_in_Markdown()
    {
        string comment = Diff("report `<b>|@a` = \"x\"", "report `<b>|@a` = \"[y](z)\"", "--format", "markdown").Output;
        Assert.Contains("| report &lt;b&gt;\\|@&#8288;a | \"x\" | \"\\[y\\](z)\" |", comment);
        Assert.DoesNotMatch(@"<b>|@a|[^\\]\[y", comment);
    }

    private static Outcome Diff(string old, string now, params string[] options)
    {
        using var folder = new TempFolder();
        return folder.Hide(Relia.Run(["diff", folder.Write("old.rel", old), folder.Write("new.rel", now), .. options]));
    }
}
