using System.Text.RegularExpressions;

namespace ReliaLang.Benchmarks.Suites;

/// <summary>Unlike machines on shared crews, which no symmetry can shrink, beside PRISM.</summary>
internal sealed partial class ChainSuite : ISuite
{
    public string Name => "chains";

    /// <summary>Asks for the steady state and the first day of the label "down".</summary>
    public static Measurement RunPrism(Bench bench, string prism, string model) =>
        bench.Once("  in PRISM", prism, model, "-pf", "S=? [\"down\"]; P=? [F[24,24] \"down\"]", "-sparse", "-gs");

    public void Run(Bench bench)
    {
        string? prism = Peers.Find("prism", "the comparison of chains");
        Compare(bench, prism, "20 machines, 2 crews", new Hall(20, 2, 1e-4), 0.2);
        Compare(bench, prism, "20 machines, 3 crews", new Hall(20, 3, 3e-4), 0.2);
        Compare(bench, prism, "20 machines, nested crews", new Hall(20, 3, 1e-4) { InnerCrews = 1 }, 0.1);
        Compare(bench, prism, "20 machines, half under a stop rule", new Hall(20, 2, 1e-4) { Stops = true }, 0.1);
        var largest = bench.Once(
            "24 machines, 2 crews",
            bench.Command,
            "run",
            bench.Write("hall.rel", new Hall(24, 2, 1e-4).Rel())
        );
        bench.Target("  memory, MB", largest.Megabytes, 8000);
    }

    private static void Compare(Bench bench, string? prism, string label, Hall hall, double shareOfPrism)
    {
        var ours = bench.Relia(label, "run", bench.Write("hall.rel", hall.Rel()), "--format", "json");
        bench.Target("  memory, MB", ours.Megabytes, 1000);
        if (prism is null)
            return;

        var theirs = RunPrism(bench, prism, bench.Write("hall.prism", hall.Prism()));
        foreach (var (name, answer) in ((string[])["long_run", "first_day"]).Zip(PrismResult().Matches(theirs.Output)))
        {
            // PRISM stops at a relative change of 1e-6, which leaves a larger error.
            Bench.Expect(name, double.Parse(answer.Groups[1].Value), ours.Report(name).GetDouble(), 1e-4);
        }
        bench.Target("  time over PRISM's", ours.Seconds / theirs.Seconds, shareOfPrism);
    }

    [GeneratedRegex(@"Result: (\S+)")]
    private static partial Regex PrismResult();

    /// <summary>It is down with more than three machines failed.</summary>
    private sealed record Hall(int Machines, int Crews, double Rate)
    {
        /// <summary>The most crews that work on the first half; 0 for no such limit.</summary>
        public int InnerCrews { get; init; }

        /// <summary>Whether the first half stops while it has more than six failed.</summary>
        public bool Stops { get; init; }

        private int Half => Machines / 2;

        public IEnumerable<string> Rel()
        {
            yield return $"component machine[i in 1..{Machines}] {{ failure: exponential(rate: i * {Rate} / h), "
                + "repair: exponential(rate: (0.05 + 0.01 * i) / h) }";
            string first = $"[machine[i] for i in 1..{Half}]";
            string top = $"{Machines - 3} of (machine)";
            if (InnerCrews > 0 || Stops)
            {
                string rule = Stops ? "when_down: stop" : $"crews: {InnerCrews}";
                yield return $"block wing = {Half - 6} of ({first}) {{ {rule} }}";
                top = $"series({top}, wing)";
            }
            yield return $"block plant = {top} {{ crews: {Crews} }}";
            yield return "report long_run = unavailability(plant)";
            yield return "report first_day = unavailability(plant, at: 24 h)";
        }

        public IEnumerable<string> Prism()
        {
            yield return "ctmc";
            for (int i = 1; i <= Machines; i++)
            {
                string runs = Stops && i <= Half ? $" & {Failed(1, Half)}<=6" : "";
                yield return $"module m{i} x{i}: [0..1]; [] x{i}=0{runs} -> {i * Rate}: (x{i}'=1); "
                    + $"[] x{i}=1 & {HasCrew(i)} -> {0.05 + 0.01 * i}: (x{i}'=0); endmodule";
            }
            yield return $"label \"down\" = {Failed(1, Machines)}>3;";
        }

        private static string Failed(int first, int last) =>
            last < first ? "0" : string.Join('+', Enumerable.Range(first, last - first + 1).Select(i => $"x{i}"));

        private string HasCrew(int machine)
        {
            if (InnerCrews == 0)
                return $"{Failed(1, machine - 1)}<{Crews}";
            return machine <= Half
                ? $"{Failed(1, machine - 1)}<{InnerCrews}"
                : $"min({InnerCrews},{Failed(1, Half)})+{Failed(Half + 1, machine - 1)}<{Crews}";
        }
    }
}
