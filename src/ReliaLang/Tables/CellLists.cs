using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A column in which null is an empty cell, which knows its place only when asked.</summary>
internal sealed class CellList(Value?[] cells, Func<int, string> place) : ListValue
{
    public override int Count => cells.Length;

    public override Value this[int index] => cells[index] ?? new MissingValue(place(index));
}

/// <summary>A column of texts that become values only when asked for.</summary>
internal sealed class PackedTexts(RawColumn raw, Func<int, string> place) : ListValue
{
    public override int Count => raw.Count;

    public override Value this[int index] =>
        raw.Text(index).IsEmpty ? new MissingValue(place(index)) : new TextValue(raw.Text(index).ToString());
}
