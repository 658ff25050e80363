using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ReliaLang.Tests.Editor;

/// <summary>
/// Talks to a real 'relia lsp' process. It shares no code with the server, so that the two cannot agree on a mistake.
/// The benchmarks use it too.
/// </summary>
internal sealed class LspClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process server;
    private readonly BlockingCollection<JsonNode> arriving = [];
    private readonly List<JsonNode> unread = [];
    private int lastId;

    public LspClient(string program, params string[] arguments)
    {
        server = Process.Start(
            new ProcessStartInfo(program, [.. arguments, "lsp"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        )!;
        new Thread(() => Read(new BufferedStream(server.StandardOutput.BaseStream))) { IsBackground = true }.Start();
    }

    public void Notify(string method, object? parameters = null) =>
        Send(
            new
            {
                jsonrpc = "2.0",
                method,
                @params = parameters,
            }
        );

    /// <summary>Sends a request, and gives what waits for the whole response.</summary>
    public Func<JsonNode> Start(string method, object? parameters = null)
    {
        int id = ++lastId;
        Send(
            new
            {
                jsonrpc = "2.0",
                id,
                method,
                @params = parameters,
            }
        );
        return () => Next(message => message["method"] is null && (int?)message["id"] == id);
    }

    public void CancelLatest() => Notify("$/cancelRequest", new { id = lastId });

    public JsonNode? Ask(string method, object? parameters = null) =>
        Start(method, parameters)() is var response && response["error"] is { } error
            ? throw new InvalidOperationException($"{method}: {error["message"]}")
            : response["result"];

    public JsonArray Diagnostics(string uri, int version, Func<JsonArray, bool>? test = null) =>
        Next(message =>
            (string?)message["method"] == "textDocument/publishDiagnostics"
            && (string?)message["params"]!["uri"] == uri
            && ((int?)message["params"]!["version"] ?? -1) == version
            && test?.Invoke(message["params"]!["diagnostics"]!.AsArray()) != false
        )["params"]!["diagnostics"]!.AsArray();

    public JsonNode Next(Predicate<JsonNode> wanted)
    {
        while (!unread.Exists(wanted))
            unread.Add(
                arriving.TryTake(out var message, Patience)
                    ? message
                    : throw new InvalidOperationException(
                        "The server fell silent "
                            + $"after:\n{string.Join('\n', unread.TakeLast(3).Select(each => each.ToJsonString()))}"
                    )
            );
        var found = unread.Find(wanted)!;
        unread.Remove(found);
        return found;
    }

    public void SendRaw(string text)
    {
        server.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(text));
        server.StandardInput.BaseStream.Flush();
    }

    public int ExitStatus() =>
        server.WaitForExit(Patience) ? server.ExitCode : throw new InvalidOperationException("The server did not end.");

    public void HangUp() => server.StandardInput.Close();

    public void Dispose()
    {
        server.Kill();
        server.WaitForExit();
        server.Dispose();
    }

    private void Send(object message)
    {
        var json = JsonSerializer.SerializeToNode(message)!.AsObject();
        if (json["params"] is null)
            json.Remove("params");
        string body = json.ToJsonString(
            new JsonSerializerOptions
            {
                Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        );
        SendRaw($"Content-Length: {Encoding.UTF8.GetByteCount(body)}\r\n\r\n{body}");
    }

    private void Read(Stream output)
    {
        var header = new StringBuilder();
        for (int next; (next = output.ReadByte()) >= 0; )
        {
            if (header.Append((char)next).ToString() is not [.. var lines, '\r', '\n', '\r', '\n'])
                continue;
            var body = new byte[
                int.Parse(
                    lines.Split("\r\n").Single(line => line.StartsWith("Content-Length: ", StringComparison.Ordinal))[
                        16..
                    ]
                )
            ];
            if (output.ReadAtLeast(body, body.Length, throwOnEndOfStream: false) < body.Length)
                break;
            arriving.Add(JsonNode.Parse(body)!);
            header.Clear();
        }
        arriving.CompleteAdding();
    }
}
