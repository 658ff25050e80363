using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;

namespace ReliaLang.Values;

/// <summary>A declared name, with its place in its family, from 1, or 0 if it is in none.</summary>
internal readonly record struct ItemName(string Declared, int Position = 0)
{
    public override string ToString() => Position == 0 ? Declared : $"{Declared}[{Position}]";
}

/// <summary>Something that is up or down. One object is one physical thing, however often it is used.</summary>
internal abstract class SystemValue(ItemName? name, Location at) : Value
{
    public ItemName? Name { get; } = name;

    public Location At { get; } = at;

    public override string ToString() => Name?.ToString() ?? Wording.Short(At.Text);
}

internal sealed class ComponentValue(ItemName name, Location at, Behaviour behaviour) : SystemValue(name, at)
{
    public Behaviour Behaviour { get; } = behaviour;

    /// <summary>Whether it says when it ages.</summary>
    public bool StatesAgeing { get; init; }

    public RecordValue? Tags { get; init; }

    public override string Kind => "a component";
}

internal sealed class ChainValue(ItemName name, Location at, HandChain chain) : SystemValue(name, at)
{
    public HandChain Chain { get; } = chain;

    public override string Kind => "a chain";
}

/// <summary>A block or a fault: logic over whether its members are down.</summary>
internal sealed class GateValue(ItemName? name, Location at, NodeKind logic, int threshold, SystemValue[] members)
    : SystemValue(name, at)
{
    public NodeKind Logic { get; } = logic;

    public int Threshold { get; } = threshold;

    public SystemValue[] Members { get; } = members;

    public bool IsBlock { get; init; }

    public Rules? Rules { get; init; }

    /// <summary>If its members are copies of a pattern.</summary>
    public CopySet? Copies { get; init; }

    public override string Kind => IsBlock ? "a block" : "a fault";

    public static GateValue Constant(bool isDown, Location at) => new(null, at, NodeKind.AtLeast, isDown ? 0 : 1, []);

    public static GateValue Block(Location at, int needed, SystemValue[] members, CopySet? copies = null) =>
        new(null, at, NodeKind.AtLeast, members.Length - needed + 1, members) { IsBlock = true, Copies = copies };
}

/// <summary>The new items that one "m of n x" makes.</summary>
internal sealed class CopySet(SystemValue pattern, int count, string name)
{
    public SystemValue Pattern { get; } = pattern;

    public int Count { get; } = count;

    public string Name { get; private set; } = name;

    /// <summary>What lies in the pattern, itself included: values, and copy sets without what is inside them.</summary>
    public HashSet<object> Parts => field ??= PartsOf([Pattern]);

    private bool IsDeclared { get; set; }

    public static HashSet<object> PartsOf(IEnumerable<SystemValue> tops)
    {
        var (parts, pending) = (new HashSet<object>(), new Stack<SystemValue>(tops));
        while (pending.TryPop(out var value))
        {
            if (value is CopyValue copy)
                parts.Add(copy.Path.Outermost.Set);
            else if (parts.Add(value) && value is GateValue gate)
                Array.ForEach(gate.Members, pending.Push);
        }
        return parts;
    }

    /// <summary>The copies take the name of the first declaration that stands for their block.</summary>
    public void Adopt(ItemName owner)
    {
        if (!IsDeclared)
            (Name, IsDeclared) = (owner.ToString(), true);
    }
}

/// <summary>Which copy, of which copy, something lies in. Null is the model itself.</summary>
internal sealed record CopyPath(CopyPath? Outer, CopySet Set, int Position)
{
    public CopyPath Outermost => Outer?.Outermost ?? this;

    public static CopyPath? Join(CopyPath? outer, CopyPath? inner) =>
        inner is null ? outer
        : outer is null ? inner
        : inner with { Outer = Join(outer, inner.Outer) };

    /// <summary>Every way to cut a path into an outer and an inner part, the shortest inner part first.</summary>
    public static IEnumerable<(CopyPath? Outer, CopyPath? Inner)> Cuts(CopyPath? path)
    {
        CopyPath? inner = null;
        for (; path is not null; path = path.Outer)
        {
            yield return (path, inner);
            inner = Join(path with { Outer = null }, inner);
        }
        yield return (null, inner);
    }

    public override string ToString() => $"{(Outer is null ? "" : $"{Outer}.")}{Set.Name}[{Position}]";
}

/// <summary>A copy of a pattern, or a part of one.</summary>
internal sealed class CopyValue(CopyPath path, SystemValue original) : SystemValue(null, original.At)
{
    public CopyPath Path { get; } = original is CopyValue inner ? CopyPath.Join(path, inner.Path)! : path;

    public SystemValue Original { get; } = original is CopyValue inner ? inner.Original : original;

    public override string Kind => Original.Kind;

    public override string ToString() => new Instance(Path, Original).ToString();
}

/// <summary>One physical thing in the written-out model.</summary>
internal readonly record struct Instance(CopyPath? Path, SystemValue Value)
{
    public static Instance Of(CopyPath? path, SystemValue value) =>
        value is CopyValue copy ? new(CopyPath.Join(path, copy.Path), copy.Original) : new(path, value);

    public override string ToString() =>
        Path is null ? Value.ToString()
        : Path.Set.Pattern == Value ? Path.ToString()
        : $"{Path}.{Value}";
}

internal sealed class MaintenanceValue(
    ItemName name,
    SystemValue[] targets,
    Timing timing,
    Effect effect,
    double coverage
) : Value
{
    public SystemValue[] Targets { get; } = targets;

    public MaintenancePlan Plan { get; } = new(name.ToString(), [], timing, effect, coverage);

    public override string Kind => "a maintenance plan";

    public override string ToString() => Plan.Name;
}

/// <param name="scopes">If the group is copied with a pattern, the copy sets that copy it; its members' paths then start inside one copy.</param>
internal sealed class CcfValue(
    ItemName name,
    Location at,
    SystemValue[] named,
    Instance[] members,
    CopySet[] scopes,
    CcfModelValue model,
    double[] shares
) : Value
{
    public Location At { get; } = at;

    public SystemValue[] Named { get; } = named;

    public Instance[] Members { get; } = members;

    public CopySet[] Scopes { get; } = scopes;

    public CcfModelValue Model { get; } = model;

    public double[] Shares { get; } = shares;

    public override string Kind => "a common-cause group";

    public override string ToString() => name.ToString();
}
