using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Files;
using ReliaLang.Formatting;
using ReliaLang.Syntax;
using ReliaLang.Tests.Support;
using ReliaLang.Text;

namespace ReliaLang.Tests.Language.Syntax;

public sealed class DeepSyntaxTests
{
    [Theory]
    [InlineData("(", ")", "")]
    [InlineData("[", "]", "")]
    [InlineData("{ a: ", " }", "")]
    [InlineData("f(", ")", "")]
    [InlineData("if true then 1 else ", "", "")]
    [InlineData("[1 for i in ", "]", "")]
    // A full row of suffixes at every level makes a tree 40,000 deep.
    [InlineData("(", ")", ".a")]
    public void Nesting_to_the_limit_is_parsed_bound_spelt_and_formatted_on_a_small_stack(
        string open,
        string close,
        string suffix
    ) =>
        SmallStack.Run(() =>
        {
            string expression = Repeated(open) + "1" + Repeated(close + Repeated(suffix));
            var source = new SourceText("deep.rel", $"let f(v) = v\nlet x = {expression}\n");
            var diagnostics = new DiagnosticBag();
            var model = new BoundModel(source, new Workspace(source.Path, null), new Prelude([]), diagnostics);
            Assert.Empty(diagnostics.InOrder());

            var formatted = new SourceText(source.Path, Formatter.Format(source, diagnostics)!);
            var reread = Parser.Parse(formatted, diagnostics);
            Assert.Equal(Meaning.Of(model.Main.Tree.Declarations[^1]), Meaning.Of(reread.Declarations[^1]));
        });

    private static string Repeated(string text) => string.Concat(Enumerable.Repeat(text, Limits.Nesting));
}
