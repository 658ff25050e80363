using System.Globalization;
using System.Text.RegularExpressions;
using ReliaLang.Diagnostics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public class ExplainTests
{
    private const string Plant = """
        param repair_time = 10 h
        param pumps = 2
        param unused = 1
        component pump { failure: exponential(mttf: 100 h), repair: exponential(mttr: repair_time) }
        component valve { failure: exponential(mttf: 999 h), repair: exponential(mttr: 1 h) }
        block feed = 1 of pumps pump { standby: cold, crews: 1 }
        block plant = series(feed, valve)
        scenario slow { repair_time: 20 h }
        report down = unavailability(plant)
        require rare: down < 1e-3
        """;

    [Fact]
    public void Inputs_assumptions_and_modules_are_listed()
    {
        string output = Relia.On(Plant, "explain", "down").Output;
        Assert.Matches(@"param repair_time +model.rel:1 +10 h", output);
        Assert.DoesNotContain("unused", output);
        Assert.Contains("feed: up with 1 of 2; cold standby; 1 crew", output);
        Assert.Matches(@"\nfeed +2 +3 +4 +Markov chain", output);
    }

    [Fact]
    public void A_row_in_which_no_failure_was_seen_says_so()
    {
        const string Pair = """
            component c[i in 1..2] { failure: exponential(mttf: i * 100 h), repair: fixed(10 h) }
            report u = unavailability(parallel(c) { crews: 1, standby: cold }, to: 100 h, samples: 2000)
            """;
        Assert.Matches(@"c\[2\] +never fails \(no failure seen", Relia.On(Pair, "explain", "u").Output);
    }

    [Theory]
    [InlineData("base", 0.1)]
    [InlineData("slow", 0.2)]
    public void Contributors_and_sensitivities_match_closed_forms(string scenario, double load)
    {
        static double Feed(double load, int pumps) => Formulas.BirthAndDeath(pumps, _ => load, _ => 1)[^1];
        static double Down(double load, int pumps) => 1 - (1 - Feed(load, pumps)) * 0.999;
        string output = Relia.On(Plant, "explain", "down", "--scenario", scenario).Output;
        Shows(output, "^down =", Down(load, 2));
        Shows(output, @"pump \(2 copies\) +never fails", 0.001);
        Shows(output, "valve +never fails", Feed(load, 2));
        Shows(output, @"repair_time +\+1 %", Down(load * 1.01, 2));
        Shows(output, @"pumps +\+1", Down(load, 3));
    }

    [Fact]
    public void A_common_cause_is_a_contributor()
    {
        string output = Relia
            .On(
                """
                event a = 0.1
                event b = 0.1
                ccf g { of: [a, b], model: beta_factor(0.2) }
                fault top = a and b
                report p = probability(top)
                """,
                "explain",
                "p"
            )
            .Output;
        Shows(output, "^p =", 0.02 + 0.98 * 0.08 * 0.08);
        Shows(output, "g +has no common cause", 0.01);
        Shows(output, "a +never occurs", 0);
        Assert.Matches("ccf g +model.rel:3", output);
    }

    [Fact]
    public void A_requirement_is_explained_by_what_it_compares() =>
        Assert.Matches(@"^rare = FAIL 0.01 is not < 0.001", Relia.On(Plant, "explain", "rare").Output);

    [Theory]
    [InlineData("did you mean 'down'?", "dwon")]
    [InlineData("did you mean 'slow'?", "down", "--scenario", "slwo")]
    public void A_wrong_name_gets_a_suggestion(string help, params string[] words)
    {
        var outcome = Relia.On(Plant, "explain", words);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(help, outcome.Errors);
    }

    [Theory]
    [InlineData("1. first", @"1\. first")]
    [InlineData("---", @"\---")]
    [InlineData("1.5 h <i>", "1.5 h &lt;i&gt;")]
    public void A_description_stays_text_in_Markdown(string comment, string note) =>
        Assert.Contains(
            $"\n- {note}\n",
            Relia.On($"# {comment}\nreport a = 1", "explain", "a", "--format", "markdown").Output
        );

    [Fact]
    public void Every_code_has_an_entry() =>
        Assert.All(DiagnosticKind.All, problem =>
            Assert.Matches($@"^{problem.Code}: \S.*\n\n\S", Relia.Run("explain", problem.Code).Output)
        );

    [Fact]
    public void An_entry_shows_a_wrong_and_a_right_example() =>
        Assert.Matches(@"(?s)Wrong:\n\n    \S.*Right:\n\n    \S", Relia.Run("explain", "rel104").Output);

    [Theory]
    [InlineData("REL9999", "there is no message REL9999")]
    [InlineData("a.rel", "relia explain FILE R")]
    public void Another_word_is_refused(string word, string message) =>
        Assert.Contains(message, Relia.Run("explain", word).Errors);

    private static void Shows(string output, string label, double expected)
    {
        var found = Regex.Match(output, label + @" +(\d[\d.e-]*)");
        Assert.True(found.Success, $"No '{label}' in\n{output}");
        Near.Equal(expected, double.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture), 1e-4);
    }
}
