using ReliaLang.Tests.Docs;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public class HookTests
{
    [UnixFact]
    public void The_manuals_hook_lets_only_a_formatted_model_with_its_snapshot_in()
    {
        using var repository = new Repository();
        repository.Script(
            ".git/hooks/pre-commit",
            new Page("docs/ci.md").Examples.Single(example => example.FileName == "pre-commit").Text
        );
        repository.Script(".git/bin/relia", $"#!/bin/sh\nexec '{string.Join("' '", Repository.Launcher)}' \"$@\"\n");
        repository.SearchPath = $"{repository.Files.PathOf(".git/bin")}:{repository.SearchPath}";
        Outcome Commit(string staged)
        {
            repository.Git("add", staged);
            return repository.Start("git", "commit", "--message=Change");
        }

        string model = repository.Files.Write("models/a.rel", "report a=1");
        Assert.Contains("models/a.rel: not formatted", Commit(model).Errors);
        Relia.Run("fmt", model);
        Relia.Run("test", model, "--accept");
        Assert.Contains("there is no snapshot", Commit(model).Errors);
        Assert.Equal(0, Commit("models").Status);
        Assert.Equal("1\n", repository.Git("rev-list", "--count", "HEAD"));
    }
}
