using System.Globalization;
using ReliaLang.Sheets;
using ReliaLang.Values;

namespace ReliaLang.Tables;

/// <summary>A sign such as $ that stands before or after every amount of a column.</summary>
internal static class CurrencySign
{
    /// <summary>The one that all the typed amounts share; null if they do not.</summary>
    public static char? SharedBy(ColumnCells cells)
    {
        char? shared = null;
        foreach (int row in cells.Filled.Where(row => cells.Raw.Kind(row) == CellKind.Text))
        {
            var text = cells.Raw.Text(row);
            if (In(text) is { } sign && sign == (shared ?? sign))
                shared = sign;
            else if (text.ContainsAnyInRange('0', '9'))
                return null;
        }
        return shared;
    }

    public static char? In(ReadOnlySpan<char> text)
    {
        if (text.TrimStart("-+−") is not [var first, .., var last])
            return null;
        if (char.GetUnicodeCategory(first) == UnicodeCategory.CurrencySymbol)
            return first;
        return char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol ? last : null;
    }

    /// <summary>"-$ 5" as "-5".</summary>
    public static string Without(string text, char sign)
    {
        if (text.EndsWith(sign))
            return text[..^1].TrimEnd();
        int at = text.IndexOf(sign);
        return at is 0 or 1 ? text[..at] + text[(at + 1)..].TrimStart() : text;
    }

    /// <summary>Whether a unit is known to be another currency than the sign's.</summary>
    public static bool Contradicts(char sign, Unit unit, UnitText units)
    {
        string[] codes = sign switch
        {
            '$' => ["USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN", "BRL", "ARS", "CLP", "COP"],
            '€' => ["EUR"],
            '£' => ["GBP", "EGP"],
            '¥' => ["JPY", "CNY", "RMB"],
            _ => [],
        };
        var declared = codes.Select(code => units.Read(code)).OfType<Unit>().ToList();
        if (declared.Count > 0)
            return !declared.Exists(own => own.IsSameAs(unit) || own.Dimension.Times(Dimension.Rate) == unit.Dimension);
        return codes.Length > 0 && unit.Dimension.Symbol is { Length: 3 } symbol && symbol.All(char.IsAsciiLetterUpper);
    }
}
