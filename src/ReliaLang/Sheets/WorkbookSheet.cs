using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Sheets;

/// <summary>One sheet of an Excel workbook. A formula counts for the value that was stored with it.</summary>
internal sealed class WorkbookSheet : Sheet, IDisposable
{
    private const int MostColumns = 1 << 14;

    private readonly string path;
    private readonly Workbook workbook;
    private readonly SheetTab tab;
    private readonly List<MergedRange> merges = [];
    private int width;

    /// <param name="name">If null, the first sheet is read on which a person sees cells.</param>
    public WorkbookSheet(string path, byte[] bytes, string? name)
    {
        this.path = path;
        workbook = Guarded(() => Open(bytes));
        tab = name is null ? FirstWithCells() : Named(name);
    }

    public string Name => tab.Name;

    public IEnumerable<string> VisibleNames => workbook.Tabs.Where(each => !each.IsHidden).Select(each => each.Name);

    public override int? FirstDay => workbook.FirstDay;

    public override IReadOnlyList<MergedRange> Merges => merges;

    public override string? Elsewhere
    {
        get
        {
            string[] others = [.. workbook.Tabs.Where(other => other != tab).Select(other => other.Name)];
            return others.Length == 0
                ? null
                : $"the sheet '{tab.Name}' was read; to read {Wording.Quoted(others, "or")}, write sheet "
                    + "\"Name\" after the path";
        }
    }

    public void Dispose() => workbook.Dispose();

    public override IEnumerable<(int Number, List<RawCell> Cells)> Rows()
    {
        using var stored = Filled(tab, []).GetEnumerator();
        var cells = new List<RawCell>();
        bool hasMore = Guarded(stored.MoveNext);
        int ReadRow()
        {
            int number = stored.Current.Row;
            cells.Clear();
            cells.AddRange(Enumerable.Repeat(RawCell.Empty, width));
            for (; hasMore && stored.Current.Row == number; hasMore = stored.MoveNext())
            {
                var (_, column, cell, format) = stored.Current;
                cells[column] = format?.Read(cell.Number, FirstDay ?? 0) ?? cell;
            }
            return number;
        }

        while (hasMore)
            yield return (Guarded(ReadRow), cells);
    }

    private Workbook Open(byte[] bytes)
    {
        if (bytes[0] != 'P')
            return new LegacyWorkbook(bytes);
        var package = new WorkbookPackage(path, bytes);
        return package.IsBinary ? new BinaryWorkbook(package) : new XmlWorkbook(package);
    }

    private IEnumerable<StoredCell> Filled(SheetTab sheet, List<MergedRange> ranges) =>
        workbook.Cells(sheet, ranges).Where(stored => !stored.Cell.IsEmpty);

    private SheetTab Named(string name)
    {
        var named = workbook.Tabs.Find(each => each.Name == name)
            ?? workbook.Tabs.Find(each => Heading.Key(each.Name) == Heading.Key(name))
            ?? throw Fault(
                $"{path} has no sheet '{name}' that holds cells",
                Wording.Suggest(name, workbook.Tabs.Select(each => each.Name), "its sheets are")
            );
        Guarded(() => Survey(named));
        return named;
    }

    private SheetTab FirstWithCells()
    {
        if (workbook.Tabs.Count == 0)
            throw Fault($"{path} has no sheet of cells, or is not an Excel workbook", "save the table as XLSX or CSV");
        var visible = workbook.Tabs.FindAll(each => !each.IsHidden);
        if (visible.Count == 0)
            throw Fault(
                $"{path} has only hidden sheets",
                $"its sheets are {Wording.Quoted(workbook.Tabs.Select(each => each.Name), "and")}"
            );
        return visible.Find(each => Guarded(() => Survey(each))) ?? visible[0];
    }

    /// <summary>Finds a sheet's width and its merged ranges, which are stored after its cells.</summary>
    /// <returns>Whether it has any cell.</returns>
    private bool Survey(SheetTab sheet)
    {
        merges.Clear();
        int lastRow = 0;
        foreach (var (row, column, _, _) in Filled(sheet, merges))
        {
            if (row < Math.Max(1, lastRow) || column is < 0 or >= MostColumns)
                throw new InvalidDataException("A cell is out of place.");
            if (row > lastRow)
                Work.Check();
            lastRow = row;
            width = Math.Max(width, column + 1);
            if ((double)lastRow * width > Limits.WorkbookCells)
                throw ModelException.PastLimit(
                    $"the number of cells that the sheet of {path} spans",
                    Limits.WorkbookCells,
                    "delete the far rows and columns, or save it as CSV"
                );
        }
        merges.RemoveAll(range =>
            range.FirstColumn < 0 || range.FirstColumn >= width || range.LastRow < range.FirstRow
        );
        return lastRow > 0;
    }

    /// <summary>The readers throw whatever their parts do when a file is damaged.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not (ModelException or OperationCanceledException))
        {
            throw Fault(
                failure is ExcelDataReader.Exceptions.InvalidPasswordException
                    ? $"{path} is protected by a password"
                    : $"{path} is damaged, or is not an Excel workbook",
                "open it in Excel, and save it again as plain XLSX or CSV"
            );
        }
    }
}
