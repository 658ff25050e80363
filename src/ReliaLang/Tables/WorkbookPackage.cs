using System.IO.Compression;
using System.Xml;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;

namespace ReliaLang.Tables;

/// <summary>What ExcelDataReader does not tell about an XLSX file, read from the XML inside it.</summary>
internal sealed class WorkbookPackage : IDisposable
{
    private readonly ZipArchive archive;

    public WorkbookPackage(string path, byte[] bytes)
    {
        archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.GetEntry("mimetype") is not null)
            throw Sheet.Fault($"{path} is an OpenDocument file", "save it as XLSX or CSV");
        // Shared texts are held in memory whole, so they count fourfold.
        if (
            archive.Entries.Sum(entry =>
                (double)entry.Length * (entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1 : 4)
            ) > Limits.UnpackedBytes
        )
            throw ModelException.PastLimit(
                $"the unpacked size of {path} in bytes",
                Limits.UnpackedBytes,
                "save the sheet that is needed as CSV"
            );
    }

    public bool CountsFrom1904 =>
        Elements("xl/workbook.xml")
            .Any(xml => xml.LocalName == "workbookPr" && xml.GetAttribute("date1904") is "1" or "true");

    public void Dispose() => archive.Dispose();

    /// <summary>The formulas and errors that would pass for empty cells, by row and column from 0.</summary>
    public HashSet<(int Row, int Column)> CellsWithoutResult(string sheet)
    {
        var found = new HashSet<(int, int)>();
        int row = -1;
        int column = -1;
        string? type = null;
        bool isFormula = false;
        foreach (var xml in Elements(PartOf(sheet)))
        {
            switch (xml.LocalName)
            {
                case "row":
                    row = xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) - 1 : row + 1;
                    column = -1;
                    Work.Check();
                    break;
                case "c":
                    column = xml.GetAttribute("r") is { } name ? ColumnOf(name) : column + 1;
                    type = xml.GetAttribute("t");
                    isFormula = false;
                    if (type == "e")
                        found.Add((row, column));
                    break;
                case "f" when xml.Depth == 4:
                    isFormula = true;
                    found.Add((row, column));
                    break;
                case "v" or "is" when isFormula && type != "e":
                    // An empty value is a result only where the formula gives text.
                    if (type is "str" or "inlineStr" || (!xml.IsEmptyElement && xml.Read() && xml.HasValue))
                        found.Remove((row, column));
                    break;
            }
        }
        return found;
    }

    /// <summary>The column of a cell such as "AB12", from 0.</summary>
    private static int ColumnOf(string cell) =>
        cell.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => 26 * sum + letter - 'A' + 1) - 1;

    private string? PartOf(string sheet)
    {
        static string? Relation(XmlReader xml) =>
            xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
            ?? xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");
        string? id = Elements("xl/workbook.xml")
            .Where(xml => xml.LocalName == "sheet" && xml.GetAttribute("name") == sheet)
            .Select(Relation)
            .FirstOrDefault();
        string? target = Elements("xl/_rels/workbook.xml.rels")
            .Where(xml => id is not null && xml.GetAttribute("Id") == id)
            .Select(xml => xml.GetAttribute("Target"))
            .FirstOrDefault();
        return target is ['/', .. var rooted] ? rooted : "xl/" + target;
    }

    /// <summary>The reader at each element of a part in turn; none if there is no such part.</summary>
    private IEnumerable<XmlReader> Elements(string? part)
    {
        if (
            archive.Entries.FirstOrDefault(entry =>
                entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
            )
            is not { } found
        )
            yield break;
        using var xml = XmlReader.Create(found.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }
}
