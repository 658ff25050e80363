using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>A transition at a constant rate or, with a hazard, at that multiple of the law's hazard.</summary>
internal readonly record struct Transition(int From, int To, double Rate, string? Hazard);

/// <summary>A module's Markov chain with the names that a reader needs, to be printed or exported.</summary>
internal sealed class CompiledChain
{
    private readonly Explorer explorer;
    private readonly Module module;
    private readonly string[] labels;

    public CompiledChain(Decomposition whole, Cluster cluster)
    {
        var nodes = whole.Plant.Nodes;
        module = new ModuleBuilder(whole, cluster, watches: false).Build();
        var schedule = new Schedule([.. module.Plans.Select(plan => plan.Timing)]);
        Model = (explorer = new Explorer(module, Purpose.Probabilities)).Explore(
            schedule,
            schedule.EventsUpTo(double.PositiveInfinity)
        );
        labels = [.. module.Slots.Select(slot => Label([.. slot.Leaves.Select(leaf => nodes[leaf].Name)]))];
        Name = Label([.. cluster.Outputs.Select(node => nodes[node].Name)]);
        Items = cluster.Leaves.Count;
    }

    public string Name { get; }

    public int Items { get; }

    public MarkovModel Model { get; }

    public int States => Model.Initial.Length;

    public IReadOnlyList<MaintenancePlan> Plans => module.Plans;

    /// <summary>Whether the module has one output, so that each state is simply up or down.</summary>
    public bool HasOneOutput => module.Outputs.Length == 1;

    public static IEnumerable<CompiledChain> Modules(Plant plant)
    {
        var whole = Decomposition.Of(plant);
        return whole.Clusters.Select(cluster => new CompiledChain(whole, cluster));
    }

    /// <summary>One chain for the whole target; null if it holds no item.</summary>
    public static CompiledChain? Whole(Plant plant) =>
        Decomposition.Whole(plant) is { Clusters: [var only] } whole ? new CompiledChain(whole, only) : null;

    /// <summary>Some names in short: "pump[1..3]" for a run of a family, and otherwise a list.</summary>
    public static string Label(string[] names)
    {
        if (
            names.Length < 2
            || names[0].LastIndexOf('[') is not (> 0 and var bracket)
            || !int.TryParse(names[0][(bracket + 1)..].TrimEnd(']'), out int first)
            || names.Where((name, index) => name != $"{names[0][..bracket]}[{first + index}]").Any()
        )
        {
            return names.Length <= 6 ? string.Join("/", names) : $"{string.Join("/", names[..4])}/.../{names[^1]}";
        }
        return $"{names[0][..bracket]}[{first}..{first + names.Length - 1}]";
    }

    public bool IsUp(int state) => !Model.Classes[Model.Usual.Probe.ClassOf[state]].Contains(true);

    public string StateName(int state)
    {
        int[] fields = explorer.FieldsOf(state);
        var parts = new List<string>();
        foreach (var (slot, label) in module.Slots.Zip(labels))
        {
            if (slot.Chain is { } chain)
                parts.Add(
                    module.Slots.Length == 1
                        ? chain.States[fields[slot.Revealed]]
                        : $"{label} in {chain.States[fields[slot.Revealed]]}"
                );
            for (int kind = 0; kind < slot.Fields && slot.Chain is null; kind++)
            {
                string condition =
                    kind == 0 ? "failed"
                    : kind > slot.HiddenKinds.Length ? "failed from the start"
                    : slot.HiddenKinds.Length == 1 ? "hidden"
                    : $"hidden (coverage {Wording.Number(slot.HiddenKinds[kind - 1])} finds it)";
                if (fields[slot.Revealed + kind] is > 0 and var count)
                    parts.Add(slot.Count == 1 ? $"{label} {condition}" : $"{count} of {label} {condition}");
            }
        }
        return parts.Count == 0 ? "all working" : string.Join(", ", parts);
    }

    /// <summary>The transitions out of a state while nothing is out for maintenance, one for each target and hazard.</summary>
    public IEnumerable<Transition> From(int state) =>
        Model
            .Usual.Ageing.Prepend(Model.Usual.Constant)
            .SelectMany(
                (rates, index) =>
                    Enumerable
                        .Range(rates.RowStart[state], rates.RowStart[state + 1] - rates.RowStart[state])
                        .GroupBy(k => rates.Columns[k])
                        .Select(same => new Transition(
                            state,
                            same.Key,
                            same.Sum(k => rates.Values[k]),
                            index == 0
                                ? null
                                : new DistributionValue(Model.Clocks[index - 1].Distribution, Dimension.Time).ToString()
                        ))
            )
            .OrderBy(transition => transition.To);

    public IEnumerable<Transition> Transitions() => Enumerable.Range(0, States).SelectMany(From);
}
