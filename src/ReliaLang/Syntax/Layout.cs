using Antlr4.Runtime;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Syntax;

/// <summary>The tokens of one declaration, with only the line ends that separate properties.</summary>
internal sealed class Statement
{
    public List<IToken> Tokens { get; } = [];

    public string? Description { get; init; }

    /// <summary>The first bracket that has no partner.</summary>
    public IToken? Unmatched { get; set; }
}

/// <summary>Decides which line ends count, and cuts a file into declarations.</summary>
internal static class Layout
{
    public static bool IsKeyword(int type) => type is >= IMPORT and <= SCORE;

    public static bool IsName(int type) => type is >= IMPORT and <= QUOTED_NAME;

    public static bool IsReserved(int type) => type is >= AND and <= FALSE;

    public static bool IsOpener(int type) => type is OPEN_PAREN or OPEN_BRACKET or OPEN_BRACE;

    public static bool IsCloser(int type) => type is CLOSE_PAREN or CLOSE_BRACKET or CLOSE_BRACE;

    /// <summary>Whether a line that ends in this token goes on.</summary>
    public static bool IsOperator(int type) => type is (>= AND and <= AS) or (>= ASSIGN and <= AT_LEAST);

    public static IEnumerable<Statement> Split(IList<IToken> tokens)
    {
        var open = new Stack<IToken>();
        Statement? current = null;
        for (int index = 0; index < tokens.Count; index++)
        {
            var token = tokens[index];
            if (token.Type == COMMENT)
                continue;
            if (token.Type != NEWLINE)
            {
                current ??= new Statement { Description = CommentAbove(tokens, index) };
                current.Tokens.Add(token);
                Track(token, open, current);
                continue;
            }

            if (current is null)
                continue;
            while (index + 1 < tokens.Count && tokens[index + 1].Type is NEWLINE or COMMENT)
                index++;
            bool goesOn =
                open.Count > 0 || IsOperator(current.Tokens[^1].Type) || TypeAt(tokens, index + 1) == OPEN_BRACE;
            if (!goesOn || StartsDeclaration(tokens, index + 1))
            {
                yield return Closed(current, open);
                current = null;
            }
            else if (
                open.TryPeek(out var innermost)
                && innermost.Type == OPEN_BRACE
                && !IsOperator(current.Tokens[^1].Type)
            )
            {
                current.Tokens.Add(token);
            }
        }
        if (current is not null)
            yield return Closed(current, open);
    }

    private static int TypeAt(IList<IToken> tokens, int index) =>
        index < tokens.Count ? tokens[index].Type : TokenConstants.EOF;

    /// <summary>
    /// A keyword and then a name can stand nowhere in an expression, so they end whatever was left open.
    /// </summary>
    private static bool StartsDeclaration(IList<IToken> tokens, int index) =>
        IsKeyword(TypeAt(tokens, index))
        && (IsName(TypeAt(tokens, index + 1)) || TypeAt(tokens, index + 1) is STRING or NUMBER)
        && (index == 0 || tokens[index].Column == 0 || !EndsInVote(tokens, index - 1));

    private static bool EndsInVote(IList<IToken> tokens, int index)
    {
        while (index > 0 && tokens[index].Type is NEWLINE or COMMENT)
            index--;
        return tokens[index].Type == OF;
    }

    private static void Track(IToken token, Stack<IToken> open, Statement statement)
    {
        if (IsOpener(token.Type))
            open.Push(token);
        if (!IsCloser(token.Type))
            return;
        if (!open.Take(Engines.Limits.Nesting).Any(opener => Closes(token, opener)))
        {
            statement.Unmatched ??= open.TryPop(out var mismatched) ? mismatched : token;
            return;
        }
        while (!Closes(token, open.Peek()))
        {
            var leftOpen = open.Pop();
            statement.Unmatched ??= leftOpen;
        }
        open.Pop();
    }

    /// <summary>Each opener's token type is one less than its closer's.</summary>
    private static bool Closes(IToken closer, IToken opener) => opener.Type + 1 == closer.Type;

    private static Statement Closed(Statement statement, Stack<IToken> open)
    {
        if (open.Count > 0)
            statement.Unmatched ??= open.Peek();
        open.Clear();
        return statement;
    }

    private static string? CommentAbove(IList<IToken> tokens, int index)
    {
        bool IsCommentLine(int place) =>
            tokens[place].Type == COMMENT && (place == 0 || tokens[place - 1].Type == NEWLINE);

        // Each such line is two tokens: the comment and its line end.
        var lines = new List<string>();
        for (int place = index - 2; place >= 0 && IsCommentLine(place); place -= 2)
            lines.Add(tokens[place].Text.TrimStart('#').Trim());
        lines.Reverse();
        return lines.Count == 0 ? null : string.Join(' ', lines);
    }
}
