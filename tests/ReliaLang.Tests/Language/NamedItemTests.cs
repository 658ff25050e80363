using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language;

/// <summary>A plant from an equipment list, and the traps of a first study.</summary>
public sealed class NamedItemTests
{
    private const string Plant = """
        param factor = 1
        table rows {
          | tag   | life [h] | output |
          | P-1A  | 99       | 5      |
          | P-1B  | 49       | 5      |
          | V-1   | 999      |        |
        }
        component item[row in rows] {
          name: row.tag
          failure: exponential(mttf: factor * row.life)
          repair: exponential(mttr: 1 h)
          capacity: row.output
        }
        block plant = series(parallel(item[["P-1A", "P-1B"]]), item["V-1"])

        """;

    [Fact]
    public void Items_are_picked_and_listed_by_name_and_an_empty_capacity_is_no_limit()
    {
        var run = Rel.Run(
            Plant
                + """
                let down(x) = unavailability(x) with { factor: 2 }
                report b = down(item["P-1B"])
                report output = capacity(plant)
                report sets = cut_sets(plant)
                """
        );

        Assert.Empty(run.Diagnostics);
        Near.Equal(1.0 / 99, run["b"].Number);
        Near.Equal(0.999 * 5 * (0.99 + 0.98), run["output"].Number);
        Assert.Equal(["V-1", "P-1A, P-1B"], run["sets"].Items.Select(row => $"{row["members"]}".Trim('[', ']')));
    }

    [Fact]
    public void A_plan_that_picks_by_name_acts_on_that_item_alone()
    {
        var run = Rel.Run(
            Plant
                + """
                maintenance work { of: [item["P-1B"]], every: 1 year, first: 0 h, duration: 10 h, effect: restore }
                report down = [unavailability(x, at: 1 h) == 1 for x in item]
                report whole = capacity(plant, at: 0 h)
                """
        );

        Assert.Equal([false, true, false], run["down"].Items.Select(each => each.IsTrue));
        Near.Equal(5, run["whole"].Number);
    }

    [Theory]
    [InlineData("report r = mttf(item[\"P-1C\"])", "no item named 'P-1C'")]
    [InlineData("event e[i in 1..2] = 0.1 { name: \"x\" }\nreport r = probability(all(e))", "both named 'x'")]
    [InlineData("event e = 0.1 { name: \"V-1\" }\nreport r = probability(e or plant)", "the one name 'V-1'")]
    [InlineData("event e = 0.1 { name: \" \" }\nreport r = probability(e)", "cannot be empty")]
    [InlineData("report r = rows[\"V-1\"]", "indexed by position")]
    [InlineData("event e = 0.1 ~ beta(1, 9)", "only a param")]
    [InlineData(
        "import \"std/sil\"\nrequire sil_pfh[level(sil_pfh, 5e-6 / h)] >= sil_pfh[\"SIL3\"]",
        "SIL4 comes before SIL3"
    )]
    [InlineData("import \"std/iso13849\"\nreport r = iso13849_pfh[level(iso13849_pfh, 5e-6 / h)]", "comes before")]
    public void A_mistake_is_named(string text, string words) =>
        Assert.Contains(Model.Parse(Plant + text).Run().Diagnostics, message => message.Message.Contains(words));

    [Theory]
    [InlineData("", "to: 5 year", true)]
    [InlineData("", "to: 1 year", true)]
    [InlineData("", "from: 1 h, to: 5 year", true)]
    [InlineData("", "from: 1 year + 100 h, to: 3 year", true)]
    [InlineData("", "from: 1 year, to: 5 year", false)]
    [InlineData("first: 6 month, ", "to: 5 year", false)]
    [InlineData("first: 0 h, ", "to: 5 year", false)]
    public void A_mean_that_misses_an_outage_warns(string first, string span, bool warns)
    {
        var run = Rel.Run(
            $$"""
            component c { failure: exponential(rate: 0) }
            maintenance stop { of: [c], every: 1 year, {{first}}duration: 100 h, effect: restore }
            report down = unavailability(c, {{span}}) as h / year
            """
        );

        Assert.Equal(warns, run["down"].Number < 99.9);
        Assert.Equal(warns, run.Diagnostics.Any(message => message.Message.Contains("less planned downtime")));
    }

    [Fact]
    public void The_losses_list_a_planned_outage_or_warn_that_they_do_not()
    {
        const string Text = """
            component c { failure: exponential(rate: 0), probability: 1 %, capacity: 1 }
            maintenance stop { of: [c], every: 100 h, first: 0 h, duration: 10 h, effect: restore }
            report losses = production_loss(c, demand: 1, to: 100 h, outages: true)
            """;

        // The loss is 0.1 + 0.9 × 0.01, and 0.01 without the outage.
        var first = Rel.Run(Text)["losses"].Items[0];
        Assert.Equal("stop", $"{first["name"]}");
        Near.Equal(1 - 0.01 / 0.109, first["share"].Number);
        Assert.Contains(
            "only failures",
            Assert.Single(Rel.Run(Text.Replace(", outages: true", "")).Diagnostics).Message
        );
    }

    [Fact]
    public void An_equipment_list_is_sketched_as_components()
    {
        using var folder = new TempFolder();
        string list = folder.Write("list.csv", "Tag;MTBF (h);MTTR [day];Capacity (t/h)\nP-1;1000;1;5\nP-2;250;2;\n");
        Assert.Equal(0, Relia.Run("init", folder.PathOf("models"), "--from", list).Status);

        string written = Assert.Single(Directory.GetFiles(folder.PathOf("models"), "*.rel"));
        var run = Model.Load(written, root: folder.PathOf("")).Run();
        Assert.Empty(run.Diagnostics);
        Near.Equal(200, run["mttf_in_series"].Number);
    }

    [Theory]
    [InlineData("MTBF (million hours)")]
    [InlineData("MTBF (x1000 h)")]
    [InlineData("MTBF thousands [h]")]
    [InlineData("Failure rate x1E-6 [1/h]")]
    [InlineData("Lambda SD [1/h]")]
    public void A_column_that_may_not_be_the_failure_data_makes_no_components(string header)
    {
        using var folder = new TempFolder();
        var outcome = Relia.Run("init", "--from", folder.Write("list.csv", $"Tag,{header}\nP-1,10\nP-2,20\n"));
        Assert.EndsWith("report rows = count(records)\n", outcome.Output);
    }
}
