using System.Text.Json;
using System.Text.Json.Nodes;
using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.LanguageServer.Analysing;
using ReliaLang.LanguageServer.Features;
using ReliaLang.LanguageServer.Protocol;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer;

/// <summary>
/// Answers an editor. Each request goes to its feature, with the check of the text as it was when the request came.
/// </summary>
internal sealed class Server
{
    private const string Capabilities = """
        {
          "positionEncoding": "utf-16",
          "textDocumentSync": { "openClose": true, "change": 2, "save": true },
          "completionProvider": { "triggerCharacters": [".", "\"", "(", ":"] },
          "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
          "codeActionProvider": { "codeActionKinds": ["quickfix"] },
          "renameProvider": { "prepareProvider": true },
          "hoverProvider": true,
          "definitionProvider": true,
          "referencesProvider": true,
          "documentSymbolProvider": true,
          "documentFormattingProvider": true,
          "inlayHintProvider": true
        }
        """;

    private const string Watchers = """
        {
          "registrations": [{
            "id": "models-and-data",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [
              { "globPattern": "**/*.rel" },
              { "globPattern": "**/*.{csv,tsv,txt,dat,xlsx,xlsm,xlsb,xls}" },
              { "globPattern": "**/*.{CSV,TSV,TXT,DAT,XLSX,XLSM,XLSB,XLS}" }
            ] }
          }]
        }
        """;

    private readonly Connection connection;
    private readonly Documents documents;
    private readonly string version;
    private readonly TaskCompletionSource exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock publishing = new();
    private bool refreshesHints;
    private bool registersWatchers;
    private bool isShutDown;

    private Server(Connection connection, string version)
    {
        this.connection = connection;
        this.version = version;
        documents = new Documents(edition => _ = FollowAsync(edition));
        connection.On("initialize", Initialize);
        connection.On("initialized", (JsonElement _) => RegisterWatchers());
        connection.On("initialized", RegisterWatchers);
        connection.On("shutdown", ShutDown);
        connection.On("exit", () => exited.TrySetResult());
        connection.On("textDocument/didOpen", (DocumentParams asked) => documents.Open(asked.TextDocument));
        connection.On("textDocument/didChange", (DocumentParams asked) =>
            documents.Change(asked.TextDocument, asked.ContentChanges ?? [])
        );
        connection.On("textDocument/didClose", Close);
        connection.On("textDocument/didSave", (DocumentParams _) => documents.RenewAll());
        connection.On("workspace/didChangeWatchedFiles", (JsonElement _) => documents.RenewAll());
        connection.On("textDocument/inlayHint", HintsAsync);
        Answer("completion", (analysis, model, offset, _) =>
            new Completions(analysis, model, new Caret(model, offset)).Items()
        );
        Answer("signatureHelp", (_, model, offset, _) => Signatures.At(new Caret(model, offset)));
        Answer("hover", Hover);
        Answer("definition", (analysis, model, offset, _) => Navigation.Definition(analysis, model, offset));
        Answer("references", (analysis, model, offset, asked) =>
            Navigation.References(analysis, model, offset, asked.Context?.IncludeDeclaration ?? true)
        );
        Answer("documentSymbol", (_, model, _, _) => Navigation.Outline(model));
        Answer("prepareRename", (_, model, offset, _) => Renaming.Prepare(model, offset));
        Answer("rename", (analysis, model, offset, asked) =>
            Renaming.Rename(analysis, model, offset, asked.NewName ?? "")
        );
        Answer("codeAction", (analysis, _, _, asked) =>
            asked.Range is null ? null : QuickFixes.In(analysis, asked.TextDocument.Uri, asked.Range)
        );
        Answer("formatting", (analysis, _, _, _) => Layouts.Edits(analysis.Source));
    }

    /// <returns>Whether the editor ended it in good order.</returns>
    public static bool Serve(Stream input, Stream output, string version, CancellationToken cancellation)
    {
        using var connection = new Connection(input, output);
        var server = new Server(connection, version);
        Task.WaitAny([connection.Listen(), server.exited.Task], cancellation);
        server.documents.Stop();
        return server.isShutDown;
    }

    private JsonNode Initialize(JsonElement parameters)
    {
        var given = JsonNode.Parse(parameters.GetRawText());
        static JsonNode? At(JsonNode? node, params string[] path) =>
            path.Aggregate(node, (outer, name) => (outer as JsonObject)?[name]);
        documents.Folders =
        [
            .. (At(given, "workspaceFolders") as JsonArray ?? [])
                .Select(folder => At(folder, "uri"))
                .Append(At(given, "rootUri"))
                .Select(uri => Positions.PathOf($"{uri}"))
                .OfType<string>(),
        ];
        documents.Solves = At(given, "initializationOptions", "results")?.GetValueKind() != JsonValueKind.False;
        refreshesHints =
            At(given, "capabilities", "workspace", "inlayHint", "refreshSupport")?.GetValueKind() == JsonValueKind.True;
        registersWatchers =
            At(given, "capabilities", "workspace", "didChangeWatchedFiles", "dynamicRegistration")?.GetValueKind()
            == JsonValueKind.True;
        return new JsonObject
        {
            ["capabilities"] = JsonNode.Parse(Capabilities),
            ["serverInfo"] = new JsonObject { ["name"] = "relia", ["version"] = version },
        };
    }

    private Hover? Hover(Analysis analysis, BoundModel model, int offset, DocumentParams asked)
    {
        var edition = documents[asked.TextDocument.Uri];
        var results = edition?.Source == analysis.Source ? edition.Results : null;
        return Hovers.At(analysis, model, offset, results);
    }

    private void RegisterWatchers()
    {
        if (registersWatchers)
            connection.Ask("client/registerCapability", JsonNode.Parse(Watchers));
    }

    private void ShutDown()
    {
        connection.RefuseAllBut("exit");
        isShutDown = true;
        documents.Stop();
    }

    private void Close(DocumentParams asked)
    {
        documents.Close(asked.TextDocument.Uri);
        lock (publishing)
            connection.Notify(
                "textDocument/publishDiagnostics",
                new PublishedFindings(asked.TextDocument.Uri, null, [])
            );
    }

    private void Answer(string method, Func<Analysis, BoundModel, int, DocumentParams, object?> feature) =>
        connection.On($"textDocument/{method}", (DocumentParams asked, CancellationToken cancellation) =>
            InEditionAsync(
                asked,
                async edition =>
                {
                    var analysis = await edition.Checked.WaitAsync(cancellation);
                    if (analysis.Model is not { } model)
                        return null;
                    int offset = asked.Position is null ? 0 : analysis.Source.Offset(asked.Position);
                    return await Edition.Apart(() => feature(analysis, model, offset, asked), cancellation);
                },
                cancellation
            )
        );

    /// <summary>
    /// An editor that can be told to ask again gets the base scenario first. Any other waits for all.
    /// </summary>
    private Task<object?> HintsAsync(DocumentParams asked, CancellationToken cancellation) =>
        InEditionAsync(
            asked,
            async edition =>
            {
                var ready = edition.Solved.IsCompleted || !refreshesHints ? edition.Solved : edition.SolvedInBase;
                var analysis = await edition.Checked.WaitAsync(cancellation);
                bool hasScenarios = analysis.Model?.OfKind(Syntax.DeclarationKind.Scenario).Any() == true;
                var run = await ready.WaitAsync(cancellation);
                if (run is null || asked.Range is null)
                    return Array.Empty<InlayHint>();
                bool isWhole = ready == edition.Solved || !hasScenarios;
                if (!isWhole)
                    _ = RefreshLaterAsync(edition);
                return Hints.Of(run, isWhole, asked.Range);
            },
            cancellation
        );

    /// <summary>
    /// VS Code drops a refresh that comes while it takes in its first hints, and would keep the base scenario's
    /// verdict.
    /// </summary>
    private async Task RefreshLaterAsync(Edition edition)
    {
        await ((Task)edition.Solved).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(TimeSpan.FromSeconds(0.5));
        if (documents[edition.Uri] == edition)
            connection.Ask("workspace/inlayHint/refresh");
    }

    /// <summary>
    /// Work on an edition also ends when an import changes, and is then taken up on the next edition of the same text.
    /// </summary>
    private async Task<object?> InEditionAsync(
        DocumentParams asked,
        Func<Edition, Task<object?>> answer,
        CancellationToken cancellation
    )
    {
        var edition = documents[asked.TextDocument.Uri];
        while (edition is not null)
        {
            try
            {
                return await answer(edition);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                var next = documents[asked.TextDocument.Uri];
                if (next is null || next == edition || next.Source != edition.Source)
                    throw Connection.Outdated();
                edition = next;
            }
        }
        return null;
    }

    private async Task FollowAsync(Edition edition)
    {
        void Publish(IEnumerable<Finding> findings)
        {
            lock (publishing)
            {
                if (documents[edition.Uri] == edition)
                    connection.Notify(
                        "textDocument/publishDiagnostics",
                        new PublishedFindings(edition.Uri, edition.Version, [.. findings])
                    );
            }
        }

        try
        {
            var analysis = await edition.Checked;
            Publish(analysis.Diagnostics.Select(diagnostic => Findings.Of(analysis, diagnostic)));
            if (await edition.Solved is { } run && run.Diagnostics.Count != analysis.Diagnostics.Count)
                Publish(run.Diagnostics.Select(diagnostic => Findings.Of(analysis, diagnostic)));
            if (refreshesHints)
                connection.Ask("workspace/inlayHint/refresh");
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            Publish([
                new Finding(
                    new Location(edition.Source, 0, 0).ToRange(),
                    Findings.ProtocolError,
                    DiagnosticKind.Internal.Code,
                    $"this is a bug in relia, not in the model; please report it ({failure.GetType().Name}: "
                        + $"{failure.Message})",
                    null
                ),
            ]);
        }
    }
}
