using ReliaLang.Binding;
using ReliaLang.Evaluating;
using ReliaLang.Tables;
using ReliaLang.Values;

namespace ReliaLang.Library;

/// <summary>The functions that ask for a column of a file, in the body of a table.</summary>
internal static class ColumnFunctions
{
    public static IEnumerable<Builtin> All() =>
        [
            Column("text", "In a table's body: a column of text.", [], call => Request(call, ColumnKind.Text)),
            Column(
                "number",
                "In a table's body: a column of numbers. With a unit of time, it reads 8:30 too.",
                [
                    Parameter.Optional("unit", ParameterType.PositiveAmount, "What each number counts."),
                    Parameter.Named(
                        "decimal",
                        ParameterType.Text,
                        "The decimal separator, \".\" or \",\", if the column leaves it open."
                    ),
                ],
                Number
            ),
            Column(
                "date",
                "In a table's body: a column of dates, with or without a time of day.",
                [
                    Parameter.Optional(
                        "order",
                        ParameterType.Word("dmy", "mdy", "ymd"),
                        "The order of day, month and year, if the column leaves it open."
                    ),
                ],
                Date
            ),
        ];

    private static Builtin Column(
        string name,
        string description,
        Parameter[] own,
        Func<Arguments, ColumnRequest> request
    ) =>
        new(
            name,
            description,
            [
                new("header", ParameterType.Text, "The header in the file. Letter case and spacing do not matter."),
                .. own,
                Parameter.Named(
                    "fill_down",
                    ParameterType.Condition,
                    "Whether an empty cell repeats the one above it, as under a merged cell; false by default."
                ),
                Parameter.Named(
                    "nth",
                    ParameterType.PositiveCount,
                    "Which of the columns with this header, from the left."
                ),
                Parameter.Named(
                    "under",
                    ParameterType.Text,
                    "A header that stands above this one, to pick among such columns."
                ),
            ],
            call => new ColumnRequestValue(request(call))
        )
        {
            // Nothing is known of a table until its file is read, which waits for all its columns.
            WhenPending = _ => Unknown.Value,
        };

    private static ColumnRequest Request(Arguments call, ColumnKind kind) =>
        new(call.Text("header")!, kind)
        {
            FillsDown = call.Flag("fill_down"),
            Nth = call.Has("nth") ? call.Whole("nth") : null,
            Under = call.Text("under"),
        };

    private static ColumnRequest Number(Arguments call) =>
        Request(call, ColumnKind.Number) with
        {
            Unit = call.Has("unit") ? UnitOf(call.Get<Quantity>("unit")) : null,
            DecimalSign = call.Text("decimal") switch
            {
                null => null,
                "." => '.',
                "," => ',',
                _ => throw call.Wrong("decimal", "the decimal separator is a point or a comma", "write \".\" or \",\""),
            },
        };

    private static ColumnRequest Date(Arguments call) =>
        Request(call, ColumnKind.Date) with
        {
            Order = call.Text("order") is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
        };

    /// <summary>A unit such as a minute is kept as a divisor, so that 60 of them make exactly 1 h.</summary>
    private static Unit UnitOf(Quantity size) =>
        size.Number < 1 && ParameterType.IsWhole(1 / size.Number)
            ? new Unit(size.Dimension, 1, Math.Round(1 / size.Number))
            : new Unit(size.Dimension, size.Number);
}
