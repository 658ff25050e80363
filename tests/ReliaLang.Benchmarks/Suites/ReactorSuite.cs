using System.Text.Json;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>The event trees of the folder that --event-trees names, such as a whole reactor.</summary>
internal sealed class ReactorSuite : ISuite
{
    /// <summary>The one file of the reactor that is timed in SCRAM too.</summary>
    private const string LargeLeak = "LLOCA_g1.xml";

    public string Name => "reactor";

    public void Run(Bench bench)
    {
        if (Peers.EventTrees is not { } folder)
        {
            Console.WriteLine("Skipped, for want of --event-trees: the reactor");
            return;
        }

        var runs = Directory
            .GetFiles(folder, "*.xml")
            .Order(StringComparer.Ordinal)
            .ToDictionary(
                path => Path.GetFileName(path),
                path => bench.Once(Path.GetFileName(path), bench.Command, "run", path, "--format", "json")
            );
        int sequences = runs.Values.Sum(run =>
            Results(run).Sum(result => result.GetProperty("value").GetArrayLength())
        );
        int bounded = runs.Values.Count(run =>
            Results(run).Any(result => result.GetProperty("method").GetString()!.Contains("bounds"))
        );
        Console.WriteLine($"{sequences} sequences in {runs.Count} files, of which {bounded} have any bounds");
        bench.Target("seconds in all", runs.Values.Sum(run => run.Seconds), 900);
        bench.Target("seconds for the slowest file", runs.Values.Max(run => run.Seconds), 120);
        bench.Target("MB for the largest file", runs.Values.Max(run => run.Megabytes), 4000);

        if (!runs.TryGetValue(LargeLeak, out var ours) || Peers.Find("scram", "the large leak") is not { } scram)
            return;
        var theirs = bench.Once(
            $"{LargeLeak} in SCRAM",
            scram,
            Peers.ScramProbability(Path.Combine(folder, LargeLeak))
        );
        bench.Target("  time over SCRAM's", ours.Seconds / theirs.Seconds, 1.0 / 50);
    }

    private static IEnumerable<JsonElement> Results(Measurement run) =>
        JsonElement
            .Parse(run.Output)
            .GetProperty("results")
            .EnumerateArray()
            .Where(result => result.GetProperty("value").ValueKind == JsonValueKind.Array);
}
