namespace ReliaLang.Benchmarks.Suites;

/// <summary>Scores a long worksheet, and runs the two audits that take long.</summary>
internal sealed class ScoringSuite : ISuite
{
    private const int Rows = 500_000;
    private static readonly string[] Inputs = ["rate", "rebuild", "detour", "traffic", "outage", "harm"];
    private static readonly string[] Closures = ["a shift", "A Day", "a week", "a month", "a year"];

    private static readonly double[][] Values =
    [
        [1e-6, 1e-5, 1e-4, 1e-3, 1e-2],
        [5e3, 5e4, 5e5, 5e6, 5e7],
        [45, 135, 315, 675, 1350],
        [3, 30, 100, 1000, 2500],
        [6, 24, 100, 1000, 10000],
        [2e4, 2e5, 2e6, 2e7, 2e8],
    ];

    public string Name => "scoring";

    public void Run(Bench bench)
    {
        string scheme = File.ReadAllText(Path.Combine(NativeBuild.Root, "models", "transport-fmeca.rel"));
        bench.Write("scheme.rel", scheme);
        bench.Write("events.csv", Enumerable.Range(0, Rows).Select(Row).Prepend($"object,{string.Join(',', Inputs)}"));
        Measurement Time(string label, params string[] lines) =>
            bench.Relia(label, "run", bench.Write("study.rel", lines), "--format", "json");

        var read = Time($"{Rows:N0} rows, read", "table sheet from \"events.csv\"", "report rows = count(sheet)");
        var scored = Time(
            $"{Rows:N0} rows, read and scored",
            "import \"scheme.rel\"",
            "fmeca sheet from \"events.csv\" { score: risk }",
            "report all = sum(sheet.value)"
        );
        Bench.Expect("The total risk", Enumerable.Range(0, Rows).Sum(Risk), scored.Report("all").GetDouble());
        bench.Target("  time over that of reading", scored.Seconds / read.Seconds, 2);

        var sampled = Time("Rating error, 1e7 samples", scheme.Replace("samples: 1e6", "samples: 1e7"));
        Bench.Expect("The rating error", 0.6012, sampled.Report("rating").GetProperty("mean").GetDouble(), 0.003);
        bench.Target("  seconds", sampled.Seconds, 2);

        var audited = Time(
            "SIRF 400, 537,824 variants",
            "import \"std/sirf400\"",
            "report sound = overlap(sirf400_indicator, ratios: 2..15, ties: false)[1].variants"
        );
        Bench.Expect("The number of sound variants", 12, audited.Report("sound").GetDouble());
        bench.Target("  seconds", audited.Seconds, 2);
    }

    private static int Level(int row, int input) => row / (int)Math.Pow(5, input) % 5;

    private static string Row(int row)
    {
        string Cell(string name, int input) =>
            name == "outage" ? Closures[Level(row, input)] : $"{Level(row, input) + 1}";
        return $"object {row % 997},{string.Join(',', Inputs.Select(Cell))}";
    }

    private static double Risk(int row)
    {
        double Of(int input) => Values[input][Level(row, input)];
        return Of(0) * (Of(1) + Of(2) * Of(3) * Of(4) + Of(5));
    }
}
