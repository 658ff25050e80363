using ReliaLang.Diagnostics;
using ReliaLang.Scoring;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Picks from values by field and by index, and makes ranges.</summary>
internal static class Selection
{
    private const double GreatestCount = 9e15;

    public static Value Field(Value target, NameSyntax field)
    {
        try
        {
            return target switch
            {
                RecordValue record => record[field.Text],
                TableValue table => table.Column(field.Text),
                ListValue list => list.Map(item => Field(item, field)),
                Unknown or PendingSystem => Unknown.Value,
                SystemValue system => Parts.Named(system, field.Text),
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
        if (target is Unknown || index is Unknown)
            return Unknown.Value;
        CheckIsNumbered(target);
        if (index is ListValue several)
            return several.Map(each => Index(target, each, syntax));
        if (target is Scale scale)
            return index.IsPending ? Pending.ItemOf(scale.Stands) : scale.Stands[scale.Position(index)];

        if (index is TextValue name && target is ListValue { Contents: Contents.Items } family)
            return ItemNames.Find(family, name, Wording.Short(syntax.Target.At.Text), syntax.Index.At);
        if (index is TextValue && target is ListValue)
            throw new ModelException(
                DiagnosticKind.WrongKind,
                "a list or a table is indexed by position, but this is a text",
                $"pick rows with a condition, as in '[r for r in {Wording.Short(syntax.Target.At.Text)} if r.name "
                    + $"== {Wording.Short(syntax.Index.At.Text)}]'",
                syntax.Index.At
            );

        ParameterType.Number.Check(index, "index", syntax.Index.At);
        double position = ((Quantity)index).Number;
        return target switch
        {
            PendingSystem => target,
            SystemValue when index.IsPending => Pending.Like(target),
            SystemValue block => Parts.Copy(block, Place(position, Parts.CopiesOf(block)!.Count, syntax)),
            ListValue { IsOpen: true } open => Pending.Like(open[0]),
            ListValue list when index.IsPending => Pending.ItemOf(list),
            SomeOfFamily some => some.At(position)
                ?? throw new ModelException(
                    DiagnosticKind.OutOfRange,
                    $"the copy does not hold item {index} of this family",
                    $"it holds {some}",
                    syntax.Index.At
                ),
            ListValue list => list[Place(position, list.Count, syntax) - 1],
            _ => throw new System.Diagnostics.UnreachableException($"{target.Kind} has no numbered items."),
        };
    }

    public static Value Through(Value from, Value to, OperationSyntax syntax)
    {
        if (from is Unknown || to is Unknown)
            return Unknown.Value;
        double first = End(from, syntax.Operands[0].At);
        double last = End(to, syntax.Operands[1].At);
        if (from.IsPending || to.IsPending)
            return Pending.ListOf(Pending.Number);

        double count = Math.Max(0, last - first + 1);
        ListValue.CheckLength(count);
        return new NumberList([.. Enumerable.Range(0, (int)count).Select(step => first + step)], Dimension.None);
    }

    private static void CheckIsNumbered(Value target)
    {
        if (target is ListValue or Scale or PendingSystem)
            return;
        if (target is not SystemValue system)
            throw Arithmetic.Mismatch($"{target.Kind} has no numbered items", target);
        if (Parts.CopiesOf(system) is null)
            throw new ModelException(
                DiagnosticKind.WrongKind,
                $"'{target}' has no numbered items",
                "only a family and a block written 'm of n x' have them"
            );
    }

    /// <summary>A position from 1, which must be that of an item.</summary>
    private static int Place(double position, int count, IndexSyntax syntax)
    {
        double whole = Math.Round(position);
        if (ParameterType.IsWhole(position) && whole >= 1 && whole <= count)
            return (int)whole;
        string list = Wording.Short(syntax.Target.At.Text);
        throw new ModelException(
            DiagnosticKind.OutOfRange,
            $"there is no item {Wording.Number(position)}: '{list}' has {Wording.Count(count, "item")}",
            "items are numbered by position, from 1",
            syntax.Index.At
        );
    }

    private static double End(Value value, Location at)
    {
        var plain = value is Quantity { Dimension.IsPlain: true } quantity ? quantity : null;
        if (
            plain is not null
            && (plain.IsPending || (ParameterType.IsWhole(plain.Number) && Math.Abs(plain.Number) < GreatestCount))
        )
            return Math.Round(plain.Number);

        string found = value is Quantity { IsPending: false } ? $"{value}" : value.Kind;
        throw new ModelException(
            plain is null ? DiagnosticKind.WrongKind : DiagnosticKind.OutOfRange,
            $"'..' counts in whole numbers, but this is {found}",
            "use 'range(from, to, step)' for other steps and for units",
            at
        );
    }
}
