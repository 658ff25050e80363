using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Diagnostics;

/// <summary>Models that run and look right, but do not say what their writers meant.</summary>
public sealed class LikelyMistakeTests
{
    private const string Valve =
        "component v { failure: exponential(rate: 3000 FIT), repair: exponential(mttr: 24 h), detected: "
        + "0 }\nmaintenance proof { of: v, every: 1 year, effect: test }\n";
    private const string Grid =
        "component grid { failure: exponential(rate: 2 / year), repair: exponential(mttr: 2 h) }\n";
    private const string Uncertain = "param q = 0.01 ~ lognormal(median: 0.01, error_factor: 3)\n";

    [Theory]
    [InlineData(Valve + "report r = unavailability(v, to: 1 year)", ", detected: 0", "", "can find nothing")]
    [InlineData(
        Valve + "report r = unavailability(v, to: 1 year)",
        "every: 1 year",
        "every: 3 year",
        "ends before the first test"
    )]
    [InlineData(
        Grid
            + "block gens = 2 of 3 grid { start_failure: 1 % }\nblock x = parallel(1 of 1 grid, gens) { standby: "
            + "hot }\nreport r = mttf(x)",
        "hot",
        "cold",
        "always start"
    )]
    [InlineData(Grid + "event e = 0.01\nreport r = mttf(grid or e)", " or ", " and ", "drawn once")]
    [InlineData(Uncertain + "report r = uncertainty(q, samples: 9)", "9)", "9) with { q: 0.02 }", "has no spread")]
    [InlineData(Uncertain + "report r = q", "q = 0.01", "q = 0.1", "far out in the tail")]
    [InlineData(
        Uncertain + "param p = q\nreport r = uncertainty(p + q, samples: 9) with { p: 2 * 0.01 }",
        "2 * 0.01",
        "2 * q",
        "point value of 'q'"
    )]
    [InlineData(
        Uncertain + "param p = q\nreport r = uncertainty(p + q, samples: 9)\nscenario s { p: 2 * 0.01 }",
        "2 * 0.01",
        "2 * q",
        "point value of 'q'"
    )]
    [InlineData(
        Uncertain + "let f(k) = uncertainty(k * q, samples: 9)\nreport r = f(0.5)",
        "f(0.5)",
        "f(q)",
        "point value of 'q'"
    )]
    [InlineData(
        Grid + "event e = unreliability(grid, at: 1 month)\nreport r = probability(e)",
        "month",
        "month, method: simulation",
        "only its value is used"
    )]
    [InlineData(
        Grid + "report r = mean(exponential(mttf: mttf(grid)))",
        "(grid)",
        "(grid, method: simulation)",
        "only its value is used"
    )]
    public void A_likely_mistake_warns_and_its_fix_does_not(string sound, string right, string wrong, string words)
    {
        Assert.Empty(Rel.Run(sound).Diagnostics);
        Assert.Contains(words, Assert.Single(Rel.Run(sound.Replace(right, wrong)).Diagnostics).Message);
    }

    [Theory]
    [InlineData("a;cost\nx;10\nSubtotal;10\nz;5", "", "looks like a total")]
    [InlineData("a;cost\nx;10\nPumps total;10", "", "looks like a total")]
    [InlineData("a;cost\nx;10\nTotal loss of flow;10", "", null)]
    [InlineData("a;cost\nx;10\nPumps  TOTAL;10", "{ skip: [\"pumps total\"] }", null)]
    [InlineData("a;cost\nx;10", "{ skip: [\"Total\"] }", "has no row that starts with")]
    [InlineData("a;Repair (min)\nx;30", "{ r: number(\"Repair (min)\", unit: h) }", "speaks of 'min'")]
    [InlineData("a;Repair (min)\nx;30", "{ r: number(\"Repair (min)\", unit: minute) }", null)]
    [InlineData("a;Rate (1/yr)\nx;2", "{ r: number(\"Rate (1/yr)\", unit: 1 / h) }", "speaks of '1/yr'")]
    [InlineData("a;dc\nx;90\ny;60 %", "", "is read as 0.6")]
    [InlineData("a;dc\nx;0,9\ny;60 %", "", null)]
    public void A_doubtful_sheet_warns(string sheet, string body, string? words)
    {
        using var folder = new TempFolder();
        folder.Write("t.csv", sheet);
        var messages = Model
            .Load(folder.Write("m.rel", $"table t from \"t.csv\" {body}\nreport r = t"))
            .Run()
            .Diagnostics;
        if (words is null)
            Assert.Empty(messages);
        else
            Assert.Contains(words, Assert.Single(messages).Message);
    }

    [Theory]
    [InlineData("let t = 250_000 h", "250000")]
    [InlineData("let t = 250_000", "250000")]
    [InlineData("report r = 1 / h as / year", "as 1 / year")]
    [InlineData("block b = 2oo3", "2 of 3")]
    public void Other_notations_are_answered_with_ours(string model, string advice) =>
        Assert.Contains(advice, Rel.Error(model).Help);

    [Fact]
    public void A_requirement_is_shown_in_the_unit_of_its_limit() =>
        Assert.Matches(
            @"2 minute/year < 5 minute/year(.|\n)*1 /year < 3 /year",
            Relia.On("require a: 2 minute / year < 5 minute / year\nrequire b: 1 / 8760 h < 3 / year", "run").Output
        );

    [Fact]
    public void Testing_less_often_is_explained_as_worse() =>
        Assert.Matches(
            @"interval +doubled +\S+ +\+9\d",
            Relia
                .On(
                    "param interval = 1 year\n"
                        + Valve.Replace("every: 1 year", "every: interval")
                        + "report r = unavailability(v, to: 10 year)",
                    "explain",
                    "r"
                )
                .Output
        );
}
