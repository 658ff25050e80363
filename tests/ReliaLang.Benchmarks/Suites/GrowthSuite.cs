namespace ReliaLang.Benchmarks.Suites;

/// <summary>Start-up, sweeps, and how the cost grows with the horizon and the size of a plant.</summary>
internal sealed class GrowthSuite : ISuite
{
    private const string Measures = """
        report long_run = [unavailability(station), degraded(station)]
        report year_one = [
          unavailability(station, at: 1 year), unavailability(station, to: 1 year), unreliability(station, at: 1 year)
        ]
        report times = {frequency: failure_frequency(station), outage: mdt(station), life: mttf(station)}
        """;

    public string Name => "growth";

    /// <summary>The model against which other small runs are timed.</summary>
    public static string PlainStation(Bench bench) => Station(bench, isMaintained: false, Measures);

    public void Run(Bench bench)
    {
        var station = bench.Relia("station, constant rates, 11 scenarios", "run", PlainStation(bench));
        if (
            Peers.Trees is { } trees
            && File.Exists(Path.Combine(trees, "chinese.xml"))
            && Peers.Find("scram", "the station beside a small tree") is { } scram
        )
            bench.Target(
                "  time over SCRAM's",
                station.Seconds
                    / bench
                        .Time(
                            "  chinese.xml in SCRAM",
                            scram,
                            Peers.ScramProbability(Path.Combine(trees, "chinese.xml"))
                        )
                        .Seconds,
                1
            );
        else
            Console.WriteLine(
                "Skipped, for want of SCRAM or of chinese.xml under --trees: the station beside a small tree"
            );

        var once = bench.Relia(
            "station, maintained for a decade",
            "run",
            Station(bench, isMaintained: true, "report u = unavailability(station, to: 10 year)")
        );
        var sweep = bench.Relia(
            "  for 100 intervals",
            "run",
            Station(
                bench,
                isMaintained: true,
                "report u = [unavailability(station, to: 10 year) with { interval: k * 73 h } for k in 10..109]"
            )
        );
        bench.Target("  time over one interval's", sweep.Seconds / once.Seconds, 30);

        Tenfold(bench, "years of monthly maintenance", 100, years =>
            Station(
                bench,
                isMaintained: true,
                $"report u = unavailability(station, to: {years} year) with {{ interval: 1 month }}"
            )
        );
        Tenfold(bench, "components in unlike standby pairs", 10_000, components =>
            bench.Write(
                "plant.rel",
                $"component pump[i in 1..{components / 2}] {{ failure: exponential(rate: (1 + i / {components}) "
                    + "* 1e-5 / h), repair: exponential(mttr: 10 h) }",
                $"block pair[i in 1..{components / 2}] = 1 of 2 pump[i] {{ standby: cold, crews: 1 }}",
                "report u = [unavailability(series(pair)), unavailability(series(pair), at: 1 day)]"
            )
        );
    }

    private static void Tenfold(Bench bench, string what, int size, Func<int, string> write)
    {
        var (small, large) = (
            bench.Relia($"{size:N0} {what}", "run", write(size)),
            bench.Relia($"{10 * size:N0} {what}", "run", write(10 * size))
        );
        bench.Target("  time, tenfold over once", large.Seconds / small.Seconds, 15);
        bench.Target("  memory, tenfold over once", large.Megabytes / small.Megabytes, 15);
    }

    private static string Station(Bench bench, bool isMaintained, string reports)
    {
        string wear = isMaintained ? " + weibull(shape: 1.2, scale: 800000 h), after_repair: as_old, ages: always" : "";
        (int Lines, int Compressors)[] loads =
        [
            (1, 1),
            (1, 2),
            (2, 2),
            (2, 3),
            (2, 4),
            (3, 3),
            (3, 4),
            (3, 5),
            (3, 6),
            (3, 7),
        ];
        return bench.Write(
            "station.rel",
            [
                "param lines = 2",
                "param compressors = 3",
                .. ((string[])["line", "compressor"]).Select(name =>
                    $"component {name} {{ repair: exponential(mttr: 720 h), "
                    + $"failure: exponential(mttf: 10 year){wear} }}"
                ),
                .. (
                    (string[])
                        ["inlet = lines of 3 line", "hall = compressors of 7 compressor", "outlet = lines of 3 line"]
                ).Select(block => $"block {block} {{ standby: cold, crews: 1 }}"),
                "block station = series(inlet, hall, outlet)",
                isMaintained
                    ? "param interval = 2190 h\n"
                        + "maintenance a { of: [line], every: 2 * interval, effect: renew }\n"
                        + "maintenance b { of: [hall], every: interval, effect: renew }"
                    : "",
                .. loads.Select(
                    (load, index) => $"scenario s{index + 1} {{ lines: {load.Lines}, compressors: {load.Compressors} }}"
                ),
                reports,
            ]
        );
    }
}
