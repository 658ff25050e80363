using ReliaLang.Engines;
using ReliaLang.Syntax;

namespace ReliaLang.Values;

/// <summary>Carries the errors of simulated and bounded figures through operators and functions.</summary>
internal static class Intervals
{
    private const int TrialsEachSide = 101;

    /// <summary>
    /// Where the built-in functions have the ends of their domains, their poles at 0 and their kinks.
    /// </summary>
    private static readonly double[] CriticalPoints = [-1, 0, 1];

    /// <summary>The kind of an error that two others went into. What rests on a sample is no longer proven.</summary>
    public static IntervalKind Weaker(IntervalKind a, IntervalKind b) =>
        a switch
        {
            IntervalKind.Exact => b,
            IntervalKind.Bound => b == IntervalKind.Exact ? a : b,
            IntervalKind.Confidence => a,
        };

    /// <summary>The weakest kind among all the figures in a value.</summary>
    public static IntervalKind KindIn(Value value) => KindAmong(PartsWithErrors(value).OfType<Quantity>());

    public static IntervalKind KindAmong(IEnumerable<Quantity> figures) =>
        figures.Select(figure => figure.ErrorKind).Aggregate(IntervalKind.Exact, Weaker);

    /// <summary>The figures with errors and the undecided conditions that a value is or holds.</summary>
    public static IEnumerable<Value> PartsWithErrors(Value value) =>
        value switch
        {
            { HasError: false } => [],
            TableValue table => table.Columns.SelectMany(PartsWithErrors),
            ListValue list => list.SelectMany(PartsWithErrors),
            RecordValue record => record.Names.SelectMany(name => PartsWithErrors(record[name])),
            Quantity or BooleanValue => [value],
            _ => throw new InvalidOperationException($"No way to find the error in {value.Kind}."),
        };

    /// <summary>The worst case over both errors, which holds however the two are correlated.</summary>
    public static double ErrorOf(Operator op, Quantity a, Quantity b, double result) =>
        op switch
        {
            Operator.Add or Operator.Subtract => a.Error + b.Error,
            Operator.Multiply => AtCorners((x, y) => x * y, a, b, result),
            Operator.Divide => Holds(b, 0) ? double.PositiveInfinity : AtCorners((x, y) => x / y, a, b, result),
            Operator.Power => ErrorOfPower(a, b, result),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };

    /// <summary>The function is tried across the interval, because some rise and fall within one.</summary>
    public static double ErrorOf(Func<double, double> function, Quantity x, double result)
    {
        if (double.IsInfinity(x.Error))
            return x.Error;
        var trials = Enumerable
            .Range(-TrialsEachSide, 2 * TrialsEachSide + 1)
            .Select(step => x.Number + x.Error * step / TrialsEachSide)
            .Concat(CriticalPoints.Where(point => Holds(x, point)));
        return Farthest(result, [.. trials.Select(function)]);
    }

    /// <summary>The greatest distance from a result to the others that have a value.</summary>
    public static double Farthest(double result, params ReadOnlySpan<double> others)
    {
        double farthest = 0;
        foreach (double other in others)
        {
            if (!double.IsNaN(other) && other != result)
                farthest = Math.Max(farthest, Math.Abs(other - result));
        }
        return farthest;
    }

    public static double Least(Quantity x) => x.Number - x.Error;

    public static double Greatest(Quantity x) => x.Number + x.Error;

    private static bool Holds(Quantity x, double point) => Math.Abs(x.Number - point) <= x.Error;

    private static double AtCorners(Func<double, double, double> function, Quantity a, Quantity b, double result) =>
        Farthest(
            result,
            function(Least(a), Least(b)),
            function(Least(a), Greatest(b)),
            function(Greatest(a), Least(b)),
            function(Greatest(a), Greatest(b))
        );

    private static double ErrorOfPower(Quantity a, Quantity b, double result)
    {
        // A negative number has a power only at whole exponents, so no interval follows from that of the exponent.
        if (a.Number < 0 && b.HasError)
            return double.PositiveInfinity;
        double atCorners = AtCorners(Math.Pow, a, b, result);
        if (!Holds(a, 0))
            return atCorners;
        // A power turns, ends or has its pole where the base is 0.
        return Math.Max(atCorners, Farthest(result, Math.Pow(0, Least(b)), Math.Pow(0, Greatest(b))));
    }
}
