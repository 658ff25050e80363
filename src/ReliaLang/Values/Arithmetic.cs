using ReliaLang.Diagnostics;
using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>The operators + - * / ^, with their units.</summary>
internal static class Arithmetic
{
    private const int LongestText = 100_000;
    private const int MostDistributionTerms = 64;
    private const int GreatestPowerOfUnit = 1000;
    private const int SecondsInHour = 3600;

    public static Value Apply(Operator op, Value left, Value right) =>
        (left, right) switch
        {
            (Quantity a, Quantity b) => Apply(op, a, b),
            (Unknown, _) or (_, Unknown) => Unknown.Value,
            (ListValue a, ListValue b) => ItemByItem(op, a, b),
            (ListValue a, _) => a.Map(item => Apply(op, item, right)),
            (_, ListValue b) => b.Map(item => Apply(op, left, item)),
            (DistributionValue a, DistributionValue b) when op == Operator.Add => Competing(a, b),
            (DateValue a, DateValue b) when op == Operator.Subtract => TimeBetween(b, a),
            (DateValue a, Quantity b) when op == Operator.Add && IsTime(b) => Shift(a, b.Number),
            (DateValue a, Quantity b) when op == Operator.Subtract && IsTime(b) => Shift(a, -b.Number),
            (Quantity, DateValue) when op == Operator.Add => Apply(op, right, left),
            (TextValue a, TextValue b) when op == Operator.Add => Concatenate(a, b),
            _ => throw Mismatch($"'{op.Symbol()}' cannot join {left.Kind} and {right.Kind}", left, right),
        };

    public static Quantity Apply(Operator op, Quantity a, Quantity b)
    {
        try
        {
            return Join(op, a, b);
        }
        catch (ModelException mistake) when ((a.Cell ?? b.Cell) is not null)
        {
            throw CellOrigin.Blame(mistake, a, b);
        }
    }

    public static Quantity Plus(Quantity first, Quantity second) => Apply(Operator.Add, first, second);

    public static Quantity Times(Quantity first, Quantity second) => Apply(Operator.Multiply, first, second);

    private static Quantity Join(Operator op, Quantity a, Quantity b)
    {
        double x = a.Number;
        double y = b.Number;
        var (result, dimension, step) = op switch
        {
            Operator.Add => (x + y, Common(a.Dimension, b.Dimension, "add"), BinaryOperation.Add),
            Operator.Subtract => (
                x - y,
                Common(a.Dimension, b.Dimension, "take the difference of"),
                BinaryOperation.Subtract
            ),
            Operator.Multiply => (x * y, a.Dimension.Times(b.Dimension), BinaryOperation.Multiply),
            // Adding 0 turns −0 into 0, so that the sign of an infinite quotient is that of x.
            Operator.Divide => (x / (y + 0.0), a.Dimension.Times(b.Dimension.Inverse), BinaryOperation.Divide),
            Operator.Power => (Math.Pow(x, y), PowerDimension(a, b), BinaryOperation.Power),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
        if (a.IsPending || b.IsPending)
            return Traced.Join(step, a, b, dimension);
        if (double.IsNaN(result))
            throw Undefined($"{a} {op.Symbol()} {b}");
        if (ColumnProgram.Overflows(step, x, y, result))
            throw TooLarge($"{a} {op.Symbol()} {b}");
        if (dimension == Dimension.Any && result != 0 && !double.IsInfinity(result))
            dimension = Dimension.None;
        if (!a.HasError && !b.HasError)
            return CellOrigin.WorkedOut(result, dimension, a, b);
        var kind = Intervals.Weaker(a.ErrorKind, b.ErrorKind);
        return Quantity.Of(result, dimension, Intervals.ErrorOf(op, a, b, result), kind);
    }

    /// <summary>Applies a function, and carries the error through it.</summary>
    public static Quantity Apply(string name, Func<double, double> function, Quantity x, Dimension dimension)
    {
        if (x is Traced traced)
            return new Traced(new Formula.Unary(name, function, traced.Formula), dimension);
        if (x.IsPending)
            return Quantity.Pending(dimension);
        double result = function(x.Number);
        if (double.IsNaN(result))
            throw CellOrigin.Blame(Undefined($"{name}({x})"), x);
        if (double.IsPositiveInfinity(result) && name == "exp" && double.IsFinite(x.Number))
            throw CellOrigin.Blame(TooLarge($"{name}({x})"), x);
        if (dimension == Dimension.Any && result != 0)
            dimension = Dimension.None;
        if (!x.HasError)
            return new Quantity(result, dimension);
        return Quantity.Of(result, dimension, Intervals.ErrorOf(function, x, result), x.ErrorKind);
    }

    public static Value Negate(Value value) =>
        value switch
        {
            Traced traced => Apply("-", number => 0 - number, traced, traced.Dimension),
            Quantity x => Quantity.Of(0 - x.Number, x.Dimension, x.Error, x.ErrorKind),
            ListValue list => list.Map(Negate),
            Unknown => value,
            _ => throw Mismatch($"'-' cannot stand before {value.Kind}", value),
        };

    /// <summary>
    /// Whether it is a date or a list with one. A date has no error, so a time added to it loses its own.
    /// </summary>
    public static bool HoldsDate(Value value) =>
        value is DateValue || (value is ListValue list and not NumberList && list.Any(HoldsDate));

    public static Dimension Common(Dimension a, Dimension b, string verb)
    {
        if (a.Meet(b) is { } shared)
            return shared;
        string help = "both sides must have the same unit";
        if (a.IsPlain || b.IsPlain)
            help = $"give the plain number its unit, as in '{new Quantity(2, a.IsPlain ? b : a)}'";
        else if (a == b.Inverse)
            help = "one is the inverse of the other: write '1 / x' for one of them";
        throw new ModelException(DiagnosticKind.WrongUnit, $"cannot {verb} {a.Description} and {b.Description}", help);
    }

    /// <summary>The same, with a message that names the cells which the two come from.</summary>
    public static Dimension Common(Quantity a, Quantity b, string verb)
    {
        try
        {
            return Common(a.Dimension, b.Dimension, verb);
        }
        catch (ModelException mistake)
        {
            throw CellOrigin.Blame(mistake, a, b);
        }
    }

    /// <summary>The error for values of the wrong kind, unless an empty cell is the true cause.</summary>
    public static ModelException Mismatch(string message, params ReadOnlySpan<Value> values)
    {
        string help = "check what each name stands for";
        foreach (var value in values)
        {
            if (value is MissingValue missing)
                return EmptyCell(missing);
            if (value is CellText)
                help = "if a number or a date is meant, correct the cell; if it marks a gap, list it in 'missing:'";
            if (value is SystemValue)
            {
                help =
                    $"ask for a measure of it, such as 'unavailability({value})'; "
                    + "join items with 'and', 'or' or 'series'";
            }
            if (value is DistributionValue)
                help = "take a number from it with 'mean', 'quantile' or 'cdf'";
        }
        return CellOrigin.Blame(new(DiagnosticKind.WrongKind, message, help), values);
    }

    public static ModelException EmptyCell(MissingValue empty) =>
        new(
            DiagnosticKind.Undefined,
            empty.Cell?.Text is { Length: > 0 } mark
                ? $"{empty.Cell?.Place} holds '{Wording.Short(mark)}', and so is empty"
                : $"{empty.Cell?.Place ?? "this cell"} is empty",
            "fill the cell, or leave such rows out with 'if not missing(...)'; "
                + "under a merged cell, read the column with 'fill_down: true'"
        )
        {
            NamesCell = true,
        };

    private static bool IsTime(Quantity quantity) => quantity.Dimension.Fits(Dimension.Time);

    private static Value ItemByItem(Operator op, ListValue a, ListValue b)
    {
        if (a.IsOpen || b.IsOpen)
            return Pending.ListOf(Apply(op, Pending.ItemOf(a), Pending.ItemOf(b)));
        if (a.Count != b.Count)
        {
            throw new ModelException(
                DiagnosticKind.OutOfRange,
                $"the lists have {a.Count:N0} and {b.Count:N0} items",
                "arithmetic on lists goes item by item, so their lengths must be equal"
            );
        }
        return ListValue.Of(a.Zip(b, (x, y) => Apply(op, x, y)));
    }

    private static DistributionValue Competing(DistributionValue a, DistributionValue b)
    {
        var dimension = Common(a.Dimension, b.Dimension, "add distributions of");
        if (a.IsPending || b.IsPending)
            return Pending.Distribution(dimension, a.Origin);
        var sum = new CompetingDistribution(a.Distribution, b.Distribution);
        if (sum.Terms.Count() > MostDistributionTerms)
        {
            throw ModelException.PastLimit(
                "the number of distributions in this sum",
                MostDistributionTerms,
                "add up constant rates first"
            );
        }
        return new DistributionValue(sum, dimension, a.Origin);
    }

    private static TextValue Concatenate(TextValue a, TextValue b)
    {
        if (a.IsPending || b.IsPending)
            return Pending.Text;
        if (a.Text.Length + b.Text.Length > LongestText)
            throw ModelException.PastLimit("the length of this text", LongestText, "join fewer texts");
        return new TextValue(a.Text + b.Text);
    }

    private static Dimension PowerDimension(Quantity a, Quantity b)
    {
        if (!b.Dimension.IsPlain)
        {
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"an exponent must be a plain number, but this is {b.Kind}",
                "divide it by a quantity of the same unit"
            );
        }
        // A positive power of a bare 0 still fits any unit.
        if (a.Dimension.IsPlain)
            return b.Number > 0 || (b.IsPending && b is not Traced) ? a.Dimension : Dimension.None;
        if (b is Traced)
        {
            throw new ModelException(
                DiagnosticKind.WrongUnit,
                $"{a.Kind} to the power of an input has a different unit in each case",
                "divide it by its unit first"
            );
        }
        if (b.IsPending)
            return Dimension.Any;
        if (Math.Abs(b.Number) > GreatestPowerOfUnit)
            throw TooLarge($"{a} ^ {b}");
        return a.Dimension.Power(b.Number);
    }

    private static Quantity TimeBetween(DateValue start, DateValue end) =>
        start.IsPending || end.IsPending
            ? Quantity.Pending(Dimension.Time)
            : CellOrigin.WorkedOut((end.Date - start.Date).TotalHours, Dimension.Time, end, start);

    private static DateValue Shift(DateValue date, double hours)
    {
        if (date.IsPending || double.IsNaN(hours))
            return Pending.Date;
        double latest = (DateTime.MaxValue - date.Date).TotalHours - 1;
        double earliest = (DateTime.MinValue - date.Date).TotalHours + 1;
        if (hours <= earliest || hours >= latest)
        {
            throw new ModelException(
                DiagnosticKind.OutOfRange,
                $"{Wording.Number(hours)} h from {date} is off the calendar",
                "dates lie between the years 1 and 9999"
            );
        }
        return new DateValue(date.Date.AddSeconds(Math.Round(hours * SecondsInHour)));
    }

    private static ModelException Undefined(string what) =>
        new(
            DiagnosticKind.Undefined,
            $"{what} has no value",
            "guard it with 'if', or check the numbers that go into it"
        );

    private static ModelException TooLarge(string what) =>
        new(
            DiagnosticKind.Undefined,
            $"{what} is too large for floating-point numbers",
            "numbers end at about 1e308; check the units"
        );
}
