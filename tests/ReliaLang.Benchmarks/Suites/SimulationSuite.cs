using System.Text.Json;
using System.Text.RegularExpressions;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>Simulation on one core and on two, its memory, and the uncertainty of fault trees beside SCRAM.</summary>
internal sealed partial class SimulationSuite : ISuite
{
    private const int Trials = 10_000;

    public string Name => "simulation";

    public void Run(Bench bench)
    {
        Measurement Simulate(int samples, int cores) =>
            bench.Time(
                $"{samples:N0} histories on {cores} {(cores == 1 ? "core" : "cores")}",
                "env",
                $"DOTNET_PROCESSOR_COUNT={cores}",
                bench.Command,
                "run",
                bench.Write(
                    "hall.rel",
                    "component compressor { failure: weibull(shape: 1.8, scale: 3 year), "
                        + "repair: lognormal(median: 300 h, error_factor: 3), after_repair: as_new, "
                        + "ages: when_running }",
                    "block hall = 3 of 5 compressor { standby: cold, crews: 1 }",
                    $"report down = unavailability(hall, to: 5 year, samples: {samples})"
                ),
                "--format",
                "json"
            );
        var (alone, shared, longer) = (Simulate(200_000, 1), Simulate(200_000, 2), Simulate(2_000_000, 2));
        if (alone.Output != shared.Output)
            throw new InvalidOperationException("One core and two give different results.");
        bench.Target("  time on two cores over one's", shared.Seconds / alone.Seconds, 1 / 1.7);
        bench.Target("  memory for ten times the samples, over once", longer.Megabytes / shared.Megabytes, 1.1);

        if (Peers.Trees is null)
            Console.WriteLine("Skipped, because no --trees DIR was given: uncertainty beside SCRAM");
        if (Peers.Trees is not { } trees || Peers.Find("scram", "uncertainty beside SCRAM") is not { } scram)
            return;
        foreach (
            string name in ((string[])["chinese", "baobab1", "das9207", "edf9201", "isp9604"]).Where(name =>
                File.Exists(Path.Combine(trees, name + ".xml"))
            )
        )
            Uncertainty(bench, scram, trees, name);
    }

    /// <summary>Gives each event of a tree a lognormal distribution about its probability.</summary>
    private static void Uncertainty(Bench bench, string scram, string trees, string name)
    {
        string tree = bench.Write(
            "tree.xml",
            Probability()
                .Replace(
                    File.ReadAllText(Path.Combine(trees, name + ".xml")),
                    """<lognormal-deviate>$0<float value="2"/><float value="0.95"/></lognormal-deviate>"""
                )
        );
        string imported = ChildProcess.Run(bench.PathOf(""), bench.Command, ["import", tree]).Output;
        string model = bench.Write(
            "tree.rel",
            TopReport().Replace(imported, $"report top = uncertainty($1, samples: {Trials})")
        );
        var ours = bench.Relia($"{name}, {Trials:N0} trials", "run", model, "--format", "json");
        var theirs = bench.Time(
            "  in SCRAM",
            scram,
            "--bdd",
            "--uncertainty",
            "1",
            "--num-trials",
            $"{Trials}",
            "-l",
            "1",
            tree
        );
        double mean = JsonElement
            .Parse(ours.Output)
            .GetProperty("results")[0]
            .GetProperty("value")
            .GetProperty("mean")
            .GetDouble();
        Bench.Expect($"The mean of {name}", double.Parse(ScramMean().Match(theirs.Output).Groups[1].Value), mean, 0.03);
        bench.Target("  time over SCRAM's", ours.Seconds / theirs.Seconds, 1);
    }

    [GeneratedRegex("""<float value="[^"]+"\s*/>""")]
    private static partial Regex Probability();

    [GeneratedRegex("^report \\S+ = (.*)$", RegexOptions.Multiline)]
    private static partial Regex TopReport();

    [GeneratedRegex("<mean value=\"([^\"]+)\"")]
    private static partial Regex ScramMean();
}
