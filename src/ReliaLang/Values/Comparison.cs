namespace ReliaLang.Values;

/// <summary>The operators == != &lt; &lt;= &gt; &gt;=, and the order that sorting uses.</summary>
internal static class Comparison
{
    public static Value Apply(string sign, Value left, Value right)
    {
        if (left is Unknown || right is Unknown)
            return Unknown.Value;
        if (left is Quantity a && right is Quantity b)
            Arithmetic.Common(a.Dimension, b.Dimension, "compare");
        if (Overlap(left, right))
            return BooleanValue.Undecided;
        if (left.IsPending || right.IsPending)
            return BooleanValue.Pending;
        if (left == BooleanValue.Undecided || right == BooleanValue.Undecided)
            return BooleanValue.Undecided;
        if (sign is "==" or "!=")
            return BooleanValue.Of(AreEqual(left, right) == (sign == "=="));
        // Some scales run from best to worst and some the other way, so either reading could pass a requirement wrongly.
        if ((left as LevelWord ?? right as LevelWord) is { } level)
        {
            throw new Diagnostics.ModelException(
                Diagnostics.DiagnosticKind.WrongKind,
                $"'{sign}' does not say what it means between the words of the scale '{level.Scale}'",
                $"compare the figure itself with its limit, or what the levels stand for, as in '{level.Scale}[x] {sign} {level.Scale}[\"{level.Text}\"]'"
            );
        }
        int order = Order(left, right);
        return BooleanValue.Of(
            sign switch
            {
                "<" => order < 0,
                "<=" => order <= 0,
                ">" => order > 0,
                _ => order >= 0,
            }
        );
    }

    /// <summary>Whether two figures, or two at the same place in lists or records, lie within one another's errors.</summary>
    public static bool Overlap(Value left, Value right) =>
        (left, right) switch
        {
            (Quantity a, Quantity b) => a.Error + b.Error > 0 && Math.Abs(a.Number - b.Number) <= a.Error + b.Error,
            (ListValue a, ListValue b) => a.Count == b.Count && a.Zip(b).Any(pair => Overlap(pair.First, pair.Second)),
            (RecordValue a, RecordValue b) => a.Names.Intersect(b.Names).Any(name => Overlap(a[name], b[name])),
            _ => false,
        };

    public static int Order(Value left, Value right)
    {
        switch (left, right)
        {
            case (Quantity a, Quantity b):
                Arithmetic.Common(a.Dimension, b.Dimension, "compare");
                return DifferOnlyByRounding(a.Number, b.Number) ? 0 : a.Number.CompareTo(b.Number);
            case (LevelWord a, LevelWord b) when a.Scale == b.Scale:
                return a.Position - b.Position;
            case (TextValue a, TextValue b):
                return ByCodePoint(a.Text, b.Text);
            case (DateValue a, DateValue b):
                return a.Date.CompareTo(b.Date);
            case (BooleanValue a, BooleanValue b):
                return a.IsTrue.CompareTo(b.IsTrue);
            default:
                throw Arithmetic.Mismatch($"cannot compare {left.Kind} with {right.Kind}", left, right);
        }
    }

    /// <summary>Unlike an ordinal comparison of UTF-16, this puts letters beyond U+FFFF last.</summary>
    public static int ByCodePoint(string a, string b)
    {
        int same = a.AsSpan().CommonPrefixLength(b);
        if (same == a.Length || same == b.Length)
            return a.Length - b.Length;
        return (char.IsSurrogate(a[same]) ? 0x10000 : 0)
            + a[same]
            - (char.IsSurrogate(b[same]) ? 0x10000 : 0)
            - b[same];
    }

    /// <summary>So that 0.1 + 0.2 equals 0.3, as it does on paper.</summary>
    private static bool DifferOnlyByRounding(double a, double b) =>
        Math.Abs(a - b) <= 4.5e-16 * Math.Min(Math.Abs(a), Math.Abs(b))
        && !(double.IsInteger(a) && double.IsInteger(b));

    private static bool AreEqual(Value left, Value right) =>
        (left, right) switch
        {
            (ListValue a, ListValue b) => a.Count == b.Count && a.Zip(b).All(pair => AreEqual(pair.First, pair.Second)),
            (RecordValue a, RecordValue b) => a.Names.Length == b.Names.Length
                && a.Names.All(name => b.Names.Contains(name) && AreEqual(a[name], b[name])),
            (DistributionValue a, DistributionValue b) => a.Distribution == b.Distribution
                && a.Dimension.Fits(b.Dimension),
            (SystemValue a, SystemValue b) => Instance.Of(null, a) == Instance.Of(null, b),
            (WarmValue, WarmValue or TextValue) or (TextValue, WarmValue) => left.ToString() == right.ToString(),
            _ => Order(left, right) == 0,
        };
}
