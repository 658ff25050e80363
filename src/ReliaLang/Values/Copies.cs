namespace ReliaLang.Values;

/// <summary>The new items that one "m of n x" makes. Two sets with the same origin are the same items.</summary>
internal sealed class CopySet(Origin origin, SystemValue pattern, int count, string name)
{
    private bool isDeclared;

    public SystemValue Pattern { get; } = pattern;

    public int Count { get; } = count;

    public string Name { get; private set; } = name;

    /// <summary>What lies in the pattern, itself included: values, and copy sets without what is inside them.</summary>
    public HashSet<object> Parts => field ??= PartsOf([Pattern]);

    public (int, int, int) Precedence => Origin.Precedence;

    private Origin Origin { get; } = origin;

    public static HashSet<object> PartsOf(IEnumerable<SystemValue> tops)
    {
        var parts = new HashSet<object>();
        var pending = new Stack<SystemValue>(tops);
        while (pending.TryPop(out var value))
        {
            if (value is CopyValue copy)
                parts.Add(copy.Path.Outermost.Set);
            else if (parts.Add(value) && value is GateValue gate)
                Array.ForEach(gate.Members, pending.Push);
        }
        return parts;
    }

    /// <summary>What <see cref="PartsOf"/> gives, and what lies in the patterns too.</summary>
    public static HashSet<object> AllPartsOf(IEnumerable<SystemValue> tops)
    {
        var parts = PartsOf(tops);
        var patterns = new Queue<CopySet>(parts.OfType<CopySet>());
        while (patterns.TryDequeue(out var copies))
        {
            foreach (var inner in copies.Parts.Where(parts.Add).OfType<CopySet>())
                patterns.Enqueue(inner);
        }
        return parts;
    }

    /// <summary>Those of some systems that no other of them holds, as itself or in a pattern.</summary>
    public static IEnumerable<SystemValue> Tops(List<SystemValue> systems)
    {
        var held = AllPartsOf(systems.OfType<GateValue>().SelectMany(gate => gate.Members));
        return systems.Where(system => !held.Contains(system));
    }

    /// <summary>Every copy set in some systems, those inside patterns too.</summary>
    public static List<CopySet> AllIn(IEnumerable<SystemValue> tops)
    {
        List<CopySet> sets = [.. PartsOf(tops).OfType<CopySet>()];
        var seen = sets.ToHashSet();
        for (int next = 0; next < sets.Count; next++)
            sets.AddRange([.. sets[next].Parts.OfType<CopySet>().Where(seen.Add)]);
        return sets;
    }

    /// <summary>The copies take the name of the first declaration that stands for their block.</summary>
    public void Adopt(ItemName owner)
    {
        if (isDeclared)
            return;
        Name = owner.ToString();
        isDeclared = true;
    }

    public override bool Equals(object? obj) => obj is CopySet other && Origin.Equals(other.Origin);

    public override int GetHashCode() => Origin.GetHashCode();
}

/// <summary>Which copy, of which copy, something lies in. Null is the model itself.</summary>
internal sealed record CopyPath(CopyPath? Outer, CopySet Set, int Position)
{
    /// <summary>By their numbers, the outermost first.</summary>
    public static Comparer<CopyPath?> InOrder { get; } = Comparer<CopyPath?>.Create(Compare);

    public CopyPath Outermost => Outer?.Outermost ?? this;

    public static CopyPath? Join(CopyPath? outer, CopyPath? inner)
    {
        if (inner is null || outer is null)
            return inner ?? outer;
        return inner with { Outer = Join(outer, inner.Outer) };
    }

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

    /// <summary>The copy sets along a path, innermost first.</summary>
    public static IEnumerable<CopySet> SetsOn(CopyPath? path)
    {
        for (; path is not null; path = path.Outer)
            yield return path.Set;
    }

    public override string ToString() => $"{(Outer is null ? "" : $"{Outer}.")}{Set.Name}[{Position}]";

    private static int Compare(CopyPath? first, CopyPath? second)
    {
        if (first is null || second is null)
            return (first is not null).CompareTo(second is not null);
        int outer = Compare(first.Outer, second.Outer);
        return outer != 0
            ? outer
            : (first.Set.Precedence, first.Position).CompareTo((second.Set.Precedence, second.Position));
    }
}

/// <summary>A copy of a pattern, or a part of one. It is known by its path and its original.</summary>
internal sealed class CopyValue : SystemValue
{
    public CopyValue(CopyPath path, SystemValue original)
        : base(original.Origin)
    {
        var instance = Instance.Of(path, original);
        Path = instance.Path!;
        Original = instance.Value;

        // Its origin describes the original. Whoever picks a copy says how it was reached.
        SetDescription(null);
    }

    public CopyPath Path { get; }

    public SystemValue Original { get; }

    public override ItemName? Name => null;

    public override string Kind => Original.Kind;

    public override bool IsPending => Original.IsPending;

    public override bool HoldsChain => Original.HoldsChain;

    public override bool Equals(object? obj) =>
        obj is CopyValue other && Path == other.Path && Original.Equals(other.Original);

    public override int GetHashCode() => HashCode.Combine(Path, Original);

    public override string ToString() => new Instance(Path, Original).ToString();
}

/// <summary>One physical thing in the written-out model.</summary>
internal readonly record struct Instance(CopyPath? Path, SystemValue Value)
{
    public static Instance Of(CopyPath? path, SystemValue value) =>
        value is CopyValue copy ? new(CopyPath.Join(path, copy.Path), copy.Original) : new(path, value);

    public override string ToString()
    {
        if (Path is null)
            return Value.ToString();
        return Path.Set.Pattern.Equals(Value) ? Path.ToString() : $"{Path}.{Value}";
    }
}
