using System.Text.Json;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Review;

public sealed class FolderDiffTests : IDisposable
{
    private const string Long = "let a = 1\nlet b = 2\nlet c = 3\nreport sum = a + b + c + ";
    private const string Reader = "table t from \"../data/log.csv\"\nreport n = sum(t.n)";

    private readonly Repository repository = new();

    public void Dispose() => repository.Dispose();

    [Fact]
    public void Every_model_under_a_folder_is_covered()
    {
        Write(
            ("same", "report s = 1"),
            ("a/b/nested", "report n = 1"),
            ("old", Long + "1"),
            ("mended", "report m = x")
        );
        Write(("gone", "require safe: 1 < 2"), (".hidden/x", "report h = 1"));
        repository.Commit();
        File.Delete(repository.Files.PathOf("models/old.rel"));
        File.Delete(repository.Files.PathOf("models/gone.rel"));
        Write(
            ("a/b/nested", "report n = 2"),
            ("c/moved", Long + "4"),
            ("mended", "report m = 5"),
            ("new", "report w = 1")
        );

        var outcome = Diff("json");
        Assert.Equal(0, outcome.Status);
        Assert.Equal(
            [
                "nested changed 1>2",
                "moved renamed 7>10",
                "gone deleted passed>",
                "mended broken at base >5",
                "new added >1",
                "same unchanged ",
            ],
            outcome.Json.GetProperty("models").EnumerateArray().Select(Summary)
        );
        Assert.Equal(
            "REL0051",
            Assert.Single(outcome.Json.GetProperty("diagnostics").EnumerateArray()).GetProperty("code").GetString()
        );
        Assert.Contains("models/c/moved.rel, renamed from models/old.rel", Diff("text").Output);
    }

    [Fact]
    public void A_model_that_is_broken_now_fails_the_diff_but_hides_no_other()
    {
        Write(("a", "report a = 1"), ("b", "report b = 1"));
        repository.Commit();
        Write(("a", "report a = x"), ("b", "report b = 3"));
        var outcome = Diff("markdown");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("**broken**", outcome.Output);
        Assert.Contains("+200 %", outcome.Output);
    }

    [Fact]
    public void A_deleted_folder_is_compared_and_an_unknown_one_is_an_error()
    {
        Write(("a", "report a = 1"));
        repository.Commit();
        Directory.Delete(repository.Files.PathOf("models"), recursive: true);
        Assert.Equal("a deleted 1>", Summary(Diff("json").Json.GetProperty("models")[0]));
        Assert.Equal(2, Relia.Run("diff", repository.Files.PathOf("modles"), "--base", "HEAD").Status);
    }

    [Fact]
    public void A_submodule_is_read_at_the_commit_that_the_revision_had()
    {
        using var data = new Repository();
        data.Files.Write("log.csv", "id,n\na,1");
        data.Commit();
        repository.Git("-c", "protocol.file.allow=always", "submodule", "add", data.Files.Root, "data");
        Write(("a", Reader));
        repository.Commit();
        repository.Files.Write("data/log.csv", "id,n\na,7");
        repository.Git("-C", "data", "commit", "--all", "--message=More");
        Assert.Equal("a changed 1>7", Summary(Diff("json").Json.GetProperty("models")[0]));

        repository.Git("mv", "data", "moved");
        Write(("a", Reader.Replace("data/", "moved/")));
        Assert.Equal("a changed 1>7", Summary(Diff("json").Json.GetProperty("models")[0]));

        File.Delete(repository.Files.PathOf("moved/.git"));
        Assert.Contains("the submodule 'data'", Diff("text").Errors);
    }

    [NeedsProgram("git-lfs")]
    public void A_file_in_lfs_is_read_from_the_store()
    {
        repository.Git("lfs", "install", "--local");
        repository.Git("lfs", "track", "*.csv");
        repository.Files.Write("data/log.csv", "id,n\na,1");
        Write(("a", Reader));
        repository.Commit();
        Assert.StartsWith("version https://git-lfs", repository.Git("show", "HEAD:data/log.csv"));
        repository.Files.Write("data/log.csv", "id,n\na,7");
        Assert.Equal("a changed 1>7", Summary(Diff("json").Json.GetProperty("models")[0]));

        Directory.Delete(repository.Files.PathOf(".git/lfs/objects"), recursive: true);
        Assert.Contains("git lfs fetch", Diff("text").Errors);
    }

    [Fact]
    public void A_reports_hashes_do_not_depend_on_line_ends()
    {
        string Page(string lineEnd)
        {
            repository.Files.Write("data/log.csv", $"id,n{lineEnd}a,1{lineEnd}");
            Write(("a", Reader.Replace("\n", lineEnd)));
            return Model.Load(repository.Files.PathOf("models/a.rel")).Report().Html!;
        }

        Assert.Equal(Page("\n"), Page("\r\n"));
        Assert.Contains(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData("id,n\na,1\n"u8)),
            Page("\r\n")
        );
    }

    private static string Summary(JsonElement model)
    {
        string file = model.GetProperty("file").GetString() ?? model.GetProperty("old_file").GetString()!;
        var changes = model
            .GetProperty("results")
            .EnumerateArray()
            .Concat(model.GetProperty("requirements").EnumerateArray());
        return $"{Path.GetFileNameWithoutExtension(file)} {model.GetProperty("status")} "
            + string.Concat(changes.Select(each => $"{each.GetProperty("old")}>{each.GetProperty("new")}"));
    }

    private void Write(params (string Name, string Text)[] models) =>
        Array.ForEach(models, model => repository.Files.Write($"models/{model.Name}.rel", model.Text));

    private Outcome Diff(string format) =>
        repository.Files.Hide(
            Relia.Run("diff", repository.Files.PathOf("models"), "--base", "HEAD", "--format", format)
        );
}
