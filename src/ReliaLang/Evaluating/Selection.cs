using ReliaLang.Diagnostics;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Picks from values by field and index, makes ranges, and applies 'as'.</summary>
internal static class Selection
{
    public static Value Field(Value target, NameSyntax field)
    {
        try
        {
            return target switch
            {
                RecordValue record => record[field.Text],
                TableValue table => table.Column(field.Text),
                ListValue list => list.Map(item => Field(item, field)),
                SystemValue system => Part(system, field.Text),
                Unknown => target,
                _ => throw Arithmetic.Mismatch($"{target.Kind} has no field '{field.Text}'", target),
            };
        }
        catch (ModelException mistake) when (mistake.At is null)
        {
            throw new ModelException(mistake.Kind, mistake.Message, mistake.Help, field.At);
        }
    }

    public static Value Index(Value target, Value index, IndexSyntax syntax)
    {
        if (target is Unknown || index is Unknown || index.IsPending)
            return Unknown.Value;
        if (target is Scoring.Scale scale)
            return index is ListValue levels
                ? levels.Map(each => Index(target, each, syntax))
                : scale.Stands[scale.Position(index)];
        if (
            target
            is not (
                ListValue
                or GateValue { Copies: not null }
                or CopyValue { Original: GateValue { Copies: not null } }
            )
        )
        {
            throw target is SystemValue
                ? new ModelException(
                    DiagnosticKind.WrongKind,
                    $"'{target}' has no numbered items",
                    "only a family and a block written 'm of n x' have them"
                )
                : Arithmetic.Mismatch($"{target.Kind} has no numbered items", target);
        }
        if (index is ListValue several)
            return several.Map(each => Index(target, each, syntax));
        ParameterType.Number.Check(index, "index", syntax.Index.At);
        if (target is ListValue { IsOpen: true } open)
            return open[0];

        double position = ((Quantity)index).Number;
        if (target is SomeOfFamily some)
            return some.At(position)
                ?? throw new ModelException(
                    DiagnosticKind.OutOfRange,
                    $"the copy does not hold item {index} of this family",
                    $"it holds {some}",
                    syntax.Index.At
                );
        var items = target as IReadOnlyList<Value> ?? ((GateValue)Instance.Of(null, (SystemValue)target).Value).Members;
        if (!ParameterType.IsWhole(position) || Math.Round(position) < 1 || Math.Round(position) > items.Count)
        {
            throw new ModelException(
                DiagnosticKind.OutOfRange,
                $"there is no item {index}: '{Wording.Short(syntax.Target.At.Text)}' has {Wording.Count(items.Count, "item")}",
                "items are numbered by position, from 1",
                syntax.Index.At
            );
        }
        var item = items[(int)Math.Round(position) - 1];
        return target is CopyValue copy ? new CopyValue(copy.Path, (SystemValue)item) : item;
    }

    public static Value Through(Value from, Value to, OperationSyntax syntax)
    {
        if (from is Unknown || to is Unknown || from.IsPending || to.IsPending)
            return Unknown.Value;
        double End(Value value, int side) =>
            value is Quantity { Dimension.IsPlain: true, Number: var number }
            && ParameterType.IsWhole(number)
            && Math.Abs(number) < 9e15
                ? Math.Round(number)
                : throw new ModelException(
                    value is Quantity { Dimension.IsPlain: true }
                        ? DiagnosticKind.OutOfRange
                        : DiagnosticKind.WrongKind,
                    $"'..' counts in whole numbers, but this is {(value is Quantity ? value : value.Kind)}",
                    "use 'range(from, to, step)' for other steps and for units",
                    syntax.Operands[side].At
                );
        double first = End(from, 0),
            count = Math.Max(0, End(to, 1) - first + 1);
        ListValue.CheckLength(count);
        return new NumberList([.. Enumerable.Range(0, (int)count).Select(step => first + step)], Dimension.None);
    }

    public static Value Shown(Value value, Value unit, Location at)
    {
        if (value is Unknown || unit is Unknown)
            return Unknown.Value;
        if (unit is not Quantity { Number: > 0 and < double.PositiveInfinity } size)
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "'as' needs a unit",
                "write one such as 'year', '%' or '1 / year'",
                at
            );
        var (display, shown) = (new Display(string.Concat(at.Text.Split()), size.Number), 0);
        if (char.IsAsciiDigit(display.Symbol[0]) && !display.Symbol.StartsWith("1/", StringComparison.Ordinal))
            display = display with { Symbol = Wording.Short(at.Text) };
        Value Show(Value part, bool isField)
        {
            if (part is Quantity quantity && quantity.Dimension.Fits(size.Dimension))
            {
                shown++;
                return Quantity.Of(quantity.Number, size.Dimension, quantity.Error, quantity.ErrorKind, display);
            }
            if (part is ListValue list)
                return list.Count == 0 && ++shown > 0 ? list : list.Map(item => Show(item, isField));
            // In a record, the unit is for the fields that it fits.
            return part is RecordValue record ? record.Map(field => Show(field, isField: true))
                : isField ? part
                : throw Misfit(part);
        }
        ModelException Misfit(Value part) =>
            new(
                DiagnosticKind.WrongUnit,
                $"cannot show {part.Kind} as '{display.Symbol}', which is {size.Kind}",
                part is Quantity { Dimension: var own } && own == size.Dimension.Inverse && !own.IsPlain
                    ? $"write 'as 1 / {display.Symbol}'"
                    : "name a unit of the same kind as the value",
                at
            );

        var result = Show(value, isField: false);
        return shown > 0 ? result : throw Misfit(value);
    }

    /// <summary>The value in base units again. A report's 'as' is for its own line, not for what is made from it.</summary>
    public static Value Unshown(Value value) =>
        !IsShown(value)
            ? value
            : value switch
            {
                Quantity quantity => Quantity.Of(
                    quantity.Number,
                    quantity.Dimension,
                    quantity.Error,
                    quantity.ErrorKind
                ),
                ListValue list => list.Map(Unshown),
                _ => ((RecordValue)value).Map(Unshown),
            };

    private static bool IsShown(Value value) =>
        value switch
        {
            Quantity quantity => quantity.Display is not null,
            NumberList or TableValue => false,
            ListValue list => list.Any(IsShown),
            RecordValue record => record.Names.Any(name => IsShown(record[name])),
            _ => false,
        };

    private static Value Part(SystemValue system, string name)
    {
        var (path, top) = Instance.Of(null, system);
        var parts = CopySet.PartsOf([top]);
        var found = parts
            .OfType<SystemValue>()
            .Where(part => part.Name?.Declared == name)
            .OrderBy(part => part.Name!.Value.Position)
            .ToList();
        SystemValue Placed(SystemValue part) => path is null ? part : new CopyValue(path, part);
        if (found is [{ Name.Position: 0 } only])
            return Placed(only);
        if (found.Count > 0)
            return new SomeOfFamily([.. found.Select(part => (part.Name!.Value.Position, Placed(part)))]);
        var holder = parts
            .OfType<CopySet>()
            .FirstOrDefault(set => set.Parts.OfType<SystemValue>().Any(part => part.Name?.Declared == name));
        throw new ModelException(
            DiagnosticKind.NoSuchField,
            $"'{system}' has no part '{name}' of its own",
            holder is not null
                ? $"it is copied in '{holder.Name}': name one copy, as in '{new Instance(new CopyPath(path, holder, 1), holder.Parts.OfType<SystemValue>().First(part => part.Name?.Declared == name))}'"
                : Wording.Suggest(
                    name,
                    parts
                        .OfType<SystemValue>()
                        .Where(part => part != top)
                        .Select(part => part.Name?.Declared)
                        .OfType<string>()
                        .Distinct(),
                    "its parts are"
                )
        );
    }

    /// <summary>The items of a family that a block holds. They keep their numbers.</summary>
    private sealed class SomeOfFamily((int Position, SystemValue Item)[] items) : ListValue
    {
        public override int Count => items.Length;

        public override Value this[int index] => items[index].Item;

        public SystemValue? At(double position) => Array.Find(items, each => each.Position == position).Item;
    }
}
