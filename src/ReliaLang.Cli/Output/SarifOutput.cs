using System.Text.Json;
using ReliaLang.Files;
using ReliaLang.Output;
using ReliaLang.Text;

namespace ReliaLang.Cli.Output;

/// <summary>Writes diagnostics as SARIF 2.1.0, which code hosts show on the lines of a pull request.</summary>
internal static class SarifOutput
{
    public static void Write(IReadOnlyList<Diagnostic> diagnostics, Utf8JsonWriter json)
    {
        json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.WriteString("version", "2.1.0");
        json.WriteObjects("runs", [diagnostics], _ =>
        {
            WriteTool(json, diagnostics.Select(each => each.Code).Distinct().Order(StringComparer.Ordinal));
            json.WriteString("columnKind", "utf16CodeUnits");
            json.WriteObjects("results", diagnostics, diagnostic => WriteResult(json, diagnostic));
        });
    }

    private static void WriteTool(Utf8JsonWriter json, IEnumerable<string> codes)
    {
        json.WriteStartObject("tool");
        json.WriteStartObject("driver");
        json.WriteString("name", "relia");
        json.WriteString("version", App.Version);
        json.WriteObjects("rules", codes, code =>
        {
            json.WriteString("id", code);
            if (MessageCatalogue.Find(code) is not var (title, text))
                return;
            WriteText(json, "shortDescription", title);
            WriteText(json, "fullDescription", Braced(Opening(title, text)));
            WriteText(json, "help", Braced(text));
        });
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteResult(Utf8JsonWriter json, Diagnostic diagnostic)
    {
        json.WriteString("ruleId", diagnostic.Code);
        json.WriteString("level", diagnostic.Severity == Severity.Error ? "error" : "warning");
        WriteText(json, "message", Braced($"{diagnostic.Message}; {diagnostic.Help}").Replace("](", "\\]("));
        json.WriteObjects("locations", [diagnostic.At], at => WriteLocation(json, at));
    }

    private static void WriteLocation(Utf8JsonWriter json, Location at)
    {
        var end = at with { Start = at.End };
        json.WriteStartObject("physicalLocation");
        json.WriteStartObject("artifactLocation");
        json.WriteString("uri", UriOf(at.Source.Path));
        json.WriteEndObject();
        json.WriteStartObject("region");
        json.WriteNumber("startLine", at.Line);
        json.WriteNumber("startColumn", at.Column);
        json.WriteNumber("endLine", end.Line);
        json.WriteNumber("endColumn", end.Column);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteText(Utf8JsonWriter json, string name, string text)
    {
        json.WriteStartObject(name);
        json.WriteString("text", text);
        json.WriteEndObject();
    }

    /// <summary>A rule's title and its first paragraph. GitHub takes at most 1,024 characters.</summary>
    private static string Opening(string title, string text)
    {
        const int Longest = 1000;
        string paragraph = text.Split("\n\n")[0].Replace('\n', ' ');
        bool fits = !paragraph.EndsWith(':') && Braced(title + paragraph).Length <= Longest;
        return fits ? $"{title}. {paragraph}" : $"{title}.";
    }

    /// <summary>In SARIF's messages, a single brace marks a placeholder.</summary>
    private static string Braced(string text) => text.Replace("{", "{{").Replace("}", "}}");

    /// <summary>From the top of the work tree, which is where a code host looks for the file.</summary>
    private static string UriOf(string path)
    {
        string full = Path.GetFullPath(path);
        string top = Workspace.WorkTreeOf(Path.GetDirectoryName(full) ?? full) ?? ".";
        string relative = Path.GetRelativePath(top, full).Replace('\\', '/');
        if (!relative.StartsWith("../", StringComparison.Ordinal) && !Path.IsPathRooted(relative))
            return string.Join('/', relative.Split('/').Select(Uri.EscapeDataString));
        var outside = new UriBuilder("file", "") { Path = full.Replace("%", "%25") };
        return outside.Uri.AbsoluteUri;
    }
}
