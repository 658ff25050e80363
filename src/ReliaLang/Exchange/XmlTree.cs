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

    /// <summary>Whether it only describes its parent.</summary>
    public bool IsRemark => Name is "label" or "attributes";

    /// <summary>The children that are not remarks.</summary>
    public List<Element> Contents => Children.FindAll(child => !child.IsRemark);

    /// <summary>Its one child, remarks apart.</summary>
    /// <param name="what">What messages call that child.</param>
    public Element Only(string what)
    {
        var contents = Contents;
        if (contents.Count > 1)
            throw contents[1].Bad($"is one {what} too many for <{Name}>", "keep one");
        if (contents.Count == 1)
            return contents[0];
        string named = this["name"] is { } given ? $"'{given}' " : "";
        throw Bad($"{named}has no {what}", $"give it its {what}");
    }

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } value
            ? value
            : throw Bad($"has no '{attribute}'", $"add {attribute}=\"...\"");

    /// <summary>The name that it defines.</summary>
    public string Identifier() =>
        FreshNames.CanHold(Required("name"))
            ? Required("name")
            : throw Bad("has a name with a character that no name can hold", "use letters, digits, '_' and '-'");

    public ModelException DefinedBefore(Element earlier) =>
        new(DiagnosticKind.Duplicate, $"'{this["name"]}' is already defined, at {earlier.At.From(At)}", "keep one", At);

    public ModelException Bad(string complaint, string help) =>
        new(DiagnosticKind.BadMef, $"<{Name}> {complaint}", help, At);

    public ModelException Unsupported(string where) =>
        new(
            DiagnosticKind.UnsupportedMef,
            $"the element <{Name}> is not supported {where}",
            "remove it, or write what it means as gates and events",
            At
        );
}

internal static partial class XmlTree
{
    public const int Deepest = 50_000;

    private const int LongestCause = 300;
    private const int DeclarationBytes = 200;

    /// <summary>Reads a document. A DTD is never loaded, so an entity that it declares is an error.</summary>
    public static Element Read(string path, byte[] bytes)
    {
        var source = new SourceText(path, Decode(path, bytes));
        try
        {
            return ReadElements(source);
        }
        catch (XmlException error)
        {
            string cause = TrailingPlace().Replace(error.Message, "");
            string shown = cause.Length > LongestCause ? Wording.Short(cause) : cause;
            throw new ModelException(
                DiagnosticKind.BrokenXml,
                $"this is not well-formed XML: {shown}",
                cause.Contains("entity", StringComparison.OrdinalIgnoreCase)
                    ? "a DTD and its entities are never loaded; write the text out"
                    : "fix the file here, or export it again",
                Locate(source, error.LineNumber, error.LinePosition, 1)
            );
        }
    }

    private static Element ReadElements(SourceText source)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            IgnoreProcessingInstructions = true,
        };
        using var reader = XmlReader.Create(new StringReader(source.Text), settings);
        var document = new Element("", default);
        var open = new Stack<Element>([document]);
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.EndElement)
                open.Pop();
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open.Peek().Text += reader.Value;
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            bool staysOpen = !reader.IsEmptyElement;
            var element = ReadStartTag(reader, source);
            open.Peek().Children.Add(element);
            if (staysOpen)
                open.Push(element);
            if (open.Count > Deepest)
                throw ModelException.PastLimit(
                    "the nesting of elements",
                    Deepest,
                    "give inner formulas gates of their own",
                    element.At
                );
        }
        return document.Children[0];
    }

    private static Element ReadStartTag(XmlReader reader, SourceText source)
    {
        var place = (IXmlLineInfo)reader;
        var element = new Element(
            reader.Name,
            Locate(source, place.LineNumber, place.LinePosition, reader.Name.Length)
        );
        while (reader.MoveToNextAttribute())
        {
            if (reader.Prefix.Length == 0 && reader.Name != "xmlns")
                element.Attributes.Add((reader.Name, reader.Value.Trim()));
        }
        return element;
    }

    private static Location Locate(SourceText source, int line, int column, int length)
    {
        if (line < 1 || line > source.LineStarts.Length)
            return new Location(source, 0, 0);
        int start = Math.Min(source.LineStarts[line - 1] + Math.Max(0, column - 1), source.Text.Length);
        return new Location(source, start, Math.Min(start + length, source.Text.Length));
    }

    private static string Decode(string path, byte[] bytes)
    {
        if (UnicodeText.Decode(bytes) is { } text)
            return text;
        string start = Encoding.Latin1.GetString(bytes, 0, Math.Min(DeclarationBytes, bytes.Length));
        string declared = DeclaredEncoding().Match(start).Groups[1].Value;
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
