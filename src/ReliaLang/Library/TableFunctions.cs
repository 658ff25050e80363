using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Numerics;
using ReliaLang.Evaluating;
using ReliaLang.Sheets;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class TableFunctions
{
    private static readonly Parameter Table = new("t", new ParameterType("a table", CheckFirstRow), "The table.")
    {
        CarriesError = true,
    };
    private static readonly Parameter By = new("by", ParameterType.Text, "The column to group by.");

    public static IEnumerable<Builtin> All() =>
        [
            .. ColumnFunctions.All(),
            new(
                "missing",
                "Whether a cell is empty.",
                [new("cell", ParameterType.Anything, "The cell.") { CarriesError = true }],
                call => BooleanValue.Of(call["cell"] is MissingValue)
            )
            {
                WhenPending = _ => BooleanValue.Pending,
            },
            new(
                "distinct",
                "The items of a list, once each, in first-seen order.",
                [new("list", ParameterType.List, "The list.") { CarriesError = true }],
                call => ListValue.Of(Groups(call, "list", call.Get<ListValue>("list")).Select(group => group.Key))
            )
            {
                WhenPending = call => Pending.ListOf(Pending.ItemOf(call.Get<ListValue>("list"))),
            },
            new(
                "total",
                "One column summed for each value of another, in first-seen order.",
                [Table, By, new("of", ParameterType.Text, "The column to sum.")],
                Total
            )
            {
                TakesPending = true,
            },
            new(
                "pareto",
                "A table of name, total, share and cumulative; largest first, ties by name.",
                [
                    Table,
                    By,
                    Parameter.Optional("of", ParameterType.Text, "The column to sum. Without it, rows are counted."),
                ],
                Pareto
            )
            {
                WhenPending = PendingPareto,
            },
            new(
                "per_year",
                "A table of year and count, empty years included.",
                [new("dates", ParameterType.Date.Listed("a list of dates"), "The dates.")],
                PerYear
            )
            {
                WhenPending = _ => Pending.TableOf(("year", Pending.Number), ("count", Pending.Number)),
            },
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
                        "When observation began. Without it, the time to each unit's first failure is left out."
                    ) with
                    {
                        CarriesError = true,
                    },
                    Parameter.Named(
                        "end",
                        ParameterType.Anything,
                        "When it ended. With it, each unit's last time counts as a survivor."
                    ) with
                    {
                        CarriesError = true,
                    },
                ],
                TimesBetween
            )
            {
                TakesPending = true,
            },
        ];

    public static ListValue Column(Arguments call, string parameter, string table = "t") =>
        (ListValue)Selection.Field(call[table], new NameSyntax(call.Place(parameter), call.Text(parameter)!));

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
            {
                group = (value, []);
                groups[key] = group;
            }
            group.Rows.Add(row);
        }
        return [.. groups.Values];
    }

    /// <summary>Warns if errors leave it open which keys are equal.</summary>
    private static List<(Value Key, List<int> Rows)> Groups(Arguments call, string parameter, ListValue keys)
    {
        var groups = Groups(keys);
        if (keys.HasError && (keys.Contains(BooleanValue.Undecided) || AnyOverlap(keys.OfType<Quantity>())))
        {
            call.Warn(
                DiagnosticKind.Approximate,
                parameter,
                "some of these lie within one another's errors, so which of them count as equal may be due to chance",
                "round the figures to a step that is wider than their errors, or take more with 'samples:'"
            );
        }
        return groups;
    }

    private static bool AnyOverlap(IEnumerable<Quantity> figures) =>
        Comparison.NeighboursOverlap([.. figures.OrderBy(figure => figure.Number)]);

    /// <summary>
    /// To check every row would copy all the columns of a filtered log, of which only a few are read.
    /// </summary>
    private static void CheckFirstRow(ParameterType type, Value value, string name, Location at)
    {
        var checkedPart = value is ListValue { Count: > 1 } list and not TableValue ? ListValue.Of([list[0]]) : value;
        ParameterType.Table.Check(checkedPart, name, at);
    }

    /// <summary>The pending value that stands for any cell of a column.</summary>
    private static Value PendingCell(Arguments call, string parameter) =>
        call.HasPending(parameter) ? Unknown.Value : Pending.ItemOf(Column(call, parameter));

    private static Value SumOf(IEnumerable<Value> values) => ListFunctions.Sum((ListValue)ListValue.Of(values));

    private static List<(Value Key, Quantity Sum)> Sums(Arguments call)
    {
        var groups = Groups(call, "by", Column(call, "by"));
        var amounts = call.Has("of") ? Column(call, "of") : null;
        WarnOfLikeSpellings(call, groups.Select(group => group.Key).OfType<TextValue>());
        Quantity Sum(List<int> rows)
        {
            if (amounts is null)
                return Quantity.Plain(rows.Count);
            return SumOf(rows.Select(row => amounts[row])) as Quantity
                ?? throw new ModelException(
                    DiagnosticKind.WrongKind,
                    $"the column '{call["of"]}' does not hold numbers",
                    "name one that does",
                    call.Place("of")
                );
        }

        return groups.ConvertAll(group => (group.Key, Sum(group.Rows)));
    }

    private static Value PendingSum(Arguments call)
    {
        if (!call.Has("of"))
            return Pending.Number;
        return PendingCell(call, "of") is Quantity amount ? amount : Unknown.Value;
    }

    private static void WarnOfLikeSpellings(Arguments call, IEnumerable<TextValue> keys)
    {
        var alike = keys.Select(key => key.Text)
            .GroupBy(text => Heading.Key(text))
            .FirstOrDefault(same => same.Count() > 1);
        if (alike is null)
            return;
        call.Warn(
            DiagnosticKind.DoubtfulData,
            "by",
            $"{Wording.Quoted(alike, "and")} are counted apart",
            "if they are one, group by a column made with 'lower(...)'"
        );
    }

    private static Value Total(Arguments call)
    {
        if (call.HasPending("by", "of"))
            return Unknown.Value;
        string by = call.Text("by")!;
        string of = call.Text("of")!;
        if (by == of)
            throw call.Wrong(
                "of",
                "a column cannot be summed by itself",
                "name another column, or count rows with 'pareto'"
            );
        if (call.IsPending)
            return Pending.TableOf((by, PendingCell(call, "by")), (of, PendingSum(call)));
        var sums = Sums(call);
        return TableValue.Of((by, sums.Select(each => each.Key)), (of, sums.Select(each => each.Sum)));
    }

    private static Value PendingPareto(Arguments call) =>
        Pending.TableOf(
            ("name", PendingCell(call, "by")),
            ("total", PendingSum(call)),
            ("share", Pending.Number),
            ("cumulative", Pending.Number)
        );

    private static TableValue Pareto(Arguments call)
    {
        var sums = Sums(call);
        if (sums.Find(each => each.Sum.Number < 0) is { Key: not null } negative)
        {
            throw call.Wrong(
                "of",
                $"the total of '{negative.Key}' is {negative.Sum}, and a share cannot be negative",
                "rank gains and losses apart"
            );
        }
        var all = (Quantity)SumOf(sums.Select(each => each.Sum));
        if (sums.Count > 0 && !(all.Number > 0 && double.IsFinite(all.Number)))
        {
            throw new ModelException(
                DiagnosticKind.Undefined,
                $"the totals sum to {all}, so there are no shares",
                "check the column that is summed"
            );
        }
        sums.Sort(LargestFirst);
        Quantity[] totals = [.. sums.Select(each => each.Sum)];
        call.WarnIfOrderIsOpen(totals);
        return TableValue.Of(
            ("name", sums.Select(each => each.Key)),
            ("total", totals),
            ("share", totals.Select(total => Arithmetic.Apply(Operator.Divide, total, all))),
            ("cumulative", CumulativeShares(totals, all))
        );
    }

    private static int LargestFirst((Value Key, Quantity Sum) a, (Value Key, Quantity Sum) b)
    {
        if (!Precise.Coincide(a.Sum.Number, b.Sum.Number))
            return b.Sum.Number.CompareTo(a.Sum.Number);
        return a.Key.Kind == b.Key.Kind
            ? Comparison.Order(a.Key, b.Key)
            : Comparison.ByCodePoint($"{a.Key}", $"{b.Key}");
    }

    private static IEnumerable<Quantity> CumulativeShares(Quantity[] totals, Quantity all)
    {
        var running = new Quantity(0, all.Dimension);
        foreach (var total in totals.SkipLast(1))
        {
            running = Arithmetic.Apply(Operator.Add, running, total);
            var share = Arithmetic.Apply(Operator.Divide, running, all);
            yield return Quantity.Of(Math.Min(1, share.Number), Dimension.None, share.Error, share.ErrorKind);
        }
        // The last is the whole, whatever the errors of its parts.
        if (totals.Length > 0)
            yield return Quantity.Plain(1);
    }

    private static TableValue PerYear(Arguments call)
    {
        var counts = call.Get<ListValue>("dates").CountBy(date => ((DateValue)date).Date.Year).ToDictionary();
        int[] years = [];
        if (counts.Count > 0)
            years = [.. Enumerable.Range(counts.Keys.Min(), counts.Keys.Max() - counts.Keys.Min() + 1)];
        return TableValue.Of(
            ("year", years.Select(year => Quantity.Plain(year))),
            ("count", years.Select(year => Quantity.Plain(counts.GetValueOrDefault(year))))
        );
    }

    private static Value TimesBetween(Arguments call)
    {
        if (call.HasPending("by", "at"))
            return Unknown.Value;
        var moments = Column(call, "at");
        string by = call.Text("by")!;
        if (by is "time" or "failed")
            throw call.Wrong(
                "by",
                $"the result has a column '{by}' of its own",
                "give the column of units another name"
            );
        foreach (var moment in moments)
            Comparison.CheckComparable(moments[0], moment);
        if (call.IsPending)
            return Pending.TableOf(
                (by, PendingCell(call, "by")),
                ("time", PendingGap(call)),
                ("failed", BooleanValue.Pending)
            );

        var rows = new List<(Value Unit, Value Time, bool Failed)>();
        var twins = new List<(Value Unit, Value First, Value Second)>();
        foreach (var (unit, indexes) in Groups(call, "by", Column(call, "by")))
        {
            var history = History(call, indexes.Select(row => moments[row]));
            foreach (var ((previous, hadFailed), (moment, failed)) in history.Zip(history.Skip(1)))
            {
                if (Comparison.Order(previous, moment) > 0)
                {
                    throw call.Wrong(
                        failed ? "start" : "end",
                        $"'{unit}' has a failure at {(failed ? moment : previous)}, outside the time under observation",
                        "widen that time, or filter the log first",
                        failed ? moment : previous
                    );
                }
                if (hadFailed && failed && Comparison.Order(previous, moment) == 0)
                    twins.Add((unit, previous, moment));
                rows.Add((unit, Arithmetic.Apply(Operator.Subtract, moment, previous), failed));
            }
            call.WarnIfOrderIsOpen(history.Select(each => each.Moment));
        }
        WarnOfTwins(call, twins);
        return TableValue.Of(
            (by, rows.Select(row => row.Unit)),
            ("time", rows.Select(row => row.Time)),
            ("failed", rows.Select(row => BooleanValue.Of(row.Failed)))
        );
    }

    /// <summary>Two rows of a log for one moment are more often one failure than two.</summary>
    private static void WarnOfTwins(Arguments call, List<(Value Unit, Value First, Value Second)> twins)
    {
        if (twins is not [var (unit, first, second), ..])
            return;
        string more = twins.Count > 1 ? $", one of {twins.Count:N0} such" : "";
        call.Warn(
            DiagnosticKind.DoubtfulData,
            "at",
            $"'{unit}' fails twice at {first}, which gives a life of 0{more}{CellOrigin.Mention(first, second)}",
            "if the two rows are one failure, leave one out; if not, give their times of day"
        );
    }

    /// <summary>
    /// One unit's failures in order, between the start and the end of the watch where those are given.
    /// </summary>
    private static List<(Value Moment, bool Failed)> History(Arguments call, IEnumerable<Value> failures)
    {
        var history = failures
            .Order(Comparer<Value>.Create(Comparison.Order))
            .Select(moment => (moment, true))
            .ToList();
        if (call.Has("start"))
            history.Insert(0, (call["start"], false));
        if (call.Has("end"))
            history.Add((call["end"], false));
        return history;
    }

    private static Value PendingGap(Arguments call)
    {
        var moment = PendingCell(call, "at");
        if (moment is not (Quantity or DateValue))
            return Unknown.Value;
        foreach (string limit in ((string[])["start", "end"]).Where(call.Has))
        {
            Comparison.CheckComparable(moment, call[limit]);
            moment = Pending.Either(moment, call[limit]);
        }
        return Arithmetic.Apply(Operator.Subtract, moment, moment);
    }
}
