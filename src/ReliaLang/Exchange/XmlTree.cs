using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Exchange;

/// <summary>An XML element with its place. XDocument would do, but takes quadratic time on a deep tree.</summary>
internal sealed class Element(string name, Location at)
{
    public string Name { get; } = name;

    public Location At { get; } = at;

    public List<(string Name, string Value)> Attributes { get; } = [];

    public List<Element> Children { get; } = [];

    public string Text { get; set; } = "";

    public string? this[string attribute] => Attributes.Find(each => each.Name == attribute).Value;

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } value
            ? value
            : throw Bad($"has no '{attribute}'", $"add {attribute}=\"...\"");

    public ModelException Bad(string complaint, string help) =>
        new(DiagnosticKind.BadMef, $"<{Name}> {complaint}", help, At);

    public ModelException Unsupported(string where) =>
        new(
            DiagnosticKind.UnsupportedMef,
            $"the element <{Name}> is not supported {where}",
            Name.Contains("event-tree") || Name.Contains("initiating")
                ? "event trees are not read; move the fault trees to a file of their own"
                : "remove it, or write what it means as gates and events",
            At
        );
}

internal static partial class XmlTree
{
    private const int Deepest = 50_000;

    /// <summary>Reads a document. A DTD is never loaded, so an entity that it declares is an error.</summary>
    public static Element Read(string path, byte[] bytes)
    {
        var source = new SourceText(path, Decode(path, bytes));
        Location At(int line, int column, int length) =>
            line < 1 || line > source.LineStarts.Length ? new(source, 0, 0)
            : Math.Min(source.LineStarts[line - 1] + Math.Max(0, column - 1), source.Text.Length) is var start
                ? new(source, start, Math.Min(start + length, source.Text.Length))
            : default;
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            IgnoreProcessingInstructions = true,
        };
        var open = new Stack<Element>([new Element("", default)]);
        try
        {
            using var reader = XmlReader.Create(new StringReader(source.Text), settings);
            var place = (IXmlLineInfo)reader;
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.EndElement)
                    open.Pop();
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                    open.Peek().Text += reader.Value;
                if (reader.NodeType != XmlNodeType.Element)
                    continue;
                var element = new Element(reader.Name, At(place.LineNumber, place.LinePosition, reader.Name.Length));
                open.Peek().Children.Add(element);
                if (!reader.IsEmptyElement)
                    open.Push(element);
                if (open.Count > Deepest)
                    throw ModelException.PastLimit(
                        "the nesting of elements",
                        Deepest,
                        "give inner formulas gates of their own",
                        element.At
                    );
                while (reader.MoveToNextAttribute())
                {
                    if (reader.Prefix.Length == 0 && reader.Name != "xmlns")
                        element.Attributes.Add((reader.Name, reader.Value.Trim()));
                }
            }
        }
        catch (XmlException error)
        {
            string cause = TrailingPlace().Replace(error.Message, "");
            throw new ModelException(
                DiagnosticKind.BrokenXml,
                $"this is not well-formed XML: {(cause.Length > 300 ? Wording.Short(cause) : cause)}",
                cause.Contains("entity", StringComparison.OrdinalIgnoreCase)
                    ? "a DTD and its entities are never loaded; write the text out"
                    : "mend the file here, or export it again",
                At(error.LineNumber, error.LinePosition, 1)
            );
        }
        return open.Peek().Children[0];
    }

    private static string Decode(string path, byte[] bytes)
    {
        if (UnicodeText.Decode(bytes) is { } text)
            return text;
        string declared = DeclaredEncoding()
            .Match(Encoding.Latin1.GetString(bytes, 0, Math.Min(200, bytes.Length)))
            .Groups[1]
            .Value;
        var encoding = declared.Equals("ISO-8859-1", StringComparison.OrdinalIgnoreCase)
            ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(declared);
        return encoding?.GetString(bytes) ?? Files.Workspace.Decode(path, bytes).Text;
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex DeclaredEncoding();

    [GeneratedRegex(@"\.?\s*Line \d+, position \d+\.$")]
    private static partial Regex TrailingPlace();
}
