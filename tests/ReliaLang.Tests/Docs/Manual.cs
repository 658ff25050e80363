using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

/// <summary>The manual's files in the checkout that these tests were built from.</summary>
internal static class Manual
{
    private const string UpdateVariable = "RELIA_UPDATE_DOCS";

    public static IEnumerable<string> Pages => FilesIn("docs", "*.md").Prepend("README.md");

    /// <summary>Paths from the root, with forward slashes, so that a test has one name on every system.</summary>
    public static IEnumerable<string> FilesIn(string folder, string pattern) =>
        Directory
            .EnumerateFiles(Checkout.PathOf(folder), pattern)
            .Select(file => $"{folder}/{Path.GetFileName(file)}")
            .Order(StringComparer.Ordinal);

    public static string Read(string path) => File.ReadAllText(Checkout.PathOf(path)).ReplaceLineEndings("\n");

    /// <summary>Fails unless a page has this text, or gives it that text when asked to update.</summary>
    public static void ShouldRead(string page, string text)
    {
        string written = File.Exists(Checkout.PathOf(page)) ? Read(page) : "";
        if (written == text)
            return;
        if (!string.IsNullOrEmpty(Environment.GetEnvironmentVariable(UpdateVariable)))
        {
            File.WriteAllText(Checkout.PathOf(page), text);
            return;
        }

        string[] old = written.Split('\n'),
            fresh = text.Split('\n');
        int same = old.Zip(fresh).TakeWhile(pair => pair.First == pair.Second).Count();
        Assert.Fail(
            $"""
            {page}:{same + 1} is out of date. Run the tests with {UpdateVariable}=1 to rewrite it, and read the diff.
            It says:       {old.ElementAtOrDefault(same)}
            It should say: {fresh.ElementAtOrDefault(same)}
            """
        );
    }
}
