using System.Text;
using ReliaLang.Engines.Numerics;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Modules;

/// <summary>Finds what is interchangeable in a cluster: like items that can be counted, and like sub-blocks that can be sorted.</summary>
internal sealed class Lumping(Decomposition whole, Cluster cluster)
{
    private readonly Plant plant = whole.Plant;
    private readonly Coupling coupling = whole.Coupling;
    private readonly Dictionary<Behaviour, int> behaviours = [];
    private readonly Dictionary<(int Block, int Member), int> places = [];

    /// <summary>The cluster's leaves, in lumps.</summary>
    public List<int[]> Lumps()
    {
        foreach (int block in cluster.Gates.Where(coupling.Standbys.Contains))
        {
            int[] members = plant.Nodes[block].Children;
            for (int place = 0; place < members.Length; place++)
                places[(block, members[place])] = place;
        }
        bool hasOutages = cluster
            .Leaves.SelectMany(coupling.PlansOf)
            .Any(plan => plant.Plans[plan].Timing.Duration > 0);
        var (lumps, latest) = (new List<List<int>>(), new Dictionary<SequenceKey, List<int>>());
        foreach (int leaf in cluster.Leaves)
        {
            int[] ordered = [.. whole.Parents(leaf).Where(coupling.Standbys.Contains)];
            // At an outage it matters which of the spares are returning, and counts cannot tell.
            bool standsAlone =
                plant.Nodes[leaf].Kind == NodeKind.Chain
                || leaf == plant.Target
                || ordered.Length > 1
                || (hasOutages && ordered.Any(block => plant.Nodes[block].Rules!.StartFailure > 0));
            var key = new SequenceKey(
                standsAlone
                    ? [leaf]
                    :
                    [
                        Likeness(leaf),
                        coupling.GroupOf(leaf),
                        .. coupling.PlansOf(leaf),
                        -2,
                        .. coupling.CrewsOver(leaf),
                        -2,
                        .. whole.Parents(leaf),
                    ]
            );
            if (!latest.TryGetValue(key, out var lump) || !Follows(leaf, lump[^1], ordered))
                lumps.Add(latest[key] = lump = []);
            lump.Add(leaf);
        }
        return [.. lumps.Select(lump => lump.ToArray())];
    }

    /// <summary>Sets of sub-blocks whose states may be exchanged, each sub-block as its leaves in listed order.</summary>
    public IEnumerable<List<int>[]> LikeSubBlocks()
    {
        var siblings = cluster
            .Gates.Where(gate => whole.Parents(gate) is [int parent] && !coupling.Standbys.Contains(parent))
            .GroupBy(gate => whole.Parents(gate)[0])
            .Where(family => family.Count() > 1)
            .OrderBy(family => family.Key);
        return siblings
            .SelectMany(family => family.GroupBy(Shape).Where(like => like.Key is not null && like.Count() > 1))
            .Select(like => like.Select(plant.LeavesUnder).ToArray());
    }

    /// <summary>Where order matters, like items are interchangeable only if nothing stands between them.</summary>
    private bool Follows(int leaf, int previous, int[] orderedBlocks) =>
        (coupling.Rank(leaf) < 0 || coupling.Rank(leaf) == coupling.Rank(previous) + 1)
        && orderedBlocks.All(block => places[(block, leaf)] == places[(block, previous)] + 1);

    private int Likeness(int leaf)
    {
        var behaviour = plant.Nodes[leaf].Behaviour!;
        behaviours.TryAdd(behaviour, behaviours.Count);
        return 2 * behaviours[behaviour] + (whole.UnderTarget[leaf] ? 1 : 0);
    }

    /// <summary>A text that two sub-blocks share if they are alike; null if anything outside tells this one from its siblings.</summary>
    private string? Shape(int top)
    {
        var (text, inside, groups) = (new StringBuilder(), new HashSet<int>(), new List<int>());
        var leaves = plant.LeavesUnder(top).ToHashSet();
        bool Describe(int index)
        {
            var node = plant.Nodes[index];
            if (whole.Parents(index).Count != 1 || index == plant.Target || !inside.Add(index))
                return false;
            if (node.Kind == NodeKind.Chain)
            {
                text.Append('c')
                    .Append(node.Chain!.Start)
                    .AppendJoin(',', node.Chain.Down)
                    .AppendJoin(',', node.Chain.Moves)
                    .Append(';');
                return true;
            }
            if (node.Kind == NodeKind.Item)
            {
                text.Append(Likeness(index))
                    .Append('p')
                    .AppendJoin(',', coupling.PlansOf(index))
                    .Append(GroupLabel(index))
                    .Append(';');
                return coupling.CrewsOver(index).All(inside.Contains);
            }
            text.Append(node.Kind).Append(node.Threshold).Append(node.Rules).Append('(');
            bool isPrivate = Array.TrueForAll(node.Children, Describe);
            text.Append(')');
            return isPrivate;
        }

        string GroupLabel(int item)
        {
            int group = coupling.GroupOf(item);
            if (group < 0 || !Array.TrueForAll(plant.Groups[group].Items, leaves.Contains))
                return $"g{group}";
            if (!groups.Contains(group))
                groups.Add(group);
            return $"own{groups.IndexOf(group)}:{string.Join(',', plant.Groups[group].Shares)}";
        }

        return Describe(top) ? text.ToString() : null;
    }
}
