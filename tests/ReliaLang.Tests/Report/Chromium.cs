using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Report;

/// <summary>What a page did as it loaded.</summary>
/// <param name="Requests">Everything that it asked for besides itself.</param>
/// <param name="Overflow">How many pixels it is wider than the window.</param>
internal sealed record Visit(string Title, int Overflow, List<string> Messages, List<string> Requests);

/// <summary>A headless browser of the test's own, driven through its DevTools protocol.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private const string Listening = "DevTools listening on ";

    private readonly TempFolder profile = new();
    private readonly ClientWebSocket socket = new() { Options = { Proxy = null } };
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(10));
    private readonly List<JsonElement> events = [];
    private readonly Process process;
    private int calls;

    public Chromium() =>
        process = Process.Start(
            new ProcessStartInfo(
                "chromium",
                [
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND",
                    "--window-size=1000,800",
                    "--remote-debugging-port=0",
                    $"--user-data-dir={profile.Root}",
                    // It will not start as root with its sandbox.
                    .. Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows()
                        ? (string[])["--no-sandbox"]
                        : [],
                    "about:blank",
                ]
            )
            {
                RedirectStandardError = true,
            }
        )!;

    public static string? Program { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder => ((string[])["chromium", "chromium.exe"]).Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    public async Task<Visit> Open(string path)
    {
        if (socket.State == WebSocketState.None)
            await Connect();
        string address = new Uri(path).AbsoluteUri,
            target =
                (await Call(null, "Target.createTarget", new() { ["url"] = "about:blank" }))
                    .GetProperty("targetId")
                    .GetString()!;
        string tab = (await Call(null, "Target.attachToTarget", new() { ["targetId"] = target, ["flatten"] = true }))
            .GetProperty("sessionId")
            .GetString()!;
        foreach (string domain in (string[])["Page", "Runtime", "Log", "Network"])
            await Call(tab, $"{domain}.enable", []);
        await Call(tab, "Page.setLifecycleEventsEnabled", new() { ["enabled"] = true });
        events.Clear();
        string? load = (await Call(tab, "Page.navigate", new() { ["url"] = address }))
            .GetProperty("loaderId")
            .GetString();
        while (
            !Seen("Page.lifecycleEvent")
                .Any(each =>
                    each.GetProperty("name").ValueEquals("load") && each.GetProperty("loaderId").ValueEquals(load)
                )
        )
            await Receive();

        var facts = (
            await Call(
                tab,
                "Runtime.evaluate",
                new()
                {
                    ["expression"] =
                        "[document.title, document.documentElement.scrollWidth - document.documentElement.clientWidth]",
                    ["returnByValue"] = true,
                }
            )
        )
            .GetProperty("result")
            .GetProperty("value");
        await Call(null, "Target.closeTarget", new() { ["targetId"] = target });
        return new Visit(
            facts[0].GetString()!,
            facts[1].GetInt32(),
            [
                .. Seen("Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown")
                    .Select(each => each.ToString()),
            ],
            [
                .. Seen("Network.requestWillBeSent")
                    .Select(each => each.GetProperty("request").GetProperty("url").GetString()!)
                    .Where(url => url != address),
            ]
        );
    }

    public async ValueTask DisposeAsync()
    {
        socket.Dispose();
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
        process.Dispose();
        patience.Dispose();
        try
        {
            profile.Dispose();
        }
        catch (IOException)
        {
            // A child process of the browser may still be writing there, which is no fault of the page.
        }
    }

    private IEnumerable<JsonElement> Seen(params string[] methods) =>
        events
            .Where(each => methods.Contains(each.GetProperty("method").GetString()))
            .Select(each => each.GetProperty("params"));

    private async Task Connect()
    {
        var said = new StringBuilder();
        while (await process.StandardError.ReadLineAsync(patience.Token) is { } line)
        {
            said.AppendLine(line);
            if (!line.StartsWith(Listening, StringComparison.Ordinal))
                continue;
            // A full pipe would stop the browser.
            _ = process.StandardError.ReadToEndAsync();
            await socket.ConnectAsync(new Uri(line[Listening.Length..]), patience.Token);
            return;
        }
        Assert.Fail($"Chromium did not start:\n{said}");
    }

    private async Task<JsonElement> Call(string? tab, string method, JsonObject arguments)
    {
        var call = new JsonObject
        {
            ["id"] = ++calls,
            ["method"] = method,
            ["params"] = arguments,
        };
        if (tab is not null)
            call["sessionId"] = tab;
        await socket.SendAsync(
            Encoding.UTF8.GetBytes(call.ToJsonString()),
            WebSocketMessageType.Text,
            endOfMessage: true,
            patience.Token
        );
        while (true)
        {
            var message = await Receive();
            if (message.TryGetProperty("id", out _))
                return message.TryGetProperty("result", out var result)
                    ? result
                    : throw new InvalidOperationException($"{method} failed: {message}");
        }
    }

    private async Task<JsonElement> Receive()
    {
        var (bytes, buffer) = (new List<byte>(), new byte[1 << 14]);
        for (bool isWhole = false; !isWhole; )
        {
            var part = await socket.ReceiveAsync(buffer, patience.Token);
            bytes.AddRange(buffer.AsSpan(0, part.Count));
            isWhole = part.EndOfMessage;
        }
        var message = JsonElement.Parse(bytes.ToArray());
        if (message.TryGetProperty("method", out _))
            events.Add(message);
        return message;
    }
}
