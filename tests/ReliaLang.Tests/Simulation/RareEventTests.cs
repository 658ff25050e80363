using System.Globalization;
using ReliaLang.Tests.Support;
using Xunit.Abstractions;

namespace ReliaLang.Tests.Simulation;

/// <summary>
/// Rare failures beside frequent ones, where an interval is easily tight and wrong. Set <c>RELIA_COVERAGE_SEEDS</c> to
/// try more plants.
/// </summary>
public sealed class RareEventTests(ITestOutputHelper log)
{
    private static readonly int Seeds = int.Parse(
        Environment.GetEnvironmentVariable("RELIA_COVERAGE_SEEDS") ?? "30",
        CultureInfo.InvariantCulture
    );

    private static string Item(string name, string mttf, string rest = "repair: exponential(mttr: 1 h)") =>
        $"component {name} {{ failure: exponential(mttf: {mttf} h), {rest} }}\n";

    public static TheoryData<string, string> HardPlants =>
        new()
        {
            {
                "unreliability(x, at: 1000 h",
                Item("noisy", "100")
                    + Item("spare", "1e7")
                    + """
                        component shaft {
                          failure: weibull(shape: 2, scale: 300000 h)
                          repair: exponential(mttr: 1 h)
                          after_repair: as_old
                        }
                        block x = series(parallel(noisy, spare), shaft) { crews: 1 }
                        """
            },
            {
                "unreliability(x, at: 200 h",
                Item("often[i in 1..4]", "10", "repair: exponential(mttr: 10 h)")
                    + Item("rare[i in 1..2]", "1e7", "repair: exponential(mttr: 10 h)")
                    + "block x = parallel(series(often), parallel(rare)) { crews: 3 }"
            },
            {
                "unreliability(x, at: 10000 h",
                Item("guard", "1e9", "detected: 0")
                    + Item("pump", "500")
                    + Item("spare", "5e5")
                    + "block x = parallel(guard, pump, spare) { crews: 1 }"
            },
            {
                "probability(x",
                "event v[i in 1..3] = 1e-4\nccf g { of: [v], model: beta_factor(1 %) }\nfault x = all(v)"
            },
        };

    [Theory]
    [MemberData(nameof(HardPlants))]
    public void The_rare_way_to_fail_is_found(string measure, string plant)
    {
        var run = Rel.Run(
            $"{plant}\nreport exact = {measure})\nreport found = {measure}, method: simulation, samples: 4000)"
        );
        var (exact, found, error) = (run["exact"].Number, run["found"].Number, run["found"].Error!.Value);
        Assert.InRange(error, 0, 0.25 * exact);
        Assert.InRange(found, exact - 1.5 * error, exact + 1.5 * error);
    }

    [Fact]
    public void A_chain_that_takes_two_rare_steps_is_given_the_time_to_settle()
    {
        var run = Rel.Run(
            """
            chain gear {
              start: sound, down: [broken]
              sound -> worn: 1 / 100 h, worn -> sound: 1 / 1 h
              worn -> broken: 1 / 1000 h, broken -> sound: 1 / 1e5 h
            }
            report exact = unavailability(gear)
            report found = unavailability(gear, method: simulation, samples: 40)
            """
        );
        Assert.Equal(run["exact"].Number, run["found"].Number, 1.5 * run["found"].Error!.Value);
    }

    [Theory]
    [InlineData("")]
    [InlineData("{ standby: cold }")]
    public void The_reliability_of_one_module_is_simulated_unasked(string rules)
    {
        // No repair ends within the mission, so the closed forms for no repair hold.
        var found = Rel.Evaluate(
            "reliability(fans, at: 50 h)",
            $"{Item("fan", "100", "repair: fixed(60 h)")}block fans = 1 of 2 fan {rules}"
        ).Value;
        Assert.Equal(
            rules == "" ? 1 - Math.Pow(1 - Math.Exp(-0.5), 2) : 1.5 * Math.Exp(-0.5),
            found.Number,
            1.5 * found.Error!.Value
        );
    }

    [Fact]
    public void Intervals_hold_over_plants_whose_rates_span_many_decades()
    {
        // With so few samples, about four figures in ten warn that they are thin.
        Coverage.Check([.. Enumerable.Range(1, Seeds).SelectMany(Trials)], leastHeld: 0.8, mostWarning: 0.55, log);
    }

    private static IEnumerable<Trial> Trials(int seed)
    {
        var random = new Random(seed);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string plant =
            string.Concat(
                Enumerable
                    .Range(0, 5)
                    .Select(i =>
                        Item(
                            $"c{i}",
                            Pick("50", "1000", "1e5", "1e7"),
                            random.Next(5) == 0
                                ? "detected: 0"
                                : $"repair: exponential(mttr: {Pick("0.5", "5", "50")} h)"
                        )
                    )
            )
            + "block x = "
            + Pick(
                "parallel(series(c0, c1), c2, series(c3, c4))",
                "2 of (c0, c1, c2, c3, c4)",
                "series(parallel(c0, c1), parallel(c2, c3, c4))",
                "3 of (c0, c1, c2, c3, c4)"
            )
            + $" {{ crews: {Pick("1", "2")} }}\n";
        foreach (
            string measure in (string[])
                ["unreliability(x, at: 500 h", "unavailability(x, to: 500 h", "unavailability(x, at: 500 h"]
        )
        {
            string text =
                $"{plant}report exact = {measure})\n"
                + $"report found = {measure}, method: simulation, samples: 2000, seed: {seed})";
            var run = Rel.Run(text);
            yield return Trial.Of(run, "found", run["exact"].Number, text);
        }
    }
}
