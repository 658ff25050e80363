using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Tables;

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
}

/// <summary>A cell as its file holds it. Only a workbook has kinds other than text.</summary>
internal readonly record struct RawCell(string Text, CellKind Kind = CellKind.Text, double Number = 0)
{
    public bool IsEmpty => Text.Length == 0;
}

/// <summary>Rows of cells, from delimited text or a workbook.</summary>
internal abstract class Sheet
{
    /// <summary>The separator, for delimited text.</summary>
    public virtual char? Separator => null;

    /// <summary>The day that its counts of days start from, in days since 1899-12-30.</summary>
    public virtual int FirstDay => 0;

    /// <summary>Where else a header might be, if this sheet has none of those wanted.</summary>
    public virtual string? Elsewhere => null;

    /// <summary>Each row with its number from 1, blank ones included. The list of cells is reused.</summary>
    public abstract IEnumerable<(int Number, List<RawCell> Cells)> Rows();

    public static ModelException Fault(string message, Advice help) => new(DiagnosticKind.BadData, message, help);
}
