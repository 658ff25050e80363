using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.KnownAnswers;

/// <summary>
/// Compares a run with the model's own comments: <c>#? [scenario: ]name[.field][[index]] = JSON[ within tolerance]</c>,
/// <c>#? error [word]</c> or <c>#? warning [word]</c> on the line at fault, and <c>#? exit status</c>.
/// </summary>
internal static partial class Expectations
{
    public static List<(int Line, string Text)> In(string path) =>
        [
            .. File.ReadLines(path)
                .Select((text, index) => (Line: index + 1, Parts: text.Split("#?", 2)))
                .Where(line => line.Parts.Length == 2)
                .Select(line => (line.Line, line.Parts[1].Trim())),
        ];

    public static IEnumerable<string> Unmet(string path)
    {
        var outcome = Relia.Run("run", path, "--format", "json");
        if (outcome.Output.Length == 0)
        {
            yield return outcome.ToString();
            yield break;
        }

        var (output, status) = (outcome.Json, 0);
        foreach (var (line, text) in In(path))
        {
            if (ValueForm().Match(text) is { Success: true } value)
            {
                var found = Pick(
                    output,
                    value.Groups["scenario"] is { Success: true } named ? named.Value : "base",
                    value.Groups["path"].Value
                );
                double tolerance = value.Groups["tolerance"] is { Success: true } given
                    ? double.Parse(given.Value, CultureInfo.InvariantCulture)
                    : Near.Promised;
                if (found is null || !Matches(JsonElement.Parse(value.Groups["value"].Value), found.Value, tolerance))
                    yield return $"line {line}: expected {text}, but found {found?.GetRawText() ?? "nothing"}";
                continue;
            }

            var (kind, word) = text.Split(' ', 2) is [var first, var rest] ? (first, rest) : (text, "");
            if (kind is "exit" or "error")
                status = kind == "error" ? 2 : int.Parse(word, CultureInfo.InvariantCulture);
            if (
                kind != "exit"
                && !output.GetProperty("diagnostics").EnumerateArray().Any(each => Says(each, kind, path, line, word))
            )
                yield return $"line {line}: no message matches '{text}'";
        }
        if (outcome.Status != status)
            yield return $"exit {outcome.Status}, not {status}: {output.GetProperty("diagnostics")}";
    }

    private static bool Says(JsonElement diagnostic, string severity, string path, int line, string word) =>
        diagnostic.GetProperty("severity").ValueEquals(severity)
        && diagnostic.GetProperty("line").GetInt32() == line
        && Path.GetFileName(diagnostic.GetProperty("file").GetString()) == Path.GetFileName(path)
        && $"{diagnostic.GetProperty("message")} {diagnostic.GetProperty("help")}".Contains(
            word,
            StringComparison.OrdinalIgnoreCase
        );

    private static JsonElement? Pick(JsonElement output, string scenario, string path)
    {
        string[] steps = [.. Step().Matches(path).Select(step => step.Value)];
        var found = output
            .GetProperty("results")
            .EnumerateArray()
            .Where(result =>
                result.GetProperty("scenario").ValueEquals(scenario) && result.GetProperty("name").ValueEquals(steps[0])
            )
            .Select(result => (JsonElement?)result.GetProperty("value"))
            .FirstOrDefault();
        return steps
            .Skip(1)
            .Aggregate(found, (value, step) => value switch
                {
                    { ValueKind: JsonValueKind.Array } list
                        when step[0] == '['
                            && int.Parse(step[1..^1], CultureInfo.InvariantCulture) is var place
                            && place <= list.GetArrayLength() => list[place - 1],
                    { ValueKind: JsonValueKind.Object } record when record.TryGetProperty(step, out var field) => field,
                    _ => null,
                });
    }

    /// <summary>A record may have more fields than are expected.</summary>
    private static bool Matches(JsonElement expected, JsonElement found, double tolerance) =>
        expected.ValueKind == found.ValueKind
        && expected.ValueKind switch
        {
            JsonValueKind.Number => Near.Is(expected.GetDouble(), found.GetDouble(), tolerance),
            JsonValueKind.Array => expected.GetArrayLength() == found.GetArrayLength()
                && expected
                    .EnumerateArray()
                    .Zip(found.EnumerateArray())
                    .All(pair => Matches(pair.First, pair.Second, tolerance)),
            JsonValueKind.Object => expected
                .EnumerateObject()
                .All(field =>
                    found.TryGetProperty(field.Name, out var value) && Matches(field.Value, value, tolerance)
                ),
            _ => JsonElement.DeepEquals(expected, found),
        };

    [GeneratedRegex(@"^(?:(?<scenario>\w+): )?(?<path>\S+) = (?<value>.+?)(?: within (?<tolerance>\S+))?$")]
    private static partial Regex ValueForm();

    [GeneratedRegex(@"\[\d+\]|[^.\[]+")]
    private static partial Regex Step();
}
