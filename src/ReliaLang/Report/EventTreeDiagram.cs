using ReliaLang.Compiling;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Draws an event tree from left to right, with each working branch above its failing one.</summary>
/// <param name="figures">For each row, its frequency or probability in words; null if the model asks for none.</param>
internal sealed class EventTreeDiagram(EventTreeValue tree, string[]? figures)
{
    private const double RowHeight = 24;
    private const double Margin = 4;
    private const double Lead = 30;
    private const double Widest = 1300;
    private const int MostEnds = 50;

    /// <summary>A row with a '*' can stand at several ends, and has one figure for them all.</summary>
    private const string Repeated = "included above";

    private readonly Svg svg = new();
    private readonly string[][] headings = Array.ConvertAll(tree.Headers, header => Svg.Wrap(header, 110));
    private readonly HashSet<string> drawn = [];
    private int ends;

    private double ColumnWidth =>
        Math.Max(64, headings.SelectMany(lines => lines).Select(Svg.Width).DefaultIfEmpty(0).Max() + 20);

    private double HeadHeight => headings.Select(lines => lines.Length).DefaultIfEmpty(0).Max() * Svg.LineHeight + 12;

    private double Right => Left(headings.Length);

    private double FiguresLeft => Right + tree.Branches.Max(branch => Svg.Width(EndOf(branch))) + 28;

    public static IEnumerable<Picture> Of(Study study, MeasureLog log) =>
        from declared in study.Values(DeclarationKind.EventTree)
        from tree in Arguments.Flatten(declared.Value).OfType<EventTreeValue>()
        let title = $"Event tree {tree}"
        select new Picture(title, () => Draw(study, log, tree, title, declared.Symbol.Syntax.Description));

    private static (string, string) Draw(
        Study study,
        MeasureLog log,
        EventTreeValue tree,
        string title,
        string? description
    )
    {
        var solved = BranchFigures.Of(study, log, tree);
        string? start = tree.Frequency is { } frequency
            ? $"The initiating event has a frequency of {study.Units.Written(frequency)}."
            : null;
        string? ends = solved is null
            ? null
            : $"Each row shows its {(tree.Frequency is null ? "probability" : "frequency")} ({solved.When}).";
        string caption = RuleWording.Joined(" ", description, start, ends) + study.InFirstScenario;
        return (new EventTreeDiagram(tree, solved?.Rows).Draw(title), caption.Trim());
    }

    private static string EndOf(Branch branch) =>
        $"{branch.Name}: {(branch.Transfer is null ? "" : "continues in ")}{branch.Outcome}";

    private string WordFor(int column, bool fails) =>
        (tree.IsOccurrence[column], fails) switch
        {
            (true, true) => "occurs",
            (true, false) => "absent",
            (false, true) => "fails",
            (false, false) => "works",
        };

    private double Left(int column) => Margin + Lead + column * ColumnWidth;

    private string Draw(string title)
    {
        double width = FiguresLeft + (figures?.Append(Repeated).Max(Svg.Width) ?? 0);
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
            if (figures is not null)
            {
                string figure = drawn.Add(rows[0].Name) ? figures[Array.IndexOf(tree.Branches, rows[0])] : Repeated;
                svg.Text(FiguresLeft, level, figure, anchor: "start");
            }
            return level;
        }
        if (Array.TrueForAll(rows, row => row.Fails[column] is null))
            return Fork(rows, column + 1, from);

        double left = Left(column);
        double Way(bool fails)
        {
            double level = Fork(Array.FindAll(rows, row => row.Fails[column] != !fails), column + 1, left);
            svg.Text(left + 6, level - 8, WordFor(column, fails), "detail", "start");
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
