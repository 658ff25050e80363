using System.Text;

namespace ReliaLang.Sheets;

/// <summary>An XLSB workbook, whose records are laid down in [MS-XLSB].</summary>
internal sealed class BinaryWorkbook : Workbook
{
    private const int RowHeader = 0;
    private const int LastCellRecord = 11;

    /// <summary>The short records are those from 1 to 7 again, without their column.</summary>
    private const int LastShortCellRecord = 18;

    private const int SharedText = 19;
    private const int Format = 44;
    private const int Style = 47;
    private const int RichTextCell = 62;
    private const int Properties = 153;
    private const int Tab = 156;
    private const int Merge = 176;
    private const int StartOfCellStyles = 617;
    private const int EndOfCellStyles = 618;
    private const int LongestRecord = 1 << 24;

    private readonly WorkbookPackage package;
    private readonly List<string> texts = [];
    private readonly List<NumberFormat> styles = [];

    public BinaryWorkbook(WorkbookPackage package)
    {
        this.package = package;
        ReadTabs();
        ReadStyles();
        foreach (var (_, record) in Records(package.PartOfType("sharedStrings")).Where(each => each.Type == SharedText))
            texts.Add(RichText(record));
    }

    private enum CellRecord
    {
        Blank = 1,
        PackedNumber,
        Error,
        Truth,
        Number,
        Text,
        SharedText,
        FormulaText,
        FormulaNumber,
        FormulaTruth,
        FormulaError,
        RichText = RichTextCell,
    }

    public override void Dispose() => package.Dispose();

    public override IEnumerable<StoredCell> Cells(SheetTab tab, List<MergedRange> merges)
    {
        int row = 0;
        int column = -1;
        foreach (var (type, record) in Records(tab.Part))
        {
            if (type == RowHeader)
            {
                row = record.ReadInt32() + 1;
                column = -1;
            }
            else if (type is <= LastCellRecord or RichTextCell)
            {
                column = record.ReadInt32();
                yield return Cell((CellRecord)type, record, row, column);
            }
            else if (type <= LastShortCellRecord)
            {
                yield return Cell((CellRecord)(type - LastCellRecord), record, row, ++column);
            }
            else if (type == Merge)
            {
                merges.Add(
                    new MergedRange(
                        record.ReadInt32() + 1,
                        record.ReadInt32() + 1,
                        record.ReadInt32(),
                        record.ReadInt32()
                    )
                );
            }
        }
    }

    /// <summary>Its two lowest bits say whether the rest is a whole number, and whether it counts hundredths.</summary>
    private static double Unpacked(int packed)
    {
        double number = (packed & 2) != 0 ? packed >> 2 : BitConverter.Int64BitsToDouble((long)(packed & ~3) << 32);
        return (packed & 1) != 0 ? number / 100 : number;
    }

    private static string Text(BinaryReader record)
    {
        int length = record.ReadInt32();
        if (length > record.BaseStream.Length / 2)
            throw new InvalidDataException("A text is longer than its record.");
        return length < 0 ? "" : Encoding.Unicode.GetString(record.ReadBytes(2 * length));
    }

    private static string RichText(BinaryReader record)
    {
        record.ReadByte();
        return Text(record);
    }

    private StoredCell Cell(CellRecord type, BinaryReader record, int row, int column)
    {
        var format = styles.ElementAtOrDefault(record.ReadInt32() & 0xFFFFFF) ?? NumberFormat.General;
        StoredCell Holding(RawCell cell) => new(row, column, cell);
        return type switch
        {
            CellRecord.Blank => Holding(RawCell.Empty),
            CellRecord.PackedNumber => StoredCell.Number(row, column, Unpacked(record.ReadInt32()), format),
            CellRecord.Number or CellRecord.FormulaNumber => StoredCell.Number(
                row,
                column,
                record.ReadDouble(),
                format
            ),
            CellRecord.Error or CellRecord.FormulaError => Holding(RawCell.Failed(record.ReadByte())),
            CellRecord.Truth or CellRecord.FormulaTruth => Holding(RawCell.Truth(record.ReadByte() != 0)),
            CellRecord.Text or CellRecord.FormulaText => Holding(RawCell.Typed(Text(record))),
            CellRecord.RichText => Holding(RawCell.Typed(RichText(record))),
            CellRecord.SharedText => Holding(RawCell.Typed(texts[record.ReadInt32()])),
        };
    }

    private void ReadTabs()
    {
        foreach (var (type, record) in Records(package.MainPart))
        {
            if (type == Properties && (record.ReadByte() & 1) != 0)
                FirstDay = NumberFormat.DaysFrom1900To1904;
            if (type != Tab)
                continue;
            bool isHidden = record.ReadInt32() != 0;
            record.ReadInt32();
            if (package.WorksheetPart(Text(record)) is { } part)
                Tabs.Add(new SheetTab(Text(record), isHidden, part));
        }
    }

    private void ReadStyles()
    {
        var formats = new Dictionary<int, NumberFormat>();
        bool isAmongCellStyles = false;
        foreach (var (type, record) in Records(package.PartOfType("styles")))
        {
            if (type is StartOfCellStyles or EndOfCellStyles)
            {
                isAmongCellStyles = type == StartOfCellStyles;
            }
            else if (type == Format)
            {
                int id = record.ReadUInt16();
                formats[id] = NumberFormat.Parse(Text(record));
            }
            else if (type == Style && isAmongCellStyles)
            {
                record.ReadUInt16();
                int id = record.ReadUInt16();
                styles.Add(formats.GetValueOrDefault(id) ?? NumberFormat.BuiltIn(id));
            }
        }
    }

    /// <summary>The reader is reused, and ends where its record does.</summary>
    private IEnumerable<(int Type, BinaryReader Record)> Records(string? part)
    {
        if (part is null)
            yield break;
        using var file = new BinaryReader(new BufferedStream(package.Open(part)));
        using var content = new MemoryStream();
        using var record = new BinaryReader(content);
        for (int first = file.BaseStream.ReadByte(); first >= 0; first = file.BaseStream.ReadByte())
        {
            int type = first < 0x80 ? first : (first & 0x7F) | (file.ReadByte() << 7);
            int length = file.Read7BitEncodedInt();
            if (length is < 0 or > LongestRecord)
                throw new InvalidDataException("A record is too long.");
            content.SetLength(length);
            content.Position = 0;
            file.BaseStream.ReadExactly(content.GetBuffer(), 0, length);
            yield return (type, record);
        }
    }
}
