using System.Text.Json;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Scoring;

/// <summary>Model text that the tests of scores share.</summary>
internal static class Scheme
{
    public const string Scales = """
        scale outage {
          | level | label   | upto | value |
          | 1     | a shift | 8 h  | 4 h   |
          | 2     | Celý den | 24 h | 12 h  |
          | 3     | longer  |      | 100 h |
        }
        scale grade {
          | level |
          | 1     |
          | 2     |
          | 5     |
        }
        scale size {
          | level | value |
          | small | 0.5   |
          | fair  | 3     |
          | large | 40    |
        }
        scale verdict {
          | level | upto |
          | low   | 4    |
          | high  |      |
        }

        """;

    /// <summary>Table lines from "a, b; 1, 2".</summary>
    public static string Rows(string rows) =>
        string.Concat(rows.Split(';').Select(row => $"  | {row.Replace(",", " | ")} |\n"));

    public static string Scale(string name, string rows) => $"scale {name} {{\n{Rows(rows)}}}\n";

    /// <summary>The value of an expression, under declarations that give no error.</summary>
    public static JsonElement Json(string expression, string declarations)
    {
        var run = Relia.On($"{declarations}\nreport answer = {expression}", "run", "--format", "json");
        Assert.True(run.Status == 0, $"{run}");
        return run.Json.GetProperty("results")[0].GetProperty("value");
    }

    public static double[] Numbers(string expression, string declarations) =>
        [.. Json(expression, declarations).EnumerateArray().Select(item => item.GetDouble())];

    public static string Words(string expression, string declarations) =>
        string.Join(' ', Json(expression, declarations).EnumerateArray());
}
