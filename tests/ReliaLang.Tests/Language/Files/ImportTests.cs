using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Language.Files;

public sealed class ImportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_import_brings_declarations_but_no_reports_requirements_or_scenarios()
    {
        folder.Write(
            "parts/a.rel",
            "import \"b.rel\"\nlet a = 2 * b\nreport theirs = 1\nrequire false\nscenario s { b: 9 }"
        );
        folder.Write("parts/b.rel", "param b = 3");
        var run = Run("import \"parts\\a.rel\"\nreport x = a");
        Assert.Equal(6, Assert.Single(run.Results).Value.Number);
        Assert.Empty(run.Requirements);
    }

    [Fact]
    public void A_file_that_is_reached_twice_holds_one_item()
    {
        folder.Write("plant/power.rel", "event power = 0.1");
        folder.Write("plant/a.rel", "import \"power.rel\"\nblock a = series(power)");
        folder.Write("plant/b.rel", "import \"../plant/power.rel\"\nblock b = series(power)");
        Near.Equal(
            0.1,
            Run("import \"plant/a.rel\"\nimport \"plant/b.rel\"\nreport x = probability(parallel(a, b))")["x"].Number
        );
    }

    [Fact]
    public void A_mistake_stands_in_the_file_that_holds_it()
    {
        string parts = folder.Write("parts.rel", "\nlet a = 1 h + 1");
        var error = Assert.Single(Run("import \"parts.rel\"\nreport x = a").Diagnostics);
        Assert.Equal((parts, 2), (error.File, error.Line));
    }

    [Fact]
    public void A_missing_file_gives_one_message_with_the_near_miss()
    {
        folder.Write("parts.rel", "let a = 1");
        Assert.Equal(
            "did you mean 'parts.rel'?",
            Assert.Single(Run("import \"part.rel\"\nreport x = a").Diagnostics).Help
        );
    }

    [Fact]
    public void A_cycle_of_imports_is_an_error()
    {
        folder.Write("parts.rel", "import \"model.rel\"");
        Assert.Equal("REL0203", Assert.Single(Run("import \"parts.rel\"").Diagnostics).Code);
    }

    [Theory]
    [InlineData("../outside.rel")]
    [InlineData("../absent.rel")]
    [InlineData("../work-old/parts.rel")]
    [InlineData("link.rel")]
    [InlineData("linked/outside.rel")]
    public void Nothing_outside_the_root_is_read_or_even_said_to_exist(string path)
    {
        string model = folder.Write("work/model.rel", $"import \"{path}\"\nreport x = a");
        folder.Write("work-old/parts.rel", "let a = 1");
        File.CreateSymbolicLink(folder.PathOf("work/link.rel"), folder.Write("outside.rel", "let a = 1"));
        Directory.CreateSymbolicLink(folder.PathOf("work/linked"), folder.Root);
        Assert.Equal("REL0003", Assert.Single(Model.Load(model).Check()).Code);
    }

    [Fact]
    public void The_root_is_widened_by_the_option_or_by_a_git_work_tree()
    {
        folder.Write("outside.rel", "let a = 1");
        string model = folder.Write("work/model.rel", "import \"../outside.rel\"\nreport x = a");
        Assert.Equal(2, Relia.Run("run", model).Status);
        Assert.Equal(0, Relia.Run("run", model, "--root", folder.Root).Status);
        Directory.CreateDirectory(folder.PathOf(".git"));
        Assert.Equal(0, Relia.Run("run", model).Status);
    }

    private RunResult Run(string model) => Model.Load(folder.Write("model.rel", model)).Run();
}
