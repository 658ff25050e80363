using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Markov;

public class ConstantRateTests
{
    /// <summary>From before the first step of uniformization to long after it has settled.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(3)]
    [InlineData(400)]
    [InlineData(1e15)]
    public void A_chain_of_two_states_follows_the_formula_of_one_item(double time)
    {
        const string Item = "chain item { start: up, down: [lost], up -> lost: 1e-3 / h, lost -> up: 0.1 / h }";
        var result = Rel.Evaluate($"unavailability(item, at: {time} h)", Item);
        Near.Equal(Formulas.Down(1e-3, 0.1, time), result.Value.Number);
        Near.Equal(
            1e-3 * (1 - Formulas.Down(1e-3, 0.1, time)),
            Rel.Number($"failure_frequency(item, at: {time} h)", Item)
        );
        Assert.Contains("uniformization", result.Method);
    }

    [Theory]
    [InlineData(4, 1e-6, 1)]
    [InlineData(25, 1e-8, 1)]
    [InlineData(25, 1e-9, 1e6)]
    [InlineData(300, 1, 5)]
    public void Like_items_are_all_down_with_the_power_of_one(int count, double rate, double time) =>
        Near.Equal(
            Math.Pow(Formulas.Down(rate, 0.1, time), count),
            Rel.Number(
                $"unavailability(b, at: {time} h)",
                $$"""
                component c { failure: exponential(rate: {{rate}} / h), repair: exponential(mttr: 10 h) }
                block b = 1 of {{count}} c { when_down: stop }
                """
            )
        );

    [Theory]
    [InlineData(1e-3, 0.1, 50)]
    [InlineData(1e-3, 0.1, 1e6)]
    [InlineData(1e-3, 0.1, 2e7)]
    [InlineData(1e-12, 60, 8760)]
    [InlineData(1e-100, 1, 1)]
    [InlineData(1e-9, 3600, 1e21)]
    [InlineData(1, 0.5, 300)]
    public void A_repaired_pair_survives_as_its_two_eigenvalues_say(double failure, double repair, double time)
    {
        string pair = $$"""
            component c { failure: exponential(rate: {{failure}} / h), repair: exponential(rate: {{repair}} / h) }
            block pair = 1 of 2 c
            """;
        double sum = 3 * failure + repair,
            product = 2 * failure * failure;
        double fast = (sum + Math.Sqrt(sum * sum - 4 * product)) / 2,
            slow = product / fast;
        Near.Equal(
            (fast * Formulas.Failed(slow * time) - slow * Formulas.Failed(fast * time)) / (fast - slow),
            Rel.Number($"unreliability(pair, at: {time} h)", pair)
        );
        Near.Equal(
            (fast * Math.Exp(-slow * time) - slow * Math.Exp(-fast * time)) / (fast - slow),
            Rel.Number($"reliability(pair, at: {time} h)", pair)
        );
    }

    /// <summary>Two independent items written as one chain, which only matrix powers can carry so far.</summary>
    [Theory]
    [InlineData(1e-6, 1e-4, 1e4)]
    [InlineData(1e-14, 1e-13, 1e12)]
    [InlineData(1e-18, 1e-5, 1e9)]
    [InlineData(1e-190, 1e-5, 3e4)]
    public void A_stiff_chain_keeps_its_slow_part(double failure, double repair, double time) =>
        Near.Equal(
            Formulas.Down(1, 3600, time) * Formulas.Down(failure, repair, time),
            Rel.Number(
                $"unavailability(both, at: {time} h)",
                $$"""
                chain both {
                  start: none, down: [all]
                  none -> fast: 1 / h, slow -> all: 1 / h
                  fast -> none: 3600 / h, all -> slow: 3600 / h
                  none -> slow: {{failure}} / h, fast -> all: {{failure}} / h
                  slow -> none: {{repair}} / h, all -> fast: {{repair}} / h
                }
                """
            )
        );

    [Theory]
    [InlineData(2)]
    [InlineData(1e6)]
    public void A_periodic_chain_swings_and_settles(double time) =>
        Near.Equal(
            (1 + 2 * Math.Exp(-1.5 * time) * Math.Cos(Math.Sqrt(0.75) * time)) / 3,
            Rel.Number(
                $"availability(ring, at: {time} h)",
                "chain ring { start: a, down: [b, c], a -> b: 1 / h, b -> c: 1 / h, c -> a: 1 / h }"
            )
        );

    [Fact]
    public void Cold_spares_without_repair_last_an_Erlang_time() =>
        Near.Equal(
            Math.Exp(-400) * (1 + 400 + 400 * 400 / 2),
            Rel.Number(
                "reliability(b, at: 400 h)",
                "component c { failure: exponential(rate: 1 / h) }\nblock b = 1 of 3 c { standby: cold }"
            )
        );

    [Theory]
    [InlineData("unavailability(b)", 0)]
    [InlineData("unavailability(b, at: 1 year)", 0)]
    [InlineData("availability(b, to: 1 year)", 1)]
    [InlineData("reliability(b, at: 1 year)", 1)]
    [InlineData("failure_frequency(b)", 0)]
    [InlineData("expected_failures(b, to: 1 year)", 0)]
    [InlineData("mttf(b)", double.PositiveInfinity)]
    public void A_rate_of_zero_never_fails(string measure, double expected) =>
        Near.Equal(
            expected,
            Rel.Number(
                measure,
                "component c { failure: exponential(rate: 0), repair: exponential(mttr: 1 h) }\n"
                    + "block b = 2 of 3 c { crews: 1, standby: cold }"
            )
        );

    [Theory]
    [InlineData("unavailability(b, at: 0)", 0.01)]
    [InlineData("unavailability(b, to: 0)", 0.01)]
    [InlineData("unreliability(b, at: 0)", 0.01)]
    [InlineData("failure_frequency(b, at: 0)", 2 * 0.1 * 0.9 * 1e-3)]
    [InlineData("expected_failures(b, to: 0)", 0)]
    public void At_time_zero_only_the_start_counts(string measure, double expected) =>
        Near.Equal(
            expected,
            Rel.Number(
                measure,
                "component c { probability: 0.1, failure: exponential(rate: 1e-3 / h), "
                    + "repair: exponential(mttr: 1 h) }\nblock b = 1 of 2 c { crews: 1 }"
            )
        );
}
