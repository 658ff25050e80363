using ReliaLang.Engines.Distributions;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Rules;

namespace ReliaLang.Engines.Production;

/// <summary>A supply as the sum or the least of independent parts, or as one that is tied together.</summary>
internal sealed record SupplySplit(TiedSupply? Tied, bool IsSum, SupplySplit[] Parts)
{
    public IEnumerable<TiedSupply> TiedParts => Tied is null ? Parts.SelectMany(part => part.TiedParts) : [Tied];

    /// <summary>Splits a supply as far as the plant's rules and shared items allow.</summary>
    public static SupplySplit Of(Plant plant, Supply supply, double ceiling) =>
        new Splitter(plant, ceiling).Split(supply);

    private sealed class Splitter
    {
        private readonly Plant plant;
        private readonly double ceiling;
        private readonly Coupling coupling;
        private readonly Dictionary<(object, double), TiedSupply> alike = [];

        public Splitter(Plant plant, double ceiling)
        {
            this.plant = plant;
            this.ceiling = ceiling;
            coupling = new Coupling(plant);

            // Items with fixed lives can keep step for ever, so their long-run means do not multiply.
            var all = Enumerable.Range(0, plant.Nodes.Length);
            coupling.Sets.JoinAll(all.Where(node => plant.Nodes[node].Behaviour is { Ageing: FixedDistribution }));
        }

        public SupplySplit Split(Supply supply)
        {
            if (StackGuard.IsLow)
                return StackGuard.OnFreshStack(() => Split(supply));
            if (supply is not (SumSupply or LeastSupply))
                return new SupplySplit(Tie(supply), false, []);

            bool isSum = supply is SumSupply;
            SupplySplit SplitGroup(Supply[] group) =>
                group is [var only]
                    ? Split(only)
                    : new(Tie(isSum ? new SumSupply(group) : new LeastSupply(group)), false, []);
            return new SupplySplit(null, isSum, [.. IndependentGroups(supply.Parts).Select(SplitGroup)]);
        }

        private IEnumerable<Supply[]> IndependentGroups(IReadOnlyList<Supply> parts)
        {
            var groups = new DisjointSets(parts.Count);
            var firstReader = new Dictionary<int, int>();
            foreach (var (place, part) in parts.Index())
            {
                var leaves = part.Nodes().Distinct().SelectMany(plant.LeavesUnder).Where(leaf => !plant.IsPhase(leaf));
                foreach (int set in leaves.Select(coupling.Sets.Find).Where(set => !firstReader.TryAdd(set, place)))
                    groups.Join(place, firstReader[set]);
            }
            return parts
                .Index()
                .GroupBy(each => groups.Find(each.Index), each => each.Item)
                .Select(group => group.ToArray());
        }

        private TiedSupply Tie(Supply supply)
        {
            if (supply is not UnitSupply unit || LikenessOf(unit.Node) is not { } likeness)
                return new TiedSupply(plant, supply, ceiling);
            if (alike.TryGetValue((likeness, unit.Capacity), out var known))
                return known;

            var tied = new TiedSupply(plant, supply, ceiling)
            {
                Likeness = unit.Capacity > 0 && ceiling > 0 ? likeness : null,
            };
            return alike[(likeness, unit.Capacity)] = tied;
        }

        /// <summary>
        /// All there is to an item that depends on nothing but the calendar; null for any other node.
        /// </summary>
        private object? LikenessOf(int node)
        {
            ValueArray<Rule> rules = [.. coupling.RulesTouching(node).Select(rule => rule.Rule)];
            bool standsAlone =
                plant.Nodes[node].Behaviour is { IsFlag: false } && rules.All(rule => rule is Maintenance);
            return standsAlone ? (plant.Nodes[node].Behaviour, rules) : null;
        }
    }
}
