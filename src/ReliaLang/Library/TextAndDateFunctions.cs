using System.IO.Enumeration;
using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class TextAndDateFunctions
{
    private static readonly Parameter Subject = new("text", ParameterType.Text, "The text.");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "contains",
                "Whether a text holds another, whatever the letter case; or whether a list holds an item.",
                [
                    new("whole", ParameterType.Anything, "A text or a list."),
                    new("part", ParameterType.Anything, "What to look for."),
                ],
                Contains
            ),
            Test("starts_with", "Whether a text starts with another, whatever the letter case.", (text, part) =>
                text.StartsWith(part, StringComparison.OrdinalIgnoreCase)
            ),
            Test("ends_with", "Whether a text ends with another, whatever the letter case.", (text, part) =>
                text.EndsWith(part, StringComparison.OrdinalIgnoreCase)
            ),
            Test(
                "matches",
                "Whether a whole text fits a pattern, in which * is any run of characters and ? any one; whatever the letter case.",
                (text, pattern) =>
                    text.Length == 0
                        ? pattern.All(letter => letter == '*')
                        : FileSystemName.MatchesSimpleExpression(pattern.Replace(@"\", @"\\"), text)
            ),
            new("lower", "A text in small letters.", [Subject], call => new TextValue(
                call.Text("text")!.ToLowerInvariant()
            )),
            new("upper", "A text in capitals.", [Subject], call => new TextValue(
                call.Text("text")!.ToUpperInvariant()
            )),
            Part("year", "The year of a date.", date => Quantity.Plain(date.Year)),
            Part("month", "The month of a date, from 1 to 12.", date => Quantity.Plain(date.Month)),
            Part("day", "The day of the month.", date => Quantity.Plain(date.Day)),
            Part("weekday", "The day of the week, from 1 for Monday to 7.", date =>
                Quantity.Plain(((int)date.DayOfWeek + 6) % 7 + 1)
            ),
            Part("time_of_day", "The time since midnight.", date => Quantity.Hours(date.TimeOfDay.TotalHours)),
            new(
                "days360",
                "The time between two dates, with months of 30 days. A 31st counts as the 30th.",
                [new("start", ParameterType.Date, "The earlier date."), new("end", ParameterType.Date, "The later.")],
                call =>
                    Quantity.Hours(
                        Hours360(call.Get<DateValue>("end").Date) - Hours360(call.Get<DateValue>("start").Date)
                    )
            ),
        ];

    private static double Hours360(DateTime date) =>
        24.0 * (360 * date.Year + 30 * date.Month + Math.Min(date.Day, 30)) + date.TimeOfDay.TotalHours;

    private static Builtin Test(string name, string description, Func<string, string, bool> test) =>
        new(name, description, [Subject, new("part", ParameterType.Text, "What to look for.")], call =>
            BooleanValue.Of(test(call.Text("text")!, call.Text("part")!))
        );

    private static Builtin Part(string name, string description, Func<DateTime, Quantity> part)
    {
        Value Each(Value value) => value is ListValue list ? list.Map(Each) : part(((DateValue)value).Date);
        return new(
            name,
            description,
            [new("date", ParameterType.Date.OrList("a date, or a list of dates"), "The date.")],
            call => Each(call["date"])
        );
    }

    private static BooleanValue Contains(Arguments call)
    {
        if (call["whole"] is ListValue list)
            return BooleanValue.Of(list.Any(item => Comparison.Apply("==", item, call["part"]) == BooleanValue.True));
        foreach (string name in (string[])["whole", "part"])
            ParameterType.Text.Check(call[name], name, call.Place(name));
        return BooleanValue.Of(call.Text("whole")!.Contains(call.Text("part")!, StringComparison.OrdinalIgnoreCase));
    }
}
