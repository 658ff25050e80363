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

    /// <summary>
    /// Whether braces keep a space inside them, as those of properties do and those of records do not.
    /// </summary>
    public bool IsPadded { get; set; }

    public bool MustBreak { get; set; }

    /// <summary>A bracket and all it holds on one line, kept because every bracket round it asks again.</summary>
    public string? FlatText { get; set; }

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

/// <summary>
/// Groups the tokens of a file that has no syntax error by its brackets, and decides the spaces between them.
/// </summary>
internal sealed class PieceReader(IList<IToken> tokens)
{
    /// <summary>Stands for the type of the opening bracket outside all brackets.</summary>
    private const int TopLevel = -1;

    private int next;

    public List<Item> File() => Items(TopLevel);

    private int TypeAt(int index) => index < tokens.Count ? tokens[index].Type : TokenConstants.EOF;

    private List<Item> Items(int opener)
    {
        var items = new List<Item>();
        Item? current = null;
        int lineEnds = 0;
        for (; next < tokens.Count && !Layout.IsCloser(tokens[next].Type); next++)
        {
            var token = tokens[next];
            if (token.Type is NEWLINE or COMMENT && current is not null && !GoesOn(current, opener, next))
                current = null;

            if (token.Type == NEWLINE)
            {
                lineEnds++;
            }
            else if (token.Type == COMMA)
            {
                current = null;
                lineEnds = items is [.., { Remark: not null }] ? 1 : 0;
            }
            else if (token.Type == COMMENT && current is null)
            {
                AddComment(items, token.Text.TrimEnd(), lineEnds, opener);
                lineEnds = 0;
            }
            else
            {
                if (current is null)
                {
                    current = new Item { FollowsBlankLine = lineEnds > 1 };
                    items.Add(current);
                }
                Add(current, token, isDeclaration: opener == TopLevel);
                lineEnds = 0;
            }
        }
        return items;
    }

    /// <summary>A comment between items goes to the item on its line, or else is an item itself.</summary>
    private static void AddComment(List<Item> items, string comment, int lineEnds, int opener)
    {
        if (lineEnds == 0 && items is [.., { Remark: null } last])
        {
            last.Remark = comment;
            return;
        }
        bool followsOpener = lineEnds == 0 && opener != TopLevel && items.Count == 0;
        items.Add(
            new Item
            {
                Remark = comment,
                FollowsBlankLine = lineEnds > 1,
                StaysOnLine = followsOpener,
            }
        );
    }

    /// <summary>Whether an item has more to it after a line end or a comment.</summary>
    private bool GoesOn(Item item, int opener, int index)
    {
        while (TypeAt(index) is NEWLINE or COMMENT)
            index++;
        if (TypeAt(index) is COMMA or TokenConstants.EOF || Layout.IsCloser(TypeAt(index)))
            return false;
        if (opener == TopLevel && item.Pieces is [.., { Type: DOT }, { Type: OF }] && Layout.IsKeyword(TypeAt(index)))
            return false;
        return opener is OPEN_PAREN or OPEN_BRACKET
            || Layout.IsOperator(item.Pieces.FindLast(piece => piece.Type != COMMENT)!.Type)
            || (opener == TopLevel && TypeAt(index) == OPEN_BRACE);
    }

    private void Add(Item item, IToken token, bool isDeclaration)
    {
        var pieces = item.Pieces;
        int place = pieces.FindLastIndex(each => each.Type != COMMENT);
        var before = place >= 0 ? pieces[place] : null;
        var twoBefore = place > 0 ? pieces[place - 1] : null;
        bool followsKeyword = isDeclaration && place == 0;
        bool followsValue = before is not null && !followsKeyword && EndsValue(before, twoBefore);
        var piece = new Piece(token)
        {
            IsInfix = followsValue && Layout.IsOperator(token.Type),
            HasSpaceBefore = before is not null && NeedsSpace(token.Type, before, twoBefore, followsValue),
        };
        pieces.Add(piece);
        if (!Layout.IsOpener(token.Type))
            return;

        bool holdsProperties = followsValue || before?.Type == WITH || twoBefore?.Token.Text == "tags";
        piece.IsPadded = token.Type == OPEN_BRACE && holdsProperties;
        next++;
        piece.Items = Items(token.Type);
        piece.MustBreak =
            piece.Items.Exists(NeedsOwnLine) || (isDeclaration && IsListedByLine(piece, pieces[0], before));
    }

    /// <summary>After a '.', even a reserved word is the name of a field.</summary>
    private static bool EndsValue(Piece piece, Piece? before) =>
        before?.Type == DOT || !(Layout.IsOperator(piece.Type) || piece.Type is COLON or DOT);

    private static bool NeedsSpace(int type, Piece before, Piece? twoBefore, bool followsValue)
    {
        if (type == COLON || (followsValue && type is DOT or THROUGH or OPEN_BRACKET))
            return false;
        // A name before '(' is called, except for the number of copies in '1 of n (a or b)'.
        if (type == OPEN_PAREN && followsValue && Layout.IsName(before.Type))
            return twoBefore is { Type: OF, IsInfix: true };
        return before is not ({ Type: DOT or THROUGH } or { Type: MINUS, IsInfix: false });
    }

    private static bool NeedsOwnLine(Item item) =>
        item.Remark is not null || item.Pieces.Exists(piece => piece.MustBreak || piece.Type is COMMENT or ROW);

    /// <summary>
    /// Several properties of some kinds of declaration, and several records in a list, get a line each.
    /// </summary>
    private static bool IsListedByLine(Piece bracket, Piece keyword, Piece? before)
    {
        var items = bracket.Items!;
        if (bracket.Type == OPEN_BRACE)
            return keyword.Type is COMPONENT or CHAIN or TABLE or SCORE or FMECA && items.Count > 1;
        bool isWholeValue = bracket.Type == OPEN_BRACKET && before?.Type == ASSIGN;
        return isWholeValue && items.Count(item => item.Pieces is [{ Type: OPEN_BRACE }]) > 1;
    }
}
