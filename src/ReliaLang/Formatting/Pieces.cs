using Antlr4.Runtime;
using ReliaLang.Syntax;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Formatting;

/// <summary>A token, a comment, or an opening bracket with all that it holds.</summary>
internal sealed class Piece(IToken token)
{
    public IToken Token { get; } = token;

    public bool HasSpaceBefore { get; set; }

    /// <summary>Whether it is an operator between two operands, and not a sign or a label.</summary>
    public bool IsInfix { get; set; }

    /// <summary>What a bracket holds, split at commas and line ends.</summary>
    public List<Item>? Items { get; set; }

    /// <summary>Whether braces keep a space inside them, as those of properties do and those of records do not.</summary>
    public bool IsPadded { get; set; }

    public bool MustBreak { get; set; }

    public int Type => Token.Type;
}

/// <summary>A declaration, a property, an argument, an item of a list, or a comment on a line of its own.</summary>
internal sealed class Item
{
    public List<Piece> Pieces { get; } = [];

    public bool FollowsBlankLine { get; init; }

    /// <summary>The comment after it on its last line.</summary>
    public string? Remark { get; set; }

    /// <summary>For a comment that follows an opening bracket on the bracket's line.</summary>
    public bool StaysOnLine { get; init; }

    public bool IsComment => Pieces.Count == 0;
}

/// <summary>Groups the tokens of a file that has no syntax error by its brackets, and decides the spaces between them.</summary>
internal sealed class PieceReader(IList<IToken> tokens)
{
    private int next;

    public List<Item> File() => Items(opener: -1);

    private int TypeAt(int index) => index < tokens.Count ? tokens[index].Type : TokenConstants.EOF;

    private List<Item> Items(int opener)
    {
        var (items, lineEnds) = (new List<Item>(), 0);
        Item? current = null;
        for (; next < tokens.Count && !Layout.IsCloser(tokens[next].Type); next++)
        {
            var token = tokens[next];
            if (token.Type == NEWLINE)
            {
                lineEnds++;
                if (current is not null && !GoesOn(current, opener, next))
                    current = null;
                continue;
            }
            if (token.Type == COMMA)
            {
                (current, lineEnds) = (null, items.Count > 0 && items[^1].Remark is not null ? 1 : 0);
                continue;
            }

            bool isInside = current is not null && (token.Type != COMMENT || GoesOn(current, opener, next));
            if (token.Type == COMMENT && !isInside)
            {
                if (lineEnds == 0 && items is [.., { Remark: null } last])
                    last.Remark = token.Text.TrimEnd();
                else
                    items.Add(
                        new Item
                        {
                            Remark = token.Text.TrimEnd(),
                            FollowsBlankLine = lineEnds > 1,
                            StaysOnLine = lineEnds == 0 && opener >= 0 && items.Count == 0,
                        }
                    );
                current = null;
            }
            else
            {
                if (current is null)
                    items.Add(current = new Item { FollowsBlankLine = lineEnds > 1 });
                Add(current, token, isDeclaration: opener < 0);
            }
            lineEnds = 0;
        }
        return items;
    }

    /// <summary>Whether an item has more to it after a line end or a comment.</summary>
    private bool GoesOn(Item item, int opener, int index)
    {
        while (TypeAt(index) is NEWLINE or COMMENT)
            index++;
        if (TypeAt(index) is COMMA or TokenConstants.EOF || Layout.IsCloser(TypeAt(index)))
            return false;
        if (opener < 0 && item.Pieces is [.., { Type: DOT }, { Type: OF }] && Layout.IsKeyword(TypeAt(index)))
            return false;
        return opener is OPEN_PAREN or OPEN_BRACKET
            || Layout.IsOperator(item.Pieces.FindLast(piece => piece.Type != COMMENT)!.Type)
            || (opener < 0 && TypeAt(index) == OPEN_BRACE);
    }

    private void Add(Item item, IToken token, bool isDeclaration)
    {
        var (pieces, piece) = (item.Pieces, new Piece(token));
        int place = pieces.FindLastIndex(each => each.Type != COMMENT);
        var before = place < 0 ? null : pieces[place];
        bool followsKeyword = isDeclaration && place == 0,
            followsField = place > 0 && pieces[place - 1].Type == DOT;
        bool followsValue =
            before is not null
            && !followsKeyword
            && (followsField || !(Layout.IsOperator(before.Type) || before.Type is COLON or DOT));
        piece.IsInfix = followsValue && Layout.IsOperator(token.Type);
        piece.HasSpaceBefore =
            before is not null
            && token.Type switch
            {
                COLON or DOT or THROUGH when followsValue || token.Type == COLON => false,
                OPEN_PAREN when Layout.IsName(before.Type) && followsValue => place > 0
                    && pieces[place - 1] is { Type: OF, IsInfix: true },
                OPEN_BRACKET when followsValue => false,
                _ => before is not ({ Type: DOT or THROUGH } or { Type: MINUS, IsInfix: false }),
            };
        pieces.Add(piece);
        if (!Layout.IsOpener(token.Type))
            return;

        piece.IsPadded =
            token.Type == OPEN_BRACE
            && (followsValue || before?.Type == WITH || (place > 0 && pieces[place - 1].Token.Text == "tags"));
        next++;
        piece.Items = Items(token.Type);
        bool listsProperties =
            isDeclaration
            && token.Type == OPEN_BRACE
            && pieces[0].Type is COMPONENT or CHAIN or TABLE or SCORE or FMECA
            && piece.Items.Count > 1;
        bool listsRecords =
            isDeclaration
            && token.Type == OPEN_BRACKET
            && before?.Type == ASSIGN
            && piece.Items.Count(inner => inner.Pieces is [{ Type: OPEN_BRACE }]) > 1;
        piece.MustBreak =
            listsProperties
            || listsRecords
            || piece.Items.Exists(inner =>
                inner.Remark is not null || inner.Pieces.Exists(each => each.MustBreak || each.Type is COMMENT or ROW)
            );
    }
}
