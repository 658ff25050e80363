using ReliaLang.Engines;

namespace ReliaLang.Sharing;

internal sealed record Remark(string Code, int File, int Start, int End, string Message, string Help, string? Subject);

/// <summary>A job that one shard did whole.</summary>
/// <param name="Value">As <see cref="ValueCodec"/> writes it.</param>
internal sealed record Outcome(byte[] Value, Methods Methods, byte[] Params, Remark[] Remarks);

/// <summary>
/// The work that shards have done, by job. It is only a store of results: what it lacks is worked out when the parts
/// are joined.
/// </summary>
internal sealed class Ledger
{
    public Dictionary<string, Outcome> Outcomes { get; } = [];

    /// <summary>For jobs whose samples are split. A job may sample several times, and each time is a run.</summary>
    public Dictionary<(string Job, int Run, int Block), double[]> Blocks { get; } = [];

    /// <summary>For those jobs, the methods that only the samples themselves call on.</summary>
    public Dictionary<string, Methods> SampleMethods { get; } = [];

    public void AddMethods(string job, Methods methods) =>
        SampleMethods[job] = SampleMethods.GetValueOrDefault(job) | methods;

    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.WriteAll(Outcomes, each =>
        {
            writer.Write(each.Key);
            WriteOutcome(writer, each.Value);
        });
        writer.WriteAll([.. Blocks.OrderBy(each => each.Key.Block)], each =>
        {
            writer.Write(each.Key.Job);
            writer.Write(each.Key.Run);
            writer.Write(each.Key.Block);
            writer.WriteAll(each.Value, writer.Write);
        });
        writer.WriteAll(SampleMethods, each =>
        {
            writer.Write(each.Key);
            writer.Write((int)each.Value);
        });
        return stream.ToArray();
    }

    public void Add(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        reader.ReadAll(() => Outcomes.TryAdd(reader.ReadString(), ReadOutcome(reader)));
        reader.ReadAll(() =>
            Blocks.TryAdd(
                (reader.ReadString(), reader.ReadInt32(), reader.ReadInt32()),
                reader.ReadAll(reader.ReadDouble)
            )
        );
        foreach (var (job, methods) in reader.ReadAll(() => (reader.ReadString(), (Methods)reader.ReadInt32())))
            AddMethods(job, methods);
    }

    private static void WriteOutcome(BinaryWriter writer, Outcome outcome)
    {
        writer.WriteAll(outcome.Value, writer.Write);
        writer.Write((int)outcome.Methods);
        writer.WriteAll(outcome.Params, writer.Write);
        writer.WriteAll(outcome.Remarks, remark => WriteRemark(writer, remark));
    }

    private static Outcome ReadOutcome(BinaryReader reader)
    {
        byte[] value = reader.ReadAll(reader.ReadByte);
        var methods = (Methods)reader.ReadInt32();
        byte[] readParams = reader.ReadAll(reader.ReadByte);
        return new Outcome(value, methods, readParams, reader.ReadAll(() => ReadRemark(reader)));
    }

    private static void WriteRemark(BinaryWriter writer, Remark remark)
    {
        List<string> texts = [remark.Code, remark.Message, remark.Help];
        if (remark.Subject is not null)
            texts.Add(remark.Subject);
        writer.WriteAll(texts, writer.Write);
        writer.WriteAll([remark.File, remark.Start, remark.End], writer.Write);
    }

    private static Remark ReadRemark(BinaryReader reader)
    {
        if (reader.ReadAll(reader.ReadString) is not [var code, var message, var help, .. var subject])
            throw new InvalidDataException();
        if (reader.ReadAll(reader.ReadInt32) is not [var file, var start, var end])
            throw new InvalidDataException();
        return new Remark(code, file, start, end, message, help, subject.FirstOrDefault());
    }
}
