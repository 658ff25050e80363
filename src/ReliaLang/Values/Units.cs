using ReliaLang.Engines.Numerics;

namespace ReliaLang.Values;

/// <summary>A built-in unit. A small one has a divisor, so that 10 % is the same number as 0.1.</summary>
internal sealed record Unit(Dimension Dimension, double Multiplier, double Divisor = 1)
{
    public static IReadOnlyDictionary<string, Unit> BuiltIn { get; } = Create();

    /// <summary>What people write for a built-in unit. In a model, these are only ever suggested.</summary>
    public static IReadOnlyDictionary<string, string> OtherSpellings =>
        field ??= new Dictionary<string, string[]>
        {
            ["h"] = ["hour", "hours", "hr", "hrs"],
            ["second"] = ["s", "sec"],
            ["minute"] = ["min"],
            ["day"] = ["d"],
            ["year"] = ["y", "yr", "a"],
            ["%"] = ["percent"],
        }
            .SelectMany(unit => unit.Value.Select(spelling => (spelling, unit.Key)))
            .ToDictionary();

    public Quantity Times(double number) => new(number * Multiplier / Divisor, Dimension);

    public bool IsSameAs(Unit other) =>
        Dimension == other.Dimension && Precise.Coincide(Times(1).Number, other.Times(1).Number);

    private static Dictionary<string, Unit> Create()
    {
        var units = new Dictionary<string, Unit>
        {
            ["h"] = new(Dimension.Time, 1),
            ["FIT"] = new(Dimension.Rate, 1, 1e9),
            ["%"] = new(Dimension.None, 1, 100),
        };
        void AddTime(string name, int hours, int parts)
        {
            units[name] = new Unit(Dimension.Time, hours, parts);
            units[name + "s"] = units[name];
        }

        AddTime("second", hours: 1, parts: 3600);
        AddTime("minute", hours: 1, parts: 60);
        AddTime("day", hours: 24, parts: 1);
        AddTime("week", hours: 168, parts: 1);
        AddTime("month", hours: 730, parts: 1);
        AddTime("year", hours: 8760, parts: 1);
        return units;
    }
}
