using ReliaLang.Diagnostics;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>The items of a family that a block holds. They keep their numbers.</summary>
internal sealed class SomeOfFamily((int Position, SystemValue Item)[] items) : ListValue
{
    public override int Count => items.Length;

    public override Contents Contents => Contents.Items;

    public override bool IsPending => Array.Exists(items, each => each.Item.IsPending);

    public override Value this[int index] => items[index].Item;

    public SystemValue? At(double position) => Array.Find(items, each => each.Position == position).Item;
}

/// <summary>
/// Picks copies and named parts from systems. Each remembers the way to it, so that it can follow the params.
/// </summary>
internal static class Parts
{
    public static CopySet? CopiesOf(SystemValue system) => (Instance.Of(null, system).Value as GateValue)?.Copies;

    /// <param name="position">From 1.</param>
    public static SystemValue Copy(SystemValue block, int position)
    {
        var (path, gate) = Instance.Of(null, block);
        var copy = Placed(path, ((GateValue)gate).Members[position - 1]);
        return Reached(copy, block, $"[{position}]", again =>
            CopiesOf(again)?.Count >= position ? Copy(again, position) : null
        );
    }

    /// <summary>The part that a declaration of this name stands for, or the list of those of a family.</summary>
    public static Value Named(SystemValue system, string name)
    {
        var (path, top) = Instance.Of(null, system);
        var parts = CopySet.PartsOf([top]);
        var found = Called(parts, name).OrderBy(part => part.Name!.Value.Position).ToList();
        if (found.Count == 0)
            throw NoSuchPart(system, parts, name);

        SystemValue Picked(SystemValue part)
        {
            int position = part.Name!.Value.Position;
            return Reached(Placed(path, part), system, $".{part.Name}", again =>
                position == 0 ? Named(again, name) : (Named(again, name) as SomeOfFamily)?.At(position)
            );
        }

        if (found is [{ Name.Position: 0 } only])
            return Picked(only);
        return new SomeOfFamily([.. found.Select(part => (part.Name!.Value.Position, Picked(part)))]);
    }

    private static IEnumerable<SystemValue> Called(HashSet<object> parts, string name) =>
        parts.OfType<SystemValue>().Where(part => part.Name?.Declared == name);

    private static SystemValue Placed(CopyPath? path, SystemValue part) =>
        path is null ? part : new CopyValue(path, part);

    /// <param name="pick">
    /// Picks the same part from the whole as it is under other params; null if it is not there.
    /// </param>
    private static SystemValue Reached(SystemValue part, SystemValue whole, string step, Func<SystemValue, Value?> pick)
    {
        Value PickAgain(Value again) =>
            again switch
            {
                Unknown or PendingSystem => again,
                _ => pick((SystemValue)again) ?? throw DeclaredOrigin.NoLongerThere($"{part}"),
            };
        return (SystemValue)part.DescribedBy(new PartDescription(whole.Description!, step, PickAgain));
    }

    private static ModelException NoSuchPart(SystemValue system, HashSet<object> parts, string name)
    {
        var (path, top) = Instance.Of(null, system);
        string message = $"'{system}' has no part '{name}' of its own";
        if (parts.OfType<CopySet>().FirstOrDefault(set => Called(set.Parts, name).Any()) is { } holder)
        {
            var first = new Instance(new CopyPath(path, holder, 1), Called(holder.Parts, name).First());
            return new ModelException(
                DiagnosticKind.NoSuchField,
                message,
                $"it is copied in '{holder.Name}': name one copy, as in '{first}'"
            );
        }

        var names = parts
            .OfType<SystemValue>()
            .Where(part => !part.Equals(top))
            .Select(part => part.Name?.Declared)
            .OfType<string>();
        return new ModelException(
            DiagnosticKind.NoSuchField,
            message,
            Wording.Suggest(name, names.Distinct(), "its parts are")
        );
    }
}
