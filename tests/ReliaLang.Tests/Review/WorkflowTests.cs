using System.Text.Json;
using ReliaLang.Tests.Docs;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public sealed class WorkflowTests : IDisposable
{
    private readonly Repository repository = new();

    public void Dispose() => repository.Dispose();

    [NeedsProgram("jq")]
    public void The_review_workflow_lets_a_fix_in_and_edits_only_its_own_comment()
    {
        using var runner = new WorkflowRunner(repository);
        Relia.Run("init", repository.Files.Root);
        string workflow = File.ReadAllText(repository.Files.PathOf(".github/workflows/models.yml"));
        string[] Comments() =>
            [
                .. JsonElement
                    .Parse(File.ReadAllText(runner.CommentsFile))
                    .EnumerateArray()
                    .Select(each => $"{each.GetProperty("body")}"),
            ];
        File.WriteAllText(
            runner.CommentsFile,
            """
            [{"id": 1, "user": {"login": "github-actions[bot]"}, "body": "Coverage"},
             {"id": 2, "user": {"login": "reviewer"}, "body": "<!-- relia diff --> quoted"}]
            """
        );
        repository.Files.Write("models/unit/pump.rel", "report r = x\n");
        repository.Commit();

        Relia.Run("test", repository.Files.Write("models/unit/pump.rel", "report r = 2\n"), "--accept");
        repository.Commit();
        Assert.Null(runner.Run(workflow));
        Assert.Contains("broken at base", Comments()[2]);

        repository.Files.Write("models/unit/pump.rel", "report r = 3\n");
        repository.Commit();
        Assert.StartsWith("Check: exit 1", runner.Run(workflow));
        Assert.Equal(["Coverage", "<!-- relia diff --> quoted", $"<!-- relia diff -->\n{runner.Summary}"], Comments());
        Assert.Contains("+50 %", runner.Summary);
    }

    [NeedsProgram("jq")]
    public void The_shard_matrix_gives_what_one_run_does()
    {
        using var runner = new WorkflowRunner(repository);
        var examples = new Page("docs/clusters.md").Examples;
        string model = repository.Files.Write("fans.rel", examples.Single(each => each.FileName == "fans.rel").Text);
        repository.Commit();
        Assert.Null(runner.Run(examples.Single(each => each.FileName == "shards.yml").Text));
        Assert.Equal(Relia.Run("run", model, "--format", "markdown").Output, runner.Summary);
    }
}
