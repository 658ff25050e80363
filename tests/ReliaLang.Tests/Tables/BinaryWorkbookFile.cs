using System.IO.Compression;
using System.Text;

namespace ReliaLang.Tests.Tables;

/// <summary>Writes a small XLSB file: one column under the header x, whose cells all have one format.</summary>
internal static class BinaryWorkbookFile
{
    /// <param name="cells">Each a double, an int that is stored packed, or the text that a formula gave.</param>
    public static byte[] Column(string format, bool from1904, params object[] cells)
    {
        var sheet = new List<byte[]>();
        foreach (var (row, cell) in cells.Prepend("x").Index())
        {
            sheet.Add(Record(0, Whole(row)));
            byte[] place = [.. Whole(0), .. Whole(0)];
            sheet.Add(
                cell switch
                {
                    double number => Record(5, place, BitConverter.GetBytes(number)),
                    int whole => Record(2, place, Whole(whole << 2 | 2)),
                    _ => Record(8, place, Text($"{cell}")),
                }
            );
        }
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string part, params byte[][] pieces)
            {
                using var stream = archive.CreateEntry(part).Open();
                Array.ForEach(pieces, piece => stream.Write(piece));
            }

            Add("_rels/.rels", Link("officeDocument", "xl/workbook.bin"));
            Add("xl/_rels/workbook.bin.rels", Link("worksheet", "worksheets/sheet1.bin"));
            Add(
                "xl/workbook.bin",
                Record(153, Whole(from1904 ? 1 : 0)),
                Record(156, Whole(0), Whole(1), Text("a"), Text("Log"))
            );
            Add(
                "xl/styles.bin",
                Record(44, [164, 0], Text(format)),
                Record(617),
                Record(47, [0, 0, 164, 0]),
                Record(618)
            );
            Add("xl/worksheets/sheet1.bin", [.. sheet]);
        }
        return bytes.ToArray();
    }

    private static byte[] Link(string type, string target) =>
        Encoding.UTF8.GetBytes(
            $"<Relationships><Relationship Id='a' Type='x/{type}' Target='{target}'/></Relationships>"
        );

    private static byte[] Whole(int number) => BitConverter.GetBytes(number);

    private static byte[] Text(string text) => [.. Whole(text.Length), .. Encoding.Unicode.GetBytes(text)];

    private static byte[] Record(int type, params byte[][] fields)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write7BitEncodedInt(type);
        writer.Write7BitEncodedInt(fields.Sum(field => field.Length));
        Array.ForEach(fields, writer.Write);
        return bytes.ToArray();
    }
}
