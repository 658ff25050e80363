using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>Turns a cluster into a <see cref="Module"/>.</summary>
/// <param name="lumps">Whether like items are counted together. A simulation needs each apart, with its own age.</param>
internal sealed class ModuleBuilder(Decomposition whole, Cluster cluster, bool watches, bool lumps = true)
{
    private readonly Plant plant = whole.Plant;
    private readonly Coupling coupling = whole.Coupling;
    private readonly List<Slot> slots = [];
    private readonly List<Gate> gates = [];
    private readonly Dictionary<int, Output> signals = [];

    public Module Build()
    {
        var lumping = new Lumping(whole, cluster);
        List<int> plans = [.. cluster.Leaves.SelectMany(coupling.PlansOf).Distinct().Order()];
        List<int> groups = [.. cluster.Leaves.Select(coupling.GroupOf).Where(group => group >= 0).Distinct()];
        List<int> crews = [.. cluster.Leaves.SelectMany(coupling.CrewsOver).Distinct()];
        foreach (int[] lump in lumps ? lumping.Lumps() : cluster.Leaves.ConvertAll(leaf => new[] { leaf }))
            AddSlot(lump, plans, groups, crews);
        foreach (int gate in cluster.Gates)
            Signal(gate);

        return new Module
        {
            Slots = [.. slots],
            Gates = [.. gates],
            Standbys = [.. cluster.Gates.Where(coupling.Standbys.Contains).Select(StandbyOf)],
            Stops =
            [
                .. cluster
                    .Gates.Where(coupling.Stops.Contains)
                    .Select(block => new Stop(Signal(block), SlotsUnder(block))),
            ],
            CrewSizes = [.. crews.Select(block => plant.Nodes[block].Rules!.Crews)],
            RepairOrder =
            [
                .. Enumerable
                    .Range(0, slots.Count)
                    .Where(slot => slots[slot].Behaviour.Repair is not null)
                    .OrderBy(slot => coupling.Rank(slots[slot].Leaves[0])),
            ],
            Plans = [.. plans.Select(plan => plant.Plans[plan])],
            Groups = [.. groups.Select(group => plant.Groups[group].Shares)],
            Outputs = [.. cluster.Outputs.Select(node => signals[node])],
            Symmetries = !lumps ? [] : [.. lumping.LikeSubBlocks().Select(like => like.Select(FieldsOf).ToArray())],
            Watches = watches,
        };
    }

    private void AddSlot(int[] lump, List<int> plans, List<int> groups, List<int> crews)
    {
        var node = plant.Nodes[lump[0]];
        var behaviour = node.Behaviour ?? new Behaviour();
        var coverages = coupling
            .PlansOf(lump[0])
            .Select(plan => plant.Plans[plan].Coverage)
            .Where(coverage => coverage > 0);
        for (int place = 0; place < lump.Length; place++)
            signals[lump[place]] = new Output(slots.Count, place);
        slots.Add(
            new Slot
            {
                Leaves = lump,
                Behaviour = behaviour,
                Chain = node.Chain,
                Plans = [.. coupling.PlansOf(lump[0]).Select(plan => plans.IndexOf(plan))],
                Group = groups.IndexOf(coupling.GroupOf(lump[0])),
                Crews = [.. coupling.CrewsOver(lump[0]).Select(block => crews.IndexOf(block))],
                IsWatched = watches && node.Chain is null && whole.UnderTarget[lump[0]],
                HiddenKinds = behaviour.Detected < 1 ? [.. coverages.Append(1).Distinct().Order()] : [],
                Revealed = slots.Count == 0 ? 0 : slots[^1].Revealed + slots[^1].Fields,
            }
        );
    }

    private int Signal(int node)
    {
        if (signals.TryGetValue(node, out var known))
            return known.Signal;
        int[] children = [.. Members(node).Select(Signal)];
        gates.Add(new Gate(plant.Nodes[node].Kind, plant.Nodes[node].Threshold, children));
        signals[node] = new Output(slots.Count + gates.Count - 1, 0);
        return signals[node].Signal;
    }

    /// <summary>A gate's children, where the first item of a lump stands for all of it.</summary>
    private IEnumerable<int> Members(int gate) =>
        plant.Nodes[gate].Children.Where(child => signals.GetValueOrDefault(child).Beyond == 0);

    private Standby StandbyOf(int block)
    {
        var node = plant.Nodes[block];
        return new Standby(
            [.. Members(block).Select(Signal)],
            node.Needed,
            node.Rules!.SpareFactor,
            node.Rules.StartFailure,
            [.. Members(block).Select(SlotsUnder)]
        );
    }

    private int[] SlotsUnder(int node) => [.. plant.LeavesUnder(node).Select(Signal).Distinct()];

    private int[] FieldsOf(List<int> leaves) =>
        [
            .. leaves
                .Select(Signal)
                .Distinct()
                .SelectMany(slot => Enumerable.Range(slots[slot].Revealed, slots[slot].Fields)),
        ];
}
