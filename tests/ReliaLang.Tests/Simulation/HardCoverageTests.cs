using System.Globalization;
using ReliaLang.Tests.Support;
using Xunit.Abstractions;

namespace ReliaLang.Tests.Simulation;

/// <summary>
/// Coverage where intervals are most easily tight and wrong. Each exact answer is a closed form or comes from a chain.
/// </summary>
public sealed class HardCoverageTests(ITestOutputHelper log)
{
    private static readonly int Seeds = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_COVERAGE_SEEDS") ?? "20",
        CultureInfo.InvariantCulture
    );

    [Fact]
    public void Rare_events_beside_frequent_ones() => Check(0.88, 0.2, "samples: 3000", random =>
        {
            string plant = $$"""
                component trip { failure: exponential(mttf: {{Pick(
                    random,
                    50,
                    500
                )}} h), repair: exponential(mttr: 1 h) }
                component shaft { failure: exponential(mttf: {{Pick(random, 1e6, 1e8)}} h) }
                component backup { failure: exponential(mttf: {{Pick(random, 1e7, 1e8)}} h) }
                event barrier[i in 1..{{Pick(random, 2, 4, 6)}}] = {{Pick(random, 0.02, 0.1)}}
                block main = series(trip, shaft) { when_down: stop }
                block pair = parallel(main, backup) { standby: cold }
                fault top = pair or (all(barrier) and main)
                """;
            return
            [
                (plant, "mttf(pair"),
                (plant, "unreliability(top, at: 300 h"),
                (plant, "unavailability(top, to: 300 h"),
            ];
        });

    [Fact]
    public void Narrow_distributions() => Check(0.85, 0.1, "samples: 24", random =>
        {
            string plant = $$"""
                component a {
                  failure: normal(mean: 1000 h, sd: {{Pick(random, 40, 80, 150)}} h), after_repair: as_new
                  repair: {{(random.Next(2) == 0 ? "fixed(30 h)" : "exponential(mttr: 30 h)")}}
                }
                block two = 1 of 2 a
                """;
            return [(plant, "unavailability(two"), (plant, "failure_frequency(two")];
        });

    [Fact]
    public void Repairs_with_heavy_tails() => Check(0.85, 0.3, "samples: 1000", random =>
        {
            string plant = $$"""
                component a {
                  failure: exponential(mttf: {{Pick(random, 1e3, 1e5)}} h)
                  repair: lognormal(median: 4 h, sigma: {{Pick(random, 1.2, 1.8)}})
                }
                block two = 1 of 2 a
                """;
            return [(plant, "unavailability(two, to: 2000 h"), (plant, "expected_failures(two, to: 2000 h")];
        });

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_mean_of_an_uncertainty_with_a_heavy_tail(int sign)
    {
        var trials = new List<Trial>();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            foreach (int power in (int[])[1, 2, 3, 4])
            {
                string text =
                    "param q = 1e-5 ~ lognormal(median: 1e-5, error_factor: 10)\n"
                    + $"report r = uncertainty(100 + {sign} * (q / 1e-5) ^ {power}, samples: 2000, seed: {seed}).mean";
                double sigma = power * Math.Log(10) / 1.6448536269514722;
                trials.Add(Trial.Of(Rel.Run(text), "r", 100 + sign * Math.Exp(sigma * sigma / 2), text));
            }
        }
        Coverage.Check(trials, leastHeld: 0.93, mostWarning: 0.8, log);
    }

    private static double Pick(Random random, params double[] choices) => choices[random.Next(choices.Length)];

    private void Check(double leastHeld, double mostWarning, string samples, Func<Random, (string, string)[]> draw)
    {
        var trials = new List<Trial>();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            foreach (var (plant, measure) in draw(new Random(seed)))
            {
                string text =
                    $"{plant}\nreport exact = {measure}, method: exact)\n"
                    + $"report found = {measure}, method: simulation, {samples}, seed: {seed})";
                var run = Rel.Run(text);
                trials.Add(Trial.Of(run, "found", run["exact"].Number, text));
            }
        }
        Coverage.Check(trials, leastHeld, mostWarning, log);
    }
}
