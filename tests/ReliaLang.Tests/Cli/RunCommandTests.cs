using ReliaLang.Cli;
using ReliaLang.Output;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

public class RunCommandTests
{
    /// <summary>A pump is down a fifth of the time, so every figure can be checked by hand.</summary>
    private const string Feed = """
        param needed = 1
        component pump { failure: exponential(mttf: 8 h), repair: exponential(mttr: 2 h) }
        block feed = needed of 2 pump
        scenario peak { needed: 2 }

        report downtime = round(unavailability(feed) * 1000) * 1 day as day
        # What each load needs.
        report loads = [{load: n * 100, spare: n < 2, wait: n * 1.5 h} for n in 1..2]
        require contract: availability(feed) >= 90 %
        """;

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("markdown")]
    public Task Format(string format) =>
        Verify(Relia.On(Feed, "run", "--format", format).ToString()).UseTextForParameters(format);

    [Theory]
    [InlineData(1)]
    [InlineData(0, "--scenario", "base")]
    [InlineData(1, "--scenario", "base", "--set", "needed=2")]
    [InlineData(2, "--set", "needed=3")]
    [InlineData(2, "--set", "needed=1 h")]
    [InlineData(2, "--set", "needed=")]
    [InlineData(2, "--set", "needed")]
    [InlineData(2, "--set", "neded=1")]
    [InlineData(2, "--scenario", "peek")]
    [InlineData(2, "--report", "uptime")]
    [InlineData(2, "--format", "xml")]
    [InlineData(2, "--fromat", "json")]
    public void The_exit_status_tells_a_failed_requirement_from_a_mistake(int status, params string[] options)
    {
        var outcome = Relia.On(Feed, "run", options);
        Assert.Equal(status, outcome.Status);
        Assert.Equal(status == 2, outcome.Errors.StartsWith("error", StringComparison.Ordinal));
        Assert.Equal(status == 2, outcome.Output.Length == 0);
        Assert.DoesNotContain("fault in relia", outcome.Errors);
    }

    [Fact]
    public void Options_choose_the_results()
    {
        var output = Relia
            .On(Feed, "run", "--format", "json", "--scenario", "base", "--report", "downtime", "--set", "needed=1 + 1")
            .Json;
        Near.Equal(360, Assert.Single(output.GetProperty("results").EnumerateArray()).GetProperty("value").GetDouble());
    }

    [Fact]
    public void Json_is_printed_after_an_error_too()
    {
        var outcome = Relia.On("\nreport x = nowhere", "run", "--format", "json");
        var error = Assert.Single(outcome.Json.GetProperty("diagnostics").EnumerateArray());
        Assert.Equal((2, ""), (outcome.Status, outcome.Errors));
        Assert.Equal(
            ("model.rel", 2, 12),
            (
                error.GetProperty("file").GetString(),
                error.GetProperty("line").GetInt32(),
                error.GetProperty("column").GetInt32()
            )
        );
    }

    [Theory]
    [InlineData("0.99999999912", "0.99999999912")]
    [InlineData("1.23456789e-24", "1.2346e-24")]
    [InlineData("1234567", "1234567")]
    public void Text_shows_the_digits_that_matter(string value, string shown) =>
        Assert.Equal($"x   {shown}\n", Relia.On($"report x = {value}", "run").Output);

    [Fact]
    public void Colour_appears_only_on_a_terminal()
    {
        using var folder = new TempFolder();
        string[] call = ["run", folder.Write("model.rel", Feed)];
        Assert.DoesNotContain('\e', Relia.Run(call).Output);
        Assert.Contains(
            Terminal.Paint("FAIL", Tone.Bad),
            Relia.Run(call, (output, errors) => new Terminal(output, errors) { ColoursOutput = true }).Output,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_interruption_stops_the_run_with_no_results()
    {
        using var folder = new TempFolder();
        var outcome = Relia.Run(["run", folder.Write("model.rel", Feed)], (output, errors) =>
            new Terminal(output, errors) { Cancellation = new CancellationToken(canceled: true) }
        );
        Assert.Equal(new Outcome(130, "", "Stopped.\n"), outcome);
    }

    [Theory]
    [InlineData("did you mean 'run'?", "rnu")]
    [InlineData("did you mean 'relia run plant.rel'?", "plant.rel")]
    [InlineData("there is no file 'absent.rel'", "run", "absent.rel")]
    [InlineData("is a folder", "run", ".")]
    [InlineData("relia run --help", "run")]
    public void A_wrong_call_says_what_to_do(string expected, params string[] call)
    {
        var outcome = Relia.Run(call);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(expected, outcome.Errors);
    }
}
