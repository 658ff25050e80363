using ReliaLang.Engines;
using ReliaLang.Engines.Measures;
using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Bounds;

/// <summary>Chains that are too large to hold, or are taken to be.</summary>
public sealed class LargePlantTests
{
    private const string Pairs = """
        component duty[i in 1..30] {
          failure: exponential(mttf: (1 + i / 10) * 1 year), repair: exponential(mttr: (8 + i) * 1 h)
        }
        component spare[i in 1..30] {
          failure: exponential(mttf: (2 + i / 10) * 1 year), repair: exponential(mttr: (8 + i) * 1 h)
        }
        block pair[i in 1..30] = parallel(duty[i], spare[i]) { standby: cold }
        block site = series(pair) { crews: 3 }

        """;

    private const string Sensors = """
        component s[i in 1..7] {
          failure: exponential(rate: i * 1e-6 / h), repair: exponential(mttr: 8 h), detected: 0.6
        }
        block vote = 4 of (s) { crews: 1 }
        maintenance odd { of: [s[1], s[3], s[5], s[7]], every: 2000 h, first: 1000 h, effect: test }
        maintenance even { of: [s[2], s[4], s[6]], every: 2000 h, effect: test, duration: 4 h }

        """;

    private const string Machines = """
        component m[i in 1..9] { failure: exponential(rate: i * 1e-4 / h), repair: exponential(mttr: (3 + i) * 1 h) }
        block hall = 7 of (m) { crews: 2, standby: warm(0.5), start_failure: 1 % }
        component shaft { failure: exponential(mttf: 1e6 h) }
        component worn { failure: weibull(shape: 2, scale: 1e5 h) }
        component grid { failure: exponential(mttf: 1000 h), repair: exponential(mttr: 5 h) }

        """;

    /// <summary>Every chain here then counts as large.</summary>
    private static readonly RunOptions Cramped = new()
    {
        SolverOptions = new SolverOptions { MostStatesSolvedAtOnce = 10 },
    };

    // The values come from a separate solver, which has about five digits of them right.
    [Theory]
    [InlineData("unavailability(site)", 1.143152005e-05)]
    [InlineData("mttf(site)", 946891.6845)]
    public void Thirty_pairs_are_bounded_within_a_thousandth(string measure, double expected)
    {
        var result = Rel.Evaluate(measure, Pairs);
        Assert.True(result.Value.IsBounded);
        Assert.InRange(result.Value.Error!.Value, 0, 1e-3 * expected);
        Assert.Equal(expected, result.Value.Number, result.Value.Error.Value + 1e-5 * expected);
    }

    [Theory]
    [InlineData(Sensors, "mttf(vote")]
    [InlineData(Sensors, "unavailability(vote, to: 5000 h")]
    [InlineData(Sensors, "expected_failures(vote, to: 5000 h")]
    [InlineData(Machines, "mttf(series(hall, worn)")]
    [InlineData(Machines, "mttf(parallel(hall, shaft)")]
    [InlineData(Machines, "availability(hall, at: 100 year")]
    [InlineData(Machines, "failure_frequency(hall, at: 100 year")]
    [InlineData(Machines, "mdt(parallel(hall, grid)")]
    [InlineData(Machines, "degraded(series(hall, grid)")]
    [InlineData(Machines, "probability(hall xor grid")]
    [InlineData(Machines, "first_time(hall, unavailability: 1e-6, to: 1 year")]
    public void A_wide_precision_gives_bounds_that_hold_the_exact_value(string plant, string measure)
    {
        double exact = Rel.Number($"{measure})", plant);
        var run = Model.Parse($"{plant}report r = {measure}, precision: 5 %)").Run(Cramped);

        Assert.DoesNotContain(run.Diagnostics, each =>
            each.Code is "REL0357" or "REL0358" || each.Severity == Severity.Error
        );
        Assert.True(run.FastPaths.HasFlag(FastPath.LikeliestStates));
        Assert.True(run["r"].IsBounded || plant != Sensors);
        Assert.Equal(exact, run["r"].Number, run["r"].Error ?? 1e-6 * exact);
        Assert.InRange(run["r"].Error ?? 0, 0, 0.11 * exact);
    }

    [Fact]
    public void A_chain_that_would_fit_stays_exact()
    {
        var run = Model.Parse($"{Sensors}report r = unavailability(vote, to: 5000 h)").Run(Cramped);
        Assert.Null(run["r"].Error);
        Near.Equal(Rel.Number("unavailability(vote, to: 5000 h)", Sensors), run["r"].Number);
    }

    [Fact]
    public void Bounds_that_will_not_close_give_way_to_a_simulation()
    {
        var few = new RunOptions
        {
            SolverOptions = new SolverOptions { MostStatesSolvedAtOnce = 10, MostStates = 30 },
        };
        var found = Model.Parse($"{Machines}report r = unavailability(hall, samples: 400)").Run(few)["r"];
        Assert.False(found.IsBounded);
        Assert.Equal(Rel.Number("unavailability(hall)", Machines), found.Number, 1.5 * found.Error!.Value);
    }

    [Fact]
    public void Importance_is_bounded_too()
    {
        const string Reports =
            "let i = importance(hall, precision: 3 %)\nreport raw = i.raw\nreport shares = i.fussell_vesely";
        var few = new RunOptions
        {
            SolverOptions = new SolverOptions { MostStatesSolvedAtOnce = 10, MostStates = 480 },
        };
        var exact = Rel.Run(Machines + Reports);
        var bounded = Model.Parse(Machines + Reports).Run(few);
        foreach (string name in (string[])["raw", "shares"])
        {
            Assert.Equal(9, bounded[name].Items.Count);
            foreach (var (expected, found) in exact[name].Items.Zip(bounded[name].Items))
                Assert.Equal(expected.Number, found.Number, (found.Error ?? 0) + 1e-5 * expected.Number);
            Assert.Contains(bounded[name].Items, found => found.Error is not null);
        }
    }

    [Theory]
    [InlineData("0")]
    [InlineData("100 %")]
    public void A_precision_must_be_a_share(string precision) =>
        Assert.Contains("precision", Rel.Error($"{Machines}report r = mttf(hall, precision: {precision})").Message);
}
