using System.Text.Json;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>
/// Whole plants with standby, crews and tests, beside PRISM and beside a plain script. The folder that --plants names
/// holds the models, with their answers in comments, and the peers' files.
/// </summary>
internal sealed class PlantSuite : ISuite
{
    private const int ScriptHistories = 500;
    private const int Histories = 10_000;

    public string Name => "plants";

    public void Run(Bench bench)
    {
        if (Peers.Plants is not { } folder)
        {
            Console.WriteLine("Skipped, because no --plants DIR was given");
            return;
        }
        if (Peers.Find("prism", "the targets that are shares of its time") is { } prism)
            BesidePrism(bench, folder, prism);
        if (Peers.Find("python3", "the simulator beside a script") is { } python)
            BesideScript(bench, folder, python);
    }

    private static void BesidePrism(Bench bench, string folder, string prism)
    {
        double theirs = ChainSuite.RunPrism(bench, prism, Path.Combine(folder, "standby-20.prism")).Seconds;
        (string Model, double Share, double Precision)[] targets =
        [
            ("standby-20", 0.1, 0),
            ("pairs-30", 0.5, 1e-3),
            ("crews-40", 0.5, 1e-3),
            ("ladder-30", 0.5, 1e-3),
            ("sensors-12", 0.5, 1e-3),
            ("fixed-repair", 0.2, 1e-2),
            ("worn-pumps", 0.2, 1e-2),
        ];
        foreach (var (model, share, precision) in targets)
        {
            var ours = Solve(bench, Path.Combine(folder, $"{model}.rel"));
            bench.Target("  time over PRISM's on standby-20", ours.Seconds / theirs, share);
            bench.Target("  memory, MB", ours.Megabytes, 2000);
            if (WidestError(ours) > precision * 1.0001)
                throw new InvalidOperationException($"An interval of {model} is wider than {precision:P1}.");
        }
    }

    private static void BesideScript(Bench bench, string folder, string python)
    {
        string site = Path.Combine(folder, "site-120.rel");
        var script = bench.Time(
            $"{ScriptHistories} histories in a script",
            python,
            Path.Combine(folder, "baseline.py"),
            $"{ScriptHistories}"
        );
        var ours = Solve(bench, site);
        bench.Target(
            "  time per history over the script's",
            ours.Seconds / Histories / (script.Seconds / ScriptHistories),
            0.05
        );

        // The rates repeat every 60 pairs, so that there are ten times the events.
        string larger = File.ReadAllText(site)
            .Replace("1..120", "1..1200", StringComparison.Ordinal)
            .Replace("1..60", "1..600", StringComparison.Ordinal)
            .Replace("crews: 2", "crews: 20", StringComparison.Ordinal)
            .Replace("600 * ceil(i / 2)", "600 * (1 + mod(ceil(i / 2) - 1, 60))", StringComparison.Ordinal);

        // A tenth of the histories makes the two runs equally long, so that other work slows both alike.
        string path = bench.Write("site-1200.rel", larger);
        var tenfold = bench.Relia("ten times the pairs and crews", "run", path, "--set", $"histories={Histories / 10}");
        bench.Target("  time per history over site-120's", 10 * tenfold.Seconds / ours.Seconds, 15);
    }

    /// <summary>Runs a model, and holds it to the lines "#? name = value within share".</summary>
    private static Measurement Solve(Bench bench, string path)
    {
        var run = bench.Relia(Path.GetFileNameWithoutExtension(path), "run", path, "--format", "json");
        foreach (string line in File.ReadLines(path))
        {
            if (line.Split(' ') is ["#?", var name, "=", var value, "within", var share])
                Bench.Expect(name, double.Parse(value), run.Report(name).GetDouble(), double.Parse(share));
        }
        return run;
    }

    private static double WidestError(Measurement run) =>
        JsonElement
            .Parse(run.Output)
            .GetProperty("results")
            .EnumerateArray()
            .Max(result =>
                result.TryGetProperty("error", out var error)
                    ? error.GetDouble() / result.GetProperty("value").GetDouble()
                    : 0
            );
}
