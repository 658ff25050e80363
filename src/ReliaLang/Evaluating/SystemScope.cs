using ReliaLang.Binding;
using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Plants;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>One call of a measure as it was solved, for those who explain or draw a result.</summary>
/// <param name="SolveFor">Asks the same of another plant.</param>
internal sealed record SolvedMeasure(Arguments Call, Plant Plant, Evaluated Result, Func<Plant, Value> SolveFor);

/// <summary>Finds the parts of the model that bear on a system without being named by it.</summary>
internal sealed class SystemScope(Evaluator evaluator)
{
    private readonly Dictionary<DeclarationSymbol, HashSet<Location>> leavesNamed = [];
    private readonly Dictionary<(Location At, string Name), Plant> measuredAlone = [];
    private readonly Dictionary<DeclarationKind, Index> indexes = [];

    public Analyst Analyst { get; } = new();

    public Action<SolvedMeasure>? OnSolved { get; set; }

    private ILookup<DeclarationKind, DeclarationSymbol> Declared =>
        field ??= evaluator.Model.Declarations.ToLookup(symbol => symbol.Kind);

    /// <summary>What a measure of a system takes in; null if some of that has a mistake, or is pending.</summary>
    public Plant? PlantOf(SystemValue target, SystemValue? within, Location at)
    {
        var root = within ?? target;
        var leaves = new Lazy<HashSet<Location>>(() =>
            [.. PlantCompiler.Expand(root).NodesOf.Select(copies => copies.Key.At)]
        );
        var (maintenance, groups) = (
            Touching(DeclarationKind.Maintenance, root, leaves),
            Touching(DeclarationKind.Ccf, root, leaves)
        );
        if (maintenance is null || groups is null)
            return null;
        var plant = PlantCompiler.Compile(
            target,
            root,
            maintenance.Cast<MaintenanceValue>(),
            groups.Cast<CcfValue>(),
            group =>
                evaluator.Report(
                    DiagnosticKind.DoubtfulGroup,
                    at,
                    $"the group '{group}' stands for the copies of its pattern, so it is left out of this measure of the pattern itself",
                    "measure one of the copies",
                    $"{group}"
                )
        );
        if (within is null && evaluator.Mode == Mode.Check)
            measuredAlone.TryAdd((at, $"{target}"), plant);
        if (evaluator.Mode == Mode.Check)
            WarnOfBusySpares(PlantCompiler.Expand(root));
        return plant;
    }

    /// <summary>The systems that may copy what a common-cause group names.</summary>
    public IEnumerable<SystemValue>? Copying(DeclarationSymbol group)
    {
        var leaves = new Lazy<HashSet<Location>>(() => LeavesNamed(group));
        var copying = evaluator
            .Model.Declarations.Where(symbol =>
                symbol.Copies
                && (
                    symbol.Kind is DeclarationKind.Block or DeclarationKind.Fault
                    || (symbol.Kind is DeclarationKind.Let && !symbol.Measures)
                )
            )
            .ToLookup(symbol => symbol.ReadsGroup);
        // What reads a group cannot be evaluated to find a group's members, so it must make no copies of them itself.
        if (
            copying[true]
                .FirstOrDefault(symbol =>
                    Dependencies
                        .Reach([symbol], each => each == symbol || each.Kind == DeclarationKind.Function)
                        .Any(each => each.HasPattern && (each == symbol || each.Kind == DeclarationKind.Function))
                    && LeavesNamed(symbol).Overlaps(leaves.Value)
                ) is
            { } both
        )
        {
            throw new ModelException(
                DiagnosticKind.Cycle,
                $"'{both.Name}' may copy members of '{group.Name}', but itself depends on a common-cause group",
                "make the copies in a block of their own, which does not rest on 'ccf_share'",
                both.Syntax.Head
            );
        }
        return Touching(copying[false], leaves)?.OfType<SystemValue>();
    }

    /// <summary>Warns of each measure since the last call that leaves out a rule over one of its components.</summary>
    public void WarnOfRulesLeftOut()
    {
        var measured = measuredAlone.ToList();
        measuredAlone.Clear();
        if (measured.Count == 0)
            return;
        var blocks = Declared[DeclarationKind.Block]
            .Concat(Declared[DeclarationKind.Fault])
            .Concat(Declared[DeclarationKind.Let])
            .SelectMany(symbol =>
                Arguments.Flatten(
                    evaluator.Evaluate(symbol).Value is { Depth: <= 1 } value and not NumberList ? value : Unknown.Value
                )
            )
            .OfType<GateValue>()
            .ToList();
        if (
            !blocks.Exists(block =>
                block.Rules is not null
                || Array.Exists(block.Members, member => member is GateValue { Rules: not null })
            )
        )
            return;

        Plant all;
        try
        {
            all = new Expansion(blocks).Plant;
        }
        catch (ModelException)
        {
            // Together they are past the limit of items, which is no mistake as long as no one measure takes them all in.
            return;
        }
        var coupling = new Coupling(all);
        var rulesOver = coupling
            .Standbys.Select(block => (Block: block, Rule: "standby"))
            .Concat(coupling.Stops.Select(block => (Block: block, Rule: "stop")))
            .SelectMany(ruled => all.LeavesUnder(ruled.Block).Select(leaf => (Leaf: leaf, ruled.Block, ruled.Rule)))
            .Concat(
                coupling.Governed.SelectMany(leaf =>
                    coupling.CrewsOver(leaf).Select(block => (Leaf: leaf, Block: block, Rule: "crews"))
                )
            )
            .ToLookup(entry => all.Nodes[entry.Leaf].Name, entry => (Block: all.Nodes[entry.Block].Name, entry.Rule));
        foreach (var ((at, name), plant) in measured)
        {
            var inside = plant.Nodes.Where(node => node.Rules is not null).Select(node => node.Name).ToHashSet();
            var missed = plant
                .Nodes.Where(node => node.IsLeaf)
                .SelectMany(leaf => rulesOver[leaf.Name])
                .Where(rule => !inside.Contains(rule.Block))
                .Distinct()
                .ToList();
            if (missed.Count == 0)
                continue;
            evaluator.Report(
                DiagnosticKind.RuleLeftOut,
                at,
                $"this measure of '{name}' leaves out {Wording.Series(missed.GroupBy(rule => rule.Block).Select(block => $"the {Wording.Series(block.Select(each => each.Rule), "and")} rule of '{block.Key}'"), "and")}",
                $"add 'within: {missed[^1].Block}' to apply that, or 'within: {name}' to measure it alone"
            );
        }
    }

    /// <summary>A spare fails less while it waits, which is too hopeful if another block needs it running.</summary>
    private void WarnOfBusySpares(Expansion expansion)
    {
        var nodes = expansion.Plant.Nodes;
        if (!Array.Exists(nodes, node => node.Rules is { SpareFactor: < 1 }))
            return;
        var holders = nodes
            .Index()
            .Where(each => expansion.Instances[each.Index].Value is GateValue { IsBlock: true })
            .SelectMany(each => each.Item.Children.Select(child => (Child: child, Holder: each.Index)))
            .Distinct()
            .ToLookup(each => each.Child, each => each.Holder);
        foreach (
            var (index, block) in holders.Any(each => each.Count() > 1)
                ? nodes.Index().Where(each => each.Item.Rules is { SpareFactor: < 1 })
                : []
        )
        {
            bool[] inside = expansion.Plant.Reach(index),
                waiting = expansion.Plant.Reach(block.Children.Skip(block.Needed));
            foreach (
                var (spare, other) in holders
                    .Where(each => waiting[each.Key])
                    .SelectMany(each => each.Where(holder => !inside[holder]).Select(holder => (each.Key, holder)))
                    .Take(1)
            )
            {
                evaluator.Report(
                    DiagnosticKind.Doubtful,
                    expansion.Instances[Math.Max(index, other)].Value.At,
                    $"'{nodes[spare].Name}' fails less while it waits as a spare of '{block.Name}', although '{nodes[other].Name}' holds it too",
                    $"if it runs for '{nodes[other].Name}', take it out of the standby block"
                );
            }
        }
    }

    /// <summary>The plans or groups that may touch a system. They are indexed by component, or many measures of a large plant would take quadratic time.</summary>
    private IEnumerable<Value>? Touching(DeclarationKind kind, SystemValue root, Lazy<HashSet<Location>> leaves)
    {
        if (
            !indexes.TryGetValue(kind, out var index)
            || index.Environment != evaluator.Environment
            || index.Mode != evaluator.Mode
        )
        {
            if (!Declared[kind].Any() || Declared[kind].Any(symbol => symbol.Measures))
                return Touching(Declared[kind], leaves);
            var all = evaluator.Traced(() => Touching(Declared[kind], leaves), out var trace);
            indexes[kind] = index = new Index(
                evaluator.Environment,
                evaluator.Mode,
                trace,
                all?.Index()
                    .SelectMany(each =>
                        ((each.Item as MaintenanceValue)?.Targets ?? ((CcfValue)each.Item).Named)
                            .SelectMany(Components)
                            .Select(component => (component, each))
                    )
                    .ToLookup(pair => pair.component, pair => pair.each)
            );
        }
        evaluator.Note(index.Trace);
        return index.ByComponent is not { } lookup
            ? null
            : Components(root)
                .SelectMany(component => lookup[component])
                .Distinct()
                .OrderBy(each => each.Place)
                .Select(each => each.Value);
    }

    private static IEnumerable<SystemValue> Components(SystemValue system) =>
        PlantCompiler.Expand(system).NodesOf.Select(copies => copies.Key);

    /// <summary>
    /// Evaluates declarations for what they may touch. One that rests on a measure is passed over unless it names
    /// the components in question, so that a component can take its rate from a measure of something else.
    /// </summary>
    private List<Value>? Touching(IEnumerable<DeclarationSymbol> symbols, Lazy<HashSet<Location>> leaves)
    {
        List<Value> values =
        [
            .. symbols
                .Where(symbol => !symbol.Measures || LeavesNamed(symbol).Overlaps(leaves.Value))
                .SelectMany(symbol => Arguments.Flatten(evaluator.ValueOf(symbol))),
        ];
        return values.Contains(Unknown.Value) ? null : values;
    }

    /// <summary>Where the components are declared that a block, or the 'of:' of a plan or a group, can come to.</summary>
    private HashSet<Location> LeavesNamed(DeclarationSymbol symbol)
    {
        if (leavesNamed.TryGetValue(symbol, out var known))
            return known;
        var model = evaluator.Model;
        var named = symbol.Syntax.Value ?? model.Arguments.GetValueOrDefault(symbol.Syntax.Body!)?[0];
        var starts = model
            .Symbols.Where(entry =>
                named?.At.Contains(entry.Key.At) == true
                || symbol.Syntax.Family?.Source.At.Contains(entry.Key.At) == true
            )
            .Select(entry => entry.Value)
            .OfType<DeclarationSymbol>();
        var reached = Dependencies.Reach(starts, each =>
            each.Kind is not (DeclarationKind.Component or DeclarationKind.Event)
        );
        // A param that holds a system may be replaced by any other.
        bool isOpen = reached.Any(each =>
            each.Kind == DeclarationKind.Param
            && Dependencies
                .Reach(each.Uses)
                .Any(used => used.Kind is DeclarationKind.Component or DeclarationKind.Event)
        );
        return leavesNamed[symbol] = [
            .. (isOpen ? model.Declarations : (IEnumerable<DeclarationSymbol>)reached).Select(each => each.Syntax.Head),
        ];
    }

    private sealed record Index(
        ParameterEnvironment Environment,
        Mode Mode,
        Trace Trace,
        ILookup<SystemValue, (int Place, Value Value)>? ByComponent
    );
}
