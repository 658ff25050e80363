using ReliaLang.Diagnostics;
using ReliaLang.Formatting;
using ReliaLang.Syntax;
using ReliaLang.Tests.Support;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Tests.Review;

public class FormatPropertyTests
{
    private const int Seeds = 6;

    public static TheoryData<string> Models =>
        [
            .. ((string[])["models", "src/ReliaLang/Std", "tests/ReliaLang.Tests/KnownAnswers/Models"])
                .SelectMany(Checkout.ModelsUnder)
                .Where(path => !path.Contains("/errors/")),
        ];

    [Theory]
    [MemberData(nameof(Models))]
    public void Formatting_keeps_meaning_and_comments_and_a_second_time_changes_nothing(string path)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            string model = Variant(path, seed),
                scrambled = new Scrambler(seed) { AddsComments = true }.Scramble(model),
                formatted = Format(scrambled);
            Assert.Equal(Meanings(model), Meanings(formatted));
            Assert.Equal(Words(scrambled), Words(formatted));
            Assert.Equal(formatted, Format(formatted));
            Assert.DoesNotMatch(@"[ \t]\n|\n\n\n", formatted);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Copies_in_other_layouts_come_to_one(string path)
    {
        for (int seed = 0; seed < Seeds; seed++)
            Assert.Equal(Format(Variant(path, seed)), Format(new Scrambler(seed).Scramble(Variant(path, seed))));
    }

    private static string Variant(string path, int seed) =>
        Scrambler.Stretched(File.ReadAllText(Checkout.PathOf(path)), seed % 3 * 12);

    private static string Format(string model)
    {
        var diagnostics = new DiagnosticBag();
        string? formatted = Formatter.Format(new SourceText("model.rel", model), diagnostics);
        Assert.True(formatted is not null, string.Join('\n', diagnostics.InOrder()));
        return formatted;
    }

    private static List<string> Meanings(string model) =>
        [.. Parser.Parse(new SourceText("model.rel", model), new DiagnosticBag()).Declarations.Select(Meaning.Of)];

    /// <summary>Every token and comment in order, which owes nothing to the formatter's own check.</summary>
    private static List<string> Words(string model) =>
        [
            .. Scrambler
                .Tokens(model)
                .Where(token => token.Type is not (NEWLINE or COMMA))
                .Select(token =>
                    token.Type == ROW
                        ? string.Concat(token.Text.Where(letter => letter is not (' ' or '\t' or '-' or '|' or ':')))
                        : token.Text.TrimEnd()
                ),
        ];
}
