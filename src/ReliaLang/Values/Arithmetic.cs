using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>The operators + - * / ^, with their units and the errors of simulated figures.</summary>
internal static class Arithmetic
{
    private const int LongestText = 100_000,
        Trials = 101;

    public static Value Apply(char sign, Value left, Value right) =>
        (left, right) switch
        {
            (Quantity a, Quantity b) => Apply(sign, a, b),
            (Unknown, _) or (_, Unknown) => Unknown.Value,
            (ListValue { IsOpen: true }, ListValue) or (ListValue, ListValue { IsOpen: true }) => Unknown.Value,
            (ListValue a, ListValue b) => a.Count == b.Count
                ? ListValue.Of(a.Zip(b, (x, y) => Apply(sign, x, y)))
                : throw new ModelException(
                    DiagnosticKind.OutOfRange,
                    $"the lists have {a.Count:N0} and {b.Count:N0} items",
                    "arithmetic on lists goes item by item, so their lengths must be equal"
                ),
            (ListValue a, _) => a.Map(item => Apply(sign, item, right)),
            (_, ListValue b) => b.Map(item => Apply(sign, left, item)),
            (DistributionValue a, DistributionValue b) when sign == '+' => new DistributionValue(
                new CompetingDistribution(a.Distribution, b.Distribution),
                Common(a.Dimension, b.Dimension, "add laws of"),
                a.Origin
            )
                is { Distribution.Terms: var terms } sum
            && terms.Count() <= 64
                ? sum
                : throw ModelException.PastLimit("the number of laws in this sum", 64, "add up constant rates first"),
            (DateValue a, DateValue b) when sign == '-' => Quantity.Hours((a.Date - b.Date).TotalHours),
            (DateValue a, Quantity b) when sign is '+' or '-' && b.Dimension.Fits(Dimension.Time) => b.IsPending
                ? Unknown.Value
                : Shift(a, sign == '+' ? b.Number : -b.Number),
            (Quantity, DateValue) when sign == '+' => Apply(sign, right, left),
            (TextValue a, TextValue b) when sign == '+' => a.Text.Length + b.Text.Length <= LongestText
                ? new TextValue(a.Text + b.Text)
                : throw ModelException.PastLimit("the length of this text", LongestText, "join fewer texts"),
            _ => throw Mismatch($"'{sign}' cannot join {left.Kind} and {right.Kind}", left, right),
        };

    public static Quantity Apply(char sign, Quantity a, Quantity b)
    {
        var (x, y) = (a.Number, b.Number);
        var (result, dimension) = sign switch
        {
            '+' => (x + y, Common(a.Dimension, b.Dimension, "add")),
            '-' => (x - y, Common(a.Dimension, b.Dimension, "take the difference of")),
            '*' => (x * y, a.Dimension.Times(b.Dimension)),
            '/' => (x / (y + 0.0), a.Dimension.Times(b.Dimension.Inverse)),
            _ => (Math.Pow(x, y), PowerDimension(a, b)),
        };
        if (a.IsPending || b.IsPending)
            return Traced.Join(sign, a, b, dimension);
        if (!double.IsFinite(result))
        {
            if (double.IsNaN(result))
                throw Undefined($"{a} {sign} {b}");
            if (double.IsFinite(x) && double.IsFinite(y) && !(sign == '/' && y == 0) && !(sign == '^' && x == 0))
                throw TooLarge($"{a} {sign} {b}");
        }
        if (dimension == Dimension.Any && result != 0 && !double.IsInfinity(result))
            dimension = Dimension.None;
        return a.Error == 0 && b.Error == 0
            ? new Quantity(result, dimension)
            : Quantity.Of(result, dimension, Spread(sign, a, b, result));
    }

    /// <summary>Applies a function, and carries the error through it. It is tried across the interval, as some rise and fall within one.</summary>
    public static Quantity Apply(string name, Func<double, double> function, Quantity x, Dimension dimension)
    {
        if (x.IsPending)
            return x is Traced traced
                ? new Traced(new Engines.Scoring.Formula.Unary(name, function, traced.Formula), dimension)
                : Quantity.Pending(dimension);
        double result = function(x.Number);
        if (double.IsNaN(result))
            throw Undefined($"{name}({x})");
        if (double.IsPositiveInfinity(result) && name == "exp" && double.IsFinite(x.Number))
            throw TooLarge($"{name}({x})");
        if (dimension == Dimension.Any && result != 0)
            dimension = Dimension.None;
        return x.Error == 0
            ? new Quantity(result, dimension)
            : Quantity.Of(
                result,
                dimension,
                Farthest(
                    result,
                    [
                        .. Enumerable
                            .Range(-Trials, 2 * Trials + 1)
                            .Select(step => function(x.Number + x.Error * step / Trials)),
                    ]
                )
            );
    }

    public static Value Negate(Value value) =>
        value switch
        {
            Traced traced => Apply("-", number => 0 - number, traced, traced.Dimension),
            Quantity quantity => Quantity.Of(0 - quantity.Number, quantity.Dimension, quantity.Error),
            ListValue list => list.Map(Negate),
            Unknown => value,
            _ => throw Mismatch($"'-' cannot stand before {value.Kind}", value),
        };

    public static Dimension Common(Dimension a, Dimension b, string verb) =>
        a.Meet(b)
        ?? throw new ModelException(
            DiagnosticKind.WrongUnit,
            $"cannot {verb} {a.Description} and {b.Description}",
            a.IsPlain || b.IsPlain ? $"give the plain number its unit, as in '{new Quantity(2, a.IsPlain ? b : a)}'"
                : a == b.Inverse ? "one is the inverse of the other: write '1 / x' for one of them"
                : "both sides must have the same unit"
        );

    /// <summary>The error for values of the wrong kind, unless an empty cell is the true cause.</summary>
    public static ModelException Mismatch(string message, params ReadOnlySpan<Value> values)
    {
        string help = "check what each name stands for";
        foreach (var value in values)
        {
            if (value is MissingValue missing)
                return new(
                    DiagnosticKind.Undefined,
                    $"{missing.Place} is empty",
                    "fill the cell, or leave such rows out with 'if not missing(...)'; under a merged cell, read the column with 'text(..., fill_down: true)'"
                );
            if (value is WordAmongNumbers word)
                (message, help) = (
                    $"{message}: {word.Place} holds '{Wording.Short(word.Text)}'",
                    "if a number or a date is meant, mend the cell"
                );
            if (value is SystemValue)
                help =
                    $"ask for a measure of it, such as 'unavailability({value})'; join items with 'and', 'or' or 'series'";
            if (value is DistributionValue)
                help = "take a number from it with 'mean', 'quantile' or 'cdf'";
        }
        return new(DiagnosticKind.WrongKind, message, help);
    }

    private static Dimension PowerDimension(Quantity a, Quantity b)
    {
        if (!b.Dimension.IsPlain)
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"an exponent must be a plain number, but this is {b.Kind}",
                "divide it by a quantity of the same unit"
            );
        if (a.Dimension.IsPlain)
            return b.Number > 0 ? a.Dimension : Dimension.None;
        if (b is Traced)
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"{a.Kind} to the power of an input has a different unit in each case",
                "divide it by its unit first"
            );
        return b.IsPending ? Dimension.Any
            : Math.Abs(b.Number) <= 1000 ? a.Dimension.Power(b.Number)
            : throw TooLarge($"{a} ^ {b}");
    }

    /// <summary>The worst case over both errors, which holds however the two are correlated.</summary>
    private static double Spread(char sign, Quantity a, Quantity b, double result)
    {
        if (sign is '+' or '-')
            return a.Error + b.Error;
        if (sign == '/' && Math.Abs(b.Number) <= b.Error)
            return double.PositiveInfinity;
        double At(int i, int j)
        {
            var (x, y) = (a.Number + i * a.Error, b.Number + j * b.Error);
            return sign == '*' ? x * y
                : sign == '/' ? x / y
                : Math.Pow(x, y);
        }
        return Farthest(result, At(-1, -1), At(-1, 1), At(1, -1), At(1, 1));
    }

    private static double Farthest(double result, params ReadOnlySpan<double> others)
    {
        double farthest = 0;
        foreach (double other in others)
        {
            if (!double.IsNaN(other) && other != result)
                farthest = Math.Max(farthest, Math.Abs(other - result));
        }
        return farthest;
    }

    private static DateValue Shift(DateValue date, double hours) =>
        hours < (DateTime.MaxValue - date.Date).TotalHours - 1 && hours > (DateTime.MinValue - date.Date).TotalHours + 1
            ? new DateValue(date.Date.AddSeconds(Math.Round(hours * 3600)))
            : throw new ModelException(
                DiagnosticKind.OutOfRange,
                $"{Wording.Number(hours)} h from {date} is off the calendar",
                "dates lie between the years 1 and 9999"
            );

    private static ModelException Undefined(string what) =>
        new(
            DiagnosticKind.Undefined,
            $"{what} has no value",
            "guard it with 'if', or check the numbers that go into it"
        );

    private static ModelException TooLarge(string what) =>
        new(
            DiagnosticKind.Undefined,
            $"{what} is too large for the computer's numbers",
            "numbers end at about 1e308; check the units"
        );
}
