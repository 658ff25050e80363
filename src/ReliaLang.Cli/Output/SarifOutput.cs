using System.Text.Json;
using ReliaLang.Files;
using ReliaLang.Output;

namespace ReliaLang.Cli.Output;

/// <summary>Writes diagnostics as SARIF 2.1.0, which code hosts show on the lines of a pull request.</summary>
internal static class SarifOutput
{
    public static void Write(IReadOnlyList<Diagnostic> diagnostics, Utf8JsonWriter json)
    {
        void Object(string name, Action writeFields)
        {
            json.WriteStartObject(name);
            writeFields();
            json.WriteEndObject();
        }

        json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.WriteString("version", "2.1.0");
        json.WriteObjects("runs", [diagnostics], _ =>
        {
            Object("tool", () => Object("driver", () =>
                {
                    json.WriteString("name", "relia");
                    json.WriteString("version", App.Version);
                    json.WriteObjects(
                        "rules",
                        diagnostics.Select(each => each.Code).Distinct().Order(StringComparer.Ordinal),
                        code =>
                        {
                            json.WriteString("id", code);
                            if (MessageCatalogue.Find(code) is not var (title, text))
                                return;
                            Object("shortDescription", () => json.WriteString("text", title));
                            Object("help", () => json.WriteString("text", Braced(text)));
                        }
                    );
                }));
            json.WriteString("columnKind", "utf16CodeUnits");
            json.WriteObjects("results", diagnostics, diagnostic =>
            {
                json.WriteString("ruleId", diagnostic.Code);
                json.WriteString("level", diagnostic.Severity == Severity.Error ? "error" : "warning");
                Object("message", () =>
                    json.WriteString("text", Braced($"{diagnostic.Message}; {diagnostic.Help}").Replace("](", "\\]("))
                );
                json.WriteObjects("locations", [diagnostic.At], at => Object("physicalLocation", () =>
                    {
                        Object("artifactLocation", () => json.WriteString("uri", UriOf(diagnostic.File)));
                        Object("region", () =>
                        {
                            var end = at with { Start = at.End };
                            foreach (
                                var (name, number) in (ReadOnlySpan<(string, int)>)
                                    [
                                        ("startLine", at.Line),
                                        ("startColumn", at.Column),
                                        ("endLine", end.Line),
                                        ("endColumn", end.Column),
                                    ]
                            )
                                json.WriteNumber(name, number);
                        });
                    }));
            });
        });
    }

    /// <summary>In SARIF's messages, a single brace marks a placeholder.</summary>
    private static string Braced(string text) => text.Replace("{", "{{").Replace("}", "}}");

    /// <summary>From the top of the work tree, which is where a code host looks for the file.</summary>
    private static string UriOf(string path)
    {
        string full = Path.GetFullPath(path),
            relative = Path.GetRelativePath(Workspace.WorkTreeOf(Path.GetDirectoryName(full) ?? full) ?? ".", full)
                .Replace('\\', '/');
        return relative.StartsWith("../", StringComparison.Ordinal) || Path.IsPathRooted(relative)
            ? new UriBuilder("file", "") { Path = full.Replace("%", "%25") }
                .Uri
                .AbsoluteUri
            : string.Join('/', relative.Split('/').Select(Uri.EscapeDataString));
    }
}
