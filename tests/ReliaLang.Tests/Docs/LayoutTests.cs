using System.Text.RegularExpressions;
using Mono.Cecil;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Docs;

/// <summary>Holds the compiled types to the order of folders that docs/architecture.md states.</summary>
public sealed class LayoutTests
{
    public static TheoryData<string> Projects => ["ReliaLang", "ReliaLang.Engines", "ReliaLang.LanguageServer"];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_before_it(string project)
    {
        var violations = Violations(project, StatedOrder(project));
        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void The_stated_order_names_every_folder(string project)
    {
        var folders = Directory
            .GetDirectories(Checkout.PathOf($"src/{project}"))
            .Where(folder => Directory.GetFiles(folder, "*.cs").Length > 0);
        Assert.Equal(StatedOrder(project).Order(), folders.Select(Path.GetFileName).Order());
    }

    [Theory]
    // In a signature, only in the body of a method, and of a type in the root namespace.
    [InlineData("Text", "ReliaLang.Syntax.ExpressionSyntax uses ReliaLang.Text.Location")]
    [InlineData("Files", "ReliaLang.Exchange.XmlTree uses ReliaLang.Files.Workspace")]
    [InlineData("Diagnostics", "ReliaLang.Exchange.MefImporter uses ReliaLang.Diagnostic")]
    public void A_use_of_a_later_folder_is_found(string movedToEnd, string violation)
    {
        var order = StatedOrder("ReliaLang");
        Assert.DoesNotContain(violation, Violations("ReliaLang", order));
        order.Remove(movedToEnd);
        order.Add(movedToEnd);
        Assert.Contains(violation, Violations("ReliaLang", order));
    }

    private static List<string> StatedOrder(string project)
    {
        var row = Regex.Match(Manual.Read("docs/architecture.md"), $@"\| `{Regex.Escape(project)}` \| (.*) \|");
        return [.. row.Groups[1].Value.Split(", ")];
    }

    private static List<string> Violations(string project, List<string> order)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, $"{project}.dll"));
        var uses = TypeUses.In(module);
        var ranks = Ranks(project, order, uses);
        var violations =
            from user in ranks.Keys
            from used in uses[user]
            where ranks.ContainsKey(used) && ranks[used] > ranks[user]
            select $"{user.FullName} uses {used.FullName}";
        return [.. violations.Order(StringComparer.Ordinal)];
    }

    /// <summary>
    /// The place of each type in the order. A type of the root namespace whose file is in no folder comes before all
    /// folders if it needs none, as Limits does, and otherwise after all, as Model does.
    /// </summary>
    private static Dictionary<TypeDefinition, int> Ranks(
        string project,
        List<string> order,
        Dictionary<TypeDefinition, HashSet<TypeDefinition>> uses
    )
    {
        const int BeforeAll = -1;
        int afterAll = order.Count;
        var ranks = new Dictionary<TypeDefinition, int>();
        foreach (var type in uses.Keys)
        {
            if (type.Namespace == project)
            {
                int folder = order.FindIndex(each =>
                    File.Exists(Checkout.PathOf($"src/{project}/{each}/{type.Name}.cs"))
                );
                ranks[type] = folder >= 0 ? folder : BeforeAll;
            }
            else if (type.Namespace.StartsWith($"{project}.", StringComparison.Ordinal))
            {
                string folder = type.Namespace[(project.Length + 1)..].Split('.')[0];
                Assert.Contains(folder, order);
                ranks[type] = order.IndexOf(folder);
            }
        }

        // One root type may need a folder only through another, so they are moved until none is left to move.
        bool MustMove(TypeDefinition type) =>
            ranks[type] == BeforeAll && uses[type].Any(used => ranks.GetValueOrDefault(used, BeforeAll) != BeforeAll);
        while (ranks.Keys.FirstOrDefault(MustMove) is { } moved)
            ranks[moved] = afterAll;
        return ranks;
    }
}
