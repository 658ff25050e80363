using System.IO.Compression;
using System.Xml;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;

namespace ReliaLang.Sheets;

/// <summary>The parts of an XLSX or XLSB file, and the links between them.</summary>
internal sealed class WorkbookPackage : IDisposable
{
    private readonly ZipArchive archive;
    private readonly List<(string Id, string Type, string Part)> links;

    public WorkbookPackage(string path, byte[] bytes)
    {
        archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.GetEntry("mimetype") is not null)
            throw Sheet.Fault($"{path} is an OpenDocument file", "save it as XLSX or CSV");
        // Shared texts are held in memory whole, so they count fourfold.
        double size = archive.Entries.Sum(entry =>
            (double)entry.Length * (entry.FullName.Contains("worksheets/", StringComparison.Ordinal) ? 1 : 4)
        );
        if (size > Limits.UnpackedBytes)
            throw ModelException.PastLimit(
                $"the unpacked size of {path} in bytes",
                Limits.UnpackedBytes,
                "save the sheet that is needed as CSV"
            );
        MainPart = LinksOf("").Find(link => link.Type == "officeDocument").Part ?? "xl/workbook.xml";
        links = LinksOf(MainPart);
    }

    public string MainPart { get; }

    public bool IsBinary => MainPart.EndsWith(".bin", StringComparison.OrdinalIgnoreCase);

    public void Dispose() => archive.Dispose();

    /// <summary>The part of a type such as "styles", if there is one.</summary>
    public string? PartOfType(string type)
    {
        string usual = $"xl/{type}{Path.GetExtension(MainPart)}";
        string part = links.Find(link => link.Type == type).Part ?? usual;
        return Find(part) is null ? null : part;
    }

    /// <summary>Null for a chart, or another sheet that is not made of cells.</summary>
    public string? WorksheetPart(string? id)
    {
        var link = links.Find(each => each.Id == id);
        return link.Type == "worksheet" ? link.Part : null;
    }

    public Stream Open(string part) => Find(part)?.Open() ?? throw new InvalidDataException($"No part {part}.");

    public XmlReader OpenXml(string part) => XmlReader.Create(Open(part), new XmlReaderSettings { CloseInput = true });

    /// <summary>The reader at each element of a part in turn.</summary>
    public IEnumerable<XmlReader> Elements(string part)
    {
        using var xml = OpenXml(part);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }

    private ZipArchiveEntry? Find(string part) =>
        archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').TrimStart('/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );

    private List<(string Id, string Type, string Part)> LinksOf(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{part[folder.Length..]}.rels";
        var found = new List<(string, string, string)>();
        if (Find(list) is null)
            return found;
        foreach (var xml in Elements(list).Where(xml => xml.LocalName == "Relationship"))
        {
            string type = xml.GetAttribute("Type") ?? "";
            string target = Resolve(folder, xml.GetAttribute("Target") ?? "");
            found.Add((xml.GetAttribute("Id") ?? "", type[(type.LastIndexOf('/') + 1)..], target));
        }
        return found;
    }

    private static string Resolve(string folder, string target)
    {
        target = target.Replace('\\', '/');
        var steps = new List<string>();
        foreach (string step in (target.StartsWith('/') ? target : folder + target).Split('/'))
        {
            if (step == ".." && steps.Count > 0)
                steps.RemoveAt(steps.Count - 1);
            else if (step is not ("" or "." or ".."))
                steps.Add(step);
        }
        return string.Join('/', steps);
    }
}
