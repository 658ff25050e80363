using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ReliaLang.Sheets;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>Writes a model that reads a spreadsheet, for its author to go on from.</summary>
internal sealed partial class TableSketch
{
    private readonly FileMessages silent;
    private readonly UnitText units = UnitText.BuiltIn;
    private readonly HashSet<string> taken = ["score", "skip", "missing", "value", "band"];
    private readonly Header header;
    private readonly List<ColumnCells> columns;
    private readonly List<SketchedColumn> sketched = [];

    private TableSketch(string path, Header header)
    {
        this.header = header;
        silent = new FileMessages(path, (_, _, _) => { });
        var found = header
            .Names.Select(
                (name, index) => new FoundColumn(name, name, index, new ColumnRequest(name, ColumnKind.Inferred))
            )
            .ToList();
        var request = new TableRequest();
        var numbers = new RowGatherer(header, found, request, units, silent).Gather();
        columns = found.ConvertAll(column => new ColumnCells(column, numbers, request.MissingWords, silent));
    }

    private List<(string Name, int[] Columns)> Rated => field ??= RatingHeaders.Among(columns);

    private bool IsWorksheet => Rated.Count >= 2;

    /// <param name="written">The file's path as the model is to give it.</param>
    /// <param name="messages">
    /// Hears if the file may have no header, which the model's own list of columns would hide.
    /// </param>
    public static string Write(string written, byte[] bytes, string? sheet, FileMessages messages)
    {
        string path = messages.Path;
        using var workbook = Workbook.IsOne(bytes) ? new WorkbookSheet(path, bytes, sheet) : null;
        if (workbook is null && sheet is not null)
            throw Sheet.Fault($"{path} is not a workbook, so it has no sheet '{sheet}'", "remove --sheet");
        var fitting =
            workbook is null && UnicodeText.Detect(bytes) is null ? CodePages.Fitting(bytes, CodePages.All) : [];
        var encoding = fitting.FirstOrDefault();
        var sketch = Of(messages, request =>
            workbook is null
                ? new EncodingChoice(path, bytes, request with { Encoding = encoding }).Search
                : HeaderSearch.Best(path, [workbook], request.Wanted)
        );

        string source = $"from {Literal(written)}";
        var notes = new List<string>();
        if (workbook is not null && (sheet is not null || workbook.VisibleNames.Count() > 1))
            source += $" sheet {Literal(workbook.Name)}";
        if (sheet is null && workbook?.VisibleNames.Except([workbook.Name]).ToList() is [_, ..] others)
            notes.Add($"The workbook also has {Wording.Quoted(others, "and")}; --sheet reads one of those.");
        if (encoding is not null)
        {
            source += $" encoding {Literal(CodePages.NameOf(encoding))}";
            notes.Add("The file is not Unicode, so its encoding is a guess. Keep the one that reads right:");
            notes.AddRange(fitting.Select(each => $"  {CodePages.NameOf(each)}: {CodePages.Example(bytes, each)}"));
        }
        return string.Concat(notes.Select(Comment)) + sketch.Model(source);
    }

    /// <summary>
    /// A form's title block can hide its header from a search by shape, but not from one by the ratings' names.
    /// </summary>
    private static TableSketch Of(FileMessages messages, Func<TableRequest, HeaderSearch> search)
    {
        string path = messages.Path;
        var byShape = search(new TableRequest());
        var texts = byShape.Header.Texts.Concat(byShape.Below.SelectMany(row => row.Cells));
        string[] ratings = [.. texts.Distinct().Where(RatingHeaders.IsOne)];
        var byRatings =
            ratings.Length > 1 ? new TableSketch(path, search(new TableRequest { Rated = ratings }).Header) : null;
        if (byRatings is { IsWorksheet: true })
            return byRatings;
        HeaderDoubts.Tell(byShape, new TableRequest(), messages);
        return new TableSketch(path, byShape.Header);
    }

    private static string Literal(string text)
    {
        string line = text.Any(char.IsControl) ? Heading.OnOneLine(text) : text;
        return Names.TextLiteral(line);
    }

    private static string Comment(string text) => $"# {Diagnostic.Printable(text)}\n";

    /// <summary>A form numbers rows that it does not use, so listing such a column would count them.</summary>
    private static bool IsRunningNumber(ColumnCells cells) =>
        cells.Filled.Count() > 2
        && cells.Filled.Index().All(each => cells.Raw.Text(each.Item).SequenceEqual($"{each.Index + 1}"));

    private string Model(string source)
    {
        if (IsWorksheet)
            taken.UnionWith(Rated.Select(rating => rating.Name));
        var named = columns.Index().Where(each => each.Item.Name.Length > 0);
        string entries = string.Concat(named.Select(each => Entry(each.Index, each.Item)));

        if (!IsWorksheet)
            return $"table records {source} {{\n{entries}}}\n\n{EquipmentSketch.AfterTable(sketched)}";

        string[] inputs = [.. Rated.Select(rating => rating.Name)];
        var levels = Enumerable.Range(1, RatingHeaders.HighestRating).Select(level => $"  | {level} |\n");
        var text = new StringBuilder();
        text.Append(Comment("The scale and the formula are the usual ones, not read from the file. Put in your own."));
        text.Append($"scale rating {{\n  | level |\n{string.Concat(levels)}}}\n\n");
        foreach (string absent in RatingHeaders.Names.Except(inputs))
            text.Append(
                Comment($"No column of ratings from 1 to 10 was found for {absent}, so the score leaves it out.")
            );
        text.Append($"score rpn({string.Join(", ", inputs.Select(name => $"{name}: rating"))}) ");
        text.Append($"{{ value: {string.Join(" * ", inputs)} }}\n\n");
        text.Append($"fmeca modes {source} {{\n  score: rpn\n{entries}}}\n\nreport worksheet = modes\n");
        return text.ToString();
    }

    private string Entry(int index, ColumnCells cells)
    {
        string arguments = Arguments(index);
        if (IsWorksheet && Rated.Find(rating => rating.Columns[0] == index) is ({ } input, var fitting))
        {
            var others = fitting.Skip(1).Select(other => $"column {other + 1}");
            string doubt =
                fitting.Length > 1 ? " " + Comment($"Check this: {Wording.Series(others, "or")} would fit too.") : "\n";
            return $"  {input}: number({arguments}){doubt}";
        }
        string name = FreshName(cells.Name, index);
        var values = new ColumnReader(cells, header.Sheet, units, new TimeZones()).Read();
        int word = cells.Filled.FirstOrDefault(row => values[row] is TextValue, -1);
        var first = cells.Filled.Select(row => values[row]).FirstOrDefault(value => value is Quantity or DateValue);
        string? remark = null;
        Dimension? measured = null;
        string call = $"text({arguments})";
        if (first is Quantity && word >= 0)
            remark = $"Mostly numbers, but row {cells.RowNumbers[word]} holds {cells.Quoted(word)}.";
        else if (
            first is Quantity { Dimension: var dimension }
            && cells.Filled.Any(row => ((Quantity)values[row]).Dimension != dimension)
        )
            remark =
                "Only some of its numbers have a unit. Read it with number(..., unit:) once you know that of "
                + "the others.";
        else if (first is DateValue)
            call = $"date({arguments})";
        else if (first is Quantity number)
        {
            (string unit, measured) = UnitArgument(cells, number);
            call = $"number({arguments}{unit})";
            if (Multiplier().IsMatch(cells.Name) && !measured.IsPlain)
            {
                // The unit alone would be wrong by that factor.
                call = $"number({arguments})";
                measured = Dimension.None;
                remark = "The header has a multiplier, which is not applied. Multiply by it where you use this column.";
            }
            else if (measured.IsPlain && InParentheses().Match(cells.Name) is { Success: true } words)
                remark = $"'{words.Value}' is not applied. If it is a unit, declare it with 'unit', and add 'unit:'.";
        }

        // A worksheet's other figures are mostly worked out from its ratings, and stand in its unused rows too.
        bool isLeftOut = (IsWorksheet && first is Quantity) || (index == 0 && IsRunningNumber(cells));
        if (isLeftOut || cells.Filled.Any(cells.IsBroken))
            return "  " + Comment($"{name}: {call}");
        bool isFull = cells.Filled.Count() == cells.RowNumbers.Count;
        bool isKey =
            isFull
            && first is null
            && cells.Filled.DistinctBy(row => $"{values[row]}").Count() == cells.RowNumbers.Count;
        sketched.Add(new SketchedColumn(cells.Name, name, measured, isFull, isKey));
        return $"  {name}: {call}{(remark is null ? "\n" : " " + Comment(remark))}";
    }

    /// <returns>What the call needs to state, and the dimension that the column then has.</returns>
    private (string Argument, Dimension Dimension) UnitArgument(ColumnCells cells, Quantity first)
    {
        if (Heading.Split(cells.Name).Unit is { } suffix && units.Read(suffix) is { } stated)
            return ("", stated.Dimension);
        // Beside a "max", "min" is a minimum.
        bool hasMaximum = header.Texts.Any(text => text.Contains("max", StringComparison.OrdinalIgnoreCase));
        var hints = units
            .HintedBy(cells.Name)
            .FindAll(hint => !(hasMaximum && hint.Words.Equals("min", StringComparison.OrdinalIgnoreCase)));
        var hinted = hints is [var only]
            ? only.Unit
            : cells.Raw.Labels.Keys.Select(label => units.ReadInTimeColumn(label)).FirstOrDefault();
        foreach (var (name, unit) in Unit.BuiltIn.Where(unit => hinted is not null))
        {
            if (unit.IsSameAs(hinted!))
                return ($", unit: {name}", unit.Dimension);
            if (new Unit(unit.Dimension.Inverse, unit.Divisor, unit.Multiplier).IsSameAs(hinted!))
                return ($", unit: 1 / {name}", unit.Dimension.Inverse);
        }
        if (first.Dimension == Dimension.Time)
            return (", unit: h", Dimension.Time);
        return (first.Dimension == Dimension.Rate ? ", unit: 1 / h" : "", first.Dimension);
    }

    private string Arguments(int column)
    {
        string title = header.TextAt(header.CellOf(column));
        var twins = header.Called(title);
        string nth = twins.Count > 1 ? $", nth: {twins.FindIndex(cell => cell.Column == column) + 1}" : "";
        return Literal(title) + nth;
    }

    private string FreshName(string title, int column)
    {
        const int MostWords = 4;
        string plain = title.Split('[', '(')[0] is { Length: > 0 } start ? start : title;
        var words = Words().Matches(plain.ToLower(CultureInfo.InvariantCulture)).Select(word => word.Value);
        string wish = string.Join('_', words.Take(MostWords));
        if (wish.Length == 0 || char.IsDigit(wish[0]))
            wish = wish.Length == 0 ? $"column{column + 1}" : $"column_{wish}";
        if (Unit.BuiltIn.ContainsKey(wish) || Names.Reserved.Contains(wish))
            wish = $"the_{wish}";
        string name = wish;
        for (int suffix = 2; !taken.Add(name); suffix++)
            name = $"{wish}_{suffix}";
        return name;
    }

    [GeneratedRegex(@"[\p{L}0-9]+")]
    private static partial Regex Words();

    [GeneratedRegex(@"\([^()\s]+\)$")]
    private static partial Regex InParentheses();

    [GeneratedRegex(
        @"illion|thousand|\bmio\b|\bk\s?(h|hrs?|hours)\b|000|\d\s?e[-+−]?\d|10\s?[\^⁻³⁶⁹]|10-\d",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Multiplier();
}
