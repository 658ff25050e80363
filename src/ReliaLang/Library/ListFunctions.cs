using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Evaluating;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class ListFunctions
{
    public static IEnumerable<Builtin> All() =>
        [
            Aggregate("sum", "The sum. Lists are added item by item.", Sum),
            Aggregate("product", "The product.", list =>
                list.IsOpen
                    ? Unknown.Value
                    : list.Aggregate((Value)Quantity.Plain(1), (product, item) => Arithmetic.Apply('*', product, item))
            ),
            Aggregate("min", "The least item.", list => Extreme(list, "min", -1)),
            Aggregate("max", "The greatest item.", list => Extreme(list, "max", 1)),
            Aggregate("mean", "The arithmetic mean of a list, or the mean of a law.", list =>
                list is [DistributionValue law]
                    ? new Quantity(law.Distribution.Mean, law.Dimension)
                    : Arithmetic.Apply('/', Sum(NotEmpty(list, "mean")), Quantity.Plain(list.Count))
            ),
            Aggregate("geomean", "The geometric mean.", GeometricMean),
            new(
                "count",
                "How many items a list or a table has.",
                [new("list", ParameterType.List, "The list.")],
                call =>
                    call.Get<ListValue>("list") is { IsOpen: false } list
                        ? Quantity.Plain(list.Count)
                        : Quantity.Pending(Dimension.None)
            )
            {
                TakesPending = true,
            },
            new(
                "range",
                "Evenly spaced values, up to and including 'to'.",
                [
                    new("from", ParameterType.Amount, "The first."),
                    new("to", ParameterType.Amount, "The last."),
                    Parameter.Optional("step", ParameterType.Amount, "The step; 1 by default."),
                ],
                Range
            ),
            new(
                "sort",
                "A table in the order of one column, or a list in order. Equal items keep their order.",
                [
                    new("table", ParameterType.List, "The table or list."),
                    Parameter.Optional("by", ParameterType.Text, "The name of the column."),
                    Parameter.Optional(
                        "descending",
                        ParameterType.Condition,
                        "Whether the greatest comes first; false by default."
                    ),
                ],
                Sort
            )
            {
                TakesPending = true,
            },
        ];

    /// <summary>Neumaier's summation, so that a million terms lose no digits.</summary>
    public static double Sum(IEnumerable<double> numbers)
    {
        double sum = 0,
            lost = 0;
        foreach (double number in numbers)
        {
            double next = sum + number;
            lost += Math.Abs(sum) >= Math.Abs(number) ? sum - next + number : number - next + sum;
            sum = next;
        }
        return double.IsFinite(sum) ? sum + lost : sum;
    }

    public static Value Sum(ListValue list)
    {
        if (list is NumberList plain && Sum(plain.Numbers) is var sum && double.IsFinite(sum))
            return new Quantity(sum, plain.Dimension);
        if (list.Count > 0 && list[0] is not (Quantity or ListValue or DistributionValue))
            throw Arithmetic.Mismatch($"cannot add up {list[0].Kind}", list[0]);
        if (
            list.All(item => item is Quantity { Error: 0, IsPending: false })
            && ListValue.Of(list) is NumberList packed
            && double.IsFinite(Sum(packed.Numbers))
        )
            return Sum(packed);
        return list.Aggregate((total, item) => Arithmetic.Apply('+', total, item));
    }

    private static Builtin Aggregate(string name, string description, Func<ListValue, Value> function) =>
        new(
            name,
            description,
            [new("items", ParameterType.List, "A list, or the items one by one.") { TakesRest = true }],
            call => function(call.Get<ListValue>("items"))
        )
        {
            TakesPending = true,
        };

    private static ListValue NotEmpty(ListValue list, string name) =>
        list.Count > 0
            ? list
            : throw new ModelException(
                DiagnosticKind.Undefined,
                $"an empty list has no {name}",
                "check the condition that made the list, or guard it with 'if count(...) > 0'"
            );

    private static Value Extreme(ListValue list, string name, int sign)
    {
        var best = NotEmpty(list, name)
            .Aggregate(list[0], (sofar, item) => sign * Comparison.Order(item, sofar) > 0 ? item : sofar);
        if (best is not Quantity extreme)
            return list.IsPending ? Unknown.Value : best;
        if (list is NumberList)
            return best;
        var all = list.Cast<Quantity>().ToList();
        var dimension = all.Aggregate(Dimension.Any, (shared, item) =>
            Arithmetic.Common(shared, item.Dimension, "compare")
        );
        // Another item may be the true extreme, if its error reaches past this one.
        return list.IsPending
            ? all.Aggregate((a, b) => Traced.Join(sign < 0 ? '<' : '>', a, b, dimension))
            : Quantity.Of(
                extreme.Number,
                dimension,
                all.Max(item =>
                    item == extreme || item.Error == 0
                        ? item.Error
                        : item.Error - Math.Abs(item.Number - extreme.Number)
                )
            );
    }

    private static Value GeometricMean(ListValue list)
    {
        var all = NotEmpty(list, "geomean")
            .Select(item =>
                item as Quantity ?? throw Arithmetic.Mismatch($"'geomean' needs numbers, not {item.Kind}", item)
            )
            .ToList();
        var dimension = all.Aggregate(Dimension.Any, (shared, item) =>
            Arithmetic.Common(shared, item.Dimension, "average")
        );
        var logarithms = all.Select(item => Arithmetic.Apply("ln", Math.Log, item, Dimension.None))
            .Aggregate((sum, item) => Arithmetic.Apply('+', sum, item));
        return Arithmetic.Apply("geomean", sum => Math.Exp(sum / all.Count), logarithms, dimension);
    }

    private static NumberList Range(Arguments call)
    {
        var dimension = call.SharedDimension("from", "to", "step");
        if (!call.Has("step") && !dimension.IsPlain)
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "a range with a unit needs its step",
                $"add one, such as '{new Quantity(1, dimension)}'"
            );
        var (from, to, step) = (call.Number("from"), call.Number("to"), call.Number("step", 1));
        if (step == 0)
            throw call.Wrong(
                "step",
                "the step of a range cannot be 0",
                "give a step that leads from the first value to the last"
            );
        double steps = (to - from) / step,
            count = Math.Max(0, Math.Floor(steps + 1e-9) + 1);
        ListValue.CheckLength(count);
        // Rounded to 15 digits, so that steps of 0.1 give 0.3 and not 0.30000000000000004.
        double Value(int index) =>
            Math.Abs(index - steps) < 1e-9 ? to
            : Math.Abs(from) < 1e12 && Math.Abs(to) < 1e12 && Math.Abs(step) > 1e-12
                ? (double)((decimal)from + index * (decimal)step)
            : from + index * step;
        return new NumberList(
            [.. Enumerable.Range(0, (int)count).Select(index => index == 0 ? from : Value(index))],
            dimension
        );
    }

    private static Value Sort(Arguments call)
    {
        var list = call.Get<ListValue>("table");
        if (list.Count == 0)
            return list;
        if (call.Has("by") != list[0] is RecordValue)
        {
            throw call.Has("by")
                ? new ModelException(
                    DiagnosticKind.WrongKind,
                    "only a table has columns to sort by",
                    "remove 'by:'",
                    call.Place("by")
                )
                : new ModelException(
                    DiagnosticKind.MissingArgument,
                    "'sort' needs 'by' for a table",
                    $"name the column, as in 'by: \"{((RecordValue)list[0]).Names.FirstOrDefault()}\"'"
                );
        }
        var keys = call.Text("by") is { } column
            ? (ListValue)Selection.Field(list, new Syntax.NameSyntax(call.Place("by"), column))
            : list;
        if (list.IsOpen)
            return list;
        if (keys.IsPending || (call.Has("descending") && call["descending"].IsPending))
            return Unknown.Value;

        // Compared once beforehand, because the sorter would wrap a mistake in an exception of its own.
        Value[] values = [.. keys];
        var typical = Array.Find(values, value => value is not Quantity quantity || quantity.Dimension != Dimension.Any)
            ?? values[0];
        foreach (var value in values)
            Comparison.Order(typical, value);
        int sign = call.Flag("descending") ? -1 : 1;
        int[] order =
        [
            .. Enumerable
                .Range(0, list.Count)
                .Order(Comparer<int>.Create((a, b) => sign * Comparison.Order(values[a], values[b]))),
        ];
        call.WarnIfOrderIsOpen(order.Select(index => values[index]));
        return list is TableValue table ? table.Rows(order) : ListValue.Of(order.Select(index => list[index]));
    }
}
