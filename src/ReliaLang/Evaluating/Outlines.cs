using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>What the parts of a model that look through its outline share.</summary>
internal static class Outlines
{
    /// <summary>Works something out from the outline, once for each set of the params that it reads.</summary>
    public static Evaluated Outlined(this Evaluator evaluator, object key, Func<Value> find)
    {
        if (evaluator.Environment.Find(key, Mode.Outline) is not { } found)
        {
            found = evaluator.TracedIn(Mode.Outline, find);
            found = found with { Trace = new Trace(found.Trace.Params, default, Mode.Outline) };
            evaluator.Environment.Keep(key, found, Mode.Outline);
        }
        evaluator.Note(found.Trace with { Mode = Mode.Solve });
        return found;
    }

    /// <summary>Every system and attachment in a value, however deep in its lists and records.</summary>
    public static IEnumerable<Describable> ItemsIn(Value value)
    {
        if (value.Contents is Contents.Data or Contents.None)
            return [];
        return value switch
        {
            ListValue list => list.SelectMany(ItemsIn),
            RecordValue record => record.Names.SelectMany(name => ItemsIn(record[name])),
            _ => [(Describable)value],
        };
    }

    /// <summary>
    /// The components under some systems, a copy's as its original, and all that a pending system may hold.
    /// </summary>
    public static HashSet<ComponentValue> ComponentsUnder(IEnumerable<SystemValue> tops)
    {
        var components = new HashSet<ComponentValue>();
        var seen = new HashSet<Describable>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<SystemValue>(tops);
        while (pending.TryPop(out var next))
        {
            var system = Instance.Of(null, next).Value;
            if (system is ComponentValue component)
                components.Add(component);
            else if (seen.Add(system.Canonical))
                Array.ForEach(
                    (system as GateValue)?.Members ?? (system as PendingSystem)?.Candidates ?? [],
                    pending.Push
                );
        }
        return components;
    }

    /// <summary>
    /// Where those are declared. That is all that is known of the members of a family whose size is pending.
    /// </summary>
    public static HashSet<Location> DeclarationsUnder(IEnumerable<SystemValue> tops) =>
        [.. ComponentsUnder(tops).Select(component => component.At)];
}
