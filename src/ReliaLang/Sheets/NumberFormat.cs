using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ReliaLang.Sheets;

internal enum FormatKind
{
    Number,
    Percent,
    Date,

    /// <summary>A time of day, such as h:mm. People keep durations in it too.</summary>
    Clock,

    /// <summary>A duration, such as [h]:mm.</summary>
    Elapsed,
}

/// <summary>What a workbook's number format says that a stored number is.</summary>
/// <param name="Zeros">A format such as 000, whose zeros belong to the cell's text.</param>
/// <param name="Label">The words that it shows beside a number.</param>
internal sealed partial record NumberFormat(FormatKind Kind, string? Zeros = null, string? Label = null)
{
    public const int DaysFrom1900To1904 = 1462;

    /// <summary>Under a clock's format, five years or more are a date whose day is not shown.</summary>
    private const int LongestClockDays = 1827;

    private const int DaysToYear10000 = 2_958_465;
    private const int DaysToYear100 = -657_434;

    public static readonly NumberFormat General = new(FormatKind.Number);
    public static readonly DateTime DayZero = new(1899, 12, 30);

    /// <summary>A condition such as [&gt;=1] on its numbers, and the format of those that do not meet it.</summary>
    private (string Relation, double Limit, NumberFormat Format)? Otherwise { get; init; }

    public static DateTime DateOf(double days) => DayZero.AddSeconds(Math.Round(days * 86400));

    /// <summary>A format that a workbook names by number alone (ECMA-376, part 1, 18.8.30).</summary>
    public static NumberFormat BuiltIn(int id) =>
        id switch
        {
            9 or 10 or 67 or 68 => new(FormatKind.Percent),
            46 or 79 => new(FormatKind.Elapsed),
            (>= 18 and <= 21) or 32 or 33 or 45 or 47 or 75 or 76 or 78 or 80 => new(FormatKind.Clock),
            (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => new(FormatKind.Date),
            _ => General,
        };

    public static NumberFormat Parse(string code, int sectionsLeft = 2)
    {
        if (code is ['0', '0', ..] && code.All(letter => letter == '0'))
            return new NumberFormat(FormatKind.Number, Zeros: code);
        var (first, rest) = FirstSection(code);
        // Without a condition, later sections only dress negative numbers, zeros and texts.
        if (
            Condition().Match(code[..^rest.Length]) is not { Success: true } condition
            || rest.Length == 0
            || sectionsLeft == 0
        )
            return first;
        double limit = double.Parse(condition.Groups[2].Value, CultureInfo.InvariantCulture);
        return first with { Otherwise = (condition.Groups[1].Value, limit, Parse(rest, sectionsLeft - 1)) };
    }

    /// <summary>Reads a number as the workbook stores it, which for a date or a time is in days.</summary>
    public RawCell Read(double stored, int firstDay)
    {
        if (
            Otherwise is var (relation, limit, other)
            && !relation.Contains(
                stored < limit ? '<'
                : stored > limit ? '>'
                : '='
            )
        )
            return other.Read(stored, firstDay);
        if (!double.IsFinite(stored))
            return RawCell.Typed("#NUM!");
        bool isOnCalendar = stored + firstDay is >= DaysToYear100 and < DaysToYear10000;
        if (!isOnCalendar && Kind != FormatKind.Percent)
            return Plain(stored);
        return Kind switch
        {
            FormatKind.Number => Plain(stored),
            FormatKind.Percent => new RawCell(Digits(stored * 100) + "%", CellKind.Number, stored),
            FormatKind.Elapsed => Duration(stored),
            FormatKind.Clock => stored < LongestClockDays ? Duration(stored) : Date(stored, firstDay),
            // A time with no date is stored as a moment on the calendar's first day.
            FormatKind.Date => Math.Abs(stored) < 1 ? Duration(stored) : Date(stored, firstDay),
        };
    }

    public static RawCell Duration(double days)
    {
        double seconds = Math.Round(days * 86400, 3) + 0.0;
        var span = TimeSpan.FromSeconds(Math.Abs(seconds));
        string sign = seconds < 0 ? "-" : "";
        return new RawCell($"{sign}{(long)span.TotalHours}:{span:mm\\:ss}", CellKind.Duration, seconds / 3600);
    }

    public static RawCell Date(DateTime moment)
    {
        double days = (moment - DayZero).TotalDays;
        var rounded = DateOf(days);
        string layout = rounded.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss";
        return new RawCell(rounded.ToString(layout, CultureInfo.InvariantCulture), CellKind.Date, days);
    }

    /// <summary>Excel counts a 29 February 1900, so the days before it start one day later.</summary>
    private static RawCell Date(double stored, int firstDay)
    {
        int start = firstDay == 0 && stored is >= 0 and < 60 ? 1 : firstDay;
        return Date(DateOf(stored + start));
    }

    private static string Digits(double number) => number.ToString("G15", CultureInfo.InvariantCulture);

    private RawCell Plain(double number)
    {
        string text = Zeros is null ? Digits(number) : number.ToString(Zeros, CultureInfo.InvariantCulture);
        return new RawCell(text, CellKind.Number, number, Label);
    }

    private static FormatKind KindOf(string symbols)
    {
        // In Scandinavian formats, t stands for the hours.
        symbols = symbols
            .Replace("t:", "h:")
            .Replace("am/pm", "")
            .Replace("a/p", "")
            .Replace("s.0", "s")
            .Replace("s,0", "s");
        bool hasDigits = symbols.AsSpan().ContainsAny("0#?") || symbols.Contains("general");
        bool hasClock = symbols.AsSpan().ContainsAny('h', 's');
        if (hasDigits && !symbols.Contains(':') && !symbols.Contains("yy"))
            return symbols.Contains('%') ? FormatKind.Percent : FormatKind.Number;
        if (symbols.Contains('y') || symbols.Contains("ddd") || symbols.Contains("mmm"))
            return FormatKind.Date;
        if (!hasClock)
            return symbols.AsSpan().ContainsAny('d', 'm') ? FormatKind.Date : FormatKind.Number;
        // Before the hours an m is the month; after them, the minute.
        int hours = symbols.IndexOf('h');
        return hours > 0 && symbols.AsSpan(0, hours).Contains('m') ? FormatKind.Date : FormatKind.Clock;
    }

    /// <summary>
    /// The first section that shows a number, and the sections after it. Its symbols say what the number is, and its
    /// words make the label. Colours, conditions, locales and padding are neither.
    /// </summary>
    private static (NumberFormat First, string Others) FirstSection(string code)
    {
        var symbols = new StringBuilder();
        var words = new StringBuilder();
        bool isElapsed = false;
        NumberFormat Section()
        {
            var kind = isElapsed ? FormatKind.Elapsed : KindOf(symbols.ToString());
            string label = words.ToString().Trim() is { Length: > 0 } quoted
                ? quoted
                : BareWord().Match(symbols.ToString()).Groups[1].Value;
            return new NumberFormat(kind, Label: label.Length > 0 ? label : null);
        }

        int End(char closer, int from) => code.IndexOf(closer, from) is >= 0 and var end ? end : code.Length;
        for (int i = 0; i < code.Length; i++)
        {
            switch (code[i])
            {
                case ';'
                    when isElapsed
                        || symbols.ToString().Any(char.IsAsciiLetterOrDigit)
                        || symbols.ToString().Contains('#'):
                    return (Section(), code[(i + 1)..]);
                case ';':
                    words.Clear();
                    break;
                case '"':
                    int closing = End('"', i + 1);
                    words.Append(code.AsSpan()[(i + 1)..closing]);
                    i = closing;
                    break;
                case '\\' when i + 1 < code.Length:
                    words.Append(code[++i]);
                    break;
                case '_' or '*':
                    i++;
                    break;
                case '[':
                    int bracket = End(']', i + 1);
                    isElapsed |=
                        code[(i + 1)..bracket].ToLowerInvariant()
                            is "h"
                                or "hh"
                                or "t"
                                or "tt"
                                or "m"
                                or "mm"
                                or "s"
                                or "ss";
                    if (code.AsSpan(i) is ['[', '$', not '-', ..])
                        words.Append(code[(i + 2)..bracket].Split('-')[0]);
                    i = bracket;
                    break;
                case var sign when char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol:
                    words.Append(sign);
                    break;
                default:
                    symbols.Append(char.ToLowerInvariant(code[i]));
                    break;
            }
        }
        return (Section(), "");
    }

    [GeneratedRegex(@"\[([<>=]{1,2})(-?[0-9]*\.?[0-9]+)\]")]
    private static partial Regex Condition();

    /// <summary>Some programs leave the quotes off a word after the digits.</summary>
    [GeneratedRegex("[0#] +([a-z]+)$")]
    private static partial Regex BareWord();
}
