using ReliaLang.Diagnostics;
using ReliaLang.Syntax;

namespace ReliaLang.Values;

/// <summary>The operators == != &lt; &lt;= &gt; &gt;=, and the order that sorting uses.</summary>
internal static class Comparison
{
    /// <summary>Two units in the last place of a double, relatively.</summary>
    public const double RoundingError = 4.5e-16;

    private const int FirstSupplementaryCodePoint = 0x10000;

    public static Value Apply(Operator op, Value left, Value right)
    {
        if (left is Unknown || right is Unknown)
            return Unknown.Value;
        if (left is Quantity a && right is Quantity b)
            Arithmetic.Common(a, b, "compare");
        if (Overlap(left, right) || left == BooleanValue.Undecided || right == BooleanValue.Undecided)
            return BooleanValue.Undecided;
        if (left.IsPending || right.IsPending)
        {
            if (IsScalar(left) && IsScalar(right))
                CheckComparable(left, right);
            return BooleanValue.Pending;
        }
        bool holds = op switch
        {
            Operator.Equal => AreEqual(left, right),
            Operator.NotEqual => !AreEqual(left, right),
            Operator.Less => WrittenOrder(op, left, right) < 0,
            Operator.AtMost => WrittenOrder(op, left, right) <= 0,
            Operator.Greater => WrittenOrder(op, left, right) > 0,
            Operator.AtLeast => WrittenOrder(op, left, right) >= 0,
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
        return BooleanValue.Of(holds);
    }

    /// <summary>Whether errors leave it open how two values compare, or two parts at the same place in them.</summary>
    public static bool Overlap(Value left, Value right)
    {
        if (!left.HasError && !right.HasError)
            return false;
        return (left, right) switch
        {
            (Quantity a, Quantity b) => Math.Abs(a.Number - b.Number) <= a.Error + b.Error,
            (BooleanValue, BooleanValue) => true,
            (ListValue a, ListValue b) => a.Count == b.Count && a.Zip(b, Overlap).Contains(true),
            (RecordValue a, RecordValue b) => a.Names.Intersect(b.Names).Any(name => Overlap(a[name], b[name])),
            // Unlike values have no order to leave open.
            _ => false,
        };
    }

    /// <summary>Whether any two of some sorted values overlap. If two do, then so do two neighbours.</summary>
    public static bool NeighboursOverlap(IEnumerable<Value> sorted) =>
        sorted.Zip(sorted.Skip(1), Overlap).Contains(true);

    /// <summary>Throws if the two have no order. They may be pending.</summary>
    public static void CheckComparable(Value left, Value right) => Order(left, right);

    public static int Order(Value left, Value right) =>
        (left, right) switch
        {
            (Quantity a, Quantity b) => ByNumber(a, b),
            (LevelWord a, LevelWord b) when a.Scale == b.Scale => a.Position - b.Position,
            (TextValue a, TextValue b) => ByCodePoint(a.Text, b.Text),
            (DateValue a, DateValue b) => a.Date.CompareTo(b.Date),
            (BooleanValue a, BooleanValue b) => a.IsTrue.CompareTo(b.IsTrue),
            _ => throw Arithmetic.Mismatch($"cannot compare {left.Kind} with {right.Kind}", left, right),
        };

    /// <summary>Unlike an ordinal comparison of UTF-16, this puts letters beyond U+FFFF last.</summary>
    public static int ByCodePoint(string a, string b)
    {
        int same = a.AsSpan().CommonPrefixLength(b);
        if (same == a.Length || same == b.Length)
            return a.Length - b.Length;
        return Rank(a[same]) - Rank(b[same]);
    }

    private static int Rank(char unit) => char.IsSurrogate(unit) ? FirstSupplementaryCodePoint + unit : unit;

    private static bool IsScalar(Value value) => value is Quantity or TextValue or DateValue or BooleanValue;

    /// <summary>
    /// The order for an operator in the model. Some scales run from best to worst and some the other way,
    /// so either reading of it between their words could pass a requirement wrongly.
    /// </summary>
    private static int WrittenOrder(Operator op, Value left, Value right)
    {
        if ((left as LevelWord ?? right as LevelWord) is not { } level)
            return Order(left, right);
        throw new ModelException(
            DiagnosticKind.WrongKind,
            $"'{op.Symbol()}' does not say what it means between the words of the scale '{level.Scale}'",
            "compare the figure itself with its limit, or the numbers of the levels on a scale that rises with "
                + "them, as in 'sil_number[x] >= 3'"
        );
    }

    private static int ByNumber(Quantity a, Quantity b)
    {
        Arithmetic.Common(a, b, "compare");
        return DifferOnlyByRounding(a.Number, b.Number) ? 0 : a.Number.CompareTo(b.Number);
    }

    /// <summary>So that 0.1 + 0.2 equals 0.3, as it does on paper.</summary>
    private static bool DifferOnlyByRounding(double a, double b) =>
        Math.Abs(a - b) <= RoundingError * Math.Min(Math.Abs(a), Math.Abs(b))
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
