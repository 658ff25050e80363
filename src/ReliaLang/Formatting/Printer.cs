using System.Diagnostics;
using System.Text;
using ReliaLang.Syntax;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Formatting;

/// <summary>
/// Lays pieces out. What fits on a line stays on one; what does not is broken at its loosest operator, or else opened
/// at a bracket.
/// </summary>
internal sealed class Printer(SourceText source)
{
    private const int Width = 120;
    private const int Step = 2;

    /// <summary>A bracket that is no wider than this, with all it holds, is not worth opening.</summary>
    private const int ShortBracket = 12;

    /// <summary>
    /// A list of more items than this, if none is wider than <see cref="ShortItem"/>, fills its lines.
    /// </summary>
    private const int FewItems = 6;
    private const int ShortItem = 24;

    /// <summary>Where a long line may break, loosest first.</summary>
    private static readonly int[][] Joints =
    [
        [FOR, IF],
        [TILDE],
        [ELSE],
        [THEN],
        [OR],
        [XOR],
        [AND],
        [EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST],
        [PLUS, MINUS],
        [TIMES, DIVIDE],
    ];

    private readonly StringBuilder text = new();
    private int lineStart;

    private int Column => text.Length - lineStart;

    public string File(List<Item> declarations)
    {
        WriteLines(declarations, 0, separator: "");
        return text.Length == 0 ? "" : text.ToString().TrimStart('\n') + "\n";
    }

    public static string Flat(IEnumerable<Piece> pieces) =>
        string.Concat(pieces.Select((piece, index) => (index > 0 && piece.HasSpaceBefore ? " " : "") + Flat(piece)));

    private static string Closer(Piece bracket) =>
        bracket.Type switch
        {
            OPEN_PAREN => ")",
            OPEN_BRACKET => "]",
            OPEN_BRACE => "}",
            _ => throw new UnreachableException($"'{bracket.Token.Text}' is no bracket."),
        };

    private static string Flat(Piece piece)
    {
        if (piece.Items is not { } items)
            return piece.Token.Text;
        if (piece.FlatText is null)
        {
            string pad = piece.IsPadded && items.Count > 0 ? " " : "";
            string contents = string.Join(", ", items.Select(item => Flat(item.Pieces)));
            piece.FlatText = $"{piece.Token.Text}{pad}{contents}{pad}{Closer(piece)}";
        }
        return piece.FlatText;
    }

    private static bool HasComment(List<Piece> pieces) => pieces.Exists(piece => piece.Type == COMMENT);

    /// <param name="taken">The columns of the line that other text needs.</param>
    private static bool FitsFlat(List<Piece> pieces, int taken) =>
        CanBeFlat(pieces) && taken + Flat(pieces).Length <= Width;

    private static bool CanBeFlat(List<Piece> pieces) =>
        !pieces.Exists(piece => piece.MustBreak || piece.Type == COMMENT);

    private void NewLine(int indent)
    {
        text.Append('\n');
        lineStart = text.Length;
        text.Append(' ', indent);
    }

    private void WriteLines(List<Item> items, int indent, string separator)
    {
        var rowItems = items.Where(item => item.Pieces is [{ Type: ROW }]);
        var rowLines = rowItems.Select(item => Parser.Locate(source, item.Pieces[0].Token));
        var rows = new Queue<string>(TableLayout.Aligned(InlineRow.Split(rowLines)));
        // The last of several gets its comma too, so that adding one changes one line.
        string ending = items.Count(item => !item.IsComment) > 1 ? separator : "";
        foreach (var (index, item) in items.Index())
        {
            bool isFirstLine = index == 0 || (index == 1 && items[0].StaysOnLine);
            if (item.FollowsBlankLine && !isFirstLine)
                NewLine(0);
            if (!item.StaysOnLine)
                NewLine(indent);
            if (item.Pieces is [{ Type: ROW }])
                text.Append(rows.Dequeue());
            else
                Write(item.Pieces, indent, indent + Step, ending.Length);
            // After a field called 'of', a line end alone would not end the property.
            if (!item.IsComment)
                text.Append(indent > 0 && separator == "" && item.Pieces[^1].Type == OF ? "," : ending);
            if (item.Remark is { } remark)
                text.Append(item.IsComment && !item.StaysOnLine ? "" : "  ").Append(remark);
        }
    }

    /// <param name="indent">Of the line on which the pieces start.</param>
    /// <param name="hang">Of the lines on which they go on.</param>
    /// <param name="after">How much must still fit after them.</param>
    private void Write(List<Piece> pieces, int indent, int hang, int after)
    {
        if (FitsFlat(pieces, Column + after))
        {
            text.Append(Flat(pieces));
            return;
        }

        int sign = pieces.FindIndex(piece => piece.Type == ASSIGN);
        if (sign > 0 && indent == 0 && !HasComment(pieces))
        {
            WriteDefinition(pieces[..(sign + 1)], pieces[(sign + 1)..]);
            return;
        }

        var runs = Runs(pieces);
        if (runs.Count == 1)
            WriteOpened(pieces, indent, after);
        else
            WriteRuns(runs, indent, hang, after);
    }

    /// <summary>
    /// The clauses of a list and the branches of an 'if' get a line each; other operands fill their lines.
    /// </summary>
    private void WriteRuns(List<List<Piece>> runs, int indent, int hang, int after)
    {
        bool isClauses = runs[1][0] is { Type: FOR or IF, IsInfix: true };
        bool takesLineEach = isClauses || runs[0][^1].Type is ELSE or COMMENT;
        foreach (var (index, run) in runs.Index())
        {
            int trailing = index == runs.Count - 1 ? after : 0;
            if (index > 0 && !takesLineEach && FitsFlat(run, Column + 1 + trailing))
            {
                text.Append(' ');
            }
            else if (index > 0)
            {
                indent = isClauses ? hang - Step : hang;
                NewLine(indent);
            }
            int runHang = Math.Max(hang, takesLineEach ? indent + Step : indent);
            bool endsInComment = run[^1].Type == COMMENT;
            Write(endsInComment ? run[..^1] : run, indent, runHang, trailing);
            if (endsInComment)
                text.Append(run.Count > 1 ? "  " : "").Append(run[^1].Token.Text.TrimEnd());
        }
    }

    /// <summary>
    /// What follows '=' moves to the next line if it fits there whole, unless it is a list or has properties.
    /// </summary>
    private void WriteDefinition(List<Piece> head, List<Piece> value)
    {
        if (FitsFlat(head, 0))
            text.Append(Flat(head));
        else
            WriteOpened(head, indent: 0, after: 2);
        bool opensInPlace = value is [{ Type: OPEN_BRACKET }] or [.., { Type: OPEN_BRACE }];
        if (!opensInPlace && FitsFlat(value, Step))
            NewLine(Step);
        else
            text.Append(' ');
        Write(value, indent: 0, hang: Step, after: 0);
    }

    /// <summary>Cuts pieces after each comment or, if there is none, at each of the loosest joints.</summary>
    private static List<List<Piece>> Runs(List<Piece> pieces)
    {
        int[] joints = HasComment(pieces) ? [COMMENT] : LoosestJoints(pieces);
        var runs = new List<List<Piece>> { new() };
        foreach (var (index, piece) in pieces.Index())
        {
            bool canJoin = piece.Type == COMMENT || (piece.IsInfix && index > 0);
            bool isJoint = canJoin && joints.Contains(piece.Type) && index < pieces.Count - 1;
            bool startsClause = piece.Type is FOR or IF;
            if (isJoint && startsClause)
                runs.Add([]);
            runs[^1].Add(piece);
            if (isJoint && !startsClause)
                runs.Add([]);
        }
        return runs;
    }

    private static int[] LoosestJoints(List<Piece> pieces)
    {
        var operators = pieces
            .Skip(1)
            .SkipLast(1)
            .Where(piece => piece.IsInfix)
            .Select(piece => piece.Type)
            .ToHashSet();
        return Array.Find(Joints, operators.Overlaps) ?? [];
    }

    /// <summary>
    /// Opens the brackets that must be, and the last one that holds anything, if its line would not fit otherwise.
    /// </summary>
    private void WriteOpened(List<Piece> pieces, int indent, int after)
    {
        for (int index = 0; index < pieces.Count; index++)
        {
            var piece = pieces[index];
            if (index > 0 && piece.HasSpaceBefore)
                text.Append(' ');
            if (piece.Items is not { Count: > 0 } items)
            {
                text.Append(Flat(piece));
                continue;
            }

            // What follows, up to the next bracket that can be opened in its turn, must fit too.
            int stop = pieces.FindIndex(index + 1, later =>
                later.Items is { Count: > 0 } && later.Type != OPEN_BRACKET
            );
            int rest = stop < 0 ? Flat(pieces[index..]).Length + after : Flat(pieces[index..stop]).Length + 2;
            if (!piece.MustBreak && (Column + rest <= Width || Flat(piece).Length <= ShortBracket))
            {
                text.Append(Flat(piece));
                continue;
            }
            text.Append(piece.Token.Text);
            bool canFill = piece.Type != OPEN_BRACE && !piece.MustBreak && items.Count > FewItems;
            if (canFill && items.TrueForAll(item => Flat(item.Pieces).Length <= ShortItem))
                Fill(items, indent + Step);
            else
                WriteLines(items, indent + Step, piece.Type == OPEN_BRACE ? "" : ",");
            NewLine(indent);
            text.Append(Closer(piece));
        }
    }

    private void Fill(List<Item> items, int indent)
    {
        foreach (var (index, item) in items.Index())
        {
            string flat = Flat(item.Pieces) + ",";
            if (index == 0 || Column + 1 + flat.Length > Width)
                NewLine(indent);
            else
                text.Append(' ');
            text.Append(flat);
        }
    }
}
