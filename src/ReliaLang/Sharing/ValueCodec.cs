using ReliaLang.Values;

namespace ReliaLang.Sharing;

/// <summary>Writes the results of measures as bytes, to the last bit.</summary>
internal static class ValueCodec
{
    private enum Tag : byte
    {
        Quantity,
        Text,
        True,
        False,
        List,
        Record,
        Table,
    }

    /// <summary>Null for a kind of value that no measure gives.</summary>
    public static byte[]? Encode(Value value)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        bool isWhole = true;
        void Write(Value part)
        {
            Tag? tag = part switch
            {
                Quantity { Display: null, IsPending: false } => Tag.Quantity,
                TableValue => Tag.Table,
                ListValue => Tag.List,
                RecordValue => Tag.Record,
                _ => part.GetType() == typeof(TextValue) ? Tag.Text
                : part == BooleanValue.True ? Tag.True
                : part == BooleanValue.False ? Tag.False
                : null,
            };
            isWhole &= tag is not null;
            writer.Write((byte)(tag ?? Tag.False));
            if (part is TextValue text)
                writer.Write(text.Text);
            if (((part as TableValue)?.Names ?? (part as RecordValue)?.Names) is { } names)
                writer.WriteAll(names, writer.Write);
            if (part is ListValue list)
                writer.WriteAll<Value>(part is TableValue table ? table.Columns : list, Write);
            if (part is RecordValue record)
                writer.WriteAll([.. record.Names.Select(name => record[name])], Write);
            if (part is not Quantity quantity)
                return;
            writer.Write(quantity.Number);
            writer.Write(quantity.Error);
            writer.Write(quantity.Dimension == Dimension.Any);
            writer.WriteAll(quantity.Dimension.Factors, factor =>
            {
                writer.Write(factor.Unit);
                writer.Write(factor.Power);
            });
        }

        Write(value);
        return isWhole ? stream.ToArray() : null;
    }

    public static Value Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        Value Read() =>
            (Tag)reader.ReadByte() switch
            {
                Tag.Quantity => (
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadBoolean(),
                    reader.ReadAll(() => (reader.ReadString(), reader.ReadDouble()))
                )
                    is var (number, error, fitsAny, factors)
                    ? Quantity.Of(number, fitsAny ? Dimension.Any : Dimension.Of(factors), error)
                    : Unknown.Value,
                Tag.Text => new TextValue(reader.ReadString()),
                Tag.List => ListValue.Of(reader.ReadAll(Read)),
                Tag.Record => RecordValue.Of(reader.ReadAll(reader.ReadString), reader.ReadAll(Read)),
                Tag.Table => new TableValue(reader.ReadAll(reader.ReadString), reader.ReadAll(() => (ListValue)Read())),
                var truth => BooleanValue.Of(truth == Tag.True),
            };

        return Read();
    }

    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    public static T[] ReadAll<T>(this BinaryReader reader, Func<T> read) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length
            ? [.. Enumerable.Range(0, count).Select(_ => read())]
            : throw new InvalidDataException();
}
