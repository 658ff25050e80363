using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

/// <summary>Small dynamic fault trees, against closed forms. Every rate is 1 unless it is given.</summary>
public sealed class GalileoTests
{
    [Theory]
    [InlineData("T 2of3 A B C; A; B; C", 1.0 / 3 + 1.0 / 2)]
    [InlineData("T wsp A B; A; B lambda=1 dorm=0.5", 1 / 1.5 + 1)]
    [InlineData("T csp A B; A; B lambda=1", 1.5)]
    [InlineData("T or L R; L wsp A S; R wsp B S; A; B; S", 1.0 / 2 + 1.0 / 2)]
    [InlineData("T wsp A M; M and B C; A; B; C", 1 + 1.5)]
    [InlineData("T wsp A M; M wsp B C; A; B; C", 3)]
    [InlineData("T and A B; F fdep C A B; A; B; C", 1.0 / 3 + 2.0 / 3 / 2)]
    [InlineData("T or A; F pdep=0.25 C A; A; C", 1.0 / 2 + 0.75 / 2)]
    [InlineData("T and A B; S seq A B; A; B", 2)]
    [InlineData("T or G; G and A B; S seq C G; A; B; C", 1.0 / 3 + 1.5 / 3 + 2.0 / 3 * (0.5 + 0.5 * 1 + 0.5 * 2))]
    [InlineData("T and A B; S seq A B; F fdep C B; A; B lambda=0; C", 1.5)]
    [InlineData("T or A; A lambda=2 phases=3", 1.5)]
    [InlineData("T or A B; A prob=0.25; B", 0.75)]
    [InlineData("T or A; G wsp P S; F fdep S A; A lambda=0; P; S", 2)]
    [InlineData("T and A B; M mutex A B; A; B", double.PositiveInfinity)]
    public void The_mean_life_is_that_of_the_closed_form(string statements, double expected) =>
        Near.Equal(expected, Run(statements)["mttf"].Number);

    [Theory]
    [InlineData("T pand A B; A; B", 0.5)]
    [InlineData("T por A B C; A; B; C", 1.0 / 3)]
    [InlineData("T pand A B; F fdep A B; A; B lambda=0", 1)]
    [InlineData("T pand B A; F fdep A B; A; B lambda=0", 0)]
    [InlineData("T pand L R; L or A C; R or B C; A; B; C", 2.0 / 3)]
    [InlineData("T and A B; S seq A B; A prob=0.5; B prob=0.3", 0.15)]
    [InlineData("T or B; M mutex A B; F fdep C A B; A lambda=0; B lambda=0; C", 0)]
    public void The_chance_of_ever_failing_is_that_of_the_closed_form(string statements, double expected) =>
        Near.Equal(expected, Run(statements)["unreliability"].Number);

    [Theory]
    [InlineData("T wsp A B; A; B lambda=1", "no 'dorm' is given for 'B'")]
    [InlineData("T pand A B; F fdep C A B; A; B; C", "come in the order of the file")]
    [InlineData("T or A F; F fdep B A; A; B", "is dropped from the children")]
    [InlineData("T or B S; S wsp A B; A; B", "active from the start")]
    [InlineData("T or A; A lambda=1 cov=0.9", "'cov' is passed over")]
    public void A_disagreement_of_tools_gets_a_warning(string statements, string words) =>
        Assert.Contains(Run(statements).Diagnostics, each => each.Code == "REL0452" && each.Message.Contains(words));

    [Theory]
    [InlineData("T or A; I 2insp4 A; A", 3, "inspection element '2insp4'")]
    [InlineData("T or A; A lambda=1 repair=2", 3, "'repair' is not read")]
    [InlineData("T or A; A lambda=1 prob=0.5", 3, "make no distribution")]
    [InlineData("T or A; A lambda=x", 3, "needs a number")]
    [InlineData("T or A B; A", 2, "'B' is not defined")]
    [InlineData("T or A; A; A", 4, "already defined")]
    [InlineData("T or G; G or T", 2, "lies under itself")]
    [InlineData("T or \"A; A", 2, "not closed")]
    [InlineData("T or A; F fdep A T; A", 3, "only basic events")]
    [InlineData("T or L R; L wsp A B; R wsp A C; A; B; C", 4, "both start with 'A'")]
    [InlineData("T wsp L R; L or A C; R or B C; A; B; C", 4, "share a part")]
    [InlineData("T pand A B; S seq C T; A; B; C", 2, "under a 'seq'")]
    public void A_broken_file_is_refused_at_its_line(string statements, int line, string words)
    {
        var error = Run(statements, mustPass: false).Diagnostics.First(each => each.Severity == Severity.Error);

        Assert.Contains(words, error.Message);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void The_imported_model_gives_the_same_results_whatever_its_names()
    {
        using var folder = new TempFolder();
        string file = folder.Write(
            "tree.dft",
            "\uFEFF/* odd */ toplevel \"mttf\";\r\n\"mttf\" wsp \"h\" \"a-1\"; // names\r\n\"h\" lambda = 1; "
                + "\"a-1\" or and; and lambda=2 dorm=0;"
        );

        var imported = Relia.Run("import", file);

        Assert.Equal(0, imported.Status);
        Near.Equal(1.5, Rel.Run(imported.Output)["mttf"].Number);
    }

    private static RunResult Run(string statements, bool mustPass = true)
    {
        using var folder = new TempFolder();
        var lines = statements.Split("; ").Select(line => line.Contains(' ') ? $"{line};" : $"{line} lambda=1 dorm=0;");
        var run = Model
            .Load(folder.Write("tree.dft", $"toplevel T;\n{string.Join('\n', lines)}\n"))
            .Run(new RunOptions { Settings = { ["mission_time"] = "60 h" } });
        Assert.True(run.HasErrors != mustPass, string.Concat(run.Diagnostics));
        return run;
    }
}
