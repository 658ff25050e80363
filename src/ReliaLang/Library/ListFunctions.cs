using ReliaLang.Binding;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Scoring;
using ReliaLang.Evaluating;
using ReliaLang.Syntax;
using ReliaLang.Values;

namespace ReliaLang.Library;

internal static class ListFunctions
{
    /// <summary>A range reaches its end if it comes within this share of a step.</summary>
    private const double StepTolerance = 1e-9;

    /// <summary>The ends and steps of a range that the type decimal holds to 15 digits.</summary>
    private const double LargestDecimal = 1e12;
    private const double SmallestDecimal = 1e-12;

    public static IEnumerable<Builtin> All() =>
        [
            Aggregate("sum", "The sum. Lists are added item by item.", Sum),
            Aggregate("product", "The product.", Product),
            Aggregate("min", "The least item.", list => Extreme(list, isGreatest: false)),
            Aggregate("max", "The greatest item.", list => Extreme(list, isGreatest: true)),
            Aggregate("mean", "The arithmetic mean of a list, or the mean of a distribution.", Mean),
            Aggregate("geomean", "The geometric mean.", GeometricMean),
            new(
                "count",
                "How many items a list or a table has.",
                [new("list", ParameterType.List, "The list.") { CarriesError = true }],
                call => Count(call.Get<ListValue>("list"))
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
            )
            {
                WhenPending = call => Pending.ListOf(Quantity.Pending(RangeDimension(call))),
            },
            new(
                "sort",
                "A table in the order of one column, or a list in order. Equal items keep their order.",
                [
                    new("table", ParameterType.List, "The table or list.") { CarriesError = true },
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

    /// <summary>Neumaier's summation (1974), so that a million terms lose no digits.</summary>
    public static double Sum(IEnumerable<double> numbers)
    {
        double sum = 0;
        double lost = 0;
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
        if (list.Count > 0 && list[0] is not (Quantity or ListValue or DistributionValue))
            throw Arithmetic.Mismatch($"cannot add up {list[0].Kind}", list[0]);
        if (AsNumbers(list) is { } packed)
        {
            double sum = Sum(packed.Numbers);
            if (double.IsFinite(sum))
                return new Quantity(sum, packed.Dimension);
        }
        return list.Aggregate((total, item) => Arithmetic.Apply(Operator.Add, total, item));
    }

    /// <summary>Null unless the items are exact quantities of one dimension.</summary>
    private static NumberList? AsNumbers(ListValue list)
    {
        if (list is NumberList packed)
            return packed;
        bool areExact = list.All(item => item is Quantity { HasError: false, IsPending: false });
        return areExact ? ListValue.Of(list) as NumberList : null;
    }

    private static Builtin Aggregate(string name, string description, Func<ListValue, Value> function)
    {
        var items = new Parameter("items", ParameterType.List, "A list, or the items one by one.")
        {
            TakesRest = true,
            CarriesError = true,
        };
        Value Run(Arguments call)
        {
            var list = call.Get<ListValue>("items");
            var result = function(list);
            if (list.HasError && Arithmetic.HoldsDate(result))
                call.Evaluator.WarnOfLostError(list, call.Place("items"));
            // The items of an open list are only a sample, so no number follows from them.
            return list.IsOpen ? Pending.Like(result) : result;
        }

        return new(name, description, [items], Run) { TakesPending = true };
    }

    private static void CheckNotEmpty(ListValue list, string name)
    {
        if (list.Count > 0)
            return;
        throw new ModelException(
            DiagnosticKind.Undefined,
            $"an empty list has no {name}",
            "check the condition that made the list, or guard it with 'if count(...) > 0'"
        );
    }

    private static Quantity Count(ListValue list) => list.IsOpen ? Pending.Number : Quantity.Plain(list.Count);

    private static Value Product(ListValue list)
    {
        // The unit of a product of times depends on how many there are.
        if (list.IsOpen)
            return Pending.ItemOf(list) is Quantity { Dimension.IsPlain: true } factor ? factor : Unknown.Value;
        Value one = Quantity.Plain(1);
        return list.Aggregate(one, (product, item) => Arithmetic.Apply(Operator.Multiply, product, item));
    }

    private static Value Mean(ListValue list)
    {
        if (list is [DistributionValue { IsPending: true } pending])
            return Quantity.Pending(pending.Dimension);
        if (list is [DistributionValue only])
            return new Quantity(only.Distribution.Mean, only.Dimension);
        CheckNotEmpty(list, "mean");
        return Arithmetic.Apply(Operator.Divide, Sum(list), Quantity.Plain(list.Count));
    }

    private static Value Extreme(ListValue list, bool isGreatest)
    {
        CheckNotEmpty(list, isGreatest ? "max" : "min");
        int sign = isGreatest ? 1 : -1;
        var best = list.Aggregate(list[0], (sofar, item) => sign * Comparison.Order(item, sofar) > 0 ? item : sofar);
        if (best is Quantity extreme && list is not NumberList)
            return ExtremeQuantity([.. list.Cast<Quantity>()], extreme, isGreatest);
        if (list.IsPending)
            return Pending.Like(best);
        if (!list.HasError)
            return best;
        var decisive = BooleanValue.Of(isGreatest);
        return list.Contains(decisive) ? decisive : BooleanValue.Undecided;
    }

    private static Quantity ExtremeQuantity(Quantity[] all, Quantity extreme, bool isGreatest)
    {
        var dimension = SharedDimension(all, "compare");
        if (all.Any(item => item.IsPending))
        {
            var operation = isGreatest ? BinaryOperation.Max : BinaryOperation.Min;
            return all.Aggregate((a, b) => Traced.Join(operation, a, b, dimension));
        }

        // Another item may be the true extreme, if its error reaches past this one.
        double Reach(Quantity item) =>
            item == extreme || !item.HasError ? item.Error : item.Error - Math.Abs(item.Number - extreme.Number);
        var kind = Intervals.KindAmong(all.Where(item => Reach(item) > 0));
        return Quantity.Of(extreme.Number, dimension, all.Max(Reach), kind);
    }

    private static Dimension SharedDimension(Quantity[] items, string verb) =>
        items.Aggregate(Dimension.Any, (shared, item) => Arithmetic.Common(shared, item.Dimension, verb));

    private static Quantity GeometricMean(ListValue list)
    {
        CheckNotEmpty(list, "geomean");
        if (list.FirstOrDefault(item => item is not Quantity) is { } other)
            throw Arithmetic.Mismatch($"'geomean' needs numbers, not {other.Kind}", other);
        Quantity[] all = [.. list.Cast<Quantity>()];
        var dimension = SharedDimension(all, "average");
        double Root(double logarithms) => Math.Exp(logarithms / all.Length);
        var sum = all.Select(item => Arithmetic.Apply("ln", Math.Log, item, Dimension.None))
            .Aggregate((total, item) => Arithmetic.Apply(Operator.Add, total, item));
        var mean = Arithmetic.Apply("geomean", Root, sum, dimension);
        if (!list.HasError || mean.IsPending)
            return mean;

        // It rises with every item, so the ends of their intervals give the ends of its own.
        double least = Root(all.Sum(item => Math.Log(Math.Max(0, Intervals.Least(item)))));
        double greatest = Root(all.Sum(item => Math.Log(Intervals.Greatest(item))));
        double error = Intervals.Farthest(mean.Number, least, greatest);
        return Quantity.Of(mean.Number, mean.Dimension, error, Intervals.KindAmong(all));
    }

    private static Dimension RangeDimension(Arguments call)
    {
        var dimension = call.SharedDimension("from", "to", "step");
        if (call.Has("step") || dimension.IsPlain)
            return dimension;
        throw new ModelException(
            DiagnosticKind.MissingArgument,
            "a range with a unit needs its step",
            $"add one, such as '{new Quantity(1, dimension)}'"
        );
    }

    private static NumberList Range(Arguments call)
    {
        var dimension = RangeDimension(call);
        double from = call.Number("from");
        double to = call.Number("to");
        double step = call.Number("step", 1);
        if (step == 0)
        {
            throw call.Wrong(
                "step",
                "the step of a range cannot be 0",
                "give a step that leads from the first value to the last"
            );
        }
        double steps = (to - from) / step;
        double count = Math.Max(0, Math.Floor(steps + StepTolerance) + 1);
        ListValue.CheckLength(count);
        bool fitsDecimal = Math.Max(Math.Abs(from), Math.Abs(to)) < LargestDecimal && Math.Abs(step) > SmallestDecimal;
        double Item(int index)
        {
            if (index == 0)
                return from;
            if (Math.Abs(index - steps) < StepTolerance)
                return to;
            // Rounded to 15 digits, so that steps of 0.1 give 0.3 and not 0.30000000000000004.
            return fitsDecimal ? (double)((decimal)from + index * (decimal)step) : from + index * step;
        }

        return new NumberList([.. Enumerable.Range(0, (int)count).Select(Item)], dimension);
    }

    private static Value Sort(Arguments call)
    {
        var list = call.Get<ListValue>("table");
        if (list.Count == 0)
            return list;
        CheckColumnIsNamed(call, list[0]);
        if (call.HasPending("by"))
            return Pending.Like(list);
        var keys = call.Has("by") ? TableFunctions.Column(call, "by", "table") : list;
        if (list.IsOpen)
            return list;

        // Compared once beforehand, because the sorter would wrap a mistake in an exception of its own.
        Value[] values = [.. keys];
        var typical = Array.Find(values, value => (value as Quantity)?.Dimension != Dimension.Any) ?? values[0];
        foreach (var value in values)
            Comparison.CheckComparable(typical, value);
        if (keys.IsPending || call.HasPending("descending"))
            return Pending.Like(list);

        int sign = call.Flag("descending") ? -1 : 1;
        var byKey = Comparer<int>.Create((a, b) => sign * Comparison.Order(values[a], values[b]));
        int[] order = [.. Enumerable.Range(0, list.Count).Order(byKey)];
        call.WarnIfOrderIsOpen(order.Select(index => values[index]));
        return list is TableValue table ? table.Rows(order) : ListValue.Of(order.Select(index => list[index]));
    }

    private static void CheckColumnIsNamed(Arguments call, Value firstItem)
    {
        if (firstItem is RecordValue row && !call.Has("by"))
        {
            throw new ModelException(
                DiagnosticKind.MissingArgument,
                "'sort' needs 'by' for a table",
                $"name the column, as in 'by: \"{row.Names.FirstOrDefault()}\"'"
            );
        }
        if (firstItem is not RecordValue && call.Has("by"))
        {
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "only a table has columns to sort by",
                "remove 'by:'",
                call.Place("by")
            );
        }
    }
}
