using ReliaLang.Diagnostics;
using ReliaLang.Engines;

namespace ReliaLang.Values;

/// <summary>
/// Gathers a list in the smallest form that holds it: rows of one table, bare numbers, or any values.
/// </summary>
internal sealed class ListBuilder
{
    private readonly List<double> numbers = [];
    private readonly List<int> rows = [];

    /// <summary>The row of each number, while all come from the column of the first.</summary>
    private List<int>? cellRows;
    private CellOrigin firstCell;
    private Dimension? dimension;
    private TableValue? table;
    private List<Value>? items;
    private long weight;
    private int depth;
    private bool isPending;
    private bool hasError;
    private Contents contents;

    public int Count => items?.Count ?? (numbers.Count + rows.Count);

    public static void CheckSize(long weight, int depth)
    {
        if (weight > Limits.ValuesInOne)
            throw ModelException.PastLimit(
                "the number of values inside this one",
                Limits.ValuesInOne,
                "sum or filter the inner lists first"
            );
        if (depth > Limits.Nesting)
            throw ModelException.PastLimit("the nesting of this value", Limits.Nesting, "use a flat table");
    }

    public void Add(Value value)
    {
        weight += value.Weight;
        depth = Math.Max(depth, value.Depth);
        isPending |= value.IsPending;
        hasError |= value.HasError;
        contents |= value.Contents;
        ListValue.CheckLength(Count + 1);
        CheckSize(weight, depth + 1);
        if (items is null && (TryAddRow(value) || TryAddNumber(value)))
            return;
        items ??= Unpacked();
        items.Add(value);
    }

    public ListValue Build(bool isOpen = false)
    {
        if (items is not null || isOpen)
            return new MixedList(
                items ?? Unpacked(),
                weight + 1,
                depth + 1,
                isPending || isOpen,
                hasError,
                isOpen,
                contents
            );
        return table is null ? Packed() : table.Rows(rows);
    }

    /// <summary>Rows of one table are kept as their numbers, so that filtering a long log copies nothing.</summary>
    private bool TryAddRow(Value value)
    {
        if (value is not TableValue.Row { IsPending: false } row || (Count > 0 && table != row.Table))
            return false;
        table = row.Table;
        rows.Add(row.Index);
        return true;
    }

    private bool TryAddNumber(Value value)
    {
        if (table is not null || value is IRated)
            return false;
        if (value is not Quantity { Error: 0, Display: null, IsPending: false } quantity)
            return false;
        if ((dimension ?? Dimension.Any).Meet(quantity.Dimension) is not { } shared)
            return false;
        dimension = shared;
        FollowCell(quantity.Cell);
        numbers.Add(quantity.Number);
        return true;
    }

    private void FollowCell(CellOrigin? cell)
    {
        if (numbers.Count == 0 && cell is { } first)
            (firstCell, cellRows) = (first, []);
        if (
            cell is { } next
            && ReferenceEquals(next.Column, firstCell.Column)
            && next.IsWorkedOut == firstCell.IsWorkedOut
        )
            cellRows?.Add(next.Row);
        else
            cellRows = null;
    }

    private NumberList Packed() =>
        new([.. numbers], dimension ?? Dimension.Any)
        {
            Origin = cellRows is null ? null : new ListOrigin(firstCell.Column, [.. cellRows], firstCell.IsWorkedOut),
        };

    private List<Value> Unpacked() => table is null ? [.. Packed()] : [.. table.Rows(rows)];

    private sealed class MixedList(
        List<Value> items,
        long weight,
        int depth,
        bool isPending,
        bool hasError,
        bool isOpen,
        Contents contents
    ) : ListValue
    {
        public override Contents Contents => contents;

        public override int Count => items.Count;

        public override long Weight => weight;

        public override int Depth => depth;

        public override bool IsPending => isPending;

        public override bool HasError => hasError;

        public override bool IsOpen => isOpen;

        public override Value this[int index] => items[index];
    }
}
