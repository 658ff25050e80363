namespace ReliaLang.Tests.Oracle;

internal enum Health
{
    Working,
    Worn,
    Revealed,
    Hidden,
    FailedFromStart,
}

/// <summary>The condition of one item. A test finds a hidden fault if it has at least the coverage needed.</summary>
internal readonly record struct Condition(
    Health Health,
    double CoverageNeeded = 0,
    bool IsDelayed = false,
    bool AwaitsPart = false
)
{
    public bool IsFailed => Health is not (Health.Working or Health.Worn);
}

/// <summary>All that the future of a plant depends on. Nothing is lumped or left out.</summary>
internal sealed class Situation
{
    public required Condition[] Items { get; init; }

    /// <summary>
    /// What the rules remember, under a name. A missing one is 0. They are: the parts taken from each shelf, whether
    /// each trigger has seen its condition, who holds each exclusive member, when each input of an order went down, how
    /// far each hold has run and what its block last delivered, and whether each 'ever' has been true.
    /// </summary>
    public SortedDictionary<string, double> Memory { get; init; } = new(StringComparer.Ordinal);

    public int Failed => Items.Select((condition, item) => condition.IsFailed ? 1 << item : 0).Sum();

    public string Key => $"{string.Join(',', Items.Select(KeyOf))} {string.Join(',', Memory)}";

    public double this[string name]
    {
        get => Memory.GetValueOrDefault(name);
        set
        {
            if (value == 0)
                Memory.Remove(name);
            else
                Memory[name] = value;
        }
    }

    public Situation Copy() => new() { Items = [.. Items], Memory = new(Memory, StringComparer.Ordinal) };

    private static int KeyOf(Condition each) =>
        (int)each.Health
        + (each.IsDelayed ? 10 : 0)
        + (each.AwaitsPart ? 20 : 0)
        + 100 * (int)(100 * each.CoverageNeeded);
}
