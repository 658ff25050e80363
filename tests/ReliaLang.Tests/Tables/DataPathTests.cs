using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Tables;

public sealed class DataPathTests : IDisposable
{
    private readonly TempFolder folder = new();

    public DataPathTests()
    {
        folder.Write("plant/logs/own.csv", "x\n1");
        folder.Write("plant-2/other.csv", "x\n2");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("../plant-2/other.csv")]
    [InlineData("../plant-2/absent.csv")]
    [InlineData("logs/../../plant-2/other.csv")]
    public void A_path_outside_the_root_is_refused(string path) =>
        Assert.Equal("REL0003", Assert.Single(Run(path).Diagnostics).Code);

    [Fact]
    public void A_link_counts_for_where_it_leads()
    {
        File.CreateSymbolicLink(folder.PathOf("plant/out.csv"), "../plant-2/other.csv");
        Directory.CreateSymbolicLink(folder.PathOf("plant/away"), "../plant-2");
        File.CreateSymbolicLink(folder.PathOf("plant/in.csv"), "logs/own.csv");
        Assert.All(["out.csv", "away/other.csv"], path =>
            Assert.Equal("REL0003", Assert.Single(Run(path).Diagnostics).Code)
        );
        Assert.Equal(1, Run("in.csv")["x"].Number);
    }

    [Fact]
    public void The_root_can_be_widened() => Assert.Equal(2, Run("../plant-2/other.csv", folder.Root)["x"].Number);

    [Fact]
    public void A_path_is_relative_to_the_file_that_holds_it()
    {
        folder.Write("plant/logs/tables.rel", "table t from \"own.csv\"");
        Assert.Equal(
            1,
            Model
                .Load(folder.Write("plant/model.rel", "import \"logs/tables.rel\"\nreport x = sum(t.x)"))
                .Run()["x"]
                .Number
        );
    }

    private RunResult Run(string path, string? root = null) =>
        Model.Load(folder.Write("plant/model.rel", $"table t from \"{path}\"\nreport x = sum(t.x)"), root).Run();
}
