using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang;

/// <summary>What a <see cref="ResultValue"/> holds.</summary>
public enum ResultKind
{
    /// <summary>A number, perhaps with a unit.</summary>
    Number,

    /// <summary>True or false.</summary>
    Boolean,

    /// <summary>A text; also a distribution or an item, as it would be written.</summary>
    Text,

    /// <summary>A date.</summary>
    Date,

    /// <summary>A list. A table is a list of records.</summary>
    List,

    /// <summary>Named fields.</summary>
    Record,

    /// <summary>An empty cell of a table, or a condition that is undecided.</summary>
    Missing,
}

/// <summary>
/// The value of a report, or a part of one. Asking for the wrong kind throws <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class ResultValue
{
    internal ResultValue(Value value) => Raw = value;

    /// <summary>What it holds.</summary>
    public ResultKind Kind =>
        Raw switch
        {
            Quantity => ResultKind.Number,
            BooleanValue { IsCertain: true } => ResultKind.Boolean,
            DateValue => ResultKind.Date,
            ListValue => ResultKind.List,
            RecordValue => ResultKind.Record,
            MissingValue or BooleanValue => ResultKind.Missing,
            _ => ResultKind.Text,
        };

    /// <summary>The number, in <see cref="Unit"/>.</summary>
    public double Number => As<Quantity>().Number / (As<Quantity>().Display?.Size ?? 1);

    /// <summary>
    /// The base unit, such as <c>h</c> or <c>1/h</c>, or the one that <c>as</c> names. It is empty for a plain number.
    /// </summary>
    public string Unit => As<Quantity>().Display?.Symbol ?? As<Quantity>().Dimension.Symbol;

    /// <summary>
    /// Half the 95 % interval of a simulated number, or a proven bound on its error; null for an exact one.
    /// </summary>
    public double? Error =>
        As<Quantity>() is { Error: > 0 } quantity ? quantity.Error / (quantity.Display?.Size ?? 1) : null;

    /// <summary>Whether <see cref="Error"/> reaches to proven bounds, and is not a confidence interval.</summary>
    public bool IsBounded => As<Quantity>() is { ErrorKind: Engines.IntervalKind.Bound };

    /// <summary>The truth of a condition.</summary>
    public bool IsTrue => As<BooleanValue>().IsTrue;

    /// <summary>The date.</summary>
    public DateTime Date => As<DateValue>().Date;

    /// <summary>The items of a list.</summary>
    public IReadOnlyList<ResultValue> Items => field ??= [.. As<ListValue>().Select(item => new ResultValue(item))];

    /// <summary>The names of a record's fields.</summary>
    public IReadOnlyList<string> Fields => As<RecordValue>().Names;

    internal Value Raw { get; }

    /// <summary>Null unless it is a list of records with the same fields.</summary>
    internal TableValue? Table => Raw is ListValue list ? TableValue.From(list) : null;

    /// <summary>A field of a record.</summary>
    /// <exception cref="KeyNotFoundException">There is no such field.</exception>
    public ResultValue this[string name] =>
        Fields.Contains(name)
            ? new ResultValue(As<RecordValue>()[name])
            : throw new KeyNotFoundException($"There is no field '{name}'.");

    /// <summary>A text as it is, and anything else as a person would write it.</summary>
    public override string ToString() =>
        Raw is Quantity ? $"{Wording.Number(Number)} {Unit}".TrimEnd() : Raw.ToString();

    /// <summary>
    /// Every single value inside, each under its path, such as "sweep[2].cost". An empty list counts as one.
    /// </summary>
    internal IEnumerable<(string Path, ResultValue Value)> Leaves(string path) => Leaves(path, Syntax.Names.Written);

    /// <param name="spell">Writes the name of a field in a path.</param>
    internal IEnumerable<(string Path, ResultValue Value)> Leaves(string path, Func<string, string> spell) =>
        Raw switch
        {
            ListValue { Count: > 0 } list => list.SelectMany(
                (item, index) => new ResultValue(item).Leaves($"{path}[{index + 1}]", spell)
            ),
            RecordValue { Names.Length: > 0 } record => record.Names.SelectMany(
                (name, field) => new ResultValue(record[field]).Leaves($"{path}.{spell(name)}", spell)
            ),
            _ => [(path, this)],
        };

    private T As<T>()
        where T : Value => Raw as T ?? throw new InvalidOperationException($"This result is {Raw.Kind}.");
}
