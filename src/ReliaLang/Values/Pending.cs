using ReliaLang.Engines.Distributions;

namespace ReliaLang.Values;

/// <summary>
/// Stand-ins for the values that rest on a measure, which a check does not solve. Each has the type and the unit
/// of the value to come. Where those cannot be told, the result is <see cref="Unknown"/>, which fits everything.
/// </summary>
internal static class Pending
{
    public static Quantity Number { get; } = Quantity.Pending(Dimension.None);

    public static TextValue Text { get; } = new PendingText();

    public static DateValue Date { get; } = new PendingDate();

    public static WarmValue Warm { get; } = new(double.NaN);

    public static CcfModelValue CcfModel { get; } = new PendingCcfModel();

    public static DistributionValue Distribution(Dimension dimension, DistributionOrigin? origin = null)
    {
        // The help for a wrong unit differs for the exponential, which can be given by its rate or by its mean.
        bool isExponential = origin?.Label is "rate" or "mttf" or "mttr" or "mean";
        Distribution standIn = isExponential ? new ExponentialDistribution(1) : new FixedDistribution(1);
        return new PendingDistribution(standIn, dimension, origin);
    }

    /// <summary>An open list of items like the sample.</summary>
    public static Value ListOf(Value sample) => ListValue.Of([sample], isOpen: true);

    /// <summary>An open table, with a sample of each column.</summary>
    public static Value TableOf(params (string Name, Value Sample)[] columns) =>
        Array.Exists(columns, column => column.Sample is Unknown) ? Unknown.Value : TableValue.Open(columns);

    /// <summary>A record of the fields, or Unknown if one of them is.</summary>
    public static Value RecordOf(params (string Name, Value Value)[] fields) =>
        Array.Exists(fields, field => field.Value is Unknown) ? Unknown.Value : RecordValue.Of(fields);

    /// <summary>The pending value of the same type and unit. A list becomes an open list.</summary>
    public static Value Like(Value value) => Either(value, value);

    /// <summary>The pending value that stands for any item of a list.</summary>
    public static Value ItemOf(IReadOnlyList<Value> items)
    {
        if (items.Count == 0)
            return Unknown.Value;
        if (items is NumberList numbers)
            return Quantity.Pending(numbers.Dimension);
        var shared = Like(items[0]);
        for (int index = 1; index < items.Count && shared is not Unknown; index++)
            shared = Either(shared, items[index]);
        return shared;
    }

    /// <summary>The pending value that stands for one of two values, when it is not yet known which.</summary>
    public static Value Either(Value first, Value second) =>
        (first, second) switch
        {
            (Quantity a, Quantity b) when a.Dimension.Meet(b.Dimension) is { } shared => Quantity.Pending(shared),
            (BooleanValue, BooleanValue) => BooleanValue.Pending,
            (TextValue, TextValue) => Text,
            (DateValue, DateValue) => Date,
            (WarmValue, WarmValue) => Warm,
            (RepairValue, RepairValue) => new RepairValue(double.NaN),
            (CcfModelValue, CcfModelValue) => CcfModel,
            (DistributionValue a, DistributionValue b) when a.Dimension.Meet(b.Dimension) is { } shared => Distribution(
                shared,
                a == b ? a.Origin : null
            ),
            (RecordValue a, RecordValue b) => EitherRecord(a, b),
            (ListValue a, ListValue b) => EitherList(a, b),
            (SystemValue a, SystemValue b) => new PendingSystem(a.Origin, a.Equals(b) ? [a] : [a, b]),
            // Unlike values, and those that have no pending form: scales, scores and empty cells.
            _ => Unknown.Value,
        };

    private static Value EitherRecord(RecordValue a, RecordValue b)
    {
        if (a.Names.Length != b.Names.Length || !a.Names.All(b.Names.Contains))
            return Unknown.Value;
        return RecordOf([.. a.Names.Select(name => (name, Either(a[name], b[name])))]);
    }

    private static Value EitherList(ListValue a, ListValue b)
    {
        Value sample;
        if (a == b || b.Count == 0)
            sample = ItemOf(a);
        else if (a.Count == 0)
            sample = ItemOf(b);
        else
            sample = Either(ItemOf(a), ItemOf(b));
        if (a is TableValue && b is TableValue && sample is RecordValue row)
            return TableOf([.. row.Names.Select(name => (name, row[name]))]);
        return ListOf(sample);
    }

    private sealed class PendingText() : TextValue("…")
    {
        public override bool IsPending => true;
    }

    private sealed class PendingDate() : DateValue(default)
    {
        public override bool IsPending => true;

        public override string ToString() => "…";
    }

    private sealed class PendingDistribution(Distribution standIn, Dimension dimension, DistributionOrigin? origin)
        : DistributionValue(standIn, dimension, origin)
    {
        public override bool IsPending => true;

        public override string ToString() => "…";
    }

    private sealed class PendingCcfModel()
        : CcfModelValue("…", _ => throw new InvalidOperationException("A pending model has no shares."))
    {
        public override bool IsPending => true;
    }
}
