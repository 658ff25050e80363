namespace ReliaLang.Tests.Scoring;

public class SchemeCheckTests
{
    private static void Gives(string declaration, string code, int line, string words)
    {
        var message = Assert.Single(Model.Parse(declaration + Scheme.Scales).Run().Diagnostics);
        Assert.Equal((code, line), (message.Code, message.Line));
        Assert.Contains(words, message.Message);
    }

    [Theory]
    [InlineData("level, from, upto; 1, 0, 5; 2, 7, 9", "REL0651", 4, "a gap from 5 to 7")]
    [InlineData("level, from, upto; 1, 0, 5; 2, 3, 9", "REL0651", 4, "overlap from 3 to 5")]
    [InlineData("level, upto, value; 1, 5, 2; 2, 9, 4", "REL0651", 4, "outside its own level")]
    [InlineData("level, below, value; 1, 5, 5; 2, 9, 6", "REL0651", 3, "outside its own level")]
    [InlineData("level; 2; 1", "REL0651", 4, "from least to most")]
    [InlineData("level, label, value; 1, 8 h, 4 h; 2, more, 9 h", "REL0651", 3, "this label is a quantity")]
    [InlineData("level, upto; 1, 1 day; 2, 9 h", "REL0601", 4, "out of order")]
    [InlineData("level, upto; 1, 5; 2, 5", "REL0601", 4, "out of order")]
    [InlineData("level, upto; 1, ; 2, 5", "REL0601", 4, "is open")]
    [InlineData("level, from, upto; 1, 6, 5", "REL0601", 3, "out of order")]
    [InlineData("level, upto, below; 1, 5, 6", "REL0601", 3, "two upper edges")]
    [InlineData("level, value; 1, 5; 2, ", "REL0601", 4, "has no value")]
    [InlineData("level, vaule; 1, 5", "REL0601", 1, "no column 'vaule'")]
    [InlineData("level, upto; 1, 5 h; 2, 9", "REL0212", 4, "a plain number")]
    public void A_fault_of_a_scale_is_reported_at_its_row(string rows, string code, int line, string words) =>
        Gives(Scheme.Scale("x", rows), code, line, words);

    [Theory]
    [InlineData(
        "a, b, band; 1..2, *, low; 5, small, low",
        "REL0601",
        1,
        "a = 5, b = fair is missing from the table, and 1 more"
    )]
    [InlineData("a, small, fair..large; 1..2, low, low; 5, low, ", "REL0601", 1, "a = 5, b = fair is missing")]
    [InlineData("a, b, band; *, *, low; 2, FAIR, low", "REL0601", 5, "a = 2, b = fair is doubled")]
    [InlineData("a, b, band; 5..1, *, low", "REL0601", 4, "goes backwards")]
    [InlineData("a, b, band; 3, *, low", "REL0602", 4, "'3' is not a level of 'grade'")]
    [InlineData("a, b, band; *, *, middling", "REL0602", 4, "not a level of 'verdict'")]
    [InlineData(
        "a, small, fair, large; 1..2, low, low, low; 5, high, low, high",
        "REL0651",
        5,
        "falls from high to low as 'b' rises to fair"
    )]
    public void A_fault_of_a_decision_table_is_reported_at_its_place(
        string rows,
        string code,
        int line,
        string words
    ) => Gives($"score x(a: grade, b: size) {{\n  bands: verdict\n{Scheme.Rows(rows)}}}\n", code, line, words);

    [Theory]
    [InlineData("10 / a", "REL0651", "falls from high to low as 'a' rises to 5")]
    [InlineData("if a < 5 then 9 else 1", "REL0651", "falls from high to low as 'a' rises to 5")]
    [InlineData("a * 1 h", "REL0212", "is for a plain number")]
    [InlineData("a + 1 h", "REL0212", "cannot add")]
    [InlineData("[1 h, 2 h, 0, 0, 0][a]", "REL0212", "is for a plain number")]
    public void A_formula_is_checked_though_nothing_uses_it(string formula, string code, string words) =>
        Gives($"score x(a: grade) {{ value: {formula}, bands: verdict }}\n", code, 1, words);

    [Fact]
    public void A_case_with_no_value_is_no_mistake_until_it_is_used() =>
        Assert.Empty(
            Model
                .Parse(
                    Scheme.Scales
                        + "score x(a: grade) { value: if a > 1 then a else ln(a - 2), bands: verdict }\nreport r = x(2)"
                )
                .Run()
                .Diagnostics
        );

    [Theory]
    [InlineData("upto", "[0.1 + 0.2, 0.30001]", "1 2")]
    [InlineData("below", "[0.7 - 0.4, 0.29999]", "2 1")]
    public void Rounding_does_not_move_a_value_across_an_edge(string edge, string values, string expected) =>
        Assert.Equal(expected, Scheme.Words($"level(x, {values})", Scheme.Scale("x", $"level, {edge}; 1, 0.3; 2, ")));

    [Fact]
    public void A_scale_may_be_one_open_level() =>
        Assert.Equal("only", Scheme.Words("level(x, [7])", Scheme.Scale("x", "level, from; only, 0")));

    [Fact]
    public void The_number_in_a_label_with_a_unit_is_not_a_level() =>
        Assert.Contains(
            "'8' is not a level",
            Support.Rel.Error(Scheme.Scale("x", "level, label; 1, 8 h; 2, more") + "report r = x[8]").Message
        );
}
