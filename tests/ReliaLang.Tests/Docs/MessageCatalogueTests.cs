using ReliaLang.Diagnostics;

namespace ReliaLang.Tests.Docs;

/// <summary>Keeps the catalogue complete and regular. <see cref="PageTests"/> runs its examples.</summary>
public sealed class MessageCatalogueTests
{
    private const string Catalogue = "docs/messages.md";

    /// <summary>No short, valid text can cause these.</summary>
    private static readonly DiagnosticKind[] InProseOnly =
    [
        DiagnosticKind.NotUnicode,
        DiagnosticKind.Internal,
        DiagnosticKind.MoreMessages,
        DiagnosticKind.NotCompared,
        DiagnosticKind.OnlyBounds,
    ];

    [Fact]
    public void Codes_are_unique() => Assert.Distinct(DiagnosticKind.All.Select(problem => problem.Code));

    [Fact]
    public void Every_code_has_one_section_in_order()
    {
        var headings = new Page(Catalogue).Headings.Skip(1).ToList();
        Assert.All(headings, heading => Assert.Matches(@"^## REL\d{4}: \S", heading));
        Assert.Equal(
            DiagnosticKind.All.Select(problem => problem.Code).Order(StringComparer.Ordinal),
            headings.Select(heading => heading[3..10])
        );
    }

    [Fact]
    public void Every_section_shows_a_wrong_example_and_then_a_right_one()
    {
        var examples = new Page(Catalogue)
            .Examples.Where(example => example.Is("wrong") || example.Is("right"))
            .ToLookup(example => example.Code);
        Assert.All(DiagnosticKind.All.Except(InProseOnly), problem =>
            Assert.True(
                examples[problem.Code].Select(example => example.Is("wrong")).SequenceEqual([true, false]),
                $"{problem.Code} needs a wrong block and then a right one."
            )
        );
    }
}
