using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Syntax;

public class SyntaxTests
{
    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("10 - 3 - 2", 5)]
    [InlineData("24 / 4 / 2", 3)]
    [InlineData("2 ^ 3 ^ 2", 512)]
    [InlineData("-2 ^ 2", -4)]
    [InlineData("2 ^ -1", 0.5)]
    [InlineData("1 / 4 h * 1 h", 0.25)]
    [InlineData("3 h ^ 2", 9)]
    [InlineData("sum(1 + 1..2 * 2)", 9)]
    [InlineData("[10, 20][2] ^ 2", 400)]
    [InlineData("if true or true and false then 1 else 0", 1)]
    [InlineData("if true or true xor true then 1 else 0", 1)]
    [InlineData("if true xor true and false then 1 else 0", 1)]
    [InlineData("if not 1 > 2 and false then 1 else 0", 0)]
    [InlineData("if false then 1 else if false then 2 else 3 + 4", 7)]
    [InlineData("if p > 1 then p else 0 with { p: 5 }", 5)]
    [InlineData("p * 48 h with { p: 2 } as day", 4)]
    [InlineData("sum([i * j for i in 1..3 for j in 1..i if j > 1])", 19)]
    [InlineData(".5 + 1E1", 10.5)]
    public void Operators_bind_in_the_documented_order(string expression, double expected) =>
        Assert.Equal(expected, Rel.Number(expression, "param p = 1"));

    [Theory]
    [InlineData("report x = 1 +\n  2")]
    [InlineData("report x =\n  3")]
    [InlineData("report x = 1 +  # a comment\n\n  # another\n  2")]
    [InlineData("report x = (1\n  + 2)")]
    [InlineData("report x = sum([\n  1,\n  2,\n])")]
    [InlineData("report x = {\n  a: 1\n  b: 3,\n  c: 4, d: 5\n}.b")]
    [InlineData("report x = sum([{\n  a: 1\n  b: 3\n}.b])")]
    [InlineData("report x = if true then\n  3 else\n  4")]
    [InlineData("report x = y\r\nlet y = 3\r\n")]
    [InlineData("report x = y\rlet y = 3")]
    [InlineData("report x = p\nparam p = 3\nscenario s\n{\n  p: 4\n}")]
    [InlineData("report\u00A0x =\t3")]
    public void A_line_goes_on_inside_brackets_and_after_an_operator(string model) =>
        Assert.Equal(3, Rel.Run(model)["x"].Number);

    [Theory]
    [InlineData("report x = 5\n  - 2", 2)]
    [InlineData("report x = {\n  a: 5\n  - 2\n}", 3)]
    [InlineData("report x = 5\n  h", 2)]
    [InlineData("let a = 1 +\nreport x = 2", 1)]
    [InlineData("let a = (1\nreport x = a", 1)]
    [InlineData("let a = 1 let b = 2", 1)]
    public void A_line_that_has_ended_is_never_joined_to_the_next(string model, int line) =>
        Assert.Equal(line, Rel.Error(model).Line);

    [Theory]
    [InlineData("čerpadlo_1")]
    [InlineData("泵")]
    [InlineData("`PUMP-01 #2`")]
    [InlineData("`if`")]
    [InlineData("`h`")]
    [InlineData("block")]
    [InlineData("from")]
    [InlineData("mttf")]
    public void Almost_anything_can_be_a_name(string name) =>
        Assert.Equal(6, Rel.Number($"2 * {name}", $"let {name} = 3"));

    [Theory]
    [InlineData("\"a # b\"", "a # b")]
    [InlineData("\"say \\\"no\\\"\"", "say \"no\"")]
    [InlineData("\"C:\\new\\table\"", "C:\\new\\table")]
    public void A_backslash_escapes_only_a_quote_or_itself(string written, string expected) =>
        Assert.Equal(expected, Rel.Evaluate(written).Value.ToString());

    [Fact]
    public void Only_comment_lines_right_above_describe_a_declaration() =>
        Assert.Equal(
            ["First line. Second line.", null, null],
            Rel.Run(
                    "# Title\n\n# First line.\n# Second line.\nreport a = 1  # Beside.\nreport b = 2\n# "
                        + "Apart.\n\nreport c = 3"
                )
                .Results.Select(result => result.Report.Syntax.Description)
        );
}
