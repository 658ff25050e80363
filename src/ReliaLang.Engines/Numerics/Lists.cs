namespace ReliaLang.Engines.Numerics;

/// <summary>A list for each of some numbers, all in one array.</summary>
internal sealed class Lists<T>
{
    private readonly int[] starts;
    private readonly T[] items;

    /// <param name="entries">Each list keeps their order.</param>
    public Lists(int keys, List<(int Key, T Item)> entries)
    {
        starts = new int[keys + 1];
        foreach (var (key, _) in entries)
            starts[key]++;
        for (int key = 0; key < keys; key++)
            starts[key + 1] += starts[key];

        items = new T[entries.Count];
        for (int entry = entries.Count - 1; entry >= 0; entry--)
            items[--starts[entries[entry].Key]] = entries[entry].Item;
    }

    public ReadOnlySpan<T> this[int key] => new(items, starts[key], starts[key + 1] - starts[key]);
}
