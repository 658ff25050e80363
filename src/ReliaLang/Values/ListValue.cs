using System.Collections;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;

namespace ReliaLang.Values;

internal abstract class ListValue : Describable, IReadOnlyList<Value>
{
    private const int ItemsShown = 12;

    public abstract int Count { get; }

    public override string Kind => "a list";

    public override long Weight => Count + 1;

    public override int Depth => 1;

    public override Contents Contents => Count == 0 ? Contents.None : Contents.Data;

    /// <summary>Whether even its length is pending. It then holds a sample of what its items are like.</summary>
    public virtual bool IsOpen => false;

    public abstract Value this[int index] { get; }

    /// <summary>A list of the values, or Unknown if one of them is.</summary>
    public static Value Of(IEnumerable<Value> values, bool isOpen = false)
    {
        var builder = new ListBuilder();
        foreach (var value in values)
        {
            if (value is Unknown)
                return value;
            builder.Add(value);
        }
        return builder.Build(isOpen);
    }

    public static void CheckLength(double length)
    {
        if (length > Limits.ListLength)
            throw ModelException.PastLimit(
                "the length of this list",
                Limits.ListLength,
                "take fewer steps, or check the units of its ends"
            );
    }

    public Value Map(Func<Value, Value> change) => Of(this.Select(change), IsOpen);

    public IEnumerator<Value> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
            yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString()
    {
        string more = Count > ItemsShown ? ", ..." : "";
        return $"[{string.Join(", ", this.Take(ItemsShown))}{more}]";
    }
}

/// <summary>Quantities of one dimension, with no object for each.</summary>
internal sealed class NumberList(double[] numbers, Dimension dimension) : ListValue
{
    public double[] Numbers { get; } = numbers;

    public Dimension Dimension { get; } = dimension;

    public ListOrigin? Origin { get; init; }

    public override int Count => Numbers.Length;

    public override Value this[int index] =>
        Origin is null
            ? new Quantity(Numbers[index], Dimension)
            : new CellQuantity(Numbers[index], Dimension, Origin.Of(index));
}
