using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

public class PipelineTests
{
    private const string Helpers = """
        let twice(x, by = 2) = by * x
        component part { failure: exponential(mttf: 50 h) }
        score inner(g: grade) { value: g + 1 }

        """;

    private static string Score(string formula, string more = "") =>
        $"{Scheme.Scales}{Helpers}score x(t: outage, g: grade, z: size) {{ value: {formula}{more} }}\n";

    [Theory]
    [InlineData("t * g / z - 2 h", true)]
    [InlineData("-g ^ 2 + 2 ^ -z", true)]
    [InlineData("twice(t) + twice(t, by: g)", true)]
    [InlineData("sum([k * g ^ k for k in 1..4 if k != 2])", true)]
    [InlineData("min(t, g * 5 h, 11 h) + max([z * 1 h, t])", true)]
    [InlineData("geomean(g, z, 7) + mean(g, z) + product([g, z, z])", true)]
    [InlineData("sum([g, z] * [3, 4]) + count([g, z])", true)]
    [InlineData("sqrt(t * t) * ln(z) * log10(g) + abs(t - 20 h) * exp(-g)", true)]
    [InlineData("round(g / 2) + floor(z) + ceil(t, to: 5 h) / 1 h", true)]
    [InlineData("{a: g, b: z}.b / (g + 1)", true)]
    [InlineData("t / mttf(part)", true)]
    [InlineData("3 h", true)]
    [InlineData("if g > 1 and z < 10 then t else 2 * t", false)]
    [InlineData("if g == 1 then 0 else t / (g - 1)", false)]
    [InlineData("if g == 5 then 0 else mod(t, 7 h)", false)]
    [InlineData("if g == 5 then 1 h else mttf(part)", false)]
    [InlineData("sum([k for k in 1..5 if k <= g])", false)]
    [InlineData("round(100, to: z) + sort([g, z])[1]", false)]
    [InlineData("[7, 8, 0, 0, 9][g] * inner(g).value", false)]
    [InlineData("unavailability(part, at: t)", false)]
    public void A_score_gives_what_its_formula_gives_as_an_expression(string formula, bool isCompiled)
    {
        string direct = $"[{formula} for t in [4 h, 12 h, 100 h] for g in [1, 2, 5] for z in [0.5, 3, 40]]";
        Assert.Equal(Scheme.Numbers(direct, Score("1")), Scheme.Numbers("cases(x).value", Score(formula)), (a, b) =>
            Near.Is(a, b, 1e-13)
        );
        Assert.Equal(
            Rel.Evaluate($"{direct}[1] + {direct}[10]", Score("1")).Value.Unit,
            Rel.Evaluate("x(1, 1, \"small\").value", Score(formula)).Value.Unit
        );
        Assert.Equal(!isCompiled, Relia.On(Score(formula), "compile", "--target", "x").Output.Contains("row by row"));
    }

    [Theory]
    [InlineData("10 ^ (g * 100)")]
    [InlineData("1 / (5e307 * g)")]
    [InlineData("min(1, exp(200 * g))")]
    [InlineData("(0 / (g - 5)) ^ 0")]
    [InlineData("1 ^ sqrt(2 - g)")]
    [InlineData("max(1, ln(4 - g))")]
    public void What_has_no_value_as_an_expression_has_none_in_a_pipeline(string formula)
    {
        Assert.Equal("REL0214", Rel.Error($"report r = [{formula} for g in [5]]").Code);
        Assert.Contains("g = 5", Rel.Error(Score(formula) + "report r = cases(x)").Message);
    }

    [Fact]
    public void A_division_by_zero_is_infinite_in_both() =>
        Assert.Equal(Rel.Number("1 / (1 - 1)"), Rel.Number("x(1, 1, \"fair\").value", Score("1 / (g - 1)")));

    [Theory]
    [InlineData("t / 1 h", "x(\"A  SHIFT\", 1, \"Fair\")", 4)]
    [InlineData("t / 1 h", "x(\"CELÝ DEN\", 1, \"fair\")", 12)]
    [InlineData("t / 1 h", "x(z: \"fair\", g: 1, t: 2 day)", 48)]
    [InlineData("points(t)", "x(480 minute, 1, \"fair\")", 1)]
    [InlineData("points(t)", "x(481 minute, 1, \"fair\")", 2)]
    [InlineData("if g > 1 then points(t) else 0", "x(2 day, 2, \"fair\")", 3)]
    [InlineData("10 * points(g) + points(z)", "x(1, 5, \"large\")", 53)]
    public void An_input_is_a_level_a_label_or_a_quantity(string formula, string call, double expected) =>
        Near.Equal(expected, Rel.Number($"{call}.value", Score(formula)));

    [Theory]
    [InlineData("q * g")]
    [InlineData("if g < 5 then q * g else 1")]
    public void A_formula_follows_its_params(string formula) =>
        Assert.Equal(
            [2, 4, 6],
            Scheme.Numbers("[x(1, 2, \"fair\").value with { q: k } for k in 1..3]", "param q = 9\n" + Score(formula))
        );

    [Fact]
    public void Compile_shows_the_levels_the_steps_and_the_bands()
    {
        string model = Score("max(t / 1 h, points(g)) * z", ", bands: verdict");
        string text = Relia.On(model, "compile", "--target", "x").Output;
        Assert.All([@"1\s+a shift\s+4 h\s+up to 8 h", "27 cases", @"value = step2 \* z", @"high\s+the rest"], line =>
            Assert.Matches(line, text)
        );
        var json = Relia.On(model, "compile", "--target", "x", "--format", "json").Json;
        Assert.Equal(
            ["step1 = t / 1 h", "step2 = max(step1, points(g))", "value = step2 * z"],
            json.GetProperty("steps").EnumerateArray().Select(step => step.GetString())
        );
        Assert.Equal(4, json.GetProperty("bands")[0].GetProperty("upto").GetDouble());
        Assert.Contains(
            "cannot be written as 'dot'",
            Relia.On(model, "compile", "--target", "x", "--format", "dot").Errors
        );
    }
}
