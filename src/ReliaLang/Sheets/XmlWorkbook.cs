using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace ReliaLang.Sheets;

/// <summary>
/// An XLSX workbook, transitional or strict. ExcelDataReader is not used for it, because it turns texts into times by
/// their format and does not give back what was stored.
/// </summary>
internal sealed partial class XmlWorkbook : Workbook
{
    private readonly WorkbookPackage package;
    private readonly List<string> texts = [];
    private readonly List<NumberFormat> styles = [];

    public XmlWorkbook(WorkbookPackage package)
    {
        this.package = package;
        ReadTabs();
        if (package.PartOfType("styles") is { } stylesPart)
            ReadStyles(stylesPart);
        if (package.PartOfType("sharedStrings") is { } textsPart)
            texts.AddRange(package.Elements(textsPart).Where(xml => xml.LocalName == "si").Select(RichText));
    }

    public override void Dispose() => package.Dispose();

    public override IEnumerable<StoredCell> Cells(SheetTab tab, List<MergedRange> merges)
    {
        int row = 0;
        int column = -1;
        foreach (var xml in package.Elements(tab.Part))
        {
            if (xml is { LocalName: "row", Depth: 2 })
            {
                row = xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) : row + 1;
                column = -1;
            }
            else if (xml is { LocalName: "c", Depth: 3 })
            {
                column = xml.GetAttribute("r") is { } name ? ColumnOf(name) : column + 1;
                yield return Cell(xml, row, column);
            }
            else if (xml.LocalName == "mergeCell" && xml.GetAttribute("ref")?.Split(':') is [var from, var to])
            {
                merges.Add(new MergedRange(RowOf(from), RowOf(to), ColumnOf(from), ColumnOf(to)));
            }
        }
    }

    /// <summary>The column of a cell such as "AB12", from 0.</summary>
    private static int ColumnOf(string cell)
    {
        int column = 0;
        for (int i = 0; i < cell.Length && char.IsAsciiLetter(cell[i]); i++)
            column = checked(26 * column + char.ToUpperInvariant(cell[i]) - 'A' + 1);
        return column - 1;
    }

    private static int RowOf(string cell) => XmlConvert.ToInt32(string.Concat(cell.SkipWhile(char.IsAsciiLetter)));

    /// <summary>The elements inside the one that the reader is at. It is left at that one's end.</summary>
    private static IEnumerable<XmlReader> Inside(XmlReader xml)
    {
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    /// <summary>The text of the element that the reader is at. It is left at that element's end.</summary>
    private static string Content(XmlReader xml)
    {
        string content = "";
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
            content += xml.Value;
        return content;
    }

    /// <summary>Joins the runs of a text, without the phonetic guides that Japanese texts carry.</summary>
    private static string RichText(XmlReader xml)
    {
        var text = new StringBuilder();
        foreach (var part in Inside(xml))
        {
            if (part.LocalName == "rPh")
                _ = Content(part);
            else if (part.LocalName == "t")
                text.Append(Content(part));
        }
        return Unescaped(text.ToString());
    }

    private static string Unescaped(string text) =>
        Escape().Replace(text, code => $"{(char)int.Parse(code.Groups[1].ValueSpan, NumberStyles.HexNumber)}");

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private StoredCell Cell(XmlReader xml, int row, int column)
    {
        string? type = xml.GetAttribute("t");
        int style = int.TryParse(xml.GetAttribute("s"), out int index) ? index : 0;
        var format = styles.ElementAtOrDefault(style) ?? NumberFormat.General;
        string? value = null;
        bool isFormula = false;
        foreach (var part in Inside(xml))
        {
            if (part.LocalName == "v")
                value = Content(part);
            else if (part.LocalName == "is")
                (value, type) = (RichText(part), "inlineStr");
            else
                isFormula |= part.LocalName == "f";
        }

        // An empty value is a result only where the formula gives text.
        bool isText = type is "str" or "inlineStr";
        if (value is null || (!isText && string.IsNullOrWhiteSpace(value)))
            return new StoredCell(row, column, isFormula || type == "e" ? RawCell.NoResult : RawCell.Empty);
        if (
            type is null or "n"
            && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        )
            return StoredCell.Number(row, column, number, format);
        var cell = type switch
        {
            "s" => RawCell.Typed(texts[XmlConvert.ToInt32(value)]),
            "str" => RawCell.Typed(Unescaped(value)),
            "b" => RawCell.Truth(XmlConvert.ToBoolean(value.ToLowerInvariant())),
            "e" => new RawCell(value, CellKind.Error),
            "d" => IsoMoment.Read(value.Trim(), format, FirstDay!.Value),
            _ => RawCell.Typed(value),
        };
        return new StoredCell(row, column, cell);
    }

    private void ReadTabs()
    {
        foreach (var xml in package.Elements(package.MainPart))
        {
            if (xml.LocalName == "workbookPr" && xml.GetAttribute("date1904") is "1" or "true")
                FirstDay = NumberFormat.DaysFrom1900To1904;
            if (xml.LocalName != "sheet")
                continue;
            string? id = xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
                ?? xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");
            bool isHidden = xml.GetAttribute("state") is "hidden" or "veryHidden";
            if (package.WorksheetPart(id) is { } part)
                Tabs.Add(new SheetTab(Unescaped(xml.GetAttribute("name") ?? ""), isHidden, part));
        }
    }

    private void ReadStyles(string part)
    {
        var formats = new Dictionary<int, NumberFormat>();
        var ids = new List<int>();
        string section = "";
        foreach (var xml in package.Elements(part))
        {
            if (xml.Depth == 1)
                section = xml.LocalName;
            int id = int.TryParse(xml.GetAttribute("numFmtId"), out int given) ? given : 0;
            if (section == "numFmts" && xml.LocalName == "numFmt")
                formats[id] = NumberFormat.Parse(xml.GetAttribute("formatCode") ?? "");
            else if (section == "cellXfs" && xml.LocalName == "xf")
                ids.Add(id);
        }
        styles.AddRange(ids.Select(id => formats.GetValueOrDefault(id) ?? NumberFormat.BuiltIn(id)));
    }
}
