using System.Xml.Linq;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public class ToolFormatTests
{
    [Fact]
    public void SARIF_gives_the_rule_and_the_place_from_the_top_of_the_work_tree()
    {
        using var repository = new Repository();
        var outcome = Relia.Run(
            "check",
            repository.Files.Write("my models/a#1.rel", "\nreport a = nothing"),
            "--format",
            "sarif"
        );
        Assert.Equal((2, "2.1.0"), (outcome.Status, outcome.Json.GetProperty("version").GetString()));
        var run = outcome.Json.GetProperty("runs")[0];
        var result = Assert.Single(run.GetProperty("results").EnumerateArray());
        Assert.Equal(
            ("REL0201", "error"),
            (result.GetProperty("ruleId").GetString(), result.GetProperty("level").GetString())
        );
        Assert.Equal(
            "REL0201",
            run.GetProperty("tool").GetProperty("driver").GetProperty("rules")[0].GetProperty("id").GetString()
        );
        var rule = run.GetProperty("tool").GetProperty("driver").GetProperty("rules")[0];
        Assert.InRange($"{rule.GetProperty("fullDescription").GetProperty("text")}".Length, 60, 1024);
        var place = result.GetProperty("locations")[0].GetProperty("physicalLocation");
        Assert.Equal("my%20models/a%231.rel", place.GetProperty("artifactLocation").GetProperty("uri").GetString());
        Assert.Equal(
            [2, 12, 2, 19],
            place.GetProperty("region").EnumerateObject().Select(field => field.Value.GetInt32())
        );
    }

    [Fact]
    public void SARIF_of_a_sound_model_has_an_empty_list_of_results() =>
        Assert.Equal(
            0,
            Relia
                .On("report a = 1", "check", "--format", "sarif")
                .Json.GetProperty("runs")[0]
                .GetProperty("results")
                .GetArrayLength()
        );

    [Fact]
    public void JUnit_is_well_formed_and_tells_failures_from_errors()
    {
        using var folder = new TempFolder();
        folder.Write("a&🔧.rel", "report a = 1");
        folder.Write("b.rel", "report a = 1");
        Relia.Run("test", folder.Root, "--accept");
        folder.Write("b.rel", "report a = \"]]><x>\u0001\uFFFF\"");
        folder.Write("c.rel", "report a = nothing");
        folder.Write("catalogue.rel", "let a = 1");
        var outcome = folder.Hide(Relia.Run("test", folder.Root, "--format", "junit"));
        Assert.Equal(2, outcome.Status);
        var suite = XDocument.Parse(outcome.Output).Root!.Element("testsuite")!;
        Assert.Equal(
            (3, 1, 1),
            ((int)suite.Attribute("tests")!, (int)suite.Attribute("failures")!, (int)suite.Attribute("errors")!)
        );
        Assert.Equal(
            ["a&🔧.rel ", "b.rel failure", "c.rel error"],
            suite
                .Elements()
                .Select(each => $"{each.Attribute("name")!.Value} {each.Elements().SingleOrDefault()?.Name}")
        );
        Assert.Contains("]]><x>", suite.Value);
    }
}
