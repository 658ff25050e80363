namespace ReliaLang.Benchmarks.Suites;

/// <summary>Reads, filters and sums up a long maintenance log.</summary>
internal sealed class DataSuite : ISuite
{
    private const string Columns =
        """{ pump: text("pump"), date: date("date"), work: text("work"), """
        + """cause: text("cause"), hours: number("hours", unit: h) }""";
    private static readonly string[] Causes = ["seal", "bearing", "oil", "\"coupling; worn\"", "těsnění"];

    public string Name => "data";

    public void Run(Bench bench)
    {
        foreach (var (label, columns) in new[] { ("listed columns", Columns), ("all columns", "") })
        {
            var (small, large) = (Study(bench, 100_000, label, columns), Study(bench, 1_000_000, label, columns));
            bench.Target("  MB for 1,000,000 rows", large.Megabytes, 500);
            bench.Target("  CPU time for 10 times the rows", large.CpuSeconds / small.CpuSeconds, 15);
        }
    }

    private static Measurement Study(Bench bench, int rows, string label, string columns)
    {
        bench.Write(
            "log.csv",
            Enumerable.Range(0, rows).Select(Row).Prepend("order;pump;date;work;cause;hours [h];note")
        );
        string model = bench.Write(
            "study.rel",
            $"""
            table log from "log.csv" {columns}
            let failures = [r for r in log if r.work == "repair"]
            report repair = rate_estimate(events: count(failures), time: sum(failures.hours))
            report causes = pareto(failures, by: "cause", of: "hours")
            report yearly = per_year(failures.date)
            """
        );
        var run = bench.Relia($"{rows:N0} rows, {label}", "run", model, "--format", "json");
        Bench.Expect(
            "The mean repair time",
            Enumerable.Range(0, rows).Where(IsRepair).Average(Hours),
            run.Report("repair").GetProperty("mean").GetDouble()
        );
        return run;
    }

    private static bool IsRepair(int row) => row % 7 != 0;

    private static double Hours(int row) => 0.25 * (1 + row % 397);

    private static string Row(int row) =>
        $"WO-{row:D7};{row % 400:D4};{new DateTime(1990, 1, 1).AddDays(row % 11_000):d.M.yyyy};"
        + $"{(IsRepair(row) ? "repair" : "planned")};"
        + $"{Causes[row % Causes.Length]};{$"{Hours(row)}".Replace('.', ',')};see sheet {row % 9973}";
}
