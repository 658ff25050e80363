using ReliaLang.Binding;
using ReliaLang.Scoring;
using ReliaLang.Sheets;
using ReliaLang.Syntax;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Report;

/// <summary>Risk matrices and other coloured tables. Each cell also says in words what its colour means.</summary>
internal static class HeatMaps
{
    private const int MostRows = 60;
    private const int MostColumns = 16;

    public static IEnumerable<Picture> Of(Study study)
    {
        foreach (var (symbol, value) in study.Values(DeclarationKind.Score, DeclarationKind.Fmeca))
        {
            if (symbol.Kind == DeclarationKind.Score && value is Score { Inputs.Length: > 1 } score)
            {
                string title = $"{(IsGraded(score) ? "Table" : "Risk matrix")} of {score.Name}";
                yield return new(title, () => Matrix(score, symbol.Syntax.Description, study.InFirstScenario));
            }
            else if (
                value is TableValue { Count: > 0 } table
                && symbol.Uses.Where(used => used.Kind == DeclarationKind.Score).Distinct().ToList() is [var used]
                && study.ValueOf(used) is Score { Inputs.Length: > 1 } rating
            )
            {
                yield return new($"Criticality of {symbol.Name}", () =>
                    Worksheet(table, rating, study.InFirstScenario)
                );
            }
        }
        foreach (var call in SegmentSums(study))
        {
            yield return new($"Heat map of {Parser.OneLine(call.At)}", () =>
                study.Evaluate(call) is TableValue { Count: > 0, Names: ["segment", "horizon", "points", "share"] } sums
                    ? Segments(sums, study.InFirstScenario)
                    : null
            );
        }
    }

    /// <summary>
    /// These sums are often only a step on the way to a ranking, so they are found by their calls and not among the
    /// reports.
    /// </summary>
    private static IEnumerable<CallSyntax> SegmentSums(Study study) =>
        study
            .Model.Arguments.Keys.OfType<CallSyntax>()
            .Where(call =>
                call is { Function.Text: "criticality" or "dependence", Arguments: [{ Value: NameSyntax table }] }
                && study.Model.Symbols.GetValueOrDefault(call.Function) is BuiltinSymbol
                && study.Model.Symbols.GetValueOrDefault(table) is DeclarationSymbol { Measures: false }
            )
            .DistinctBy(call => Parser.OneLine(call.At));

    private static (string, string) Segments(TableValue table, string scenario)
    {
        var cells = table
            .Cast<RecordValue>()
            .Select(row =>
                (
                    Segment: $"{row["segment"]}",
                    Horizon: $"{row["horizon"]}",
                    Points: $"{row["points"]}",
                    Share: ((Quantity)row["share"]).Number
                )
            )
            .ToList();
        var rows = cells.GroupBy(cell => cell.Segment).ToList();
        var horizons = cells.Select(cell => cell.Horizon).Distinct().ToList();
        double most = cells.Max(cell => cell.Share);
        CheckSize(rows.Count, horizons.Count);

        var lines = new List<string>();
        foreach (var row in rows)
        {
            string line = Html.Head(row.Key);
            foreach (string horizon in horizons)
            {
                var cell = row.FirstOrDefault(each => each.Horizon == horizon);
                line += cell.Points is null ? "<td></td>" : ShareCell(cell.Share, most, cell.Points);
            }
            lines.Add(line);
        }
        return (
            Html.Table(horizons.Prepend("segment").Select(name => Html.Head(name)), lines, "matrix"),
            "Each segment's share of the points at each horizon. A stronger colour is a larger share." + scenario
        );
    }

    private static string ShareCell(double share, double most, string points)
    {
        double heat = most > 0 ? share / most : 0;
        return Cell("heat", heat, $"{100 * share:0.#} %", points == "1" ? "1 point" : $"{points} points");
    }

    /// <summary>The last input runs across, and the others down, with the most at the top.</summary>
    private static (string, string) Matrix(Score score, string? description, string scenario)
    {
        var down = score.Inputs[..^1];
        var across = score.Inputs[^1];
        int columns = across.Scale.Levels.Length;
        CheckSize(score.CaseCount / columns, columns);
        var (values, bands) = score.RunCases();
        double[] ranks = [.. (values ?? []).Distinct().Order()];
        string Case(int index)
        {
            string value = values is null
                ? ""
                : Figures.WithUnit(new ResultValue(new Quantity(values[index], score.Formula!.Dimension)), 3);
            if (bands is null)
                return Cell("heat", Array.IndexOf(ranks, values![index]) / Math.Max(1.0, ranks.Length - 1), value, "");
            if (bands[index] < 0)
                return "<td>off the scale</td>";
            return Cell(
                IsGraded(score) ? "grade" : "band",
                Heat(score.Bands!, bands[index]),
                Band(score.Bands!, bands[index]),
                value
            );
        }
        var rows = Enumerable
            .Range(0, score.Cases() / columns)
            .Reverse()
            .Select(row =>
                string.Concat(
                    down.Zip(score.LevelsOf(row * columns), (input, level) => Html.Head(Level(input.Scale, level)))
                ) + string.Concat(Enumerable.Range(row * columns, columns).Select(Case))
            );
        string caption = score.Formula is { } formula ? $"The value is {formula.Text}. " : "";
        string source = score.Decisions is null ? "the value" : "the decision table";
        caption += bands is null
            ? "A stronger colour is a higher value."
            : $"The band comes from {source}, on the scale {score.Bands!.Name}.";
        return (Table(down.Select(input => input.Name), across, rows), $"{description} {caption}{scenario}".Trim());
    }

    /// <summary>How many rows of a worksheet have each pair of levels of the first two inputs.</summary>
    private static (string, string) Worksheet(TableValue table, Score score, string scenario)
    {
        var down = score.Inputs[0];
        var across = score.Inputs[1];
        CheckSize(down.Scale.Levels.Length, across.Scale.Levels.Length);
        int[] first = Levels(table, down);
        int[] second = Levels(table, across);
        var bands = score.Bands is null ? null : table.Column("band");
        var cells = Enumerable.Range(0, table.Count).ToLookup(row => (Down: first[row], Across: second[row]));
        int most = cells.Max(cell => cell.Count());
        int unplaced = cells.Where(cell => cell.Key.Down < 0 || cell.Key.Across < 0).Sum(cell => cell.Count());
        if (unplaced == table.Count)
            throw Picture.LeftOut("its ratings are quantities that lie in no level");

        string Count(List<int> rows)
        {
            if (rows.Count == 0)
                return "<td></td>";
            string count = Wording.Count(rows.Count, "row");
            if (bands is null)
                return Cell("heat", (double)rows.Count / most, count, "");
            int worst = rows.Max(row => score.Bands!.Find(bands[row]));
            return Cell("band", Heat(score.Bands!, worst), count, Band(score.Bands!, worst));
        }
        var lines = Enumerable
            .Range(0, down.Scale.Levels.Length)
            .Reverse()
            .Select(row =>
                Html.Head(Level(down.Scale, row))
                + string.Concat(
                    Enumerable.Range(0, across.Scale.Levels.Length).Select(column => Count([.. cells[(row, column)]]))
                )
            );
        string caption = $"How many of its {Wording.Count(table.Count, "row")} have each rating";
        caption += bands is null ? "." : ", and the highest band among them.";
        if (unplaced > 0)
            caption += $" Left out for having no level: {Wording.Count(unplaced, "row")}.";
        return (Table([down.Name], across, lines), caption + scenario);
    }

    /// <summary>
    /// Bands that only stand for numbers, as SILs do, may be needed or achieved. Red would not mean bad.
    /// </summary>
    private static bool IsGraded(Score score) => score.Bands is { Values: not null, Edges: null };

    private static int[] Levels(TableValue table, (string Name, Scale Scale) input)
    {
        string? column = table.Names.Contains(input.Name)
            ? input.Name
            : Array.Find(table.Names, name => Heading.Key(name) == Heading.Key(input.Name));
        return [.. table.Column(column ?? input.Name).Select(cell => LevelOf(cell, input.Scale))];
    }

    /// <summary>The level that a cell names, or whose range holds it; −1 if there is none.</summary>
    private static int LevelOf(Value cell, Scale scale)
    {
        int named = scale.Find(cell);
        if (named >= 0)
            return named;
        var value = cell is TextValue text ? UnitText.BuiltIn.Quantity(text.Text) : cell;
        if (value is Quantity quantity && scale.Edges is var (ranges, dimension) && dimension == quantity.Dimension)
            return ranges.Find(quantity.Number);
        return -1;
    }

    private static string Table(
        IEnumerable<string> down,
        (string Name, Scale Scale) across,
        IEnumerable<string> rows
    ) =>
        Html.Table(
            [
                .. down.Select(name => $"<th rowspan=\"2\">{Html.Escape(name)}</th>"),
                $"<th colspan=\"{across.Scale.Levels.Length}\">{Html.Escape(across.Name)}</th></tr><tr>",
                .. Enumerable
                    .Range(0, across.Scale.Levels.Length)
                    .Select(level => Html.Head(Level(across.Scale, level))),
            ],
            rows,
            "matrix"
        );

    private static string Level(Scale scale, int level) =>
        scale.Labels[level] is { } label ? $"{scale.Levels[level]}: {label}" : $"{scale.Levels[level]}";

    private static string Band(Scale bands, int band) =>
        (bands.Levels[band] is Quantity && bands.Labels[band] is null ? "band " : "") + Level(bands, band);

    private static double Heat(Scale bands, int band) => band / Math.Max(1.0, bands.Levels.Length - 1);

    private static string Cell(string style, double heat, string text, string detail) =>
        $"<td class=\"{style}\" style=\"--heat:{heat:0.##}\">{Html.Escape(text)}{Html.Text("small", detail)}</td>";

    private static void CheckSize(double rows, int columns)
    {
        if (rows > MostRows || columns > MostColumns)
            throw Picture.LeftOut($"it would have {rows:N0} rows and {columns:N0} columns");
    }
}
