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
        return TryWrite(writer, value) ? stream.ToArray() : null;
    }

    public static Value Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return Read(reader);
    }

    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    public static T[] ReadAll<T>(this BinaryReader reader, Func<T> read)
    {
        int count = reader.ReadInt32();
        if (count < 0 || count > reader.BaseStream.Length)
            throw new InvalidDataException();
        return [.. Enumerable.Range(0, count).Select(_ => read())];
    }

    private static bool TryWrite(BinaryWriter writer, Value value)
    {
        switch (value)
        {
            case Quantity { Display: null, IsPending: false } quantity:
                writer.Write((byte)Tag.Quantity);
                WriteQuantity(writer, quantity);
                return true;
            case TableValue table:
                writer.Write((byte)Tag.Table);
                writer.WriteAll(table.Names, writer.Write);
                return TryWriteAll(writer, table.Columns);
            case ListValue list:
                writer.Write((byte)Tag.List);
                return TryWriteAll(writer, list);
            case RecordValue record:
                writer.Write((byte)Tag.Record);
                writer.WriteAll(record.Names, writer.Write);
                return TryWriteAll(writer, [.. record.Names.Select(name => record[name])]);
            // A special kind of text would come back as a plain one.
            case TextValue text when text.GetType() == typeof(TextValue):
                writer.Write((byte)Tag.Text);
                writer.Write(text.Text);
                return true;
            case BooleanValue { IsCertain: true } truth:
                writer.Write((byte)(truth.IsTrue ? Tag.True : Tag.False));
                return true;
            default:
                return false;
        }
    }

    private static bool TryWriteAll(BinaryWriter writer, IReadOnlyCollection<Value> values)
    {
        writer.Write(values.Count);
        return values.All(value => TryWrite(writer, value));
    }

    private static void WriteQuantity(BinaryWriter writer, Quantity quantity)
    {
        writer.Write(quantity.Number);
        writer.Write(quantity.Error);
        writer.Write((byte)quantity.ErrorKind);
        writer.Write(quantity.Dimension == Dimension.Any);
        writer.WriteAll(quantity.Dimension.Factors, factor =>
        {
            writer.Write(factor.Unit);
            writer.Write(factor.Power);
        });
    }

    private static Value Read(BinaryReader reader) =>
        (Tag)reader.ReadByte() switch
        {
            Tag.Quantity => ReadQuantity(reader),
            Tag.Text => new TextValue(reader.ReadString()),
            Tag.True => BooleanValue.True,
            Tag.False => BooleanValue.False,
            Tag.List => ListValue.Of(reader.ReadAll(() => Read(reader))),
            Tag.Record => RecordValue.Of(reader.ReadAll(reader.ReadString), reader.ReadAll(() => Read(reader))),
            Tag.Table => new TableValue(
                reader.ReadAll(reader.ReadString),
                reader.ReadAll(() => (ListValue)Read(reader))
            ),
        };

    private static Quantity ReadQuantity(BinaryReader reader)
    {
        double number = reader.ReadDouble();
        double error = reader.ReadDouble();
        var kind = (Engines.IntervalKind)reader.ReadByte();
        bool fitsAny = reader.ReadBoolean();
        var factors = reader.ReadAll(() => (reader.ReadString(), reader.ReadDouble()));
        return Quantity.Of(number, fitsAny ? Dimension.Any : Dimension.Of(factors), error, kind);
    }
}
