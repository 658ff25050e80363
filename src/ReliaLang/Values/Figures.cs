using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang;

/// <summary>Values as a person likes to read them.</summary>
internal static class Figures
{
    public const int UsualDigits = 5;
    private const int ErrorDigits = 2;

    /// <summary>A double holds any number of this many digits.</summary>
    private const int SafeDigits = 15;

    /// <summary>This many digits tell any two doubles apart.</summary>
    public const int AllDigits = 17;

    /// <summary>A number without its unit. One just under 1 or 100 % gets the digits that show by how much.</summary>
    public static string Number(ResultValue value, int digits = UsualDigits)
    {
        double number = value.Number;
        if (value.Error is { } error)
        {
            string estimate = Wording.Number(number, DigitsWorthShowing(number, error));
            return $"{estimate} ± {Wording.Number(error, ErrorDigits)}";
        }
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
            return Wording.Number(number, SafeDigits);
        var quantity = (Quantity)value.Raw;
        double shortfall = 1 - quantity.Number;
        if (quantity.Dimension.IsPlain && shortfall is > 0 and < 0.01)
            digits = Math.Max(digits, Math.Min(SafeDigits, 2 - (int)Math.Floor(Math.Log10(shortfall))));
        return Wording.Number(number, digits);
    }

    /// <summary>A unit as it reads after a number.</summary>
    public static string Unit(string unit) => unit.StartsWith("1/", StringComparison.Ordinal) ? unit[1..] : unit;

    public static string WithUnit(ResultValue value, int digits = UsualDigits) =>
        value.Kind switch
        {
            ResultKind.Number => $"{Number(value, digits)} {Unit(value.Unit)}".TrimEnd(),
            ResultKind.List => $"[{string.Join(", ", value.Items.Select(item => WithUnit(item, digits)))}]",
            ResultKind.Record =>
                $"{{{string.Join(", ", value.Fields.Select(name => $"{name}: {WithUnit(value[name], digits)}"))}}}",
            ResultKind.Boolean or ResultKind.Text or ResultKind.Date or ResultKind.Missing => value.ToString(),
        };

    /// <summary>The unit that some values share, to stand once beside their name; null if they share none.</summary>
    public static string? SharedUnit(IEnumerable<ResultValue?> values)
    {
        var numbers = values
            .OfType<ResultValue>()
            .Where(value => value.Raw is Quantity quantity && quantity.Dimension != Dimension.Any);
        return numbers.Select(value => value.Unit).Distinct().Take(2).ToList() switch
        {
            [] => "",
            [var unit] => unit,
            _ => null,
        };
    }

    public static string Labelled(string name, string? unit) => string.IsNullOrEmpty(unit) ? name : $"{name} [{unit}]";

    /// <summary>The digits of a number down to the last place that is shown of its error.</summary>
    private static int DigitsWorthShowing(double number, double error)
    {
        if (!double.IsFinite(error) || number == 0)
            return ErrorDigits;
        int places = (int)(Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(error)));
        return Math.Clamp(places + ErrorDigits, 1, AllDigits - 1);
    }
}
