using System.Text.RegularExpressions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

/// <summary>Holds the source to the order of folders that docs/architecture.md states.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("ReliaLang")]
    [InlineData("ReliaLang.Engines")]
    [InlineData("ReliaLang.LanguageServer")]
    public void A_folder_uses_only_those_before_it(string project)
    {
        var order = Regex
            .Match(Manual.Read("docs/architecture.md"), $@"\| `{project}` \| (.*) \|")
            .Groups[1]
            .Value.Split(", ")
            .ToList();
        var folders = Directory
            .GetDirectories(Checkout.PathOf($"src/{project}"))
            .Where(folder => Directory.GetFiles(folder, "*.cs").Length > 0)
            .ToList();
        Assert.Equal(order.Order(), folders.Select(Path.GetFileName).Order());
        Assert.All(folders.SelectMany(folder => Directory.GetFiles(folder, "*.cs")), file =>
        {
            foreach (string later in order.Skip(order.IndexOf(Path.GetFileName(Path.GetDirectoryName(file))!) + 1))
                Assert.DoesNotContain($"using {project}.{later};", File.ReadAllText(file));
        });
    }
}
