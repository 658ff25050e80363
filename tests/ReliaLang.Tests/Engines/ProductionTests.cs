using ReliaLang.Tests.Support;

namespace ReliaLang.Tests.Engines;

/// <summary>Capacities, against closed forms and brute force.</summary>
public sealed class ProductionTests
{
    private const string Repaired = "failure: exponential(rate: 0.01 / h), repair: exponential(rate: 0.09 / h)";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Unlike_units_match_every_combination(int seed)
    {
        var random = new Random(seed);
        var units = Enumerable
            .Range(0, 10)
            .Select(_ => (Size: random.Next(1, 40) / 10m, Down: random.Next(1, 30) / 100.0))
            .ToList();
        var expected = new SortedDictionary<decimal, double>();
        for (int up = 0; up < 1 << units.Count; up++)
        {
            decimal total = units.Select((unit, place) => (up >> place & 1) * unit.Size).Sum();
            double chance = units
                .Select((unit, place) => (up >> place & 1) == 1 ? 1 - unit.Down : unit.Down)
                .Aggregate((a, b) => a * b);
            expected[total] = expected.GetValueOrDefault(total) + chance;
        }
        string rows = string.Join(", ", units.Select(unit => $"[{unit.Size}, {unit.Down}]"));
        string model = $"component u[r in [{rows}]] {{ probability: r[2], capacity: r[1] }}\nblock all = parallel(u)";
        decimal demand = expected.Keys.ElementAt(expected.Count / 2);

        var table = Rel.Evaluate("capacity_table(all)", model).Value.Items;

        Assert.Equal(expected.Count, table.Count);
        foreach (var (level, row) in expected.Reverse().Zip(table))
        {
            Near.Equal((double)level.Key, row["capacity"].Number, 1e-12);
            Near.Equal(level.Value, row["probability"].Number, 1e-12);
        }
        var missed = expected.Where(level => level.Key < demand).ToList();
        Near.Equal(missed.Sum(level => level.Value), Rel.Number($"probability(short_of(all, {demand}))", model));
        Near.Equal(
            missed.Sum(level => level.Value),
            Rel.Number($"shortfall(all, demand: {demand}).probability", model)
        );
        Near.Equal(
            missed.Sum(level => level.Value * (double)(demand - level.Key)),
            Rel.Number($"shortfall(all, demand: {demand}).mean", model)
        );
    }

    [Fact]
    public void A_rare_level_keeps_its_digits()
    {
        const string Model =
            "component u[i in 1..2] { probability: 1 - 1e-7, capacity: i }\nevent bus = 0.5\nblock all = "
            + "parallel(series(bus, u[1]), series(bus, u[2]))";

        Near.Equal(0.5e-14, Rel.Number("capacity_table(all)[1].probability", Model));
    }

    [Fact]
    public void A_mean_over_a_span_joins_the_parts_at_each_instant()
    {
        const string Model = "component u[i in 1..2] { failure: exponential(rate: i / h), capacity: 10 * i }";

        // Both are up with the chance exp(−3t).
        Near.Equal(
            1 - (1 - Math.Exp(-6)) / 6,
            Rel.Number("shortfall(parallel(u), demand: 30, to: 2 h).probability", Model)
        );
        Near.Equal(
            5 * (1 - Math.Exp(-2)) + 5 * (1 - Math.Exp(-4)),
            Rel.Number("capacity(parallel(u), to: 2 h)", Model)
        );
    }

    [Fact]
    public void A_list_of_demands_gives_a_row_for_each()
    {
        var rows = Rel.Evaluate(
            "shortfall(u, demand: [0, 4, 10, 20])",
            $"component u {{ {Repaired}, capacity: 10 }}"
        ).Value.Items;

        Assert.Equal([0, 0.1, 0.1, 1], rows.Select(row => Math.Round(row["probability"].Number, 12)));
        Assert.Equal([1, 0.9, 0.9, 0.45], rows.Select(row => Math.Round(row["served"].Number, 12)));
    }

    [Fact]
    public void A_perfect_item_still_goes_out_for_maintenance()
    {
        const string Model =
            "component u { probability: 0.5, capacity: 1 }\nmaintenance stop { of: [u], every: 10 h, first: 0 h, "
            + "duration: 2 h, effect: restore }";

        Near.Equal(1 - 0.2 / 0.6, Rel.Number("production_loss(u, demand: 1, to: 10 h)[1].share", Model));
    }

    [Fact]
    public void The_interval_of_a_simulated_part_reaches_the_whole()
    {
        string model = $"component u[i in 1..3] {{ {Repaired}, capacity: i }}";

        var found = Rel.Evaluate("capacity(parallel(u), method: simulation, samples: 40)", model).Value;

        Assert.InRange(found.Error!.Value, 1e-4, 0.5);
        Assert.InRange(5.4, found.Number - 2 * found.Error.Value, found.Number + 2 * found.Error.Value);
    }

    [Theory]
    [InlineData(
        "component v { probability: 0.1, capacity: 1 h }\nreport r = capacity(series(u, v))",
        "REL0212",
        "the capacity of 'v' is a time"
    )]
    [InlineData("report r = shortfall(u, demand: 1 h)", "REL0212", "the demand is a time")]
    [InlineData("fault f = short_of(u, 1 h)", "REL0212", "the demand is a time")]
    [InlineData("event e = 0.1\nreport r = capacity(parallel(u, e))", "REL0311", "'e' has no capacity")]
    [InlineData("event e = 0.1\nreport r = capacity(parallel(u, series(u, e)))", "REL0311", "count twice")]
    [InlineData("report r = production_loss(u, demand: 0)", "REL0214", "never short")]
    [InlineData(
        "component v[i in 1..30] { probability: 0.1, capacity: 2 ^ i }\nreport r = capacity(parallel(v))",
        "REL0004",
        "different totals"
    )]
    public void A_mistake_is_named(string declarations, string code, string words)
    {
        var error = Rel.Error($"component u {{ {Repaired}, capacity: 10 }}\n{declarations}");

        Assert.Equal(code, error.Code);
        Assert.Contains(words, error.Message);
    }
}
