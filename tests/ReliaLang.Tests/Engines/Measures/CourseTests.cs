using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines.Measures;

public class CourseTests
{
    private const string Repaired =
        "component c { failure: exponential(rate: 1e-3 / h), repair: exponential(rate: 0.1 / h) }";
    private const string Overhauled =
        "component c { failure: weibull(shape: 2, scale: 1000 h) }\n"
        + "maintenance m { of: [c], every: 100 h, effect: renew }";

    [Theory]
    [InlineData(0, 5)]
    [InlineData(3, 40)]
    [InlineData(0, 1e9)]
    public void Means_and_counts_integrate_the_formula_of_one_item(double from, double to)
    {
        const double Pace = 0.101;
        double downtime = 1e-3 / Pace * (to - from - (Math.Exp(-Pace * from) - Math.Exp(-Pace * to)) / Pace);
        Near.Equal(downtime / (to - from), Rel.Number($"unavailability(c, from: {from} h, to: {to} h)", Repaired));
        Near.Equal(
            1e-3 * (to - from - downtime),
            Rel.Number($"expected_failures(c, from: {from} h, to: {to} h)", Repaired)
        );
        Near.Equal(
            1e-3 * (1 - downtime / (to - from)),
            Rel.Number($"failure_frequency(c, from: {from} h, to: {to} h)", Repaired)
        );
    }

    /// <summary>Multiplying the items' means would give a quarter in place of a third.</summary>
    [Theory]
    [InlineData("", 1.0 / 3)]
    [InlineData(", first: 500 h", 5.0 / 24)]
    public void Items_are_combined_before_the_mean_is_taken(string stagger, double share) =>
        Near.Equal(
            share * 1e-24,
            Rel.Number(
                "unavailability(pair, from: 1000 h, to: 5000 h)",
                $$"""
                component a { failure: exponential(rate: 1e-15 / h) }
                component b { failure: exponential(rate: 1e-15 / h) }
                block pair = parallel(a, b)
                maintenance of_a { of: [a], every: 1000 h, effect: restore }
                maintenance of_b { of: [b], every: 1000 h, effect: restore{{stagger}} }
                """
            )
        );

    [Fact]
    public void A_measure_at_a_date_sees_the_state_just_after_it() =>
        Assert.Equal(
            0,
            Rel.Number(
                "unavailability(c, at: 0.3 h)",
                "component c { failure: exponential(mttf: 1 h) }\n"
                    + "maintenance m { of: [c], every: 0.1 h, effect: restore }"
            )
        );

    [Theory]
    [InlineData(1e-20)]
    [InlineData(5e-3)]
    public void First_time_inverts_the_curve(double level)
    {
        static double Exposure(double probability) => 2 * Math.Atanh(probability / (2 - probability));
        string question = $"first_time(c, unavailability: {level}, to: 1 year)";
        Near.Equal(Exposure(level * 101) / 0.101, Rel.Number(question, Repaired));
        Near.Equal(1000 * Math.Sqrt(Exposure(level)), Rel.Number(question, Overhauled));
    }

    [Theory]
    [InlineData(Repaired)]
    [InlineData(Overhauled)]
    public void First_time_is_infinite_for_a_level_that_is_not_reached(string model) =>
        Assert.Equal(double.PositiveInfinity, Rel.Number("first_time(c, unavailability: 1 %, to: 1 year)", model));

    [Fact]
    public void First_time_finds_a_peak_that_barely_reaches_the_level()
    {
        double time = Rel.Number(
            "first_time(bump, unavailability: 0.367879, to: 1 year)",
            "chain bump { start: a, down: [b], a -> b: 1 / h, b -> c: 1 / h }"
        );
        Near.Equal(0.367879, time * Math.Exp(-time), 1e-9);
        Assert.True(time < 1);
    }

    [Fact]
    public void A_curve_has_both_sides_of_every_jump()
    {
        var points = Points("unavailability_curve(c, to: 300 h)");
        foreach (double date in (double[])[100, 200, 300])
            Assert.Collection(
                points.Where(point => point.Time == date),
                before => Near.Equal(Formulas.Failed(0.01), before.Value),
                after => Assert.Equal(0, after.Value)
            );
        Assert.All(points.Where(point => point.Time % 100 > 0), point =>
            Near.Equal(Formulas.Failed(Math.Pow(point.Time % 100 / 1000, 2)), point.Value)
        );
        Assert.Equal(points.Select(point => point.Time).Order(), points.Select(point => point.Time));
    }

    [Fact]
    public void A_reliability_curve_multiplies_its_periods()
    {
        var points = Points("reliability_curve(c, to: 250 h)");
        Assert.Equal((0, 250), (points[0].Time, points[^1].Time));
        Assert.All(points, point =>
            Near.Equal(
                Math.Exp(-0.01 * Math.Floor(point.Time / 100) - Math.Pow(point.Time % 100 / 1000, 2)),
                point.Value
            )
        );
    }

    private static List<(double Time, double Value)> Points(string curve) =>
        [.. Rel.Evaluate(curve, Overhauled).Value.Items.Select(row => (row["time"].Number, row["value"].Number))];
}
