using ReliaLang.Diagnostics;
using ReliaLang.Sheets;

namespace ReliaLang.Tables;

/// <summary>A sheet's header, found under whatever titles stand above it.</summary>
/// <param name="Found">How many of the wanted names it has.</param>
/// <param name="Fit">From 0 to 1, how well the rows below agree with it in their number of cells.</param>
internal sealed record HeaderSearch(Header Header, int Found, double Fit)
{
    private const int RowsSearched = 200;

    /// <summary>A row above it that may be more than a title.</summary>
    public int? Doubtful { get; init; }

    /// <summary>A number or a date among its names, a sign that it is a row of data.</summary>
    public string? Figure { get; init; }

    /// <summary>The first rows below it.</summary>
    public required IReadOnlyList<TopRow> Below { get; init; }

    /// <summary>The best header among several ways to read one file.</summary>
    public static HeaderSearch Best(string path, IEnumerable<Sheet> readings, ColumnRequest[] wanted)
    {
        var found = new List<HeaderSearch>();
        ModelException? firstFault = null;
        foreach (var sheet in readings)
        {
            var rows = new List<TopRow>();
            try
            {
                var filled = sheet.Rows().Where(row => row.Cells.Exists(cell => !cell.IsEmpty));
                foreach (var (number, cells) in filled.Take(RowsSearched))
                    rows.Add(new TopRow(number, [.. cells.Select(cell => cell.Text)]));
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
        if (found.Count == 0)
            throw firstFault ?? Sheet.Fault($"{path} is empty", "a table needs at least its header row");
        return found
            .OrderByDescending(search => search.Found)
            .ThenByDescending(search => search.Header.Names.Length > 1 ? search.Fit : 0.3)
            .First();
    }

    private static HeaderSearch In(Sheet sheet, List<TopRow> rows, ColumnRequest[] wanted)
    {
        string[] names = [.. wanted.Select(request => request.Header).DistinctBy(Heading.Key)];
        int Found(TopRow row) => names.Count(name => row.ColumnsCalled(name).Any());

        // The rows at the end are data, whatever stands at the top, so they say how wide the table is.
        int usual = rows.Skip(rows.Count / 2)
            .GroupBy(row => row.Cells.Length)
            .MaxBy(same => (same.Count(), same.Key))!
            .Key;
        int widest = rows.Where(row => row.Cells.Length == usual).Max(row => row.Filled);
        int most = rows.Max(Found);
        bool isFoundByName = most > 0;
        int index;
        if (isFoundByName)
        {
            var candidates = rows.Index().Where(row => Found(row.Item) == most);
            index = candidates.MaxBy(row => (2 * row.Item.Filled > widest, row.Item.Filled > 1)).Index;
        }
        else
        {
            index = IndexByShape(rows, usual, widest);
        }

        var main = rows[index];
        double fit = rows.Skip(index).Average(row => Agreement(row.Cells, main.Cells));
        if (!isFoundByName)
        {
            fit /= 1 + 0.01 * index;
            // Numbers in a header are a sign that a decimal comma was taken for a separator.
            bool isMostlyFigures = main.Cells.Count(TopRow.IsFigure) * 2 >= main.Cells.Length;
            if (sheet.Separator == ',' && TopRow.IsFigure(main[0]) && isMostlyFigures)
                fit /= 4;
        }
        var depth = new HeaderDepth(sheet, rows, index, wanted);
        var header = depth.Find();
        return new HeaderSearch(header, names.Count(header.Has), fit)
        {
            Doubtful = DataAbove(rows, depth.First, index, widest, isFoundByName),
            Figure = isFoundByName || main.CountsUp ? null : main.Cells.FirstOrDefault(TopRow.IsFigure),
            Below = rows.FindAll(row => row.Number > header.LastRowNumber),
        };
    }

    /// <summary>The first row that is about as full as the data, or the one after it if that row is a title.</summary>
    /// <param name="usual">The number of cells in most rows of data.</param>
    /// <param name="widest">The most cells that are filled in such a row.</param>
    private static int IndexByShape(List<TopRow> rows, int usual, int widest)
    {
        bool IsFullEnough(TopRow row) =>
            widest == 1 || (row.Filled > 1 && 2 * row.Filled > widest) || (usual == 2 && row.Cells is ["", not ""]);

        int index = Math.Max(0, rows.FindIndex(IsFullEnough));
        if (index + 1 >= rows.Count)
            return index;
        var next = rows[index + 1];
        bool isSetApart = next.Number > rows[index].Number + 1;
        bool mayBeTitle = widest == 1 || rows[index].Filled < widest;
        bool nextMayBeHeader = next.Filled >= widest && !next.Cells.Any(cell => double.TryParse(cell, out _));
        return isSetApart && mayBeTitle && nextMayBeHeader ? index + 1 : index;
    }

    private static double Agreement(string[] cells, string[] names)
    {
        if (cells.Length == names.Length)
            return 1;
        return cells.Length > 1 ? 0.6 : 0;
    }

    /// <summary>The number of the first row above the header that may be data.</summary>
    private static int? DataAbove(List<TopRow> rows, int first, int main, int widest, bool isFoundByName)
    {
        // Words over figures make a header certain.
        bool[][] below = [.. rows.Skip(main + 1).Select(row => Figures(row.Cells))];
        bool isCertain = isFoundByName || (!rows[main].HasFigures && below.Any(figures => figures.Contains(true)));

        bool MayBeData(TopRow row)
        {
            if (row[0].EndsWith(':'))
                return false;
            if (!isCertain)
                return widest == 1 || row.Filled > 1;
            if (!isFoundByName && row.Filled > Math.Max(2, widest / 3))
                return true;
            // A row is data, out of place, if its figures stand where those below do.
            bool[] own = Figures(row.Cells);
            return 2 * row.Filled > widest && own.Contains(true) && below.Any(figures => figures.SequenceEqual(own));
        }

        return rows.Take(first).FirstOrDefault(MayBeData)?.Number;
    }

    private static bool[] Figures(string[] cells) =>
        [.. cells.Take(Array.FindLastIndex(cells, TopRow.IsFigure) + 1).Select(TopRow.IsFigure)];
}
