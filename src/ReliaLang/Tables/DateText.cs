using System.Globalization;

namespace ReliaLang.Tables;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>A date as written: three numbers and a time of day, before it is known which number is which.</summary>
/// <param name="Order">The order, if the text itself settles it, by a year in front or the name of a month.</param>
/// <param name="Separator">What stands between the numbers.</param>
internal readonly record struct DateText(
    int First,
    int Second,
    int Third,
    double Hours,
    DateOrder? Order,
    char Separator,
    bool HasFullYear
)
{
    private const int GreatestOffset = 14;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>How many hours its time is ahead of UTC, if it says.</summary>
    public double? Offset { get; init; }

    public static DateText? Read(ReadOnlySpan<char> text)
    {
        Span<int> numbers = stackalloc int[3];
        Span<int> digits = stackalloc int[3];
        int i = 0;
        char separator = '\0';
        int monthAt = -1;
        for (int part = 0; part < 3; part++)
        {
            int start = i;
            while (part > 0 && i < text.Length && (text[i] is '.' or '/' or '-' or ',' || char.IsWhiteSpace(text[i])))
            {
                if (separator == '\0' && !char.IsWhiteSpace(text[i]))
                    separator = text[i];
                i++;
            }
            if (part > 0 && i == start)
                return null;
            digits[part] = NumberText.DigitsAt(text, i);
            if (digits[part] is 1 or 2 or 4)
            {
                numbers[part] = int.Parse(text.Slice(i, digits[part]));
                i += digits[part];
                continue;
            }

            // Otherwise it can only be the name of a month, which stands once and not last.
            int wordStart = i;
            while (i < text.Length && char.IsAsciiLetter(text[i]))
                i++;
            numbers[part] = Month(text[wordStart..i]);
            if (monthAt >= 0 || part == 2 || numbers[part] == 0)
                return null;
            monthAt = part;
        }
        if (
            digits[1] == 4
            || (digits[0] == 4 ? digits[2] == 4 : digits[2] == 1)
            || (monthAt < 0 && separator is '\0' or ',')
        )
            return null;

        var time = text[i..].TrimStart(".,T").Trim();
        double? offset = TakeOffset(ref time, isIso: text[i..] is ['T', ..]);
        if ((time.IsEmpty ? 0 : NumberText.Clock(time)) is not (<= 24 and var hours))
            return null;
        DateOrder? order = null;
        if (digits[0] == 4)
            order = DateOrder.Ymd;
        else if (monthAt >= 0)
            order = monthAt == 0 ? DateOrder.Mdy : DateOrder.Dmy;
        return new DateText(
            numbers[0],
            numbers[1],
            numbers[2],
            hours,
            order,
            separator,
            digits[0] == 4 || digits[2] == 4
        )
        {
            Offset = offset,
        };
    }

    /// <summary>The date under an order, if there is such a day. Two-digit years are 1950 to 2049.</summary>
    public DateTime? In(DateOrder order)
    {
        if (Order is null && order == DateOrder.Ymd && HasFullYear)
            return null;
        var (year, month, day) = (Order ?? order) switch
        {
            DateOrder.Dmy => (Third, Second, First),
            DateOrder.Mdy => (Third, First, Second),
            DateOrder.Ymd => (First, Second, Third),
        };
        if (!HasFullYear)
            year += year < 50 ? 2000 : 1900;
        return
            year is >= 1000 and < 9999
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day).AddSeconds(Math.Round((Hours - (Offset ?? 0)) * 3600))
            : null;
    }

    /// <summary>Takes Z, UTC, +01:00, -0500 or GMT+2 from the end of a time.</summary>
    /// <param name="isIso">Whether a T stood before the time.</param>
    private static double? TakeOffset(ref ReadOnlySpan<char> time, bool isIso)
    {
        var clock = time.TrimEnd('Z');
        double offset = 0;
        if (time.LastIndexOfAny('+', '-') is > 0 and var sign)
        {
            clock = time[..sign].TrimEnd();
            // With no seconds and no T, 08:00-10:00 is more likely a shift.
            bool mayBeSpan = time[sign] == '-' && !isIso && clock.Count(':') < 2 && time[sign..].Contains(':');
            if (mayBeSpan || OffsetHours(time[(sign + 1)..]) is not (<= GreatestOffset and var hours))
                return null;
            offset = time[sign] == '-' ? -hours : hours;
        }
        if (clock.EndsWith("UTC") || clock.EndsWith("GMT"))
            clock = clock[..^3];
        if (clock.Length == time.Length)
            return null;
        time = clock.TrimEnd();
        return offset;
    }

    private static double? OffsetHours(ReadOnlySpan<char> text)
    {
        if (NumberText.DigitsAt(text, 0) < text.Length)
            return text.Count(':') == 1 ? NumberText.Clock(text) : null;
        return text.Length switch
        {
            1 or 2 => int.Parse(text),
            4 => NumberText.Clock($"{text[..2]}:{text[2..]}"),
            _ => null,
        };
    }

    private static int Month(ReadOnlySpan<char> word)
    {
        for (int month = 0; month < 12 && word.Length >= 3; month++)
        {
            if (Months[month].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                return month + 1;
        }
        return 0;
    }
}
