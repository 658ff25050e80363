using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

/// <summary>What users write stays text in every format.</summary>
public class EscapingTests
{
    [Theory]
    [InlineData("\"=1+1\"", "'=1+1")]
    [InlineData("\" @SUM(A1)\"", "' @SUM(A1)")]
    [InlineData("\"-2\"", "'-2")]
    [InlineData("-2", "-2")]
    [InlineData("\"a,\\\"b\\\"\"", "\"a,\"\"b\"\"\"")]
    [InlineData("\"a;=1\"", "\"a;=1\"")]
    public void No_CSV_cell_becomes_a_formula_or_two_cells(string value, string cell) =>
        Assert.EndsWith($"\nbase,x,{cell},,,\n", Relia.On($"report x = {value}", "run", "--format", "csv").Output);

    [Fact]
    public void No_CSV_header_becomes_a_formula() =>
        Assert.Equal(
            "scenario,'=a\nbase,'+b\n",
            Relia.On("report x = [{`=a`: \"+b\"}]", "run", "--format", "csv", "--report", "x").Output
        );

    [Theory]
    [InlineData("a|b", @"a\|b")]
    [InlineData("<b>&", "&lt;b&gt;&amp;")]
    [InlineData("![a](b)", @"!\[a\](b)")]
    [InlineData("*a* _b_ c_d", @"\*a\* \_b\_ c_d")]
    [InlineData("@team", "@&#8288;team")]
    public void No_Markdown_cell_becomes_markup(string text, string cell) =>
        Assert.EndsWith(
            $"| {cell} | {cell} |\n",
            Relia.On($"report `{text}` = \"{text}\"", "run", "--format", "markdown").Output
        );

    [Fact]
    public void No_name_ends_a_Graphviz_label()
    {
        string graph = Relia
            .On(
                "component `a\"]; \\N &lt;` { failure: exponential(mttf: 1 h) }",
                "compile",
                "--target",
                "a\"]; \\N &lt;",
                "--format",
                "dot"
            )
            .Output;
        Assert.Contains(@"a\""]; \\N &amp;lt;", graph);
        Assert.DoesNotContain("a\"]", graph);
    }

    [Theory]
    [InlineData("text")]
    [InlineData("markdown")]
    [InlineData("json")]
    public void No_result_steers_the_terminal(string format)
    {
        var outcome = Relia.On("report `a\e[2J` = \"b\e[2J\"", "run", "--format", format);
        Assert.Equal(0, outcome.Status);
        Assert.DoesNotContain('\e', outcome.Output);
    }
}
