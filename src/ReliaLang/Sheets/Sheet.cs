using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Sheets;

internal enum CellKind : byte
{
    /// <summary>Text as it was typed, which may be empty, or may spell a number or a date.</summary>
    Text,
    Number,

    /// <summary>The number is in days since 1899-12-30.</summary>
    Date,

    /// <summary>The number is in hours.</summary>
    Duration,

    /// <summary>A formula that failed, or was never worked out.</summary>
    Error,

    /// <summary>A time that its file does not let us read for certain.</summary>
    Unclear,
}

/// <summary>A cell as its file holds it. Only a workbook has kinds other than text.</summary>
/// <param name="Label">The words that its number format shows beside the number.</param>
internal readonly record struct RawCell(
    string Text,
    CellKind Kind = CellKind.Text,
    double Number = 0,
    string? Label = null
)
{
    public static readonly RawCell Empty = new("");

    /// <summary>A formula that was saved without its value.</summary>
    public static readonly RawCell NoResult = new("=…", CellKind.Error);

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Errors of formulas stay errors when they are pasted as text.</summary>
    public static RawCell Typed(string text) =>
        text is "#N/A" or "#DIV/0!" or "#VALUE!" or "#REF!" or "#NAME?" or "#NUM!" or "#NULL!"
            ? new RawCell(text, CellKind.Error)
            : new RawCell(text.Trim().Replace("\r\n", "\n"));

    public static RawCell Truth(bool isTrue) => new(isTrue ? "TRUE" : "FALSE");

    /// <summary>An error by its number in the binary formats.</summary>
    public static RawCell Failed(int code) =>
        new(
            code switch
            {
                0x00 => "#NULL!",
                0x07 => "#DIV/0!",
                0x0F => "#VALUE!",
                0x17 => "#REF!",
                0x1D => "#NAME?",
                0x24 => "#NUM!",
                0x2A => "#N/A",
                _ => "#ERROR!",
            },
            CellKind.Error
        );
}

/// <summary>Cells that are shown as one. Rows count from 1, columns from 0, and both ends are included.</summary>
internal readonly record struct MergedRange(int FirstRow, int LastRow, int FirstColumn, int LastColumn)
{
    public bool HasRow(int row) => FirstRow <= row && row <= LastRow;

    public bool HasColumn(int column) => FirstColumn <= column && column <= LastColumn;
}

/// <summary>Rows of cells, from delimited text or a workbook.</summary>
internal abstract class Sheet
{
    /// <summary>The separator, for delimited text.</summary>
    public virtual char? Separator => null;

    /// <summary>The day that its counts of days start from, in days since 1899-12-30; null if it is unknown.</summary>
    public virtual int? FirstDay => 0;

    /// <summary>Where else a header might be, if this sheet has none of those wanted.</summary>
    public virtual string? Elsewhere => null;

    public virtual IReadOnlyList<MergedRange> Merges => [];

    /// <summary>The rows with their numbers from 1. Blank ones may be left out. The list of cells is reused.</summary>
    public abstract IEnumerable<(int Number, List<RawCell> Cells)> Rows();

    public static ModelException Fault(string message, Advice help) => new(DiagnosticKind.BadData, message, help);
}
