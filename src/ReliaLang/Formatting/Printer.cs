using System.Text;
using ReliaLang.Syntax;
using ReliaLang.Text;
using static ReliaLang.Syntax.Generated.ReliaLexer;

namespace ReliaLang.Formatting;

/// <summary>Lays pieces out. What fits on a line stays on one; what does not is broken at its loosest operator, or else opened at a bracket.</summary>
internal sealed class Printer(SourceText source)
{
    private const int Width = 120,
        Step = 2;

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
        bracket.Type == OPEN_PAREN ? ")"
        : bracket.Type == OPEN_BRACKET ? "]"
        : "}";

    private static string Flat(Piece piece) =>
        piece.Items is not { } items ? piece.Token.Text
        : (piece.IsPadded && items.Count > 0 ? " " : "") is var pad
            ? $"{piece.Token.Text}{pad}{string.Join(", ", items.Select(item => Flat(item.Pieces)))}{pad}{Closer(piece)}"
        : "";

    private static bool CanBeFlat(List<Piece> pieces) =>
        !pieces.Exists(piece => piece.MustBreak || piece.Type == COMMENT);

    private void NewLine(int indent)
    {
        lineStart = text.Append('\n').Length;
        text.Append(' ', indent);
    }

    private void WriteLines(List<Item> items, int indent, string separator)
    {
        var rows = new Queue<string>(
            TableLayout.Aligned(
                InlineRow.Split(
                    items
                        .Where(item => item.Pieces is [{ Type: ROW }])
                        .Select(item => Parser.Locate(source, item.Pieces[0].Token))
                )
            )
        );
        // The last of several gets its comma too, so that adding one changes one line.
        string ending = items.Count(item => !item.IsComment) > 1 ? separator : "";
        foreach (var (index, item) in items.Index())
        {
            if (item.FollowsBlankLine && index > 0 && !(index == 1 && items[0].StaysOnLine))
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
        if (CanBeFlat(pieces) && Flat(pieces) is var flat && Column + flat.Length + after <= Width)
        {
            text.Append(flat);
            return;
        }

        if (
            pieces.FindIndex(piece => piece.Type == ASSIGN) is > 0 and var sign
            && indent == 0
            && !pieces.Exists(piece => piece.Type == COMMENT)
        )
        {
            WriteDefinition(pieces[..(sign + 1)], pieces[(sign + 1)..]);
            return;
        }

        var runs = Runs(pieces);
        if (runs.Count == 1)
        {
            WriteOpened(pieces, indent, after);
            return;
        }
        // The clauses of a list and the branches of an 'if' get a line each; other operands fill their lines.
        bool isClauses = runs[1][0] is { Type: FOR or IF, IsInfix: true },
            takesLineEach = isClauses || runs[0][^1].Type is ELSE or COMMENT;
        foreach (var (index, run) in runs.Index())
        {
            int trailing = index == runs.Count - 1 ? after : 0;
            bool staysOnLine =
                index > 0 && !takesLineEach && CanBeFlat(run) && Column + 1 + Flat(run).Length + trailing <= Width;
            if (staysOnLine)
                text.Append(' ');
            else if (index > 0)
                NewLine(indent = isClauses ? hang - Step : hang);
            bool endsInComment = run[^1].Type == COMMENT;
            Write(
                endsInComment ? run[..^1] : run,
                indent,
                Math.Max(hang, indent + (takesLineEach ? Step : 0)),
                trailing
            );
            if (endsInComment)
                text.Append(run.Count > 1 ? "  " : "").Append(run[^1].Token.Text.TrimEnd());
        }
    }

    /// <summary>What follows '=' moves to the next line if it fits there whole, unless it is a list or has properties.</summary>
    private void WriteDefinition(List<Piece> head, List<Piece> value)
    {
        if (CanBeFlat(head) && Flat(head).Length <= Width)
            text.Append(Flat(head));
        else
            WriteOpened(head, 0, 2);
        if (
            CanBeFlat(value)
            && value is not ([{ Type: OPEN_BRACKET }] or [.., { Type: OPEN_BRACE }])
            && Step + Flat(value).Length <= Width
        )
            NewLine(Step);
        else
            text.Append(' ');
        Write(value, 0, Step, 0);
    }

    /// <summary>Cuts pieces after each comment or, if there is none, at each of the loosest joints.</summary>
    private static List<List<Piece>> Runs(List<Piece> pieces)
    {
        int[] joints = pieces.Exists(piece => piece.Type == COMMENT)
            ? [COMMENT]
            : Array.Find(Joints, types =>
                pieces.Skip(1).SkipLast(1).Any(piece => piece.IsInfix && types.Contains(piece.Type))
            ) ?? [];
        List<List<Piece>> runs =
        [
            [],
        ];
        foreach (var (index, piece) in pieces.Index())
        {
            bool isJoint =
                joints.Contains(piece.Type)
                && (piece.Type == COMMENT || (piece.IsInfix && index > 0))
                && index < pieces.Count - 1;
            if (isJoint && piece.Type is FOR or IF)
                runs.Add([]);
            runs[^1].Add(piece);
            if (isJoint && piece.Type is not (FOR or IF))
                runs.Add([]);
        }
        return runs;
    }

    /// <summary>Opens the brackets that must be, and the last one that holds anything, if its line would not fit otherwise.</summary>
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
            if (!piece.MustBreak && (Column + rest <= Width || Flat(piece).Length <= 12))
            {
                text.Append(Flat(piece));
                continue;
            }
            text.Append(piece.Token.Text);
            if (
                piece.Type != OPEN_BRACE
                && !piece.MustBreak
                && items.Count > 6
                && items.TrueForAll(item => Flat(item.Pieces).Length <= 24)
            )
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
