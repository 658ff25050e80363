using System.IO.Enumeration;
using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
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
                    new("whole", ParameterType.Anything, "A text or a list.") { CarriesError = true },
                    new("part", ParameterType.Anything, "What to look for.") { CarriesError = true },
                ],
                Contains
            )
            {
                TakesPending = true,
            },
            Test("starts_with", "Whether a text starts with another, whatever the letter case.", (text, part) =>
                text.StartsWith(part, StringComparison.OrdinalIgnoreCase)
            ),
            Test("ends_with", "Whether a text ends with another, whatever the letter case.", (text, part) =>
                text.EndsWith(part, StringComparison.OrdinalIgnoreCase)
            ),
            Test(
                "matches",
                "Whether a whole text fits a pattern, "
                    + "in which * is any run of characters and ? any one; whatever the letter case.",
                Matches
            ),
            Recase("lower", "A text in lower case.", text => text.ToLowerInvariant()),
            Recase("upper", "A text in capitals.", text => text.ToUpperInvariant()),
            Part("year", "The year of a date.", Dimension.None, date => date.Year),
            Part("month", "The month of a date, from 1 to 12.", Dimension.None, date => date.Month),
            Part("day", "The day of the month.", Dimension.None, date => date.Day),
            Part("weekday", "The day of the week, from 1 for Monday to 7.", Dimension.None, date => Weekday(date)),
            Part("time_of_day", "The time since midnight.", Dimension.Time, date => date.TimeOfDay.TotalHours),
            new(
                "days360",
                "The time between two dates, with months of 30 days. A 31st counts as the 30th.",
                [new("start", ParameterType.Date, "The earlier date."), new("end", ParameterType.Date, "The later.")],
                call => Quantity.Hours(Hours360(call.Get<DateValue>("end")) - Hours360(call.Get<DateValue>("start")))
            )
            {
                WhenPending = _ => Quantity.Pending(Dimension.Time),
            },
        ];

    private static int Weekday(DateTime date) => date.DayOfWeek == DayOfWeek.Sunday ? 7 : (int)date.DayOfWeek;

    private static double Hours360(DateValue value)
    {
        var date = value.Date;
        int days = 360 * date.Year + 30 * date.Month + Math.Min(date.Day, 30);
        return 24.0 * days + date.TimeOfDay.TotalHours;
    }

    private static bool Matches(string text, string pattern)
    {
        // No file has an empty name, so the matcher of file names refuses an empty text.
        if (text.Length == 0)
            return pattern.All(letter => letter == '*');
        return FileSystemName.MatchesSimpleExpression(pattern.Replace(@"\", @"\\"), text);
    }

    private static Builtin Recase(string name, string description, Func<string, string> change) =>
        new(name, description, [Subject], call => new TextValue(change(call.Text("text")!)))
        {
            WhenPending = _ => Pending.Text,
        };

    private static Builtin Test(string name, string description, Func<string, string, bool> test) =>
        new(name, description, [Subject, new("part", ParameterType.Text, "What to look for.")], call =>
            BooleanValue.Of(test(call.Text("text")!, call.Text("part")!))
        )
        {
            WhenPending = _ => BooleanValue.Pending,
        };

    private static Builtin Part(string name, string description, Dimension dimension, Func<DateTime, double> part)
    {
        Value Each(Value value)
        {
            if (value is ListValue list)
                return list.Map(Each);
            return value.IsPending
                ? Quantity.Pending(dimension)
                : new Quantity(part(((DateValue)value).Date), dimension);
        }

        var dates = new Parameter("date", ParameterType.Date.OrList("a date, or a list of dates"), "The date.");
        return new(name, description, [dates], call => Each(call["date"])) { TakesPending = true };
    }

    private static BooleanValue Contains(Arguments call)
    {
        if (call["whole"] is ListValue list)
            return HoldsItem(list, call["part"]);
        ParameterType.Text.Check(call["whole"], "whole", call.Place("whole"));
        ParameterType.Text.Check(call["part"], "part", call.Place("part"));
        if (call.IsPending)
            return BooleanValue.Pending;
        return BooleanValue.Of(call.Text("whole")!.Contains(call.Text("part")!, StringComparison.OrdinalIgnoreCase));
    }

    private static BooleanValue HoldsItem(ListValue list, Value wanted)
    {
        var answer = BooleanValue.False;
        foreach (var item in list)
        {
            var isEqual = (BooleanValue)Comparison.Apply(Operator.Equal, item, wanted);
            if (list.IsOpen || isEqual.IsPending)
                return BooleanValue.Pending;
            if (isEqual.IsTrue)
                return isEqual;
            if (isEqual == BooleanValue.Undecided)
                answer = isEqual;
        }
        return answer;
    }
}
