using ReliaLang.Diagnostics;
using ReliaLang.Text;

namespace ReliaLang.Values;

internal abstract class RecordValue(string[] names) : Describable
{
    public string[] Names { get; } = names;

    public override string Kind => "a record";

    public override int Depth => 1;

    public abstract Value this[int field] { get; }

    public Value this[string name] => this[FieldIndex(Names, name, "field")];

    public static RecordValue Of(params (string Name, Value Value)[] fields) =>
        Of([.. fields.Select(field => field.Name)], [.. fields.Select(field => field.Value)]);

    public static RecordValue Of(string[] names, Value[] values) => new Fields(names, values);

    public static int FieldIndex(string[] names, string name, string noun)
    {
        int index = Array.IndexOf(names, name);
        if (index >= 0)
            return index;
        var help = Wording.Suggest(name, names, $"the {noun}s are");
        throw new ModelException(DiagnosticKind.NoSuchField, $"there is no {noun} '{name}'", help);
    }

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
            {
                Weight += value.Weight;
                Depth = Math.Max(Depth, value.Depth + 1);
                IsPending |= value.IsPending;
                HasError |= value.HasError;
                Contents |= value.Contents;
            }
            ListBuilder.CheckSize(Weight, Depth);
        }

        public override long Weight { get; }

        public override int Depth { get; }

        public override bool IsPending { get; }

        public override bool HasError { get; }

        public override Contents Contents { get; }

        public override Value this[int field] => values[field];
    }
}
