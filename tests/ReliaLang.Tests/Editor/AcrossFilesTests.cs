namespace ReliaLang.Tests.Editor;

public sealed class AcrossFilesTests : IDisposable
{
    private const string Parts =
        "param rate = 1e-4 / h\ncomponent čerpadlo { failure: exponential(rate: "
        + "rate) }\nblock train = series(čerpadlo)\nlet twice(x) = 2 * x\n";
    private const string Other =
        "import \"../šrouby #1/parts.rel\"\nscenario worse { rate: 1 / h }\nreport life = mttf(čerpadlo)\n";
    private const string Main =
        "import \"šrouby #1/parts.rel\"\nblock trains = 1 of 2 train\nreport one = mttf(trains[1].čerpadlo) + twice(x: "
        + "mttf(`čerpadlo`))\nreport scaled = [k * rate for k in 1..2]\n";

    private readonly Editor editor = new();

    public AcrossFilesTests()
    {
        editor.Folder.Write("šrouby #1/parts.rel", Parts);
        editor.Folder.Write("closed/other.rel", Other);
        editor.Folder.Write("unrelated.rel", "let čerpadlo = 1\nlet rate = čerpadlo");
    }

    public void Dispose() => editor.Dispose();

    private Document At(string word) =>
        editor.Open(Main.Insert(Main.LastIndexOf(word, StringComparison.Ordinal) + 1, "¦"), "main.rel");

    private static string Named(string uri) => Path.GetFileName(Uri.UnescapeDataString(uri));

    private static Dictionary<string, string> Renamed(Document document, string name) =>
        document.Ask("rename", name)!["changes"]!
            .AsObject()
            .ToDictionary(
                file => Named(file.Key),
                file =>
                    Document.Edited(
                        file.Key == document.Uri ? document.Text : File.ReadAllText(new Uri(file.Key).LocalPath),
                        file.Value
                    )
            );

    [Fact]
    public void Definition_and_references_cross_imports_in_both_directions()
    {
        using var document = At("čerpadlo");
        var definition = Assert.Single(document.Ask("definition")!.AsArray())!;
        Assert.Equal(
            (editor.Folder.PathOf("šrouby #1/parts.rel"), "čerpadlo"),
            (new Uri($"{definition["uri"]}").LocalPath, Document.Marked(Parts, definition["range"]!))
        );
        Assert.Equal(
            ["main.rel", "main.rel", "other.rel", "parts.rel", "parts.rel"],
            document.Each("references", "uri").Select(Named).Order()
        );
        document.Cursor = 10;
        Assert.Equal(["parts.rel"], document.Each("definition", "uri").Select(Named));
    }

    [Fact]
    public void Renaming_reaches_closed_files_parts_of_copies_scenarios_and_labels()
    {
        using var document = At("čerpadlo");
        Assert.Equal("čerpadlo", $"{document.Ask("prepareRename")!["placeholder"]}");
        string Changed(string text) => text.Replace("`čerpadlo`", "čerpadlo").Replace("čerpadlo", "`P-1`");
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["main.rel"] = Changed(Main),
                ["other.rel"] = Changed(Other),
                ["parts.rel"] = Changed(Parts),
            },
            Renamed(document, "P-1")
        );
        document.Cursor = Main.LastIndexOf("rate", StringComparison.Ordinal);
        var files = Renamed(document, "day");
        Assert.Contains("scenario worse { `day`: 1 / h }", files["other.rel"]);
        Assert.Contains("exponential(rate: `day`)", files["parts.rel"]);
        document.Cursor = Main.IndexOf("x:", StringComparison.Ordinal);
        Assert.Equal(
            [Main.Replace("x:", "y:"), Parts.Replace("(x) = 2 * x", "(y) = 2 * y")],
            Renamed(document, "y").OrderBy(file => file.Key).Select(file => file.Value)
        );
    }

    [Fact]
    public void A_field_of_a_record_keeps_its_name()
    {
        using var document = editor.Open("event le¦ak = 0.1\nreport r = {leak: probability(leak)}.leak", "main.rel");
        Assert.Equal(
            "event drip = 0.1\nreport r = {leak: probability(drip)}.leak",
            Renamed(document, "drip")["main.rel"]
        );
    }

    [Theory]
    [InlineData("rate", "k", "stand for something else")]
    [InlineData("rate", "life", "already declared")]
    [InlineData("twice", "mttf", "is not renamed")]
    [InlineData("mttf", "life", "part of relia")]
    [InlineData("rate", "a`b", "cannot be empty, or hold")]
    public void A_renaming_that_would_change_the_meaning_is_refused(string word, string name, string reason)
    {
        using var document = At(word);
        Assert.Contains(reason, $"{document.Start("rename", name)()["error"]?["message"]}");
    }

    [Fact]
    public void An_import_is_read_from_the_editor_while_it_is_open_and_from_the_disk_after()
    {
        using var document = editor.Open("import \"data.rel\"\nreport r = x + 1 h", "main.rel");
        Assert.Equal("REL0001", $"{Assert.Single(document.Diagnostics())!["code"]}");
        editor.Folder.Write("data.rel", "let x = 2 h");
        editor.Client.Notify(
            "workspace/didChangeWatchedFiles",
            new { changes = (object[])[new { uri = editor.UriOf("data.rel"), type = 1 }] }
        );
        Assert.Equal(["= 3 h"], document.Each("inlayHint", "label"));
        using (var data = editor.Open("let x = 5 h", "data.rel"))
        {
            Assert.Equal(["= 6 h"], document.Each("inlayHint", "label"));
            data.Replace("5 h", "5 h + 1");
            var found = Assert.Single(document.Diagnostics(all => all.Count > 0))!;
            Assert.Equal(
                ("import \"data.rel\"", data.Uri),
                (
                    Document.Marked(document.Text, found["range"]!),
                    $"{found["relatedInformation"]![0]!["location"]!["uri"]}"
                )
            );
        }
        Assert.Empty(editor.Client.Diagnostics(editor.UriOf("data.rel"), -1));
        Assert.Equal(["= 3 h"], document.Each("inlayHint", "label"));
    }
}
