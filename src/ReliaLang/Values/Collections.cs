using System.Collections;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Text;

namespace ReliaLang.Values;

internal abstract class ListValue : Value, IReadOnlyList<Value>
{
    public abstract int Count { get; }

    public override string Kind => "a list";

    public override long Weight => Count + 1;

    public override int Depth => 1;

    /// <summary>Whether even its length is pending. It then holds one item that shows what the items are like.</summary>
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

    public override string ToString() => $"[{string.Join(", ", this.Take(12))}{(Count > 12 ? ", ..." : "")}]";
}

/// <summary>Quantities of one dimension, with no object for each.</summary>
internal sealed class NumberList(double[] numbers, Dimension dimension) : ListValue
{
    public double[] Numbers { get; } = numbers;

    public Dimension Dimension { get; } = dimension;

    public override int Count => Numbers.Length;

    public override Value this[int index] => new Quantity(Numbers[index], Dimension);
}

internal sealed class ListBuilder
{
    private readonly List<double> numbers = [];
    private List<Value>? items;
    private Dimension? dimension;
    private (TableValue Table, List<int> Rows)? picked;
    private (long Weight, int Depth, bool IsPending) held;

    public int Count => picked?.Rows.Count ?? items?.Count ?? numbers.Count;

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
        held = (held.Weight + value.Weight, Math.Max(held.Depth, value.Depth), held.IsPending || value.IsPending);
        ListValue.CheckLength(Count + 1);
        CheckSize(held.Weight, held.Depth + 1);
        // Rows of one table are kept as their numbers, so that filtering a long log copies nothing.
        if (value is TableValue.Row { IsPending: false } row && (Count == 0 || picked?.Table == row.Table))
        {
            (picked ??= (row.Table, [])).Rows.Add(row.Index);
            return;
        }
        if (picked is var (table, rows))
            (items, picked) = ([.. table.Rows(rows)], null);
        if (
            items is null
            && value is Quantity { Error: 0, Display: null, IsPending: false } quantity and not IRated
            && (dimension ?? quantity.Dimension).Meet(quantity.Dimension) is { } shared
        )
        {
            dimension = shared;
            numbers.Add(quantity.Number);
            return;
        }
        (items ??= [.. numbers.Select(number => new Quantity(number, dimension!))]).Add(value);
    }

    public ListValue Build(bool isOpen = false) =>
        picked is var (table, rows) ? table.Rows(rows)
        : items is null && !isOpen ? new NumberList([.. numbers], dimension ?? Dimension.Any)
        : new MixedList(
            items ?? [.. numbers.Select(number => new Quantity(number, dimension!))],
            held.Weight + 1,
            held.Depth + 1,
            held.IsPending || isOpen,
            isOpen
        );

    private sealed class MixedList(List<Value> items, long weight, int depth, bool isPending, bool isOpen) : ListValue
    {
        public override int Count => items.Count;

        public override long Weight => weight;

        public override int Depth => depth;

        public override bool IsPending => isPending;

        public override bool IsOpen => isOpen;

        public override Value this[int index] => items[index];
    }
}

internal abstract class RecordValue(string[] names) : Value
{
    public string[] Names { get; } = names;

    public override string Kind => "a record";

    public override int Depth => 1;

    public abstract Value this[int field] { get; }

    public Value this[string name] => this[FieldIndex(Names, name, "field")];

    public static RecordValue Of(params (string Name, Value Value)[] fields) =>
        Of([.. fields.Select(field => field.Name)], [.. fields.Select(field => field.Value)]);

    public static RecordValue Of(string[] names, Value[] values) => new Fields(names, values);

    public static int FieldIndex(string[] names, string name, string noun) =>
        Array.IndexOf(names, name) is >= 0 and var index
            ? index
            : throw new ModelException(
                DiagnosticKind.NoSuchField,
                $"there is no {noun} '{name}'",
                Wording.Suggest(name, names, $"the {noun}s are")
            );

    public RecordValue Map(Func<Value, Value> change) =>
        Of(Names, [.. Enumerable.Range(0, Names.Length).Select(field => change(this[field]))]);

    public override string ToString() =>
        $"{{{string.Join(", ", Names.Select((name, field) => $"{name}: {this[field]}"))}}}";

    private sealed class Fields : RecordValue
    {
        private readonly Value[] values;

        public Fields(string[] names, Value[] values)
            : base(names)
        {
            this.values = values;
            foreach (var value in values)
                (Weight, Depth, IsPending) = (
                    Weight + value.Weight,
                    Math.Max(Depth, value.Depth + 1),
                    IsPending || value.IsPending
                );
            ListBuilder.CheckSize(Weight, Depth);
        }

        public override long Weight { get; }

        public override int Depth { get; }

        public override bool IsPending { get; }

        public override Value this[int field] => values[field];
    }
}

/// <summary>A list of like records, kept by column.</summary>
internal sealed class TableValue(string[] names, ListValue[] columns) : ListValue
{
    public string[] Names { get; } = names;

    public ListValue[] Columns { get; } = columns;

    public override int Count => Columns.Length == 0 ? 0 : Columns[0].Count;

    public override string Kind => "a table";

    public override int Depth => 2;

    public override bool IsPending => Array.Exists(Columns, column => column.IsPending);

    public override bool IsOpen => Columns.Length > 0 && Columns[0].IsOpen;

    public override Value this[int index] => new Row(this, index);

    public static TableValue Of(params (string Name, IEnumerable<Value> Cells)[] columns) =>
        new(
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => column.Cells as ListValue ?? (ListValue)ListValue.Of(column.Cells))]
        );

    /// <summary>A table whose rows a check does not work out, with a sample of each column.</summary>
    public static TableValue Open(params (string Name, Value Sample)[] columns) =>
        new(
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => (ListValue)ListValue.Of([column.Sample], isOpen: true))]
        );

    /// <summary>The list as a table, if all its items are records with the same fields.</summary>
    public static TableValue? From(ListValue list)
    {
        if (list is TableValue table)
            return table;
        if (list.Count == 0 || list[0] is not RecordValue { Names: { Length: > 0 } names })
            return null;
        bool IsAlike(Value row) =>
            row is RecordValue record
            && (record.Names == names || (record.Names.Length == names.Length && record.Names.All(names.Contains)));
        return list.All(IsAlike)
            ? new TableValue(names, [.. names.Select(name => (ListValue)list.Map(row => ((RecordValue)row)[name]))])
            : null;
    }

    public ListValue Column(string name) => Columns[RecordValue.FieldIndex(Names, name, "column")];

    /// <summary>Some of the rows, which share this table's cells.</summary>
    public TableValue Rows(IReadOnlyList<int> rows) =>
        new(Names, [.. Columns.Select(column => new Picked(column, rows))]);

    private sealed class Picked(ListValue column, IReadOnlyList<int> rows) : ListValue
    {
        public override int Count => rows.Count;

        public override int Depth => column.Depth;

        public override bool IsPending => column.IsPending;

        public override Value this[int index] => column[rows[index]];
    }

    public sealed class Row(TableValue table, int index) : RecordValue(table.Names)
    {
        public TableValue Table => table;

        public int Index => index;

        public override bool IsPending => table.IsPending;

        public override Value this[int field] => table.Columns[field][index];
    }
}
