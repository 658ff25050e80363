using System.Security.Cryptography;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Report;

public sealed class ReportCommandTests
{
    private const string Pump = """
        # Is one pump enough?

        # Time on the bench.
        param repair_time = 10 h
        scenario slow { repair_time: 110 h }
        component pump { failure: exponential(mttf: 990 h), repair: exponential(mttr: repair_time) }
        # The share of time without water.
        report down = unavailability(pump)
        report first_year = unavailability(pump, to: 1 year)
        require enough: down < 5 %

        """;

    [Fact]
    public void A_failed_requirement_is_reported_first_and_gives_status_1()
    {
        var page = Written.Of(Pump);
        Assert.Equal(
            (1, "Wrote out.html. 1 of 1 requirement fails: enough in slow.\n"),
            (page.Outcome.Status, page.Outcome.Output)
        );
        Assert.Equal(
            ["Requirements", "Results", "Through time", "Assumptions", "Inputs", "Methods", "Files"],
            Written.Texts(page.Body, "h2")
        );
        Assert.Equal(
            ["base", "pass", "1 % < 5 %", "slow", "FAIL", "10 % is not < 5 %"],
            Written.Texts(page.Section("requirements"), "td")[1..]
        );
        Assert.Equal(
            ["downThe share of time without water.", "0.01", "0.1"],
            Written.Texts(page.Section("results"), "td")[..3]
        );
        Assert.Equal(
            ["repair_timeTime on the bench.", "10 h", "model.rel:4"],
            Written
                .Texts(page.Section("inputs"), "td")
                .SkipWhile(text => !text.EndsWith("bench.", StringComparison.Ordinal))
                .Take(3)
        );
    }

    [Fact]
    public void What_the_command_line_changes_is_said_at_the_top()
    {
        var page = Written.Of(Pump, "--set", "repair_time=20 h", "--scenario", "base");
        Assert.Equal(
            [
                "The requirement holds.",
                "Replaced on the command line: repair_time = 20 h.",
                "Scenarios that were not run: slow.",
            ],
            Written.Styled(page.Body, "verdict").Select(line => line.Value)
        );
        Assert.Equal(0, page.Outcome.Status);
    }

    [Fact]
    public void The_same_model_gives_the_same_bytes_in_any_folder() =>
        Assert.Equal(Written.Of(Pump).Html, Written.Of(Pump).Html);

    [Fact]
    public void Every_file_that_was_read_has_its_hash()
    {
        using var folder = new TempFolder();
        string[] files =
        [
            folder.Write("data/log.csv", "n\n1\n2\n"),
            folder.PathOf("model.rel"),
            folder.Write("parts.rel", "param k = 2\n"),
        ];
        var page = Written.In(
            folder,
            "import \"parts.rel\"\ntable log from \"data/log.csv\"\nreport n = k * sum(log.n)\n"
        );
        Assert.Equal(
            files.SelectMany(file =>
                (string[])
                    [
                        folder.Hide(file).Replace('\\', '/'),
                        Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file))),
                    ]
            ),
            Written.Texts(page.Section("files"), "td")
        );
        Assert.Contains("parts.rel:1", Written.Texts(page.Section("inputs"), "td"));
    }

    [Fact]
    public void Warnings_are_on_the_page()
    {
        var page = Written.Of("component c { failure: exponential(mttf: 1 year) }\nreport u = unavailability(c)\n");
        Assert.Contains("certainly failed", page.Section("warnings").Value, StringComparison.Ordinal);
        Assert.Contains("model.rel:2", Written.Texts(page.Section("warnings"), "td"));
    }

    [Theory]
    [InlineData("report r = nothing\n", "out.html", "nothing")]
    [InlineData("report r = 1\n", "model.rel", "may not replace it")]
    [InlineData("report r = 1\n", "no/out.html", "its folder does not exist")]
    public void After_an_error_no_file_changes(string model, string target, string message)
    {
        using var folder = new TempFolder();
        string[] files = [folder.Write("model.rel", model), folder.Write("out.html", "old")];
        var outcome = Relia.Run("report", files[0], "-o", folder.PathOf(target));
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(
            [model, "old"],
            Directory.GetFileSystemEntries(folder.Root).Order(StringComparer.Ordinal).Select(File.ReadAllText)
        );
    }

    [Fact]
    public void Names_comments_and_cells_stay_text()
    {
        const string Markup = "<script>&lt;";
        var page = Written.Of(
            $$"""
            # {{Markup}}

            # {{Markup}}
            param `{{Markup}}p` = 1 year
            scenario `"{{Markup}}s` { `{{Markup}}p`: 2 year }
            component `{{Markup}}` { failure: exponential(mttf: `{{Markup}}p`) }
            block `"{{Markup}}b` = 1 of 2 `{{Markup}}` { standby: cold }
            table log {
              | cause |
              | {{Markup}} |
              | b |
            }
            # {{Markup}}
            report `"{{Markup}}r` = pareto(log, by: "cause")
            require `{{Markup}}q`: unreliability(`"{{Markup}}b`, at: 1 year) < 1
            """
        );
        Assert.DoesNotContain("<script", page.Html, StringComparison.Ordinal);
        Assert.Contains(Markup, Written.Texts(page.Figure($"Pareto chart of \"{Markup}r")));
        Assert.Contains($"\"{Markup}b[1]", Written.Texts(page.Figure($"Block diagram of \"{Markup}b")));
    }
}
