using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Tables;

/// <summary>The row that names a sheet's columns, found under whatever titles stand above it.</summary>
/// <param name="Found">How many of the wanted headers it has.</param>
/// <param name="Fit">From 0 to 1, how well the rows below agree with it in their number of cells.</param>
internal sealed record HeaderRow(Sheet Sheet, int Number, string[] Names, int Found, double Fit)
{
    private const int RowsSearched = 200;

    /// <summary>A row above it that may be more than a title.</summary>
    public int? Doubtful { get; init; }

    /// <summary>A number or a date among its names, a sign that it is a row of data.</summary>
    public string? Figure { get; init; }

    /// <summary>A header without its letter case and spacing.</summary>
    public static string Key(string header) =>
        string.Concat(header.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('\uFEFF' or '\u200B')))
            .ToUpperInvariant();

    /// <summary>"hours [h]" as its name and its unit.</summary>
    public static (string Name, string? Unit) Split(string header) =>
        header.EndsWith(']') && header.LastIndexOf('[') is > 0 and var open
            ? (header[..open].Trim(), header[(open + 1)..^1].Trim())
            : (header, null);

    /// <summary>The best header among several ways to read one file; null if it has no cell at all.</summary>
    public static HeaderRow? Best(IEnumerable<Sheet> readings, string[] wanted)
    {
        var found = new List<HeaderRow>();
        ModelException? firstFault = null;
        foreach (var sheet in readings)
        {
            var rows = new List<(int Number, string[] Cells)>();
            try
            {
                foreach (
                    var (number, cells) in sheet
                        .Rows()
                        .Where(row => row.Cells.Exists(cell => !cell.IsEmpty))
                        .Take(RowsSearched)
                )
                    rows.Add((number, [.. cells.Select(cell => cell.Text)]));
            }
            catch (ModelException fault)
            {
                // With the wrong separator, quotes seem to stand in the wrong places. With the right one, the full
                // reading will say so.
                firstFault ??= fault;
            }
            if (rows.Count > 0)
                found.Add(In(sheet, rows, wanted));
        }
        if (found.Count == 0 && firstFault is not null)
            throw firstFault;
        return found
            .OrderByDescending(header => header.Found)
            .ThenByDescending(header => header.Names.Length > 1 ? header.Fit : 0.3)
            .FirstOrDefault();
    }

    /// <summary>The column under a header.</summary>
    public int ColumnOf(string wanted, string path)
    {
        List<int> Matching(Func<string, bool> test) =>
            [.. Enumerable.Range(0, Names.Length).Where(column => test(Names[column]))];
        var matches = Matching(name => Key(name) == Key(wanted));
        if (matches.Count == 0)
            matches = Matching(name => Key(Split(name).Name) == Key(wanted));
        if (matches.Count > 1 && Matching(name => name == wanted) is [int exact])
            return exact;
        return matches switch
        {
            [int only] => only,
            [] => throw Sheet.Fault(
                $"{path}, row {Number}: there is no column '{wanted}'",
                (Found == 0 && Sheet.Elsewhere is { } hint ? hint + "; " : "")
                    + Wording.Suggest(
                        wanted,
                        Names.Where(name => name.Length > 0).Select(Wording.Short),
                        "the columns are"
                    )
            ),
            _ => throw Sheet.Fault(
                $"{path}, row {Number}: columns {Wording.Series(matches.Select(column => $"{column + 1}"), "and")} are "
                    + $"all called '{wanted}'",
                "rename all but one in the file"
            ),
        };
    }

    private static HeaderRow In(Sheet sheet, List<(int Number, string[] Cells)> rows, string[] wanted)
    {
        string[] keys = [.. wanted.Select(Key).Distinct()];
        int Found(string[] cells) =>
            keys.Length == 0
                ? 0
                : cells.SelectMany(cell => new[] { Key(cell), Key(Split(cell).Name) }).Intersect(keys).Count();

        // The rows at the end are data, whatever stands at the top, so they say how wide the table is.
        int usual = rows.Skip(rows.Count / 2)
            .GroupBy(row => row.Cells.Length)
            .MaxBy(same => (same.Count(), same.Key))!
            .Key;
        int widest = rows.Where(row => row.Cells.Length == usual).Max(row => Filled(row.Cells));
        int found = rows.Max(row => Found(row.Cells));
        bool isFoundByName = found > 0;
        int index;
        if (isFoundByName)
        {
            var candidates = rows.Index().Where(row => Found(row.Item.Cells) == found);
            index = candidates.MaxBy(row => (2 * Filled(row.Item.Cells) > widest, Filled(row.Item.Cells) > 1)).Index;
        }
        else
        {
            index = IndexByShape(rows, usual, widest);
        }

        string[] names = rows[index].Cells;
        double fit = rows.Skip(index).Average(row => Agreement(row.Cells, names));
        if (!isFoundByName)
        {
            fit /= 1 + 0.01 * index;
            // Numbers in a header are a sign that a decimal comma was taken for a separator.
            if (sheet.Separator == ',' && IsFigure(names[0]) && names.Count(IsFigure) * 2 >= names.Length)
                fit /= 4;
        }
        return new HeaderRow(sheet, rows[index].Number, names, found, fit)
        {
            Doubtful = DataAbove(rows, index, widest, isFoundByName),
            Figure = isFoundByName || CountsUp(names) ? null : names.FirstOrDefault(IsFigure),
        };
    }

    private static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);

    /// <summary>The first row that is about as full as the data, or the one after it if that row is a title.</summary>
    /// <param name="usual">The number of cells in most rows of data.</param>
    /// <param name="widest">The most cells that are filled in such a row.</param>
    private static int IndexByShape(List<(int Number, string[] Cells)> rows, int usual, int widest)
    {
        bool IsFullEnough(string[] cells) =>
            widest == 1 || (Filled(cells) > 1 && 2 * Filled(cells) > widest) || (usual == 2 && cells is ["", not ""]);

        int index = Math.Max(0, rows.FindIndex(row => IsFullEnough(row.Cells)));
        if (index + 1 >= rows.Count)
            return index;
        var next = rows[index + 1];
        bool isSetApart = next.Number > rows[index].Number + 1;
        bool mayBeTitle = widest == 1 || Filled(rows[index].Cells) < widest;
        bool nextMayBeHeader = Filled(next.Cells) >= widest && !next.Cells.Any(cell => double.TryParse(cell, out _));
        return isSetApart && mayBeTitle && nextMayBeHeader ? index + 1 : index;
    }

    private static double Agreement(string[] cells, string[] names)
    {
        if (cells.Length == names.Length)
            return 1;
        return cells.Length > 1 ? 0.6 : 0;
    }

    /// <summary>The number of the first row above the header that may be data.</summary>
    private static int? DataAbove(List<(int Number, string[] Cells)> rows, int header, int widest, bool isFoundByName)
    {
        // Words over figures make a header certain.
        bool[][] below = [.. rows.Skip(header + 1).Select(row => Figures(row.Cells))];
        bool isCertain =
            isFoundByName || (!rows[header].Cells.Any(IsFigure) && below.Any(figures => figures.Contains(true)));

        bool MayBeData(string[] cells)
        {
            if (cells[0].EndsWith(':'))
                return false;
            int filled = Filled(cells);
            if (!isCertain)
                return widest == 1 || filled > 1;
            if (!isFoundByName && filled > Math.Max(2, widest / 3))
                return true;
            // A row is data, out of place, if its figures stand where those below do.
            bool[] own = Figures(cells);
            return 2 * filled > widest && own.Contains(true) && below.Any(figures => figures.SequenceEqual(own));
        }

        int index = rows.FindIndex(0, header, row => MayBeData(row.Cells));
        return index < 0 ? null : rows[index].Number;
    }

    /// <summary>Columns are often named for years or levels, which run in steps of one.</summary>
    private static bool CountsUp(string[] names) =>
        names.Zip(names.Skip(1)).Any(pair => int.TryParse(pair.First, out int first) && pair.Second == $"{first + 1L}");

    private static bool[] Figures(string[] cells) =>
        [.. cells.Take(Array.FindLastIndex(cells, IsFigure) + 1).Select(IsFigure)];

    private static bool IsFigure(string cell) =>
        DateText.Read(cell) is not null
        || ".,".Any(sign => NumberText.TryRead(cell, sign, out _, out var rest) && rest.IsEmpty);
}
