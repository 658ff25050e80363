using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang;

/// <summary>Values as a person likes to read them.</summary>
internal static class Figures
{
    private const int UsualDigits = 5;

    /// <summary>A number without its unit. One just under 1 or 100 gets the digits that show how far under it is.</summary>
    public static string Number(ResultValue value, int digits = UsualDigits)
    {
        double number = value.Number;
        if (value.Error is { } error)
        {
            int sure =
                double.IsFinite(error) && number != 0
                    ? (int)(Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(error))) + 2
                    : 2;
            return $"{Wording.Number(number, Math.Clamp(sure, 1, 16))} ± {Wording.Number(error, 2)}";
        }
        if (double.IsInteger(number) && Math.Abs(number) < 1e15)
            return Wording.Number(number, 15);
        double shortfall = 1 - ((Quantity)value.Raw).Number;
        if (((Quantity)value.Raw).Dimension.IsPlain && shortfall is > 0 and < 0.01)
            digits = Math.Max(digits, Math.Min(15, 2 - (int)Math.Floor(Math.Log10(shortfall))));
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
            _ => value.ToString(),
        };

    /// <summary>The unit that some values share, so that it can stand once, beside their name; null if they share none.</summary>
    public static string? SharedUnit(IEnumerable<ResultValue?> values)
    {
        var numbers = values
            .OfType<ResultValue>()
            .Where(value => value.Kind == ResultKind.Number && ((Quantity)value.Raw).Dimension != Dimension.Any);
        return numbers.Select(value => value.Unit).Distinct().Take(2).ToList() switch
        {
            [] => "",
            [var unit] => unit,
            _ => null,
        };
    }

    public static string Labelled(string name, string? unit) => string.IsNullOrEmpty(unit) ? name : $"{name} [{unit}]";

    public static string Verdict(Requirement requirement) =>
        requirement.Passed ? "pass"
        : requirement.Undecided ? "UNDECIDED"
        : "FAIL";

    /// <summary>What a requirement compared, with enough digits to tell the two sides apart.</summary>
    public static string Comparison(Requirement requirement)
    {
        if (requirement.Verdict.Compared is not var (left, sign, right) || left.Weight + right.Weight > 20)
            return "";
        var (found, limit) = (new ResultValue(left), new ResultValue(right));
        int digits = UsualDigits;
        while (
            digits < 17
            && left is Quantity
            && found.Number != limit.Number
            && WithUnit(found, digits) == WithUnit(limit, digits)
        )
            digits++;
        return $"{WithUnit(found, digits)} {(requirement.Passed ? sign : requirement.Undecided ? "against" : $"is not {sign}")} {WithUnit(limit, digits)}";
    }
}
