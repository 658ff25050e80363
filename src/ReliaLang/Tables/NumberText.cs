using System.Globalization;

namespace ReliaLang.Tables;

/// <summary>Numbers and durations as spreadsheets write them.</summary>
internal static class NumberText
{
    /// <summary>
    /// Reads the number at the start of a text, with one decimal separator. The other, a space or an apostrophe may
    /// mark thousands.
    /// </summary>
    /// <param name="rest">What follows, such as a unit.</param>
    public static bool TryRead(
        ReadOnlySpan<char> text,
        char decimalSign,
        out double number,
        out ReadOnlySpan<char> rest
    )
    {
        number = 0;
        rest = text;
        if (text.Length is 0 or > 100)
            return false;
        Span<char> plain = stackalloc char[text.Length];
        int i = 0;
        int length = 0;
        int run = 0;
        if (text[0] is '-' or '+' or '−' or '–')
        {
            plain[length++] = text[0] == '+' ? '+' : '-';
            i++;
        }
        for (char grouping = '\0'; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i];
                run++;
                continue;
            }
            bool marksThousands =
                text[i] != decimalSign
                && text[i] is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’'
                && (grouping == '\0' ? run is >= 1 and <= 3 && text[i - run] != '0' : text[i] == grouping)
                && DigitsAt(text, i + 1) == 3;
            if (!marksThousands)
                break;
            grouping = text[i];
        }
        if (i < text.Length && text[i] == decimalSign)
        {
            plain[length++] = '.';
            for (i++; i < text.Length && char.IsAsciiDigit(text[i]); run++)
                plain[length++] = text[i++];
        }
        if (run == 0)
            return false;
        int sign = i + 1 < text.Length && text[i + 1] is '+' or '-' ? 1 : 0;
        if (i < text.Length && text[i] is 'e' or 'E' && DigitsAt(text, i + 1 + sign) is > 0 and var digits)
        {
            for (int end = i + 1 + sign + digits; i < end; )
                plain[length++] = text[i++];
        }
        rest = text[i..].Trim();
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number);
    }

    /// <summary>Digits that would lose something as a number: 007, or more of them than a number holds.</summary>
    public static bool IsIdentifier(ReadOnlySpan<char> text) =>
        text.Length > 1 && (text[0] == '0' || text.Length > 15) && DigitsAt(text, 0) == text.Length;

    /// <summary>A time such as 8:30 or -1:30, in hours.</summary>
    public static double? Duration(ReadOnlySpan<char> text) =>
        text is ['-' or '−', .. var rest] ? 0 - Clock(rest) : Clock(text);

    /// <summary>8:30, 26:15:00 or 2:30 PM, in hours.</summary>
    public static double? Clock(ReadOnlySpan<char> text)
    {
        bool isAfternoon = text.EndsWith("PM", StringComparison.OrdinalIgnoreCase);
        bool isTwelveHour = isAfternoon || text.EndsWith("AM", StringComparison.OrdinalIgnoreCase);
        if (isTwelveHour)
            text = text[..^2].TrimEnd();
        Span<Range> parts = stackalloc Range[4];
        int count = text.Split(parts, ':');
        if (count is not (2 or 3) || !int.TryParse(text[parts[0]], NumberStyles.None, null, out int hours))
            return null;
        var minutesText = text[parts[1]];
        if (
            minutesText.Length != 2
            || !int.TryParse(minutesText, NumberStyles.None, null, out int minutes)
            || minutes > 59
        )
            return null;
        double seconds = 0;
        if (count == 3)
        {
            bool isNumber = double.TryParse(
                text[parts[2]],
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out seconds
            );
            if (!(isNumber && seconds < 60))
                return null;
        }
        if (isTwelveHour)
        {
            if (hours is < 1 or > 12)
                return null;
            hours = hours % 12 + (isAfternoon ? 12 : 0);
        }
        return (hours * 3600.0 + minutes * 60 + seconds) / 3600;
    }

    public static int DigitsAt(ReadOnlySpan<char> text, int start)
    {
        int end = start;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
            end++;
        return end - start;
    }
}
