using System.Collections;
using ReliaLang.Sheets;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>The raw cells of one column, with the means to speak of them.</summary>
internal sealed class ColumnCells
{
    /// <summary>A longer table drops the texts of its cells, and messages show their values instead.</summary>
    private const int MostRowsWithTexts = 200_000;

    private readonly FoundColumn column;
    private readonly FileMessages messages;
    private readonly BitArray isFilled;

    /// <param name="numbers">The number that each row has in the file.</param>
    public ColumnCells(FoundColumn column, List<int> numbers, string[] missingWords, FileMessages messages)
    {
        this.column = column;
        this.messages = messages;
        var words = new HashSet<string>(missingWords, StringComparer.OrdinalIgnoreCase);
        var lookup = words.GetAlternateLookup<ReadOnlySpan<char>>();
        isFilled = new BitArray(Raw.Count);
        for (int row = 0; row < Raw.Count; row++)
        {
            HasText |= !Raw.Text(row).IsEmpty;
            isFilled[row] = !Raw.Text(row).IsEmpty && !lookup.Contains(Raw.Text(row));
        }
        Title = Wording.Short(column.Title.Length > 0 ? column.Title : column.Name);
        bool keepsTexts = Raw.Count <= MostRowsWithTexts || column.IsRated;
        Origin = OriginOf(messages.Path, numbers, Title, keepsTexts ? Raw : null) with
        {
            IsInPercent = Request.Unit == Unit.BuiltIn["%"],
        };
        RowNumbers = numbers;
    }

    public string Name => column.Name;

    /// <summary>What messages call it.</summary>
    public string Title { get; }

    public RawColumn Raw => column.Raw;

    public ColumnRequest Request => column.Request;

    public ColumnOrigin Origin { get; }

    public List<int> RowNumbers { get; }

    public bool HasText { get; }

    /// <summary>The rows that are neither empty nor marked as missing.</summary>
    public IEnumerable<int> Filled => Enumerable.Range(0, Raw.Count).Where(row => isFilled[row]);

    public string Quoted(int row) => $"'{Wording.Short(Raw.Text(row).ToString())}'";

    public void Complain(int row, string complaint, string help) =>
        messages.Fault($"{Origin.Place(row)}: {Quoted(row)} {complaint}", help);

    public void Warn(int row, string doubt, string help) => messages.Warn($"{Origin.Place(row)}: {doubt}", help);

    /// <summary>Whether it has had its message already.</summary>
    public bool IsBroken(int row) => Raw.Kind(row) is CellKind.Error or CellKind.Unclear;

    public void ComplainOfBroken(int row)
    {
        if (Raw.Kind(row) == CellKind.Unclear)
            Complain(
                row,
                "is a time or a date, but the file leaves open which day it counts from",
                "save the workbook as plain XLSX, or give the cell the format [h]:mm"
            );
        else if (Raw.Text(row).SequenceEqual(RawCell.NoResult.Text))
            messages.Fault(
                $"{Origin.Place(row)}: this formula has no stored value",
                "open the workbook in a spreadsheet program, and save it again"
            );
        else
            Complain(
                row,
                "is the error of a formula",
                $"fix the formula in the workbook, or count it as empty with 'missing: [\"{Raw.Text(row)}\"]'"
            );
    }

    /// <summary>A column whose other rows are empty.</summary>
    public ListValue Values(Func<int, Value?> readFilled) =>
        new CellList([.. Enumerable.Range(0, Raw.Count).Select(row => isFilled[row] ? readFilled(row) : null)], Origin);

    /// <summary>Static, so that a cell does not keep the whole file in memory.</summary>
    private static ColumnOrigin OriginOf(string path, List<int> numbers, string title, RawColumn? texts) =>
        new(row => $"{path}, row {numbers[row]}, column '{title}'", row => texts?.Text(row).ToString());
}
