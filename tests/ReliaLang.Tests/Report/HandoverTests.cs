using System.IO.Compression;
using System.Xml.Linq;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Report;

/// <summary>What a client reads first: the cover, the findings, the equipment and the workbook.</summary>
public sealed class HandoverTests
{
    private const string Loop = """
        let document = {title: "Trip <1>", project: "Plant", revision: 3, checked_by: "QA"}
        param interval = 1 year
        scenario late { interval: 5 year }

        # Shut-off valve. It seldom moves.
        component valve { failure: exponential(rate: 3e-6 / h), detected: 0, repair: exponential(mttr: 24 h) }
        component sensor { failure: exponential(rate: 1e-7 / h), detected: 0.5, description: "=1+1" }
        block valves = 1 of 2 valve
        block trip = series(sensor, valves)
        ccf fluid { of: [valves], model: beta_factor(10 %) }
        maintenance proof { of: [trip], every: interval, effect: test }


        report pfd = unavailability(trip, to: 10 year)
        report part = unavailability(valves, to: 10 year)
        report rate = pfh(trip, to: 10 year, method: simulation, samples: 2000) as 1 / year
        report `a/b` = [{tag: "@x", wait: i * 1 h} for i in 1..2]
        require sil_2: pfd < 1e-2
        """;

    private static readonly Lazy<Written> Page = new(() => Written.Of(Loop));

    [Fact]
    public void The_cover_comes_from_the_model_and_a_failure_names_its_scenario()
    {
        var header = Page.Value.Body.Element("header")!;
        Assert.Equal("Trip <1>", header.Element("h1")!.Value);
        Assert.Equal(["Plant", "3", "model.rel"], Written.Texts(header, "dd"));
        Assert.Equal(
            ["Prepared by", "Checked by", "QA", "Approved by"],
            Written.Texts(header, "td").Where(text => text.Length > 0)
        );
        Assert.StartsWith("1 of 1 requirement fails: sil_2 in late.", Written.Styled(header, "verdict").Single().Value);
    }

    [Fact]
    public void The_contributors_are_those_of_explain_and_only_for_the_whole()
    {
        var section = Page.Value.Section("largest-contributors");
        string explained = Model.Parse(Loop).Explain("pfd").Text!;
        string[] first = Written.Texts(section, "td")[..4];
        Assert.Equal("valve (2 copies)", first[0]);
        Assert.Matches($@"valve \(2 copies\) +never fails +{first[2]} +{first[3]}", explained);
        Assert.DoesNotContain(Written.Texts(section, "h3"), heading =>
            heading.StartsWith("part", StringComparison.Ordinal)
        );
        Assert.Contains("every component is new at time 0", Written.Texts(Page.Value.Section("assumptions"), "li"));
    }

    [Fact]
    public void A_pattern_shows_the_tests_of_its_copies() =>
        Assert.Equal(
            [
                "valve",
                "2 in valves",
                "Shut-off valve. It seldom moves.",
                "3e-6 /h",
                "24 h",
                "0 %",
                "8760 h",
                "model.rel:6",
            ],
            Written.Texts(Page.Value.Section("inputs"), "td")[..8]
        );

    [Fact]
    public void The_whole_system_comes_first_with_descriptions_and_common_causes()
    {
        string[] texts = Written.Texts(Page.Value.Section("the-system"));
        Assert.Equal(2, texts.Count(text => text == "Shut-off valve"));
        Assert.Equal(2, texts.Count(text => text == "common cause: fluid"));
    }

    [Fact]
    public void A_pfd_curve_has_its_mean_and_the_bands()
    {
        var figure = Written.Of(Loop.Replace("pfh(trip", "pfh(valves")).Figure("Unavailability of trip");
        Assert.Contains("SIL 2", Written.Texts(figure));
        Assert.Contains(
            $"base, mean {Rel.Run(Loop)["pfd"].Number:0.#####} from 0 to 10 year",
            Written.Texts(figure, "li")
        );

        // Its PFH is asked for, so the bands of low demand do not apply.
        Assert.DoesNotContain("SIL 2", Written.Texts(Page.Value.Figure("Unavailability of trip")));
    }

    [Fact]
    public void The_workbook_has_real_numbers_and_no_formula()
    {
        using var folder = new TempFolder();
        string book = folder.PathOf("out.xlsx");
        Assert.Equal(1, Relia.Run("report", folder.Write("model.rel", Loop), "-o", book).Status);
        string reader = folder.Write(
            "read.rel",
            """
            table results from "out.xlsx" sheet "Results" {
              name: text("result"), value: number("value"), shown: text("unit")
            }
            table rows from "out.xlsx" sheet "a_b" { tag: text("tag"), wait: number("wait [h]", unit: h) }
            report first = results[1].value
            report shown = [r.shown for r in results if r.name == "rate"][1]
            report last = rows[2]
            """
        );
        var read = Model.Load(reader).Run();
        Assert.Equal(Rel.Run(Loop)["pfd"].Number, read["first"].Number);
        Assert.Equal("1/year", $"{read["shown"]}");
        Assert.Equal("{tag: @x, wait: 2 h}", $"{read["last"]}");

        using var zip = ZipFile.OpenRead(book);
        var parts = zip.Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal));
        var elements = parts.SelectMany(entry => XDocument.Load(entry.Open()).Descendants()).ToList();
        Assert.DoesNotContain(elements, element => element.Name.LocalName == "f");
        Assert.Contains(elements, element => element is { Name.LocalName: "t", Value: "=1+1" });
    }

    [Fact]
    public void The_workbook_holds_each_scored_worksheet()
    {
        var model = Model.Load(Path.Combine(Checkout.Root, "models", "rpn-worksheet.rel"));
        string name = System.Text.RegularExpressions.Regex.Match(model.Text, @"(?m)^fmeca (\w+)").Groups[1].Value;
        using var zip = new ZipArchive(new MemoryStream(model.Workbook().Bytes.ToArray()));
        var sheets = XDocument.Load(zip.GetEntry("xl/workbook.xml")!.Open()).Descendants().Attributes("name");
        Assert.Contains(name, sheets.Select(sheet => sheet.Value));
    }
}
