using ReliaLang.Compiling;
using ReliaLang.Diagnostics;
using ReliaLang.Engines.Rules;
using ReliaLang.Values;

namespace ReliaLang.Evaluating;

/// <summary>
/// Finds what a system depends on without holding it: the conditions of its stresses and triggers, the other items that
/// draw on its stocks, and the blocks that compete for its spares.
/// </summary>
internal sealed class Closure(Evaluator evaluator)
{
    /// <summary>Whether something on the way has a mistake, which has been reported.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>Whether something on the way waits for a measure.</summary>
    public bool IsPending { get; private set; }

    /// <summary>Widens a plant until nothing is missing, and gives the declarations that touch it.</summary>
    public List<Attachment> Complete(PlantCompiler compiler)
    {
        while (true)
        {
            var expansion = compiler.Expansion;
            var found = evaluator.Systems.Attachments.Touching(expansion);
            IsBroken |= found.Contains(Unknown.Value);
            var shelves = expansion
                .Instances.Select(instance => (instance.Value as GateValue)?.Form)
                .OfType<OutOfStockForm>();
            List<Attachment> attachments = [.. found.OfType<Attachment>(), .. shelves.Select(shelf => shelf.Stock)];
            attachments = [.. attachments.DistinctBy(attachment => attachment.Origin)];
            IsPending |= found.Exists(each => each.IsPending) || attachments.Exists(each => each.IsPending);

            var rules = attachments.OfType<RuleValue>().Where(rule => !rule.IsPending);
            var needed = rules.SelectMany(rule => NeededBy(rule, compiler)).Concat(Competitors(expansion));
            if (IsBroken || !compiler.TakeIn([.. needed]))
                return attachments;
        }
    }

    /// <summary>All that draw on a stock, in listed order.</summary>
    /// <param name="ownCopies">Those that a measure makes, beside the ones that the model declares.</param>
    public List<Instance> ItemsOf(RuleValue stock, List<CopySet> ownCopies)
    {
        var declared = evaluator.Systems.DeclaredCopies.Of(stock.Targets);
        IsBroken |= declared is Unknown;
        IsPending |= declared is PendingSystem;
        if (declared is not CopiesValue copies)
            return [];

        var members = new GroupMembers([.. copies.Sets.Union(ownCopies)]);
        return [.. stock.Targets.SelectMany(target => members.Of([target]).Members).Distinct()];
    }

    private static SystemValue ValueOf(Instance instance) =>
        instance.Path is null ? instance.Value : new CopyValue(instance.Path, instance.Value);

    private IEnumerable<SystemValue> NeededBy(RuleValue rule, PlantCompiler compiler)
    {
        if (rule.Rule is not Stock)
            return compiler.Placements(rule).Select(placement => placement.Condition).OfType<SystemValue>();

        var expansion = compiler.Expansion;
        bool isShelfRead = expansion.ShelvesOf(rule).Length > 0;
        int[] covered = Coverage.Of(expansion, rule.Targets);
        if (covered.Length == 0 && !isShelfRead)
            return [];

        var items = ItemsOf(rule, expansion.CopySets);
        var strays = covered.Select(node => expansion.Instances[node]).Except(items);
        if (items.Count > 0 && strays.Cast<Instance?>().FirstOrDefault() is { } pattern)
        {
            throw new ModelException(
                DiagnosticKind.PatternAndItem,
                $"'{pattern}' is a pattern, and it is its copies that draw on the stock '{rule}'",
                $"measure one of the copies, such as '{items.Find(item => item.Value.Equals(pattern.Value))}'"
            );
        }
        return items.Select(ValueOf);
    }

    private List<SystemValue> Competitors(Expansion expansion)
    {
        var blocks = expansion.Instances.Where(instance => instance.Value is GateValue { IsExclusive: true });
        var members = blocks.SelectMany(SparePools.MembersOf).Distinct().ToLookup(member => member.Value);
        var competitors = new List<SystemValue>();
        if (members.Count == 0)
            return competitors;

        IEnumerable<Instance> Wanted(GateValue block) =>
            block.Members.SelectMany(member => members[Instance.Of(null, member).Value]);
        foreach (var block in SharingBlocks(block => Wanted(block).Any()))
        {
            IsPending |= block.HasPendingRules && Wanted(block).Any();
            foreach (var member in block.IsExclusive ? Wanted(block) : [])
            {
                var copies = CopyPath.Cuts(member.Path).Select(cut => new Instance(cut.Outer, block));
                competitors.AddRange(
                    copies
                        .Where(copy =>
                            copy.Path?.Set.Parts.Contains(block) != false && SparePools.MembersOf(copy).Contains(member)
                        )
                        .Select(ValueOf)
                );
            }
        }
        return competitors;
    }

    /// <summary>
    /// The declared blocks that speak of their spares. A declaration is worked out only if its outline may matter, so
    /// that any other can rest on the measure under way.
    /// </summary>
    private List<GateValue> SharingBlocks(Func<GateValue, bool> mayMatter)
    {
        static IEnumerable<SystemValue> PartsOf(Value value)
        {
            var tops = Outlines.ItemsIn(value).OfType<SystemValue>().ToList();
            return CopySet.PartsOf(tops).Concat(CopySet.AllIn(tops).SelectMany(set => set.Parts)).OfType<SystemValue>();
        }

        var found = new List<SystemValue>();
        foreach (var symbol in evaluator.Model.Declarations.Where(symbol => symbol.SharesSpares && symbol.NamesSystems))
        {
            var outline = evaluator.Outlined((nameof(Closure), symbol), () => evaluator.ValueOf(symbol)).Value;
            if (!PartsOf(outline).Any(part => part is PendingSystem || (part is GateValue block && mayMatter(block))))
                continue;

            var value = evaluator.ValueOf(symbol);
            IsBroken |= value is Unknown;
            found.AddRange(PartsOf(value));
        }
        IsPending |= found.Exists(part => part is PendingSystem);
        return [.. found.OfType<GateValue>().Distinct()];
    }
}
