using System.Text.Json;
using ReliaLang.Engines;
using ReliaLang.Library;
using ReliaLang.Sharing;
using ReliaLang.Syntax;
using ReliaLang.Tests.Support;
using ReliaLang.Values;

namespace ReliaLang.Tests.Language.Values;

/// <summary>The error of a simulated or bounded figure is carried, or its loss is reported.</summary>
public class IntervalTests
{
    private const string LostError = "REL0356";

    /// <summary>z is 0 ± 1, whatever the samples were.</summary>
    private const string Declarations = """
        param v = 1
        scale grade {
          | level | from | upto | value |
          | 1     | -0.5 | 0.5  | 0     |
        }
        score rated(a: grade) { value: a, bands: grade }
        let drawn = rating_error(rated, {a: [0.1, 0.4]}, samples: 3)
        let z = drawn.mean
        let t = (z + 10) * 1 h
        let open = z > 0
        let log = [{name: "a", cost: 30 + z, at: t}, {name: "b", cost: 10 + z, at: t}]
        """;

    [Theory]
    [InlineData("z", 0, 1)]
    [InlineData("(z + 0.25) ^ 0.5", 0.5, 0.6180339887498949)]
    [InlineData("(z + 0.9) ^ 0.1", 0.9895192582062144, 0.9895192582062144)]
    [InlineData("(z + 0.5) ^ -2", 4, double.PositiveInfinity)]
    [InlineData("(-2) ^ (2 + z / 2)", 4, double.PositiveInfinity)]
    [InlineData("ln(z + 0.5)", -0.6931471805599453, double.PositiveInfinity)]
    [InlineData("tan(z + 1)", 1.5574077246549023, double.PositiveInfinity)]
    [InlineData("sin(1 / (z + 0.5))", 0.9092974268256817, double.PositiveInfinity)]
    [InlineData("mod(101 * z + 0.25, 1)", 0.25, 1.25)]
    [InlineData("geomean(z + 0.5, 8)", 2, 2)]
    [InlineData("quantile(uniform(0, 10), 0.9 + z / 2)", 9, 5)]
    [InlineData("cdf(uniform(0, 20 h), t)", 0.5, 0.05)]
    [InlineData("floor(t, to: 0.5 h)", 10, 1)]
    [InlineData("max(0.5, z)", 0.5, 0.5)]
    [InlineData("sum(log.cost)", 40, 2)]
    [InlineData("sort(log, by: \"cost\")[1].cost", 10, 1)]
    [InlineData("distinct(log.cost)[2]", 10, 1)]
    [InlineData("total(log, by: \"name\", of: \"cost\")[1].cost", 30, 1)]
    [InlineData("pareto(log, by: \"name\", of: \"cost\")[1].cumulative", 0.75, 31.0 / 38 - 0.75)]
    [InlineData("times_between(log, by: \"name\", at: \"at\", end: 3 * t)[1].time", 20, 4)]
    public void An_error_is_carried(string expression, double value, double error)
    {
        var run = Run(expression);
        var found = (Quantity)run["answer"].Raw;
        Near.Equal(value, found.Number);
        Assert.Equal(error, found.Error, tolerance: 1e-9);
        Assert.Equal(IntervalKind.Confidence, found.ErrorKind);
        Assert.DoesNotContain(run.Diagnostics, each => each.Code == LostError);
    }

    [Theory]
    [InlineData("contains([5, z], 0.5)")]
    [InlineData("contains([false], open)")]
    [InlineData("[open] == [false]")]
    [InlineData("max(false, open)")]
    [InlineData("any(false, open)")]
    public void An_open_question_stays_undecided(string expression)
    {
        var run = Run(expression);
        Assert.Same(BooleanValue.Undecided, run["answer"].Raw);
        Assert.DoesNotContain(run.Diagnostics, each => each.Code == LostError);
    }

    [Theory]
    [InlineData("exponential(mttf: t)")]
    [InlineData("beta_factor(z + 0.5)")]
    [InlineData("range(0, t, 1 h)")]
    [InlineData("mod(25 h, t)")]
    [InlineData("fit_exponential([t, 2 h])")]
    [InlineData("fit_exponential([1 h, 2 h], failed: [1, z])")]
    [InlineData("rating_error(rated, {a: [0.1, 0.4 + z]}, samples: 3)")]
    [InlineData("dependence([{segment: 1, depends_on: 2, `1 h`: z + 5}])")]
    [InlineData("sort([1, 2], descending: open)")]
    [InlineData("sort([true, open])")]
    [InlineData("distinct([z, 0])")]
    [InlineData("distinct([z, 0.5])")]
    [InlineData("distinct([open, false])")]
    [InlineData("total(log, by: \"at\", of: \"cost\")")]
    [InlineData("times_between(log, by: \"name\", at: \"at\", end: 10.5 h)")]
    [InlineData("grade[z + 1]")]
    [InlineData("grade[[z + 1]]")]
    [InlineData("[5, 6][[z + 1]]")]
    [InlineData("2020-01-01 + [t]")]
    [InlineData("[2020-01-01] + t")]
    [InlineData("sum(t, 2020-01-01)")]
    [InlineData("minimize(if v < 2 then v else v + z, vary: v, from: 1, to: 9)")]
    public void An_error_that_cannot_be_carried_is_reported(string expression) =>
        Assert.Contains(Run(expression).Diagnostics, each => each.Code == LostError);

    [Fact]
    public void A_level_is_in_doubt_if_its_figure_may_be_off_the_scale() =>
        Assert.Contains(Run("level(grade, z)").Diagnostics, each => each.Message.Contains("level is not certain"));

    [Fact]
    public void A_score_warns_of_an_error_in_any_of_its_cases()
    {
        var run = Rel.Run(
            $$"""
            {{Declarations}}
            scale pair {
              | level |
              | 1     |
              | 2     |
            }
            score mixed(a: pair) { value: if a == 1 then z else 5 }
            report answer = mixed(1).value
            """
        );
        Assert.Contains(run.Diagnostics, each => each.Message.Contains("a score does not carry"));
    }

    [Fact]
    public void A_table_has_an_error_only_in_the_rows_that_hold_one()
    {
        var table = TableValue.Of(("x", [Quantity.Plain(1), Bounded(2)]));
        Assert.Equal([true, false, true], [table.HasError, table[0].HasError, table[1].HasError]);
        Assert.Equal([false, true], [table.Rows([0]).HasError, table.Rows([1]).HasError]);
    }

    [Fact]
    public void Confidence_dominates_a_bound()
    {
        var sampled = Quantity.Of(3, Dimension.None, 0.1, IntervalKind.Confidence);
        Assert.Equal(IntervalKind.Bound, Arithmetic.Apply(Operator.Add, Quantity.Plain(1), Bounded(2)).ErrorKind);
        Assert.Equal(IntervalKind.Confidence, Arithmetic.Apply(Operator.Divide, Bounded(2), sampled).ErrorKind);
        Assert.Equal(IntervalKind.Exact, Arithmetic.Apply(Operator.Multiply, Quantity.Plain(0), sampled).ErrorKind);
        Assert.Equal(IntervalKind.Confidence, Intervals.KindIn(ListValue.Of([Bounded(2), sampled])));
        Assert.Equal(IntervalKind.Bound, Intervals.KindIn(ListFunctions.Sum((ListValue)ListValue.Of([Bounded(2)]))));
    }

    [Fact]
    public void A_shard_keeps_the_kind_of_an_error() =>
        Assert.Equal(IntervalKind.Bound, ((Quantity)ValueCodec.Decode(ValueCodec.Encode(Bounded(2))!)).ErrorKind);

    [Fact]
    public void The_json_names_the_kind_of_an_error()
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            ReliaLang.Output.JsonOutput.Write(Run("[t as day]\nreport exact = 1"), json);
            json.WriteEndObject();
        }
        using var document = JsonDocument.Parse(stream.ToArray());
        var results = document.RootElement.GetProperty("results");
        Assert.Equal("confidence", results[0].GetProperty("error_kind").GetString());
        Assert.False(results[1].TryGetProperty("error_kind", out _));
    }

    private static Quantity Bounded(double number) => Quantity.Of(number, Dimension.None, 0.1, IntervalKind.Bound);

    private static RunResult Run(string expression) => Rel.Run($"{Declarations}\nreport answer = {expression}");
}
