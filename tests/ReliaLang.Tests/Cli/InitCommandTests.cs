using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Cli;

/// <summary>What a new user is given to start from.</summary>
public sealed class InitCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_new_project_passes_the_checks_of_its_own_workflow()
    {
        Assert.Equal(0, Relia.Run("init", folder.PathOf("new plant")).Status);
        var checks = Regex.Matches(
            File.ReadAllText(folder.PathOf("new plant/.github/workflows/models.yml")),
            @"relia (.*) models$",
            RegexOptions.Multiline
        );
        Assert.Equal(2, checks.Count);
        Assert.All(checks, check =>
            Assert.Equal(
                (0, ""),
                Relia.Run([.. check.Groups[1].Value.Split(' '), folder.PathOf("new plant/models")]) is var outcome
                    ? (outcome.Status, outcome.Errors)
                    : default
            )
        );
    }

    [Theory]
    [InlineData(".github/workflows/models.yml")]
    [InlineData(".github")]
    public void Nothing_is_written_if_anything_is_in_the_way(string name)
    {
        string mine = folder.Write(name, "mine");
        Assert.Equal(2, Relia.Run("init", folder.Root).Status);
        Assert.Equal([mine], Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories));
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void A_repositorys_own_attributes_are_kept()
    {
        string attributes = folder.Write(".gitattributes", "*.png binary");
        Assert.Equal(0, Relia.Run("init", folder.Root).Status);
        Assert.Matches(@"(?s)^\*\.png binary\n.*\n\*\.rel text eol=lf\n", File.ReadAllText(attributes));
    }

    [Fact]
    public void The_editors_snippets_make_a_model_that_runs()
    {
        var snippets = JsonElement
            .Parse(File.ReadAllText(Checkout.PathOf("src/vscode/snippets/relia.json")))
            .EnumerateObject()
            .SelectMany(snippet => snippet.Value.GetProperty("body").EnumerateArray());
        Assert.InRange(
            Rel.Run(Regex.Replace(string.Join('\n', snippets), @"\$\{\d+(?::([^}]*)|\|([^,]*)[^}]*)\}", "$1$2"))[
                "downtime"
            ].Number,
            0.1,
            10
        );
    }

    [Theory]
    [InlineData("relia co", "compile completions")]
    [InlineData("relia run --s", "--scenario --set --shard")]
    [InlineData("relia check --format ''", "json sarif text")]
    [InlineData("relia completions f", "fish")]
    [InlineData("relia run ''", "")]
    public void Bash_completes_commands_options_and_their_values(string typed, string offered)
    {
        if (OperatingSystem.IsWindows())
            return;
        string script =
            $"{Relia.Run("completions", "bash").Output}\n"
            + $"COMP_WORDS=({typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _relia; echo ${{COMPREPLY[*]}}";
        using var bash = Process.Start(new ProcessStartInfo("bash", ["-c", script]) { RedirectStandardOutput = true })!;
        Assert.Equal(
            offered,
            string.Join(' ', bash.StandardOutput.ReadToEnd().Trim().Split(' ').Order(StringComparer.Ordinal))
        );
    }
}
