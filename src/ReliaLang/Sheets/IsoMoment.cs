using System.Globalization;
using System.Text.RegularExpressions;

namespace ReliaLang.Sheets;

/// <summary>A date, a time or a duration as a strict workbook stores it, in ISO 8601.</summary>
internal static partial class IsoMoment
{
    private static readonly string[] Layouts = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mmK", "yyyy-MM-ddTHH:mm:ssK"];

    /// <summary>A text in no such form stays a text.</summary>
    public static RawCell Read(string text, NumberFormat format, int firstDay)
    {
        if (Span().Match(text) is { Success: true } span)
        {
            double Part(string name) =>
                span.Groups[name].Success ? double.Parse(span.Groups[name].Value, CultureInfo.InvariantCulture) : 0;
            double days = Part("d") + (Part("h") * 3600 + Part("m") * 60 + Part("s")) / 86400;
            return NumberFormat.Duration(text[0] == '-' ? -days : days);
        }

        // Excel writes more digits of a second than .NET reads.
        var fraction = Fraction().Match(text);
        string whole = Fraction().Replace(text, "");
        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (
            !DateTime.TryParseExact(whole, Layouts, CultureInfo.InvariantCulture, InUtc, out var moment)
            || moment.Year is < 100 or 9999
        )
            return new RawCell(text);
        if (fraction.Success)
            moment = moment.AddSeconds(double.Parse(fraction.Value, CultureInfo.InvariantCulture));
        if (moment.Year > 1904 || (format.Kind is not (FormatKind.Clock or FormatKind.Elapsed) && moment.Year != 1899))
            return NumberFormat.Date(moment);
        return AsDuration(text, (moment - NumberFormat.DayZero).TotalDays, format, firstDay);
    }

    /// <summary>
    /// Writers start the 1900 calendar on 30 or 31 December 1899. A time of day is the same under both, but a
    /// duration could be a day more or less.
    /// </summary>
    private static RawCell AsDuration(string text, double days, NumberFormat format, int firstDay)
    {
        const int FirstOfMarch1900 = 61;
        if (firstDay > 0 && days >= 2)
            return NumberFormat.Duration(days - firstDay);
        if (days is >= 0 and < 1 or >= FirstOfMarch1900)
            return NumberFormat.Duration(days);
        bool isTimeOfDay = days is >= 1 and < 2 && format.Kind != FormatKind.Elapsed;
        return isTimeOfDay ? NumberFormat.Duration(days - 1) : new RawCell(text, CellKind.Unclear);
    }

    [GeneratedRegex(
        @"^(-?P((?<d>[0-9]{1,6})D)?(T((?<h>[0-9]{1,7})H)?((?<m>[0-9]{1,9})M)?((?<s>[0-9]{1,9}(\.[0-9]+)?)S)?)?"
            + @"|T?(?<h>[0-9]{2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2}(\.[0-9]+)?))?Z?)$"
    )]
    private static partial Regex Span();

    [GeneratedRegex(@"\.[0-9]+")]
    private static partial Regex Fraction();
}
