using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

public class CheckCommandTests
{
    [Fact]
    public void A_folder_stands_for_its_models_and_a_shared_mistake_is_reported_once()
    {
        using var folder = new TempFolder();
        folder.Write("parts/pumps.rel", "let a = 1 h + 1");
        folder.Write("north.rel", "import \"parts/pumps.rel\"");
        folder.Write("south.rel", "import \"parts/pumps.rel\"");
        var outcome = Relia.Run("check", folder.Root);
        Assert.Equal(2, outcome.Status);
        Assert.EndsWith("3 models checked: 1 error, 0 warnings.\n", outcome.Errors);
    }

    [Fact]
    public void Nothing_is_solved_so_a_failing_requirement_passes_the_check() =>
        Assert.Equal(0, Relia.On("event e = 0.5\nrequire probability(e) < 0.1", "check").Status);

    [Fact]
    public void A_warning_leaves_the_status_at_zero()
    {
        var outcome = Relia.On(
            "event e = 0.5\nevent idle = 0.5\nreport p = probability(e)",
            "check",
            "--format",
            "json"
        );
        Assert.Equal(0, outcome.Status);
        Assert.Equal(
            "warning",
            Assert.Single(outcome.Json.GetProperty("diagnostics").EnumerateArray()).GetProperty("severity").GetString()
        );
    }
}
