using ReliaLang.Engines;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Compiling;

/// <summary>A transition at a constant rate or, with a hazard, at that multiple of the distribution's hazard.</summary>
internal readonly record struct Transition(int From, int To, double Rate, string? Hazard);

/// <summary>A module's Markov chain with the names that a reader needs, to be printed or exported.</summary>
internal sealed class CompiledChain
{
    private const int MostListedNames = 6;

    private readonly Explorer explorer;
    private readonly BuiltModule built;
    private readonly Node[] nodes;
    private readonly string[] labels;

    public CompiledChain(Decomposition whole, Cluster cluster)
    {
        nodes = whole.Plant.Nodes;
        built = ModuleBuilder.Lumped(whole, cluster, watches: false);
        if (built.Rules.Exists(placed => placed.Rule is Hold))
            throw new RefusalException(RefusalKind.HoldsForFixedTime);
        explorer = new Explorer(built.Module, Purpose.Probabilities);
        var schedule = built.Module.NewSchedule();
        Model = explorer.Explore(schedule, schedule.EventsUpTo(double.PositiveInfinity)).Value;

        labels = [.. built.Leaves.Select(LabelOf)];
        Name = LabelOf(cluster.Outputs);
        Items = built.Module.ItemCount;
    }

    public string Name { get; }

    public int Items { get; }

    public MarkovModel Model { get; }

    public int States => Model.Initial.Length;

    public IEnumerable<(string Name, Maintenance Plan)> Plans =>
        built
            .Rules.Where(placed => placed.Rule is Maintenance)
            .Select(placed => (placed.Name, (Maintenance)placed.Rule));

    /// <summary>The phases, during which it has other rates.</summary>
    public IEnumerable<(string Name, Timing Dates)> Phases =>
        built.Rules.Where(placed => placed.Rule is Phase).Select(placed => (placed.Name, placed.Rule.Timing!.Value));

    /// <summary>Whether the module has one output, so that each state is simply up or down.</summary>
    public bool HasOneOutput => built.Module.Outputs.Count == 1;

    public static IEnumerable<CompiledChain> Modules(Plant plant)
    {
        var whole = Decomposition.Of(plant);
        return whole.Clusters.Select(cluster => new CompiledChain(whole, cluster));
    }

    /// <summary>One chain for the whole target; null if it holds no item.</summary>
    public static CompiledChain? Whole(Plant plant)
    {
        var whole = Decomposition.Whole(plant);
        return whole.Clusters is [var only] ? new CompiledChain(whole, only) : null;
    }

    /// <summary>Some names in short: "pump[1..3]" for a run of a family, and otherwise a list.</summary>
    public static string Label(string[] names)
    {
        if (names.Length > 1 && RunOf(names) is { } run)
            return run;
        return names.Length <= MostListedNames
            ? string.Join("/", names)
            : $"{string.Join("/", names[..4])}/.../{names[^1]}";
    }

    public bool IsUp(int state) => !Model.Classes[Model.Usual.Probe.ClassOf[state]].Contains(true);

    public string StateName(int state)
    {
        int[] fields = explorer.FieldsOf(state);
        var conditions = Enumerable
            .Range(0, labels.Length)
            .SelectMany(lump => Conditions(lump, fields))
            .Concat(Counters(fields))
            .ToList();
        return conditions.Count == 0 ? "all working" : string.Join(", ", conditions);
    }

    /// <summary>
    /// The transitions out of a state while nothing is out for maintenance, one for each target and hazard.
    /// </summary>
    public IEnumerable<Transition> From(int state)
    {
        var transitions = Row(Model.Usual.Constant, state, hazard: null).ToList();
        foreach (var (clock, rates) in Model.Clocks.Zip(Model.Usual.Ageing))
            transitions.AddRange(Row(rates, state, new DistributionValue(clock.Distribution, Dimension.Time)));
        return transitions.OrderBy(transition => transition.To);
    }

    public IEnumerable<Transition> Transitions() => Enumerable.Range(0, States).SelectMany(From);

    private static string? RunOf(string[] names)
    {
        int bracket = names[0].LastIndexOf('[');
        if (bracket <= 0 || !int.TryParse(names[0][(bracket + 1)..].TrimEnd(']'), out int first))
            return null;
        string family = names[0][..bracket];
        bool isRun = names.Index().All(each => each.Item == $"{family}[{first + each.Index}]");
        return isRun ? $"{family}[{first}..{first + names.Length - 1}]" : null;
    }

    private static IEnumerable<Transition> Row(SparseMatrix rates, int state, DistributionValue? hazard)
    {
        var entries = Enumerable.Range(rates.RowStart[state], rates.RowStart[state + 1] - rates.RowStart[state]);
        return entries
            .GroupBy(entry => rates.Columns[entry])
            .Select(same => new Transition(
                state,
                same.Key,
                same.Sum(entry => rates.Values[entry]),
                hazard?.ToString()
            ));
    }

    /// <summary>Null unless the field counts failed items that wait for their repair.</summary>
    private static string? WaitOf(LumpedGroup lump, int field)
    {
        if (field == lump.PartField && lump.NeedsPart)
            return "waiting for a part";
        return field == lump.DelayField && lump.Behaviour.Delay is not null ? "in its delay" : null;
    }

    private static string ConditionOf(LumpedGroup lump, int field)
    {
        if (field == lump.RevealedField)
            return "failed";
        if (WaitOf(lump, field) is { } wait)
            return wait;
        if (field == lump.DeadField)
            return "failed from the start";
        if (lump.HiddenKinds.Count == 1)
            return "hidden";
        return $"hidden (coverage {Wording.Number(lump.HiddenKinds[field - lump.HiddenField(0)])} finds it)";
    }

    private string LabelOf(IEnumerable<int> some) => Label([.. some.Select(node => nodes[node].Name)]);

    private IEnumerable<string> Conditions(int index, int[] fields)
    {
        var lump = built.Module.Lumps[index];
        string label = labels[index];
        if (nodes[built.Leaves[index][0]].Chain is { } chain)
        {
            string state = chain.States[fields[lump.RevealedField]];
            yield return labels.Length == 1 ? state : $"{label} in {state}";
            yield break;
        }

        if (lump.Behaviour.IsFlag)
        {
            // That one failure came before another is no news until the first has come.
            bool isOrder = built.Rules.Exists(placed =>
                placed.Rule is NotAfter && placed.Over[0] == built.Leaves[index][0]
            );
            if (fields[lump.RevealedField] > 0 != isOrder)
                yield return isOrder ? $"not {label}" : label;
            yield break;
        }

        string Counted(int field) =>
            $"{(lump.Count == 1 ? label : $"{fields[field]} of {label}")} {ConditionOf(lump, field)}";
        string Among(int field) =>
            lump.Count == 1 ? ConditionOf(lump, field) : $"{fields[field]} {ConditionOf(lump, field)}";

        // Those that wait are among the failed, and no further items.
        int[] occupied = [.. lump.Fields.Where(field => fields[field] > 0)];
        int[] waits = Array.FindAll(occupied, field => WaitOf(lump, field) is not null);
        string waiting = waits.Length == 0 ? "" : $" ({string.Join(", ", waits.Select(Among))})";
        foreach (int field in occupied.Except(waits))
            yield return Counted(field) + (field == lump.RevealedField ? waiting : "");
    }

    private IEnumerable<string> Counters(int[] fields)
    {
        foreach (var (placed, rule) in built.Rules.Zip(built.Module.Rules))
        {
            int[] counters = fields[rule.FirstField..(rule.FirstField + rule.Rule.CounterLimits.Count)];
            if (!Array.Exists(counters, count => count > 0) || placed.Rule is Trigger)
                continue;
            yield return placed.Rule is Stock stock
                ? $"{stock.Count - counters[0]} of {stock.Count} {placed.Name} left"
                : $"{placed.Name} at {string.Join("/", counters)}";
        }
    }
}
