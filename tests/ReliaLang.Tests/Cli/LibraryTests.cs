using ReliaLang.Diagnostics;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

/// <summary>The library does what the command does, and gives the same text.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Plant = """
        # The mean life of a pump.
        param life = 1000   h ~ uniform(from: 900 h, to: 1100 h)
        scenario worn { life: 500 h }
        component pump { failure: exponential(mttf: life), repair: exponential(mttr: 10 h) }
        block feed = 1 of 2 pump { crews: 1 }
        event a = 0.1
        event b = 0.2
        fault top = a and b
        table log from "log.csv"
        report down = unavailability(feed)
        report rows = log
        require rare: down < 1 %
        require life > 1 h
        """;

    private const string Tree =
        "<opsa-mef><define-fault-tree name='t'><define-gate name='top'><or><basic-event name='a'/>"
        + "<basic-event name='b'/></or></define-gate></define-fault-tree></opsa-mef>";

    private const string Events =
        "<opsa-mef><model-data><define-basic-event name='a'><float value='0.1'/></define-basic-event>"
        + "<define-basic-event name='b'><float value='0.2'/></define-basic-event></model-data></opsa-mef>";

    private readonly TempFolder folder = new();
    private readonly string path;

    public LibraryTests()
    {
        folder.Write("log.csv", "x\n1\n2\n");
        path = folder.Write("plant.rel", Plant);
    }

    public static TheoryData<CompileFormat> CompileFormats => [.. Enum.GetValues<CompileFormat>()];

    private static RunOptions Worn => new() { Scenarios = ["worn"] };

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_model_lists_what_it_declares()
    {
        static string[] Shown(IEnumerable<ModelEntry> entries) =>
            [.. entries.Select(entry => $"{entry.Name}|{entry.Description}|{entry.Written}")];
        var model = Model.Load(path);
        Assert.Equal(["life|The mean life of a pump.|1000 h"], Shown(model.Params));
        Assert.Equal(["base||", "worn||life: 500 h"], Shown(model.Scenarios));
        Assert.Equal(["down||unavailability(feed)", "rows||log"], Shown(model.Reports));
        Assert.Equal(["rare||down < 1 %", "life > 1 h||life > 1 h"], Shown(model.Requirements));
    }

    [Theory]
    [MemberData(nameof(CompileFormats))]
    public void Compiling_gives_the_text_of_the_command(CompileFormat format)
    {
        string target = format == CompileFormat.Mef ? "top" : "feed";
        string name = format.ToString().ToLowerInvariant();
        var command = Relia.Run("compile", path, "--target", target, "--format", name, "--scenario", "worn");
        Assert.Equal(command.Output, Model.Load(path).Compile(target, format, Worn).Text);
    }

    [Theory]
    [InlineData(ExplainFormat.Text, "text")]
    [InlineData(ExplainFormat.Markdown, "markdown")]
    public void Explaining_gives_the_text_of_the_command(ExplainFormat format, string name)
    {
        var command = Relia.Run("explain", path, "down", "--format", name, "--scenario", "worn");
        Assert.Equal(command.Output, Model.Load(path).Explain("down", format, Worn).Text);
    }

    [Fact]
    public void Formatting_gives_the_text_of_the_command()
    {
        string text = Plant.ReplaceLineEndings("\r\n");
        Relia.Run("fmt", folder.Write("plant.rel", text));
        Assert.Equal(File.ReadAllText(path), Model.Format(text).Text);
    }

    [Fact]
    public void The_report_is_the_page_of_the_command_every_time()
    {
        Relia.Run("report", path, "-o", folder.PathOf("page.html"), "--set", "life=2 year");
        string page = File.ReadAllText(folder.PathOf("page.html"));
        var options = new RunOptions { Values = { ["life"] = ParamValue.Of(2, "year") } };
        var model = Model.Load(path);
        Assert.Contains(">log.csv</td>", page);
        Assert.Equal(page, model.Report(options).Html);
        Assert.Equal(page, model.Report(options).Html);
        Assert.Equal(page, Model.Parse(Plant, path).Report(options).Html);
    }

    [Fact]
    public void Mistakes_come_back_as_diagnostics()
    {
        var model = Model.Load(path);
        var missing = Model.Load(folder.PathOf("none.rel"));
        TextResult[] results =
        [
            model.Compile("nothing"),
            model.Compile("life"),
            model.Compile("feed", options: new RunOptions { Scenarios = ["base", "worn"] }),
            model.Explain("nothing"),
            model.Explain("down", options: new RunOptions { Scenarios = ["nothing"] }),
            missing.Compile("feed"),
            missing.Explain("down"),
            Model.Format("param ="),
        ];
        Assert.All(results, result => Assert.Null(result.Text));
        Assert.All(results, result => Assert.Equal(Severity.Error, Assert.Single(result.Diagnostics).Severity));
        Assert.True(missing.Report() is { Html: null, Run.HasErrors: true });
        Assert.Empty(missing.Params);
    }

    [Theory]
    [InlineData("1", -0.3, "", "-0.3")]
    [InlineData("1", 7, "%", "7 %")]
    [InlineData("1 h", 7, "minute", "7 minute")]
    [InlineData("1 / h", 7, "1/year", "7 / year")]
    [InlineData("1 / h", 7, "/year", "7 / year")]
    [InlineData("1 EUR / h", 7, "EUR/year", "7 EUR / year")]
    [InlineData("1 / (EUR * h)", 7, "1/(EUR*day)", "7 / (EUR * day)")]
    [InlineData("h^2", 7, "day^2", "7 * day^2")]
    public void A_typed_number_is_the_written_one(string old, double number, string unit, string written)
    {
        var model = Model.Parse($"unit EUR\nparam p = {old}\nreport r = p");
        var typed = model.Run(new RunOptions { Values = { ["p"] = ParamValue.Of(number, unit) } })["r"];
        var set = model.Run(new RunOptions { Settings = { ["p"] = written } })["r"];
        Assert.Equal((set.Number, set.Unit), (typed.Number, typed.Unit));
    }

    [Fact]
    public void Other_typed_values_arrive_as_they_are()
    {
        const string Text = "\" + 1 # \\\n";
        var date = new DateTime(2024, 2, 29, 6, 30, 0);
        Assert.Equal(Text, Replaced("\"a\"", Text)["r"].ToString());
        Assert.Equal(date, Replaced("2000-01-01", date)["r"].Date);
        Assert.True(Replaced("false", true)["r"].IsTrue);
        var list = Replaced("[1 h]", ParamValue.List(ParamValue.Of(1, "day"), ParamValue.Of(2, "h")))["r"];
        Assert.Equal([24, 2], list.Items.Select(item => item.Number));
    }

    [Theory]
    [InlineData(3, "", "is a time, but this is a plain number")]
    [InlineData(3, "1/h", "is a time, but this is a rate")]
    [InlineData(3, "hours", "there is no unit 'hours'")]
    [InlineData(3, "p", "there is no unit 'p'")]
    [InlineData(3, "h + 1 h", "is not a unit")]
    [InlineData(3, "2 * h", "is not a unit")]
    [InlineData(3, "max([h])", "is not a unit")]
    [InlineData(3, "h /", "is not a unit")]
    [InlineData(double.NaN, "h", "not finite")]
    [InlineData(double.PositiveInfinity, "h", "not finite")]
    public void A_typed_number_is_checked(double number, string unit, string message) =>
        Assert.Contains(message, Assert.Single(Replaced("1 h", ParamValue.Of(number, unit)).Diagnostics).Message);

    [Fact]
    public void A_typed_value_must_be_the_only_one_of_a_param_and_of_its_kind()
    {
        var model = Model.Parse("param p = 1 h\nreport r = p");
        string Mistake(RunOptions options) => Assert.Single(model.Run(options).Diagnostics).Message;
        Assert.Contains("this is a text", Mistake(new() { Values = { ["p"] = "2 h" } }));
        Assert.Contains("there is no param 'q'", Mistake(new() { Values = { ["q"] = 2 } }));
        Assert.Contains("two values", Mistake(new() { Values = { ["p"] = 0 }, Settings = { ["p"] = "2 h" } }));
        var deep = Enumerable.Range(0, 300).Aggregate(ParamValue.List(), (inner, _) => ParamValue.List(inner));
        Assert.Contains("exceeds the limit", Mistake(new() { Values = { ["p"] = deep } }));
    }

    [Theory]
    [InlineData("b=3*a", true)]
    [InlineData("b=twice", true)]
    [InlineData("b=3*b", false)]
    public void A_setting_warns_if_it_reads_a_param_that_is_set_beside_it(string setting, bool warns)
    {
        const string Text = "param a = 1\nparam b = 2\nlet twice = 2 * a\nreport r = a + b";
        var outcome = Relia.On(Text, "run", "--set", "a=10", "--set", setting);
        Assert.Equal(warns, outcome.Errors.Contains("'a' here is its value from before"));
    }

    [Fact]
    public void Progress_counts_each_report_and_requirement_in_each_scenario()
    {
        var steps = new Steps();
        Model.Load(path).Run(new RunOptions { Progress = steps });
        Assert.Equal(8, steps.Count);
        Assert.Equal("0/8 base down", steps[0]);
        Assert.Equal("6/8 worn rare", steps[6]);
    }

    [Fact]
    public void Open_PSA_files_honour_the_root()
    {
        string[] files = [folder.Write("model/tree.xml", Tree), folder.Write("model/events.xml", Events)];
        string whole = folder.Write("model/whole.xml", Tree[..^"</opsa-mef>".Length] + Events["<opsa-mef>".Length..]);
        byte[] ReadBeside(Model model) => model.Bound!.Workspace.ReadInside(path, int.MaxValue);
        Assert.NotEmpty(ReadBeside(Model.Load(whole, folder.Root)));
        Assert.NotEmpty(ReadBeside(Model.Import(files, folder.Root)));
        Assert.Throws<ModelException>(() => ReadBeside(Model.Load(whole)));
        Assert.Throws<ModelException>(() => ReadBeside(Model.Import(files)));

        var imported = Relia.Run(["import", .. files, "--root", folder.Root]);
        Assert.Equal(imported.Output, Model.Format(Model.Import(files).Text).Text);
    }

    /// <summary>An Open-PSA file names no other, so only a root that is wrong in itself shows from outside.</summary>
    [Review.UnixFact]
    public void Each_command_passes_its_root_on_for_Open_PSA_files()
    {
        string tree = folder.Write("tree.xml", Tree);
        string events = folder.Write("events.xml", Events);
        string circle = File.CreateSymbolicLink(folder.PathOf("circle"), "circle").FullName;
        string[][] calls =
        [
            ["run", tree],
            ["run", tree, events],
            ["import", tree, events],
            ["check", tree],
            ["test", tree],
            ["diff", tree, tree],
            ["explain", tree, "top_probability"],
            ["compile", tree, "--target", "top"],
            ["report", tree, "-o", folder.PathOf("page.html")],
        ];
        Assert.All(calls, call => Assert.Contains("form a cycle", Relia.Run([.. call, "--root", circle]).Errors));
    }

    private static RunResult Replaced(string old, ParamValue value) =>
        Model.Parse($"param p = {old}\nreport r = p").Run(new RunOptions { Values = { ["p"] = value } });

    private sealed class Steps : List<string>, IProgress<RunProgress>
    {
        public void Report(RunProgress value) => Add($"{value.Done}/{value.Total} {value.Scenario} {value.Name}");
    }
}
