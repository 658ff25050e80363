using System.Diagnostics;
using System.Runtime.CompilerServices;
using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Some systems with their copies written out, as numbered nodes.</summary>
internal sealed class Expansion
{
    /// <summary>A smaller one is made again more cheaply than it is kept.</summary>
    private const int FewestNodesKept = 32;

    private static readonly ConditionalWeakTable<Describable, Expansion> Known = [];

    private readonly Dictionary<Instance, int> numbers = [];

    /// <summary>
    /// Gates that share their origin with another object. Mostly that is the same gate worked out twice; but a block
    /// that is given to a param which it holds itself is there both as it was and as it is.
    /// </summary>
    private readonly Dictionary<(CopyPath? Path, ByReference Gate), int> namesakes = [];

    private readonly List<Node> nodes = [];
    private readonly List<PlacedRule> rules = [];

    /// <summary>For the gates that are more than one node over their members.</summary>
    private readonly Dictionary<int, GateNodes> lowered = [];
    private readonly Lowering lowering;

    private Expansion(IEnumerable<SystemValue> tops, SparePools pools)
    {
        lowering = new Lowering(this, nodes, rules, pools);
        int last = -1;
        foreach (var top in tops)
            last = Add(Instance.Of(null, top));
        Plant = new Plant([.. nodes], last, [.. rules, .. pools.Rules()]);
    }

    /// <summary>With the rules of its blocks alone. The target is the last of the systems.</summary>
    public Plant Plant { get; }

    public List<Instance> Instances { get; } = [];

    public int ItemCount { get; private set; }

    /// <summary>The items that rules can act on.</summary>
    public IEnumerable<Instance> Components => Instances.Where((_, node) => IsComponent(node));

    /// <summary>The items, chains of any kind too, each original once.</summary>
    public List<ComponentValue> HeldItems =>
        field ??= [.. Instances.Select(instance => instance.Value).OfType<ComponentValue>().Distinct()];

    /// <summary>The nodes of each component: the item itself, or its copies.</summary>
    public ILookup<ComponentValue, int> NodesOf =>
        field ??= Enumerable
            .Range(0, Instances.Count)
            .Where(IsComponent)
            .ToLookup(node => (ComponentValue)Instances[node].Value);

    public IEnumerable<ComponentValue> Originals => NodesOf.Select(copies => copies.Key);

    /// <summary>Every copy set that any of its items lies in.</summary>
    public List<CopySet> CopySets =>
        field ??= [.. Instances.SelectMany(instance => CopyPath.SetsOn(instance.Path)).Distinct()];

    /// <summary>
    /// Several systems in one plant. Which members are contested shows only once all the blocks are known.
    /// </summary>
    public static Expansion OfAll(params IReadOnlyList<SystemValue> tops)
    {
        var plain = new Expansion(tops, new SparePools([]));
        var pools = new SparePools(
            plain.Instances.Where(instance => instance.Value is GateValue { IsExclusive: true })
        );
        return pools.IsEmpty ? plain : new Expansion(tops, pools);
    }

    public static Expansion Of(SystemValue system)
    {
        if (Known.TryGetValue(system.Canonical, out var expansion))
            return expansion;
        expansion = OfAll((SystemValue)system.Canonical);
        if (expansion.Instances.Count >= FewestNodesKept)
            Known.AddOrUpdate(system.Canonical, expansion);
        return expansion;
    }

    public int? Find(Instance instance) => numbers.TryGetValue(instance, out int node) ? node : null;

    public GateNodes NodesOfGate(int node) =>
        lowered.GetValueOrDefault(node) ?? new GateNodes(nodes[node].Children, nodes[node].Children, node);

    /// <summary>The flags that say whether a stock is empty.</summary>
    public int[] ShelvesOf(RuleValue stock) =>
        [
            .. lowered.Keys.Where(node =>
                Instances[node].Value is GateValue { Form: OutOfStockForm shelf }
                && shelf.Stock.Origin.Equals(stock.Origin)
            ),
        ];

    /// <summary>
    /// Refuses a system that holds both an item and copies of it, since a reader cannot tell if that was meant.
    /// </summary>
    public void CheckPatterns()
    {
        for (int copy = 0; copy < Instances.Count; copy++)
        {
            var (path, value) = Instances[copy];
            if (path is null || value is not ComponentValue)
                continue;
            foreach (var (outer, inner) in CopyPath.Cuts(path))
            {
                if ((FindOther(outer) ?? FindOther(inner)) is { } direct)
                    throw PatternAndItem(copy, direct);
            }

            int? FindOther(CopyPath? shorter) => shorter == path ? null : Find(new Instance(shorter, value));
        }
    }

    private bool IsComponent(int node) => Instances[node].Value is ComponentValue { HoldsChain: false };

    private ModelException PatternAndItem(int copy, int direct)
    {
        if (LowestAbove(copy, direct) is not { } holder)
            return new ModelException(
                DiagnosticKind.PatternAndItem,
                $"this measure includes both '{Instances[direct]}' itself and copies of it, such as "
                    + $"'{Instances[copy]}', through a stress, a trigger or a shared spare",
                "in 'when:', name a copy or the block of the copies; a condition is copied only if it lies "
                    + "wholly in the copied block"
            );

        var meeting = Instances[holder].Value;
        string? declared = Instances[copy].Value.Name?.Declared;
        return new ModelException(
            DiagnosticKind.PatternAndItem,
            $"'{meeting}' holds both '{Instances[direct]}' itself and copies of it, such as '{Instances[copy]}'",
            $"a pattern is no item of its own; declare a family, as in 'component {declared}[i in 1..3]', "
                + "and list the ones you mean",
            meeting.At
        );
    }

    private int? LowestAbove(int first, int second)
    {
        const int Both = 3;
        var holds = new int[nodes.Count];
        holds[first] = 1;
        holds[second] = 2;
        for (int node = 0; node < nodes.Count; node++)
        {
            foreach (int child in NodesOfGate(node).Members)
                holds[node] |= holds[child];
            if (holds[node] == Both)
                return node;
        }
        return null;
    }

    /// <summary>Numbers a system and all under it, members first.</summary>
    private int Add(Instance top)
    {
        if (Numbered(top) is { } known)
            return known;
        var open = new Stack<Visit>([new Visit(top)]);
        while (true)
        {
            var visit = open.Peek();
            if (visit.Done < visit.Members.Length)
            {
                var member = Instance.Of(visit.Instance.Path, visit.Members[visit.Done]);
                if (Numbered(member) is { } number)
                    visit.Record(number);
                else
                    open.Push(new Visit(member));
                continue;
            }

            open.Pop();
            int node = Finish(visit.Instance, visit.Children);
            if (open.Count == 0)
                return node;
            open.Peek().Record(node);
        }
    }

    private int? Numbered(Instance instance)
    {
        if (!numbers.TryGetValue(instance, out int node))
            return null;
        if (
            instance.Value is ComponentValue
            || ReferenceEquals(Instances[node].Value.Canonical, instance.Value.Canonical)
        )
            return node;
        return namesakes.TryGetValue((instance.Path, new ByReference(instance.Value.Canonical)), out node)
            ? node
            : null;
    }

    private int Finish(Instance instance, int[] children)
    {
        if (!numbers.TryGetValue(instance, out int node))
        {
            node = AddNode(instance, children);
            numbers[instance] = node;
            return node;
        }

        if (!NodesOfGate(node).Members.AsSpan().SequenceEqual(children))
            node = AddNode(instance, children);
        namesakes[(instance.Path, new ByReference(instance.Value.Canonical))] = node;
        return node;
    }

    private int AddNode(Instance instance, int[] children)
    {
        if (instance.Value is not GateValue)
            ItemCount++;
        if (ItemCount > Limits.Items || nodes.Count > 2 * Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this system",
                Limits.Items,
                "measure a part, and replace it with one equivalent component"
            );

        var gate = instance.Value is GateValue ? lowering.Add(instance, children) : null;
        if (instance.Value is not GateValue)
            nodes.Add(ItemNode(instance));

        int node = nodes.Count - 1;
        while (Instances.Count < node)
            Instances.Add(instance with { Value = new HelperValue(instance.Value) });
        Instances.Add(instance);
        if (gate is not null)
            lowered[node] = gate;
        return node;
    }

    private static Node ItemNode(Instance instance) =>
        instance.Value switch
        {
            ChainValue chain => Node.Of($"{instance}", chain.Chain),
            ComponentValue component => Node.Of($"{instance}", component.Behaviour),
            _ => throw new UnreachableException($"'{instance}' has no shape yet."),
        };

    private sealed class Visit
    {
        public Visit(Instance instance)
        {
            Instance = instance;
            Members = (instance.Value as GateValue)?.Members ?? [];
            Children = Members.Length == 0 ? [] : new int[Members.Length];
        }

        public Instance Instance { get; }

        public SystemValue[] Members { get; }

        public int[] Children { get; }

        public int Done { get; private set; }

        public void Record(int child) => Children[Done++] = child;
    }

    private readonly record struct ByReference(Describable Value)
    {
        public bool Equals(ByReference other) => ReferenceEquals(Value, other.Value);

        public override int GetHashCode() => RuntimeHelpers.GetHashCode(Value);
    }
}
