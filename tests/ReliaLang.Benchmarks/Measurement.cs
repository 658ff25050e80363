using System.Text.Json;

namespace ReliaLang.Benchmarks;

/// <summary>What one whole process took and printed.</summary>
/// <param name="Megabytes">Its peak resident memory, in millions of bytes.</param>
internal sealed record Measurement(double Seconds, double CpuSeconds, double Megabytes, string Output)
{
    /// <summary>A report's value, from a run with <c>--format json</c>.</summary>
    public JsonElement Report(string name) =>
        JsonElement
            .Parse(Output)
            .GetProperty("results")
            .EnumerateArray()
            .First(result => result.GetProperty("name").ValueEquals(name))
            .GetProperty("value");
}
