using System.IO.Compression;
using System.Security;

namespace ReliaLang.Tests.Tables;

/// <summary>Writes a small XLSX file from the XML of its cells.</summary>
internal sealed class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly string[] Formats =
    [
        "General",
        "d.m.yyyy",
        "yyyy-mm-dd hh:mm",
        "h:mm",
        "[h]:mm",
        "0%",
        "0.0%;[Red]-0.0%",
        "0.0%_)",
        @"0\%",
        "0\" %\"",
        "000",
        "#,##0.00",
        "[Red]h:mm",
        "[$-F400]h:mm:ss\\ AM/PM",
        "h:mm\\ \"dní\"",
        "[Blue][mm]:ss.0",
        "d\\ \"days\"\\ h:mm",
        "_-* #,##0.0_%;[Red]\\-0.0",
        "0.0\\ \"hrs\"",
        "0.00E+00",
        "[>=1]0.0;h:mm",
        "0.0\" d\"",
        "[$€-407]\\ #,##0",
        "[$-405]mmmm\\ yy;@",
        "0\\ \"min\"",
    ];

    private readonly List<(string Name, string State, string[] Rows)> sheets = [];

    public bool From1904 { get; init; }

    public string[] Merges { get; init; } = [];

    /// <summary>A sheet from lines of cells between bars.</summary>
    public static byte[] Form(string rows, params string[] merges)
    {
        static string Cell(string text) => double.TryParse(text, out double number) ? Number(number) : Word(text);
        var lines = rows.Split('\n').Select(row => string.Concat(row.Split('|').Select(Cell)));
        return new Workbook { Merges = merges }
            .Sheet("Form", [.. lines])
            .Bytes();
    }

    public static string Styled(string type, string format, string value) =>
        $"<c t=\"{type}\" s=\"{Array.IndexOf(Formats, format)}\"><v>{value}</v></c>";

    public static string Word(string text) => $"<c t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>";

    public static string Number(double number, string format = "General") =>
        $"<c s=\"{Array.IndexOf(Formats, format)}\"><v>{number:R}</v></c>";

    /// <summary>A sheet of one column, under the header x.</summary>
    public static byte[] Column(params string[] cells) => new Workbook().Sheet("Log", [Word("x"), .. cells]).Bytes();

    public Workbook Sheet(string name, string[] rows, string state = "visible")
    {
        sheets.Add((name, state, rows));
        return this;
    }

    /// <param name="paddingMegabytes">The size of a part that holds only spaces.</param>
    public byte[] Bytes(int paddingMegabytes = 0)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string part, string xml, int times = 1)
            {
                using var writer = new StreamWriter(archive.CreateEntry(part, CompressionLevel.Fastest).Open());
                for (int i = 0; i < times; i++)
                    writer.Write(xml);
            }

            Add("_rels/.rels", Links(Link("w", "officeDocument", "xl/workbook.xml")));
            Add(
                "xl/workbook.xml",
                $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><workbookPr "
                    + $"date1904=\"{(From1904 ? 1 : 0)}\"/><sheets>"
                    + string.Concat(
                        sheets.Select(
                            (sheet, i) =>
                                $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" state=\"{sheet.State}\" "
                                + $"r:id=\"s{i}\"/>"
                        )
                    )
                    + "</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                Links(
                    Link("f", "styles", "styles.xml")
                        + string.Concat(sheets.Select((_, i) => Link($"s{i}", "worksheet", $"worksheets/sheet{i}.xml")))
                )
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns=\"{Main}\"><numFmts>"
                    + string.Concat(
                        Formats.Select(
                            (format, i) =>
                                $"<numFmt numFmtId=\"{164 + i}\" formatCode=\"{SecurityElement.Escape(format)}\"/>"
                        )
                    )
                    + "</numFmts><cellXfs>"
                    + string.Concat(Formats.Select((_, i) => $"<xf numFmtId=\"{164 + i}\" applyNumberFormat=\"1\"/>"))
                    + "</cellXfs></styleSheet>"
            );
            foreach (var (i, sheet) in sheets.Index())
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet xmlns=\"{Main}\"><sheetData>"
                        + string.Concat(
                            sheet.Rows.Select((row, r) => row.Length == 0 ? "" : $"<row r=\"{r + 1}\">{row}</row>")
                        )
                        + "</sheetData><mergeCells>"
                        + string.Concat(Merges.Select(range => $"<mergeCell ref=\"{range}\"/>"))
                        + "</mergeCells></worksheet>"
                );
            if (paddingMegabytes > 0)
                Add("xl/sharedStrings.xml", new string(' ', 1 << 20), paddingMegabytes);
        }
        return bytes.ToArray();
    }

    private static string Link(string id, string type, string target) =>
        $"<Relationship Id=\"{id}\" Type=\"{Relations}/{type}\" Target=\"{target}\"/>";

    private static string Links(string links) =>
        "<Relationships "
        + $"xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{links}</Relationships>";
}
