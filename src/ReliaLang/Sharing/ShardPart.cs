using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ReliaLang.Diagnostics;
using ReliaLang.Files;
using ReliaLang.Text;

namespace ReliaLang.Sharing;

/// <summary>
/// What one shard hands on. The first also holds the model's files, so that a merge needs nothing but the parts.
/// </summary>
/// <param name="Run">A hash of the files and the options, which is the same for all parts of one run.</param>
/// <param name="Paths">What the command was given.</param>
internal sealed record ShardPart(
    Shard Shard,
    string Version,
    string Run,
    string[] Paths,
    RunOptions Options,
    Dictionary<string, byte[]> Files,
    byte[] Work
)
{
    /// <summary>The files count in the order read, and not by their paths, which differ between machines.</summary>
    public static string Fingerprint(IEnumerable<byte[]> files, RunOptions options) =>
        Hash([
            .. files.Select(bytes => Convert.ToHexString(SHA256.HashData(bytes))),
            "scenarios",
            .. options.Scenarios.Order(StringComparer.Ordinal),
            "reports",
            .. options.Reports.Order(StringComparer.Ordinal),
            "settings",
            .. options.Settings.Select(each => $"{each.Key}={each.Value}").Order(StringComparer.Ordinal),
        ]);

    public static ShardPart Read(string path)
    {
        try
        {
            byte[] bytes = new Workspace(path, null).Read(path, Engines.Limits.PartBytes);
            // Windows PowerShell redirects output as UTF-16.
            using var document = JsonDocument.Parse(UnicodeText.Decode(bytes) ?? "");
            var json = document.RootElement.GetProperty("part");
            string Text(string name) => json.GetProperty(name).GetString()!;
            string[] Texts(string name) =>
                [.. json.GetProperty(name).EnumerateArray().Select(each => each.GetString()!)];
            var options = new RunOptions
            {
                Scenarios = Texts("scenarios"),
                Reports = Texts("reports"),
                Settings = json.GetProperty("settings")
                    .EnumerateObject()
                    .ToDictionary(each => each.Name, each => each.Value.GetString()!),
            };
            var part = new ShardPart(
                new Shard(json.GetProperty("shard").GetInt32(), json.GetProperty("of").GetInt32()),
                Text("version"),
                Text("run"),
                Texts("paths"),
                options,
                json.GetProperty("files")
                    .EnumerateObject()
                    .ToDictionary(each => each.Name, each => each.Value.GetBytesFromBase64()),
                json.GetProperty("work").GetBytesFromBase64()
            );
            return Text("checksum") == part.Checksum()
                ? part
                : throw Refusal($"'{path}' was changed after it was written", "run that shard again");
        }
        catch (Exception failure)
            when (failure
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
            )
        {
            throw Refusal(
                $"'{path}' is not a whole part of a run",
                "give what 'relia run FILE --shard i/n' printed; if that job was cut short or failed, run it again"
            );
        }
    }

    public void Write(Utf8JsonWriter json)
    {
        void Texts(string name, IEnumerable<string> texts)
        {
            json.WriteStartArray(name);
            foreach (string text in texts)
                json.WriteStringValue(text);
            json.WriteEndArray();
        }

        json.WriteNumber("schema", 1);
        json.WriteStartObject("part");
        json.WriteNumber("shard", Shard.Number);
        json.WriteNumber("of", Shard.Count);
        json.WriteString("version", Version);
        json.WriteString("run", Run);
        Texts("paths", Paths);
        Texts("scenarios", Options.Scenarios);
        Texts("reports", Options.Reports);
        json.WriteStartObject("settings");
        foreach (var (name, value) in Options.Settings)
            json.WriteString(name, value);
        json.WriteEndObject();
        json.WriteStartObject("files");
        foreach (var (path, bytes) in Files)
            json.WriteBase64String(path, bytes);
        json.WriteEndObject();
        json.WriteBase64String("work", Work);
        json.WriteString("checksum", Checksum());
        json.WriteEndObject();
    }

    private static string Hash(IEnumerable<string> texts) =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(texts.Select(text => $"{text.Length}:{text}"))))
        );

    public static ModelException Refusal(string message, string help) => new(DiagnosticKind.BadOption, message, help);

    private string Checksum() =>
        Hash([$"{Shard}", Version, Run, Fingerprint([.. Files.Values, Work], Options), .. Paths, .. Files.Keys]);
}
