using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Draws an event tree from left to right, with each working branch above its failing one.</summary>
internal sealed class EventTreeDiagram(EventTreeValue tree)
{
    private const double RowHeight = 24;
    private const double Margin = 4;
    private const double Lead = 30;
    private const double Widest = 1300;
    private const int MostEnds = 50;

    private readonly Svg svg = new();
    private readonly string[][] headings = Array.ConvertAll(tree.Headers, header => Svg.Wrap(header, 110));
    private int ends;

    private double ColumnWidth =>
        Math.Max(64, headings.SelectMany(lines => lines).Select(Svg.Width).DefaultIfEmpty(0).Max() + 20);

    private double HeadHeight => headings.Select(lines => lines.Length).DefaultIfEmpty(0).Max() * Svg.LineHeight + 12;

    private double Right => Left(headings.Length);

    public static IEnumerable<Picture> Of(Study study) =>
        from declared in study.Values(DeclarationKind.EventTree)
        from tree in Arguments.Flatten(declared.Value).OfType<EventTreeValue>()
        let title = $"Event tree {tree}"
        select new Picture(title, () =>
            (
                new EventTreeDiagram(tree).Draw(title),
                $"{declared.Symbol.Syntax.Description}{study.InFirstScenario}".Trim()
            )
        );

    private static string EndOf(Branch branch) =>
        $"{branch.Name}: {(branch.Transfer is null ? "" : "goes on in ")}{branch.Outcome}";

    private double Left(int column) => Margin + Lead + column * ColumnWidth;

    private string Draw(string title)
    {
        double width = Right + tree.Branches.Max(branch => Svg.Width(EndOf(branch))) + 20;
        if (width > Widest)
            throw Picture.LeftOut("it is too large to read on a page");

        foreach (var (column, lines) in headings.Index())
        {
            svg.Box(Left(column) + 2, Margin, ColumnWidth - 4, HeadHeight, "item");
            svg.Label(Left(column) + ColumnWidth / 2, Margin + HeadHeight / 2, lines);
        }
        Fork(tree.Branches, column: 0, from: Margin);
        return svg.Finish(width, HeadHeight + (ends + 0.5) * RowHeight + 2 * Margin, title);
    }

    /// <summary>Draws all that follows from a point, for the rows that can still apply.</summary>
    /// <returns>The height of the line from that point.</returns>
    private double Fork(Branch[] rows, int column, double from)
    {
        if (column == headings.Length)
        {
            if (++ends > MostEnds)
                throw Picture.LeftOut($"it has more than {MostEnds} ends");
            double level = Margin + HeadHeight + ends * RowHeight;
            svg.Wire((from, level), (Right, level));
            svg.Text(Right + 8, level, EndOf(rows[0]), anchor: "start");
            return level;
        }
        if (Array.TrueForAll(rows, row => row.Fails[column] is null))
            return Fork(rows, column + 1, from);

        double left = Left(column);
        double Way(bool fails)
        {
            double level = Fork(Array.FindAll(rows, row => row.Fails[column] != !fails), column + 1, left);
            svg.Text(left + 6, level - 8, fails ? "fails" : "works", "detail", "start");
            return level;
        }

        double upper = Way(fails: false);
        double lower = Way(fails: true);
        double middle = (upper + lower) / 2;
        svg.Wire((left, upper), (left, lower));
        svg.Wire((from, middle), (left, middle));
        return middle;
    }
}
