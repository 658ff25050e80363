using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Tables;

/// <summary>Inline tables, and the functions that filter and sum up a log.</summary>
public class TableFunctionTests
{
    private const string Log = """
        table log {
          | pump | on         | cause | repair [h] | cost |
          |------|------------|-------|------------|------|
          | 007  | 2001-01-11 | seal  | 4          | 10   |  # a comment
          | 012  | 2001-01-05 | oil   | 1 day      |      |
          | 007  | 2001-01-03 | wear  | 4          | 30   |
          | 007  | 2003-01-01 | oil   | 8          | n/a  |
        }
        """;

    [Theory]
    [InlineData("log.pump", "[007, 012, 007, 007]")]
    [InlineData("[missing(r.cost) for r in log]", "[false, true, false, false]")]
    [InlineData("distinct(log.cause)", "[seal, oil, wear]")]
    [InlineData("total(log, by: \"pump\", of: \"repair\")", "[{pump: 007, repair: 16 h}, {pump: 012, repair: 24 h}]")]
    [InlineData("pareto(log, by: \"cause\", of: \"repair\").name", "[oil, seal, wear]")]
    [InlineData("pareto(log, by: \"cause\", of: \"repair\").cumulative", "[0.8, 0.9, 1]")]
    [InlineData("pareto(log, by: \"cause\").share", "[0.5, 0.25, 0.25]")]
    [InlineData("per_year(log.on).count", "[3, 0, 1]")]
    [InlineData("times_between(log, by: \"pump\", at: \"on\").time / 1 day", "[8, 720]")]
    [InlineData(
        "times_between(log, by: \"pump\", at: \"on\", start: 2001-01-01, end: 2003-01-02).time / 1 day",
        "[2, 8, 720, 1, 4, 727]"
    )]
    [InlineData("times_between(log, by: \"pump\", at: \"on\", end: 2003-01-02).failed", "[true, true, false, false]")]
    [InlineData("days360(2001-01-31, 2002-03-31) / 1 day", "420")]
    [InlineData("days360(2001-02-28, 2001-03-01) / 1 day", "3")]
    [InlineData(
        "[year(2024-02-29), month(2024-02-29), day(2024-02-29), weekday(2024-02-29), weekday(2024-03-03)]",
        "[2024, 2, 29, 4, 7]"
    )]
    [InlineData(
        "[contains(\"Těsnění\", \"TĚS\"), starts_with(\"seal\", \"al\"), ends_with(\"seal\", \"AL\"), contains([1, 2], "
            + "2)]",
        "[true, false, true, true]"
    )]
    [InlineData(
        "[matches(\"P-12\", \"p-??\"), matches(\"P-123\", \"p-??\"), matches(\"\", \"*\"), matches(\"a\\b\", "
            + "\"a\\*\")]",
        "[true, false, true, true]"
    )]
    public void A_function_gives_what_is_worked_out_on_paper(string expression, string expected) =>
        Assert.Equal(expected, Rel.Evaluate(expression, Log).Value.ToString());

    [Theory]
    [InlineData("log[2].cost + 1", "row 2")]
    [InlineData("sum(log.cost)", "row 2")]
    [InlineData("total(log, by: \"pump\", of: \"cost\")", "'n/a'")]
    [InlineData("[r for r in log if r.pump == 7]", "cannot compare")]
    [InlineData("times_between(log, by: \"pump\", at: \"on\", end: 2002-01-01)", "outside the time")]
    public void A_cell_that_cannot_be_used_is_not_skipped(string expression, string words) =>
        Assert.Contains(words, Rel.Error($"{Log}\nreport x = {expression}").Message);

    [Theory]
    [InlineData("| a | b |\n| 1 |", "1 cell")]
    [InlineData("| a | a |\n| 1 | 2 |", "two columns")]
    [InlineData("| a [h] |\n| 1,5 |", "not a number")]
    [InlineData("| a [h] |\n| 1 /h |", "header asks")]
    [InlineData("| a |\n| 2001-02-30 |", "no date")]
    public void A_mistake_in_an_inline_table_is_an_error(string rows, string words) =>
        Assert.Contains(words, Rel.Error($"table t {{\n{rows}\n}}\nreport x = t").Message);

    [Fact]
    public void A_parts_list_becomes_components() =>
        Near.Equal(
            Math.Exp(-0.3),
            Rel.Number(
                "reliability(series(part), at: 100 h)",
                "table parts {\n| rate [1/h] |\n| 1e-3 |\n| 2e-3 |\n}\ncomponent part[p in parts] { failure: "
                    + "exponential(rate: p.rate) }"
            )
        );
}
