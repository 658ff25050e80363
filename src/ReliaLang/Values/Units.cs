namespace ReliaLang.Values;

/// <summary>A built-in unit. One below the base unit has a divisor, so that 10 % is the same number as 0.1.</summary>
internal sealed record Unit(Dimension Dimension, double Multiplier, double Divisor = 1)
{
    public static IReadOnlyDictionary<string, Unit> BuiltIn { get; } = Create();

    /// <summary>What people write for a built-in unit. These are only ever suggested, never read.</summary>
    public static IReadOnlyDictionary<string, string> OtherSpellings =>
        field ??= ((string[])["h hour hours hr hrs", "second s sec", "minute min", "day d", "year y yr a", "% percent"])
            .Select(line => line.Split(' '))
            .SelectMany(words => words.Skip(1).Select(other => (other, words[0])))
            .ToDictionary();

    public Quantity Times(double number) => new(number * Multiplier / Divisor, Dimension);

    private static Dictionary<string, Unit> Create()
    {
        var units = new Dictionary<string, Unit>
        {
            ["h"] = new(Dimension.Time, 1),
            ["FIT"] = new(Dimension.Rate, 1, 1e9),
            ["%"] = new(Dimension.None, 1, 100),
        };
        foreach (
            var (name, hours, parts) in (ReadOnlySpan<(string, int, int)>)
                [
                    ("second", 1, 3600),
                    ("minute", 1, 60),
                    ("day", 24, 1),
                    ("week", 168, 1),
                    ("month", 730, 1),
                    ("year", 8760, 1),
                ]
        )
        {
            units[name] = units[name + "s"] = new Unit(Dimension.Time, hours, parts);
        }
        return units;
    }
}
