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
        var (found, firstFault) = (new List<HeaderRow>(), (ModelException?)null);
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
                // With the wrong separator, quotes seem to stand in the wrong places. With the right one, the full reading will say so.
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
                $"{path}, row {Number}: columns {Wording.Series(matches.Select(column => $"{column + 1}"), "and")} are all called '{wanted}'",
                "rename all but one in the file"
            ),
        };
    }

    private static HeaderRow In(Sheet sheet, List<(int Number, string[] Cells)> rows, string[] wanted)
    {
        static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);
        string[] keys = [.. wanted.Select(Key).Distinct()];
        int Found(string[] cells) =>
            keys.Length == 0
                ? 0
                : cells.SelectMany(cell => (string[])[Key(cell), Key(Split(cell).Name)]).Intersect(keys).Count();

        // The rows at the end are data, whatever stands at the top, so they say how wide the table is.
        int usual = rows.Skip(rows.Count / 2)
            .GroupBy(row => row.Cells.Length)
            .MaxBy(same => (same.Count(), same.Key))!
            .Key;
        int widest = rows.Where(row => row.Cells.Length == usual).Max(row => Filled(row.Cells)),
            most = rows.Max(row => Found(row.Cells));
        int index =
            most > 0
                ? rows.Index()
                    .Where(row => Found(row.Item.Cells) == most)
                    .MaxBy(row => (2 * Filled(row.Item.Cells) > widest, Filled(row.Item.Cells) > 1))!
                    .Index
                : rows.FindIndex(row =>
                    widest == 1
                    || (Filled(row.Cells) > 1 && 2 * Filled(row.Cells) > widest)
                    || (usual == 2 && row.Cells is ["", not ""])
                );
        index = Math.Max(0, index);
        if (
            most == 0
            && index + 1 < rows.Count
            && rows[index + 1] is var next
            && !next.Cells.Any(cell => double.TryParse(cell, out _))
            && next.Number > rows[index].Number + 1
            && Filled(next.Cells) >= widest
            && (widest == 1 || Filled(rows[index].Cells) < widest)
        )
        {
            index++;
        }

        string[] names = rows[index].Cells;
        double fit =
            rows.Skip(index)
                .Average(row =>
                    row.Cells.Length == names.Length ? 1
                    : row.Cells.Length > 1 ? 0.6
                    : 0
                ) / (1 + (most > 0 ? 0 : 0.01 * index));
        // Numbers in a header are a sign that a decimal comma was taken for a separator.
        if (most == 0 && sheet.Separator == ',' && IsFigure(names[0]) && names.Count(IsFigure) * 2 >= names.Length)
            fit /= 4;

        // Words over figures make a header certain. A row above it is data, out of place, if its figures stand where those below do.
        bool[][] below = [.. rows.Skip(index + 1).Select(row => Figures(row.Cells))];
        bool isCertain = most > 0 || (!names.Any(IsFigure) && below.Any(figures => figures.Contains(true)));
        bool MayBeData(string[] cells) =>
            !cells[0].EndsWith(':')
            && (
                !isCertain
                    ? widest == 1 || Filled(cells) > 1
                    : (most == 0 && Filled(cells) > Math.Max(2, widest / 3))
                        || (
                            2 * Filled(cells) > widest
                            && Figures(cells) is var own
                            && own.Contains(true)
                            && below.Any(figures => figures.SequenceEqual(own))
                        )
            );
        return new HeaderRow(sheet, rows[index].Number, names, most, fit)
        {
            Doubtful = rows.Take(index)
                .Where(row => MayBeData(row.Cells))
                .Select(row => (int?)row.Number)
                .FirstOrDefault(),
            // Columns are often named for years or levels, which run in steps of one.
            Figure =
                most > 0
                || names
                    .Zip(names.Skip(1))
                    .Any(pair => int.TryParse(pair.First, out int first) && pair.Second == $"{first + 1L}")
                    ? null
                    : names.FirstOrDefault(IsFigure),
        };
    }

    private static bool[] Figures(string[] cells) =>
        [.. cells.Take(Array.FindLastIndex(cells, IsFigure) + 1).Select(IsFigure)];

    private static bool IsFigure(string cell) =>
        DateText.Read(cell) is not null
        || ".,".Any(sign => NumberText.TryRead(cell, sign, out _, out var rest) && rest.IsEmpty);
}
