using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;
using ReliaLang.Syntax;
using ReliaLang.Text;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>Warns of what is doubtful about the rules in and around a system that is measured.</summary>
internal sealed class SystemWarnings(Evaluator evaluator)
{
    private readonly Dictionary<(Location At, string Name), (Plant, bool IsJoined)> measuredAlone = [];

    /// <summary>
    /// The measures that a check could not look at, because the shapes of their systems were pending.
    /// </summary>
    private readonly HashSet<Location> putOff = [];

    public void PutOff(Location at) => putOff.Add(at);

    /// <param name="aloneAs">The name of what is measured, unless 'within:' says which rules apply.</param>
    public void Measured(CompiledSystem system, string? aloneAs, bool isJoined, Location at)
    {
        if (evaluator.Mode != Mode.Check && !(evaluator.Mode == Mode.Solve && putOff.Remove(at)))
            return;
        if (aloneAs is not null)
            measuredAlone.TryAdd((at, aloneAs), (system.Plant, isJoined));
        WarnOfBusySpares(system.Expansion);
        WarnOfTwoOrders(system.Expansion);
        WarnOfUnusedDormancy(system, at);
        WarnOfNamesakes(system.Expansion, at);
    }

    /// <summary>Warns of each measure since the last call that leaves out a rule over one of its components.</summary>
    public void WarnOfRulesLeftOut()
    {
        var measured = measuredAlone.ToList();
        measuredAlone.Clear();
        if (measured.Count == 0 || DeclaredBlocks() is not { } all)
            return;

        var rules = new Coupling(all).Rules.OrderBy(rule => rule.Rule is Crews);
        var rulesOver = rules
            .SelectMany(rule => rule.Footprint.Items.Select(item => (Item: all.Nodes[item].Name, rule.Placed)))
            .ToLookup(each => each.Item, each => each.Placed);
        foreach (var ((at, name), (plant, isJoined)) in measured)
        {
            var inside = plant.Rules.Select(placed => placed.Name).ToHashSet();
            var leaves = plant.Nodes.Where(node => node.IsLeaf);
            var missed = leaves
                .SelectMany(leaf => rulesOver[leaf.Name])
                .Where(placed => !inside.Contains(placed.Name))
                .Distinct()
                .ToList();
            if (missed.Count == 0)
                continue;

            // A rule over what the system only depends on lies in a block that does not hold it.
            var widest = missed.MaxBy(placed => placed.Over[0])!;
            var held = all.LeavesUnder(widest.Over[0]).Select(leaf => all.Nodes[leaf].Name).ToHashSet();
            bool isBeside =
                widest.Rule is not SharedSpares
                && !plant.LeavesUnder(plant.Target).Exists(leaf => held.Contains(plant.Nodes[leaf].Name))
                && !plant.IsFlag(plant.Target);
            string holder = isBeside && !isJoined ? $"series({name}, {widest.Name})" : widest.Name;
            string orAlone = isJoined ? "" : $", or 'within: {name}' to measure it alone";
            var byBlock = missed.GroupBy(placed => placed.Name, placed => RuleWording.Noun(placed.Rule));
            string rulesLeftOut = Wording.Series(
                byBlock.Select(block => $"the {Wording.Series(block.Distinct(), "and")} rule of '{block.Key}'"),
                "and"
            );
            evaluator.Report(
                DiagnosticKind.RuleLeftOut,
                at,
                $"this measure of '{name}' leaves out {rulesLeftOut}",
                $"add 'within: {holder}' to apply that{orAlone}"
            );
        }
    }

    /// <summary>All the declared blocks as one plant; null if none of them has a rule.</summary>
    private Plant? DeclaredBlocks()
    {
        var symbols = evaluator.Model.Declarations.Where(symbol =>
            symbol.Kind is DeclarationKind.Block or DeclarationKind.Fault or DeclarationKind.Let
        );
        var values = symbols.Select(symbol => evaluator.TracedIn(Mode.Check, () => evaluator.ValueOf(symbol)).Value);
        var blocks = values.SelectMany(Outlines.ItemsIn).OfType<GateValue>().ToList();
        if (!CopySet.AllPartsOf(blocks).Any(part => part is GateValue { Rules.Length: > 0 }))
            return null;
        try
        {
            return Expansion.OfAll(blocks).Plant;
        }
        catch (ModelException)
        {
            // Together they are past the limit of items, which is no mistake as long as no one measure takes them all
            // in.
            return null;
        }
    }

    /// <summary>A spare fails less while it waits, which is too hopeful if another block needs it running.</summary>
    private void WarnOfBusySpares(Expansion expansion)
    {
        var plant = expansion.Plant;
        var standbys = plant.RulesOf<Standby>().Where(each => each.Rule.SpareFactor < 1).ToList();
        if (standbys.Count == 0)
            return;

        var blocks = Enumerable
            .Range(0, plant.Nodes.Length)
            .Where(node => expansion.Instances[node].Value is GateValue { IsBlock: true });
        var links = blocks.SelectMany(block =>
            expansion.NodesOfGate(block).Members.Distinct().Select(member => (Member: member, Holder: block))
        );
        var shared = links
            .GroupBy(link => link.Member)
            .Where(holders => holders.Count() > 1)
            .SelectMany(holders => holders)
            .ToList();
        foreach (var (placed, standby) in shared.Count > 0 ? standbys : [])
        {
            int block = placed.Over[0];
            bool[] isInside = plant.Reach(block);
            int[] members = expansion
                .NodesOfGate(blocks.First(node => expansion.NodesOfGate(node).Loss == block))
                .Members;
            bool[] isSpare = plant.Reach(members.Skip(standby.Needed));
            bool TakesTurns(int member, int holder) =>
                standby.IsExclusive
                && expansion.Instances[holder].Value is GateValue { IsExclusive: true }
                && members.Contains(member);
            int conflict = shared.FindIndex(link =>
                isSpare[link.Member]
                && !isInside[expansion.NodesOfGate(link.Holder).Loss]
                && !TakesTurns(link.Member, link.Holder)
            );
            if (conflict < 0)
                continue;

            var (spare, holder) = shared[conflict];
            string other = plant.Nodes[holder].Name;
            evaluator.Report(
                DiagnosticKind.Doubtful,
                expansion.Instances[Math.Max(block, holder)].Value.At,
                $"'{plant.Nodes[spare].Name}' fails less while it waits as a spare of '{placed.Name}', "
                    + $"although '{other}' holds it too",
                $"if it serves one block at a time, give both 'spares: exclusive'; if it runs for '{other}', take "
                    + "it out of the standby block"
            );
        }
    }

    private void WarnOfNamesakes(Expansion expansion, Location at)
    {
        if (!expansion.Instances.Exists(instance => instance.Value is ComponentValue { GivenName: not null }))
            return;
        var items = expansion.Instances.Where(instance => instance.Value is ComponentValue);
        foreach (var twins in items.GroupBy(item => $"{item}").Where(same => same.Count() > 1).Take(1))
            evaluator.Report(
                DiagnosticKind.Misleading,
                at,
                $"{Wording.Quoted(twins.Select(item => $"{item.Value.Name}"), "and")} are separate items, but have the "
                    + $"one name '{twins.Key}'",
                "if they are the same thing, declare it once; if not, give each its own name"
            );
    }

    private void WarnOfUnusedDormancy(CompiledSystem system, Location at)
    {
        var plant = system.Plant;
        if (!Array.Exists(plant.Nodes, node => node.Behaviour is { Dormancy: not null }))
            return;

        // A block that says nothing of standby runs all its members.
        bool[] isGoverned = plant.Reach(
            plant.RulesOf<Standby>().Where(each => each.Rule.IsStated).Select(each => each.Placed.Over[0])
        );
        var redundant = Enumerable
            .Range(0, plant.Nodes.Length)
            .Where(node =>
                !isGoverned[node]
                && system.Expansion.Instances[node].Value
                    is GateValue { IsBlock: true, Logic: AtLeastGate { Threshold: > 1 } }
            );
        bool[] isRedundant = plant.Reach(redundant);
        foreach (
            var item in plant
                .Nodes.Where(
                    (node, index) =>
                        node.Behaviour is { Dormancy: not null } && isRedundant[index] && !isGoverned[index]
                )
                .Take(1)
        )
            evaluator.Report(
                DiagnosticKind.Doubtful,
                at,
                $"the dormancy of '{item.Name}' is not used, because no block over it has 'standby:', and all "
                    + "their members run",
                "give its block 'standby: hot', 'cold' or 'warm(f)'"
            );
    }

    private static bool ShareAnItem(Plant plant)
    {
        var isTaken = new bool[plant.Nodes.Length];
        foreach (int leaf in plant.Rules.SelectMany(placed => plant.LeavesUnder(placed.Over[0])))
        {
            if (isTaken[leaf])
                return true;
            isTaken[leaf] = true;
        }
        return false;
    }

    private void WarnOfTwoOrders(Expansion expansion)
    {
        var pools = expansion.Plant.Keeping(placed => placed.Rule is Crews);
        if (!ShareAnItem(pools) || Crews.FindConflict(new Coupling(pools)) is not var (overruled, holding))
            return;

        var later = new[] { overruled, holding }
            .Select(pool => expansion.Instances[pool.Over[0]].Value.At)
            .MaxBy(at => at.Start);
        evaluator.Report(
            DiagnosticKind.Doubtful,
            later,
            $"the crews of '{overruled.Name}' and '{holding.Name}' would serve the components that they share in a "
                + $"different order, and that of '{holding.Name}' is used for both",
            "list the shared components in the same order in both, and before the others",
            "order"
        );
    }
}
