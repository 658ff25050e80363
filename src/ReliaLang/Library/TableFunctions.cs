using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Tables;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class TableFunctions
{
    private static readonly Parameter Header = new(
        "header",
        ParameterType.Text,
        "The header in the file. Letter case and spacing do not matter."
    );

    // ParameterType.Table would copy every column of a filtered log, where these functions read only one or two.
    private static readonly Parameter Table = new(
        "t",
        new ParameterType("a table", (_, value, name, at) =>
            ParameterType.Table.Check(
                value is ListValue { Count: > 1 } list and not TableValue ? ListValue.Of([list[0]]) : value,
                name,
                at
            )
        ),
        "The table."
    );
    private static readonly Parameter By = new("by", ParameterType.Text, "The column to group by.");

    public static IEnumerable<Builtin> All() =>
        [
            new(
                "text",
                "In a table's body: a column of text.",
                [
                    Header,
                    Parameter.Named(
                        "fill_down",
                        ParameterType.Condition,
                        "Whether an empty cell repeats the one above it, as under a merged cell; false by default."
                    ),
                ],
                call => new ColumnRequest(call.Text("header")!, ColumnKind.Text) { FillsDown = call.Flag("fill_down") }
            ),
            new(
                "number",
                "In a table's body: a column of numbers. With a unit of time, it reads 8:30 too.",
                [
                    Header,
                    Parameter.Optional("unit", ParameterType.PositiveAmount, "What each number counts."),
                    Parameter.Named(
                        "decimal",
                        ParameterType.Text,
                        "The decimal sign, \".\" or \",\", if the column leaves it open."
                    ),
                ],
                Number
            ),
            new(
                "date",
                "In a table's body: a column of dates, with or without a time of day.",
                [
                    Header,
                    Parameter.Optional(
                        "order",
                        ParameterType.Word("dmy", "mdy", "ymd"),
                        "The order of day, month and year, if the column leaves it open."
                    ),
                ],
                call => new ColumnRequest(call.Text("header")!, ColumnKind.Date)
                {
                    Order = call.Text("order") is { } order ? Enum.Parse<DateOrder>(order, ignoreCase: true) : null,
                }
            ),
            new("missing", "Whether a cell is empty.", [new("cell", ParameterType.Anything, "The cell.")], call =>
                BooleanValue.Of(call["cell"] is MissingValue)
            ),
            new(
                "distinct",
                "The items of a list, once each, in first-seen order.",
                [new("list", ParameterType.List, "The list.")],
                call => ListValue.Of(Groups(call.Get<ListValue>("list")).Select(group => group.Key))
            ),
            new(
                "total",
                "One column summed for each value of another, in first-seen order.",
                [Table, By, new("of", ParameterType.Text, "The column to sum.")],
                Total
            ),
            new(
                "pareto",
                "A table of name, total, share and cumulative; largest first, ties by name.",
                [
                    Table,
                    By,
                    Parameter.Optional("of", ParameterType.Text, "The column to sum. Without it, rows are counted."),
                ],
                Pareto
            ),
            new(
                "per_year",
                "A table of year and count, empty years included.",
                [new("dates", ParameterType.Date.Listed("a list of dates"), "The dates.")],
                PerYear
            ),
            new(
                "times_between",
                "The times between each unit's failures, as a table of the unit, time and failed, ready for a fit.",
                [
                    Table,
                    new("by", ParameterType.Text, "The column that names the unit."),
                    new("at", ParameterType.Text, "The column of dates or running times."),
                    Parameter.Named(
                        "start",
                        ParameterType.Anything,
                        "When the watch began. Without it, the time to each unit's first failure is left out."
                    ),
                    Parameter.Named(
                        "end",
                        ParameterType.Anything,
                        "When it ended. With it, each unit's last time counts as a survivor."
                    ),
                ],
                TimesBetween
            ),
        ];

    public static ListValue Column(Arguments call, string parameter, string table = "t") =>
        (ListValue)Selection.Field(call[table], new Syntax.NameSyntax(call.Place(parameter), call.Text(parameter)!));

    /// <summary>The rows that hold each value, in first-seen order.</summary>
    public static List<(Value Key, List<int> Rows)> Groups(ListValue keys)
    {
        var groups = new Dictionary<object, (Value Key, List<int> Rows)>();
        for (int row = 0; row < keys.Count; row++)
        {
            var value = keys[row];
            object key = value switch
            {
                TextValue text => text.Text,
                Quantity quantity => (quantity.Number + 0.0, quantity.Number == 0 ? null : quantity.Dimension),
                DateValue date => date.Date,
                BooleanValue => value,
                _ => throw Arithmetic.Mismatch($"cannot group by {value.Kind}", value),
            };
            if (!groups.TryGetValue(key, out var group))
                groups[key] = group = (value, []);
            group.Rows.Add(row);
        }
        return [.. groups.Values];
    }

    private static ColumnRequest Number(Arguments call) =>
        new(call.Text("header")!, ColumnKind.Number)
        {
            Unit =
                !call.Has("unit") ? null
                : call.Get<Quantity>("unit") is var size && size.Number < 1 && ParameterType.IsWhole(1 / size.Number)
                    ? new Unit(size.Dimension, 1, Math.Round(1 / size.Number))
                : new Unit(size.Dimension, size.Number),
            DecimalSign = call.Text("decimal") switch
            {
                null => null,
                "." => '.',
                "," => ',',
                _ => throw call.Wrong("decimal", "the decimal sign is a point or a comma", "write \".\" or \",\""),
            },
        };

    private static List<(Value Key, Quantity Sum)> Sums(Arguments call)
    {
        var (groups, amounts) = (Groups(Column(call, "by")), call.Has("of") ? Column(call, "of") : null);
        if (
            groups
                .Where(group => group.Key is TextValue)
                .GroupBy(group => HeaderRow.Key($"{group.Key}"))
                .FirstOrDefault(alike => alike.Count() > 1) is
            { } twins
        )
            call.Warn(
                DiagnosticKind.DoubtfulData,
                "by",
                $"{Wording.Quoted(twins.Select(group => $"{group.Key}"), "and")} are counted apart",
                "if they are one, group by a column made with 'lower(...)'"
            );
        return groups.ConvertAll(group =>
            (
                group.Key,
                amounts is null
                    ? Quantity.Plain(group.Rows.Count)
                    : ListFunctions.Sum((ListValue)ListValue.Of(group.Rows.Select(row => amounts[row]))) as Quantity
                        ?? throw new ModelException(
                            DiagnosticKind.WrongKind,
                            $"the column '{call["of"]}' does not hold numbers",
                            "name one that does",
                            call.Place("of")
                        )
            )
        );
    }

    private static TableValue Total(Arguments call)
    {
        if (call.Text("by") == call.Text("of"))
            throw call.Wrong(
                "of",
                "a column cannot be summed by itself",
                "name another column, or count rows with 'pareto'"
            );
        var sums = Sums(call);
        return TableValue.Of(
            (call.Text("by")!, sums.Select(each => each.Key)),
            (call.Text("of")!, sums.Select(each => each.Sum))
        );
    }

    private static TableValue Pareto(Arguments call)
    {
        var sums = Sums(call);
        if (sums.Find(each => each.Sum.Number < 0) is { Key: not null } negative)
            throw call.Wrong(
                "of",
                $"the total of '{negative.Key}' is {negative.Sum}, and a share cannot be negative",
                "rank gains and losses apart"
            );
        var all = (Quantity)ListFunctions.Sum((ListValue)ListValue.Of(sums.Select(each => each.Sum)));
        if (sums.Count > 0 && !(all.Number > 0 && double.IsFinite(all.Number)))
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"the totals sum to {all}, so there are no shares",
                "check the column that is summed"
            );
        sums.Sort(
            (a, b) =>
                !Engines.Numerics.Precise.Coincide(a.Sum.Number, b.Sum.Number) ? b.Sum.Number.CompareTo(a.Sum.Number)
                : a.Key.Kind == b.Key.Kind ? Comparison.Order(a.Key, b.Key)
                : Comparison.ByCodePoint($"{a.Key}", $"{b.Key}")
        );
        call.WarnIfOrderIsOpen(sums.Select(each => each.Sum));
        double running = 0;
        return TableValue.Of(
            ("name", sums.Select(each => each.Key)),
            ("total", sums.Select(each => each.Sum)),
            ("share", sums.Select(each => Arithmetic.Apply('/', each.Sum, all))),
            (
                "cumulative",
                sums.Select(
                    (each, index) =>
                        Quantity.Plain(
                            index == sums.Count - 1 ? 1 : Math.Min(1, (running += each.Sum.Number) / all.Number)
                        )
                )
            )
        );
    }

    private static TableValue PerYear(Arguments call)
    {
        var counts = call.Get<ListValue>("dates").CountBy(date => ((DateValue)date).Date.Year).ToDictionary();
        int[] years =
            counts.Count == 0
                ? []
                : [.. Enumerable.Range(counts.Keys.Min(), counts.Keys.Max() - counts.Keys.Min() + 1)];
        return TableValue.Of(
            ("year", years.Select(year => Quantity.Plain(year))),
            ("count", years.Select(year => Quantity.Plain(counts.GetValueOrDefault(year))))
        );
    }

    private static TableValue TimesBetween(Arguments call)
    {
        var (moments, rows) = (Column(call, "at"), new List<(Value Unit, Value Time, bool Failed)>());
        if (call.Text("by") is "time" or "failed")
            throw call.Wrong(
                "by",
                $"the result has a column '{call["by"]}' of its own",
                "give the column of units another name"
            );
        foreach (var moment in moments)
            Comparison.Order(moments[0], moment);
        foreach (var (unit, indexes) in Groups(Column(call, "by")))
        {
            var previous = call.Has("start") ? call["start"] : null;
            var failures = indexes
                .Select(row => (Moment: moments[row], Failed: true))
                .OrderBy(each => each.Moment, Comparer<Value>.Create(Comparison.Order));
            foreach (var (moment, failed) in call.Has("end") ? failures.Append((call["end"], false)) : failures)
            {
                if (previous is not null && Comparison.Order(previous, moment) > 0)
                    throw call.Wrong(
                        failed ? "start" : "end",
                        $"'{unit}' has a failure at {(failed ? moment : previous)}, outside the time under watch",
                        "widen that time, or filter the log first"
                    );
                if (previous is not null)
                    rows.Add((unit, Arithmetic.Apply('-', moment, previous), failed));
                previous = moment;
            }
        }
        return TableValue.Of(
            (call.Text("by")!, rows.Select(row => row.Unit)),
            ("time", rows.Select(row => row.Time)),
            ("failed", rows.Select(row => BooleanValue.Of(row.Failed)))
        );
    }
}
