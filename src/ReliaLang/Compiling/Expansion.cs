using ReliaLang.Diagnostics;
using ReliaLang.Engines;
using ReliaLang.Engines.Plants;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>Some systems with their copies written out, as numbered nodes.</summary>
internal sealed class Expansion
{
    private readonly Dictionary<Instance, int> numbers = [];
    private readonly List<Node> nodes = [];
    private int items;

    public Expansion(params IEnumerable<SystemValue> tops)
    {
        foreach (var top in tops)
            Add(Instance.Of(null, top));
        Plant = new Plant([.. nodes], nodes.Count - 1, [], []);
    }

    /// <summary>With no maintenance and no common causes.</summary>
    public Plant Plant { get; }

    public List<Instance> Instances { get; } = [];

    public IEnumerable<Instance> Components => Instances.Where(instance => instance.Value is ComponentValue);

    /// <summary>The nodes of each component: the item itself, or its copies.</summary>
    public ILookup<SystemValue, int> NodesOf =>
        field ??= Enumerable
            .Range(0, Instances.Count)
            .Where(node => Instances[node].Value is ComponentValue)
            .ToLookup(node => Instances[node].Value);

    public int? Find(Instance instance) => numbers.TryGetValue(instance, out int node) ? node : null;

    /// <summary>Refuses a system that holds both an item and copies of it, since a reader cannot tell whether that was meant.</summary>
    public void CheckPatterns()
    {
        for (int copy = 0; copy < Instances.Count; copy++)
        {
            var (path, value) = Instances[copy];
            if (path is null || !nodes[copy].IsLeaf)
                continue;
            foreach (
                var shorter in CopyPath
                    .Cuts(path)
                    .SelectMany(cut => (CopyPath?[])[cut.Outer, cut.Inner])
                    .Where(part => part != path)
            )
            {
                if (Find(new Instance(shorter, value)) is not { } direct)
                    continue;
                var meeting = Instances[LowestAbove(copy, direct)].Value;
                throw new ModelException(
                    DiagnosticKind.PatternAndItem,
                    $"'{meeting}' holds both '{Instances[direct]}' itself and copies of it, such as '{Instances[copy]}'",
                    $"a pattern is no item of its own; declare a family, as in 'component {value.Name?.Declared}[i in 1..3]', and list the ones you mean",
                    meeting.At
                );
            }
        }
    }

    private int LowestAbove(int first, int second)
    {
        var holds = new int[nodes.Count];
        (holds[first], holds[second]) = (1, 2);
        for (int node = 0; ; node++)
        {
            foreach (int child in nodes[node].Children)
                holds[node] |= holds[child];
            if (holds[node] == 3)
                return node;
        }
    }

    private int Add(Instance instance)
    {
        if (numbers.TryGetValue(instance, out int known))
            return known;
        if ((instance.Value is not GateValue && ++items > Limits.Items) || nodes.Count > 2 * Limits.Items)
            throw ModelException.PastLimit(
                "the number of items in this system",
                Limits.Items,
                "measure a part, and stand in for it with one component"
            );
        if (!System.Runtime.CompilerServices.RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw ModelException.PastLimit(
                "the depth of this system",
                Limits.EvaluationDepth,
                "list members side by side, not one inside the other"
            );
        string name = instance.ToString();
        nodes.Add(
            instance.Value switch
            {
                ComponentValue component => new Node(NodeKind.Item, name, []) { Behaviour = component.Behaviour },
                ChainValue chain => new Node(NodeKind.Chain, name, []) { Chain = chain.Chain },
                GateValue gate => new Node(
                    gate.Logic,
                    name,
                    Array.ConvertAll(gate.Members, member => Add(Instance.Of(instance.Path, member))),
                    gate.Threshold
                )
                {
                    Rules = gate.Rules,
                },
                _ => throw new InvalidOperationException("An instance holds no copy."),
            }
        );
        Instances.Add(instance);
        return numbers[instance] = nodes.Count - 1;
    }
}
