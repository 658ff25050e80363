namespace ReliaLang.Benchmarks.Suites;

/// <summary>Capacities, a meshed network, and the dynamic fault trees that --dynamic names.</summary>
internal sealed class ProductionSuite : ISuite
{
    // The generators of the IEEE Reliability Test System (1979): size in MW, number, and hours to failure and to
    // repair. The 8,736 hourly loads are invented, with that system's peak.
    private const string Generators = """
        let kinds = [
          [12, 5, 2940, 60], [20, 4, 450, 50], [50, 6, 1980, 20], [76, 4, 1960, 40], [100, 3, 1200, 50],
          [155, 4, 960, 40], [197, 3, 950, 50], [350, 1, 1150, 100], [400, 2, 1100, 150],
        ]
        component generator[g in [k for k in kinds for i in 1..k[2]]] {
          failure: exponential(mttf: g[3] * 1 h), repair: exponential(mttr: g[4] * 1 h), capacity: g[1]
        }
        let loads = [2850 * (0.7 + 0.3 * w / 52) * (0.75 + 0.25 * n / 7) * (0.6 + 0.4 * k / 24)
          for w in 1..52 for n in 1..7 for k in 1..24]
        report hours_lost = sum(shortfall(parallel(generator), demand: loads).probability)
        report at_peak = shortfall(parallel(generator), demand: 2850).probability
        """;

    private const string Grid = """
        let ends = [{from: 8 * x + y, to: 8 * x + y + step} for x in 0..7 for y in 0..7 for step in [1, 8]
          if (step == 1 and y < 7) or (step == 8 and x < 7)]
        event cable[e in ends] = 0.1
        let links = [{from: ends[i].from, to: ends[i].to, via: cable[i]} for i in 1..count(ends)]
        report up = availability(network(links, from: 0, to: 63))
        """;

    /// <summary>The trees that Storm solves in under half a second.</summary>
    private static readonly string[] Quick = ["hecs.false-3-2", "vgs.5"];

    public string Name => "production";

    public void Run(Bench bench)
    {
        var station = bench.Relia("station, constant rates, 11 scenarios", "run", GrowthSuite.PlainStation(bench));
        var system = bench.Relia(
            "32 generators against 8,736 loads",
            "run",
            bench.Write("system.rel", Generators),
            "--format",
            "json"
        );
        Bench.Expect("The loss of load at the peak", 0.08457806083, system.Report("at_peak").GetDouble());
        bench.Target("  time over the station's", system.Seconds / station.Seconds, 2);

        var grid = bench.Relia(
            "a grid network of 8 by 8 nodes",
            "run",
            bench.Write("grid.rel", Grid),
            "--format",
            "json"
        );
        Bench.Expect("The reliability of the grid", 0.975661, grid.Report("up").GetDouble());
        bench.Target("  seconds", grid.Seconds, 3);

        if (Peers.DynamicTrees is { } folder)
            TimeTrees(bench, folder);
        else
            Console.WriteLine("Skipped, for want of --dynamic: the Galileo files");
    }

    private static void TimeTrees(Bench bench, string folder)
    {
        var times = new List<double>();
        foreach (string path in Directory.GetFiles(folder, "*.dft").Order(StringComparer.Ordinal))
        {
            string name = Path.GetFileNameWithoutExtension(path);
            var run = bench.Relia(name, "run", path, "--report", "unreliability", "--format", "json");
            if (run.Output.Contains("\"error\"", StringComparison.Ordinal))
                throw new InvalidOperationException($"{name} is not solved exactly.");
            if (Quick.Contains(name))
                bench.Target("  seconds", run.Seconds, 0.5);
            times.Add(run.Seconds);
        }
        Console.WriteLine($"{times.Count} trees in {times.Sum():F2} s; the slowest takes {times.Max():F3} s");
    }
}
