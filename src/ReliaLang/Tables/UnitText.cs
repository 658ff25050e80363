using System.Globalization;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>Reads the units that stand in cells and headers, such as "h", "/h" or "CZK/vehicle".</summary>
/// <param name="declared">Finds a unit that the model declares.</param>
internal sealed class UnitText(Func<string, Quantity?> declared)
{
    private readonly Dictionary<string, Unit?> known = [];

    public static UnitText BuiltIn => new(_ => null);

    public Unit? Read(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > 60)
            return null;
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        if (lookup.TryGetValue(text, out var unit))
            return unit;
        unit = Parse(text.ToString());
        if (known.Count < 10_000)
            lookup[text] = unit;
        return unit;
    }

    /// <summary>A number as a model writes it, with or without a unit.</summary>
    public Quantity? Quantity(string text, Unit? otherwise = null)
    {
        if (
            !NumberText.TryRead(text, '.', out double number, out var rest)
            || text.AsSpan(0, text.Length - rest.Length).TrimEnd().ContainsAny(", '")
        )
            return null;
        return rest.IsEmpty
            ? otherwise?.Times(number) ?? new Quantity(number, number == 0 ? Dimension.Any : Dimension.None)
            : Read(rest)?.Times(number);
    }

    private Unit? Parse(string text)
    {
        if (text is ['1', ..] && text[1..].TrimStart() is ['/', ..] inverse)
            text = inverse;
        var unit = new Unit(Dimension.None, 1);
        bool divides = false;
        bool isInBrackets = false;
        int start = 0;
        while (start <= text.Length)
        {
            int sign = text.IndexOfAny(['*', '/'], start);
            int end = sign >= 0 ? sign : text.Length;
            string factor = text[start..end].Trim();
            isInBrackets = (isInBrackets || factor.StartsWith('(')) && !factor.EndsWith(')');
            bool isBeforeLeadingSlash = start == 0 && text[0] == '/';
            if (!isBeforeLeadingSlash)
            {
                if (Factor(factor) is not var (named, power))
                    return null;
                double over = divides ? named.Divisor : named.Multiplier;
                double under = divides ? named.Multiplier : named.Divisor;
                unit = new Unit(
                    unit.Dimension.Times(named.Dimension.Power(divides ? -power : power)),
                    unit.Multiplier * Math.Pow(over, power),
                    unit.Divisor * Math.Pow(under, power)
                );
            }
            if (end < text.Length)
                divides = isInBrackets ? divides != (text[end] == '/') : text[end] == '/';
            start = end + 1;
        }
        return unit;
    }

    /// <summary>Reads "h" or "h^2".</summary>
    private (Unit Unit, double Power)? Factor(string text)
    {
        const int PowerBound = 10;
        string[] parts = text.Trim('(', ')').Split('^', StringSplitOptions.TrimEntries);
        if (parts.Length > 2)
            return null;
        double power = 1;
        if (parts.Length == 2)
        {
            bool isNumber = double.TryParse(parts[1], CultureInfo.InvariantCulture, out power);
            if (!(isNumber && Math.Abs(power) < PowerBound))
                return null;
        }
        if (Unit.BuiltIn.TryGetValue(parts[0], out var builtIn))
            return (builtIn, power);
        return declared(parts[0]) is { } size ? (new Unit(size.Dimension, size.Number), power) : null;
    }
}
