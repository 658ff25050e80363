using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>
/// A column in which null is an empty cell. Equal cells share a value, which learns its place when used.
/// </summary>
internal sealed class CellList(Value?[] cells, ColumnOrigin column) : ListValue
{
    public override int Count => cells.Length;

    public override Value this[int index]
    {
        get
        {
            var cell = new CellOrigin(column, index);
            return cells[index] switch
            {
                null => new MissingValue(cell),
                Quantity quantity => new CellQuantity(quantity.Number, quantity.Dimension, cell),
                TextValue text => new CellText(text.Text, cell),
                DateValue date => new CellDate(date.Date, cell),
                var truth => truth,
            };
        }
    }
}

/// <summary>A column of texts that become values only when asked for.</summary>
internal sealed class PackedTexts(RawColumn raw, ColumnOrigin column) : ListValue
{
    public override int Count => raw.Count;

    public override Value this[int index] =>
        raw.Text(index).IsEmpty
            ? new MissingValue(new CellOrigin(column, index))
            : new CellText(raw.Text(index).ToString(), new CellOrigin(column, index));
}
