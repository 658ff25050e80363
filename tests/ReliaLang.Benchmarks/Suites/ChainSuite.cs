using System.Text.RegularExpressions;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>Unlike machines on shared crews, which no symmetry can shrink, beside PRISM.</summary>
internal sealed partial class ChainSuite : ISuite
{
    public string Name => "chains";

    public void Run(Bench bench)
    {
        string? prism = Peers.Find("prism", "the comparison of chains");
        foreach (var (machines, crews, rate) in (ReadOnlySpan<(int, int, double)>)[(20, 2, 1e-4), (20, 3, 3e-4)])
        {
            var ours = bench.Relia(
                $"{machines} machines, {crews} crews",
                "run",
                Model(bench, machines, crews, rate),
                "--format",
                "json"
            );
            bench.Target("  memory, MB", ours.Megabytes, 1000);
            if (prism is null)
                continue;
            var theirs = bench.Once(
                "  in PRISM",
                prism,
                PrismModel(bench, machines, crews, rate),
                "-pf",
                "S=? [\"down\"]; P=? [F[24,24] \"down\"]",
                "-sparse",
                "-gs"
            );
            var answers = PrismResult().Matches(theirs.Output);
            // PRISM stops at a relative change of 1e-6, which leaves a larger error.
            Bench.Expect(
                "the steady state",
                double.Parse(answers[0].Groups[1].Value),
                ours.Report("long_run").GetDouble(),
                1e-4
            );
            Bench.Expect(
                "the first day",
                double.Parse(answers[1].Groups[1].Value),
                ours.Report("first_day").GetDouble(),
                1e-4
            );
            bench.Target("  time over PRISM's", ours.Seconds / theirs.Seconds, 0.2);
        }
        bench.Target(
            "  memory, MB",
            bench.Once("24 machines, 2 crews", bench.Command, "run", Model(bench, 24, 2, 1e-4)).Megabytes,
            8000
        );
    }

    private static string Model(Bench bench, int machines, int crews, double rate) =>
        bench.Write(
            "crews.rel",
            $"component machine[i in 1..{machines}] {{ failure: exponential(rate: i * {rate} / h), "
                + "repair: exponential(rate: (0.05 + 0.01 * i) / h) }",
            $"block plant = {machines - 3} of (machine) {{ crews: {crews} }}",
            "report long_run = unavailability(plant)",
            "report first_day = unavailability(plant, at: 24 h)"
        );

    private static string PrismModel(Bench bench, int machines, int crews, double rate)
    {
        static string Failed(int count) =>
            count == 0 ? "0" : string.Join('+', Enumerable.Range(1, count).Select(i => $"x{i}"));
        return bench.Write(
            "crews.prism",
            [
                "ctmc",
                .. Enumerable
                    .Range(1, machines)
                    .Select(i =>
                        $"module m{i} x{i}: [0..1]; [] x{i}=0 -> {i * rate}: (x{i}'=1); "
                        + $"[] x{i}=1 & {Failed(i - 1)}<{crews} -> {0.05 + 0.01 * i}: (x{i}'=0); endmodule"
                    ),
                $"label \"down\" = {Failed(machines)}>3;",
            ]
        );
    }

    [GeneratedRegex(@"Result: (\S+)")]
    private static partial Regex PrismResult();
}
