using ReliaLang.Diagnostics;
using ReliaLang.Exchange;
using ReliaLang.Files;
using ReliaLang.Formatting;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Exchange;

public sealed class DeepXmlTests
{
    /// <summary>The root, the fault tree and the definition are levels too, and so is the innermost element.</summary>
    private const int Levels = XmlTree.Deepest - 4;

    [Theory]
    [InlineData("define-gate", "<or><constant value='false'/>", "<constant value='true'/>", "</or>")]
    [InlineData("define-parameter", "<neg>", "<int value='1'/>", "</neg>")]
    [InlineData("define-parameter", "<normal-deviate><int value='1'/>", "<int value='1'/>", "</normal-deviate>")]
    [InlineData("define-component", "<model-data>", "<define-house-event name='on'/>", "</model-data>")]
    public void Elements_nested_to_the_limit_are_imported_on_a_small_stack(
        string holder,
        string open,
        string innermost,
        string close
    ) =>
        SmallStack.Run(() =>
        {
            var diagnostics = new DiagnosticBag();
            var translation = Translate(holder, Nest(open, innermost, close, Levels), diagnostics);
            Assert.Empty(diagnostics.InOrder());
            Assert.NotNull(Formatter.Format(translation!.Source, diagnostics));
        });

    [Theory]
    [InlineData(Levels, "REL0402")]
    [InlineData(XmlTree.Deepest, "REL0004")]
    public void A_mistake_at_the_bottom_or_past_the_limit_is_one_message(int levels, string code) =>
        SmallStack.Run(() =>
        {
            var diagnostics = new DiagnosticBag();
            Assert.Null(Translate("define-gate", Nest("<not>", "<maybe/>", "</not>", levels), diagnostics));
            Assert.Equal(code, Assert.Single(diagnostics.InOrder()).Code);
        });

    private static string Nest(string open, string innermost, string close, int levels) =>
        string.Concat(Enumerable.Repeat(open, levels)) + innermost + string.Concat(Enumerable.Repeat(close, levels));

    private static Translation? Translate(string holder, string contents, DiagnosticBag diagnostics)
    {
        using var folder = new TempFolder();
        string path = folder.Write("deep.xml", Mef.Document($"<{holder} name='top'>{contents}</{holder}>"));
        return MefImporter.Translate([path], new Workspace(path, null), diagnostics);
    }
}
