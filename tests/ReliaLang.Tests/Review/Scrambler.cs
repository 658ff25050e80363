using System.Text;
using ReliaLang.Syntax;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Tests.Review;

/// <summary>Lays a model out anew at random, without changing what it means.</summary>
internal sealed class Scrambler(int seed)
{
    private static readonly string[] Comments =
    [
        "#",
        "# note",
        "#tight  ",
        "## a, (b | \"c",
        "# let x = {",
        "# žluťoučký 泵",
    ];

    private readonly Random dice = new(seed);

    public bool AddsComments { get; init; }

    public static IList<Antlr4.Runtime.IToken> Tokens(string model) =>
        Parser.Tokenize(new SourceText("model.rel", model));

    /// <summary>Longer names make lines break. The result is sound only in its syntax.</summary>
    public static string Stretched(string model, int letters) =>
        string.Join(
            ' ',
            Tokens(model).Select(token => token.Type == NAME ? token.Text + new string('x', letters) : token.Text)
        );

    public string Scramble(string model)
    {
        var (tokens, text, open) = (Tokens(model), new StringBuilder(), new Stack<int>());
        foreach (var (index, token) in tokens.Index())
        {
            int type = token.Type,
                next = index + 1 < tokens.Count ? tokens[index + 1].Type : NEWLINE;
            if (Layout.IsOpener(type))
                open.Push(type);
            if (Layout.IsCloser(type))
                open.Pop();
            bool isInBraces = open.TryPeek(out int bracket) && bracket == OPEN_BRACE,
                isInLine = type is not (NEWLINE or COMMENT) && next is not (NEWLINE or COMMENT);
            bool mayBreak =
                (open.Count > 0 && !isInBraces)
                || (Layout.IsOperator(type) && type != OF)
                || (isInBraces && (type is OPEN_BRACE or COMMA || next == CLOSE_BRACE))
                || (open.Count == 0 && next == OPEN_BRACE);
            bool breaks = isInLine && mayBreak && dice.Next(4) == 0;

            if (type == ROW)
                text.Append(
                    token.Text.Contains('#') ? token.Text : token.Text.Replace(" | ", $" {Space()}| {Space()}")
                );
            else if (!(type == COMMA && isInBraces && breaks && dice.Next(2) == 0))
                text.Append(token.Text);
            if (breaks)
                text.Append(Remarks()).Append('\n');
            else if (next == NEWLINE && type is not (COMMENT or ROW))
                text.Append(Remarks());
            else if (type == NEWLINE && index > 0 && tokens[index - 1].Type == NEWLINE && dice.Next(3) == 0)
                text.Append('\n');
            text.Append(IsTight(type) || IsTight(next) ? "" : " ").Append(Space());
        }
        return text.ToString();
    }

    private static bool IsTight(int type) =>
        Layout.IsOpener(type)
        || Layout.IsCloser(type)
        || type is NEWLINE or COMMA or COLON or TIMES or DIVIDE or ASSIGN;

    private string Space() =>
        dice.Next(6) switch
        {
            0 => " ",
            1 => "   ",
            2 => "\t",
            _ => "",
        };

    private string Remarks() =>
        !AddsComments
            ? ""
            : dice.Next(8) switch
            {
                0 or 1 => Comment(),
                2 => $"\n{Comment()}",
                3 => $"{Comment()}\n\n{Space()}{Comment()}",
                _ => "",
            };

    private string Comment() => Comments[dice.Next(Comments.Length)];
}
