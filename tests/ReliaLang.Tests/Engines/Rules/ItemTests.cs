using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Rules;

/// <summary>Ages, repairs that take a set time, and written chains, which the naive solver does not have.</summary>
public sealed class ItemTests
{
    private const string Worn = "component a { failure: weibull(shape: 2, scale: 100 h), ages: when_running }\n";
    private const string Other = "component b { failure: exponential(mttf: 100 h) }\n";
    private const string Repaired =
        "component a { failure: weibull(shape: 2, scale: 100 h), repair: exponential(mttr: 9 h), after_repair: ";
    private const string Plan = "block x = series(a)\nmaintenance m { of: a, every: 50 h, effect: ";

    [Theory]
    [InlineData(Worn + Other + "block x = parallel(a, b) { standby: cold }", true)]
    [InlineData(Worn + Other + "block x = parallel(b, a) { standby: cold }", false)]
    [InlineData(Worn + "block x = 1 of 2 a { standby: warm(0.5) }", false)]
    [InlineData(Worn + "block x = 1 of 2 a { start_failure: 0.1 }", true)]
    [InlineData(Worn + "block x = series(a)", true)]
    [InlineData(Worn + Plan + "renew }", true)]
    [InlineData(Worn + Plan + "restore }", false)]
    [InlineData(Worn + Plan + "renew, duration: 5 h }", false)]
    [InlineData(Repaired + "as_old }\n" + Plan + "restore }", true)]
    [InlineData(Repaired + "as_new }\n" + Plan + "restore }", false)]
    public void A_chain_holds_an_age_only_while_it_keeps_step_with_the_clock(string model, bool isExact)
    {
        var result = Rel.Evaluate("unavailability(x, at: 70 h, samples: 10)", model);
        Assert.Equal(isExact, result.Value.Error is null);
    }

    [Theory]
    // It fails at 10, 24, 38, … 94.
    [InlineData("repair: fixed(4 h), after_repair: as_new }", 7)]
    // It fails at 10, 35, 60 and 85.
    [InlineData("}\nmaintenance m { of: a, every: 25 h, effect: renew }", 4)]
    // Each plan cuts a repair short, and the next repair starts from nothing.
    [InlineData("repair: fixed(16 h), after_repair: as_new }\nmaintenance m { of: a, every: 25 h, effect: renew }", 4)]
    public void A_renewal_starts_the_life_again(string rest, int failures)
    {
        string model = $"component a {{ failure: fixed(10 h)\n{rest}";
        double down = rest.Contains("maintenance") ? 0.6 : 0.28;
        Near.Equal(failures, Rel.Number("expected_failures(a, to: 100 h, method: simulation, samples: 4)", model));
        Near.Equal(down, Rel.Number("unavailability(a, to: 100 h, method: simulation, samples: 4)", model));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("simulation, samples: 200")]
    public void A_chain_leaves_a_state_by_each_of_its_rates(string method)
    {
        const string Chain = """
            chain c {
              start: up
              down: [short, long]
              up -> short: 2 / h
              up -> long: 1 / h
              short -> up: 4 / h
              long -> up: 1 / h
            }
            """;
        var found = Rel.Evaluate($"unavailability(c, method: {method})", Chain).Value;
        Assert.Equal(1.5 / 2.5, found.Number, 2 * (found.Error ?? 1e-9));
    }
}
