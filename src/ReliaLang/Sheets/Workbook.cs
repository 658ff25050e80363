namespace ReliaLang.Sheets;

/// <param name="Part">Where its workbook finds it.</param>
internal sealed record SheetTab(string Name, bool IsHidden, string Part);

/// <summary>
/// A cell that is not empty. A number keeps its format apart, and is turned into text only when needed.
/// </summary>
/// <param name="Row">From 1.</param>
/// <param name="Column">From 0.</param>
internal readonly record struct StoredCell(int Row, int Column, RawCell Cell, NumberFormat? Format = null)
{
    public static StoredCell Number(int row, int column, double number, NumberFormat format) =>
        new(row, column, new RawCell("#", CellKind.Number, number), format);
}

/// <summary>The cells of a workbook as they are stored, whatever a spreadsheet program would show for them.</summary>
internal abstract class Workbook : IDisposable
{
    /// <summary>The sheets that hold cells, which a chart does not.</summary>
    public List<SheetTab> Tabs { get; } = [];

    /// <inheritdoc cref="Sheet.FirstDay"/>
    public int? FirstDay { get; protected set; } = 0;

    public static bool IsOne(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>A sheet's cells, row by row. Some may be blank.</summary>
    /// <param name="merges">Receives the merged ranges, by the time that the last cell has been read.</param>
    public abstract IEnumerable<StoredCell> Cells(SheetTab tab, List<MergedRange> merges);

    public abstract void Dispose();
}
