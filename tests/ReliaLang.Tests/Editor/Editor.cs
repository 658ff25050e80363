using System.Text.Json.Nodes;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Editor;

/// <summary>
/// A server with a folder open. Set <c>RELIA_COMMAND</c> to try another build, such as the native one.
/// </summary>
public sealed class Editor : IDisposable
{
    private int documents;

    public Editor()
    {
        Client = Start();
        Client.Ask(
            "initialize",
            new
            {
                processId = 1,
                rootUri = UriOf(""),
                capabilities = new { },
            }
        );
        Client.Notify("initialized", new { });
    }

    public static string[] Command =>
        Environment.GetEnvironmentVariable("RELIA_COMMAND") is { } other
            ? [other]
            : ["dotnet", Path.Combine(AppContext.BaseDirectory, "relia.dll")];

    internal TempFolder Folder { get; } = new();

    internal LspClient Client { get; }

    public string UriOf(string name) => new Uri(Folder.PathOf(name)).AbsoluteUri;

    /// <param name="text">With '¦' where the cursor is.</param>
    internal Document Open(string text, string? name = null) =>
        new(Client, UriOf(name ?? $"{++documents}/model.rel"), text);

    internal static LspClient Start() => new(Command[0], Command[1..]);

    public void Dispose()
    {
        Client.Dispose();
        Folder.Dispose();
    }
}

internal sealed class Document : IDisposable
{
    private readonly LspClient client;

    public Document(LspClient client, string uri, string marked)
    {
        (this.client, Uri, Text, Cursor) = (client, uri, marked.Replace("¦", ""), Math.Max(0, marked.IndexOf('¦')));
        client.Notify(
            "textDocument/didOpen",
            new
            {
                textDocument = new
                {
                    uri,
                    languageId = "relia",
                    version = Version,
                    text = Text,
                },
            }
        );
    }

    public string Uri { get; }

    public string Text { get; private set; }

    public int Cursor { get; set; }

    public int Version { get; private set; } = 1;

    public static string Marked(string text, JsonNode range) =>
        text[Offset(text, range["start"]!)..Offset(text, range["end"]!)];

    public static string Edited(string text, JsonNode? edits) =>
        (edits as JsonArray ?? [])
            .OrderByDescending(edit => Offset(text, edit!["range"]!["start"]!))
            .Aggregate(text, (now, edit) =>
                now[..Offset(text, edit!["range"]!["start"]!)]
                + (string?)edit["newText"]
                + now[Offset(text, edit["range"]!["end"]!)..]
            );

    public JsonArray Diagnostics(Func<JsonArray, bool>? test = null) => client.Diagnostics(Uri, Version, test);

    public Func<JsonNode> Start(string feature, string newName = "") =>
        client.Start(
            $"textDocument/{feature}",
            new
            {
                textDocument = new { uri = Uri },
                position = Position(Cursor),
                range = new { start = Position(0), end = Position(Text.Length) },
                context = new
                {
                    includeDeclaration = true,
                    diagnostics = Array.Empty<int>(),
                    triggerKind = 1,
                },
                newName,
            }
        );

    public JsonNode? Ask(string feature, string newName = "") =>
        Start(feature, newName)() is var response && response["error"] is { } error
            ? throw new InvalidOperationException($"{feature}: {error["message"]}")
            : response["result"];

    public string[] Each(string feature, string field) =>
        [.. Ask(feature)!.AsArray().Select(item => $"{item![field]}")];

    public void Replace(string old, string text) =>
        Replace(Text.IndexOf(old, StringComparison.Ordinal), old.Length, text);

    public void Replace(int start, int length, string text)
    {
        client.Notify(
            "textDocument/didChange",
            new
            {
                textDocument = new { uri = Uri, version = ++Version },
                contentChanges = (object[])
                    [new { range = new { start = Position(start), end = Position(start + length) }, text }],
            }
        );
        Text = Text.Remove(start, length).Insert(start, text);
    }

    public void Dispose() => client.Notify("textDocument/didClose", new { textDocument = new { uri = Uri } });

    private static int Offset(string text, JsonNode position) =>
        text.Split('\n').Take((int)position["line"]!).Sum(line => line.Length + 1) + (int)position["character"]!;

    private object Position(int offset) =>
        new
        {
            line = Text.AsSpan(0, offset).Count('\n'),
            character = offset - Text.AsSpan(0, offset).LastIndexOf('\n') - 1,
        };
}
