using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Simulation;

/// <summary>For each item, the failures of the few others that share a small block or gate with it.</summary>
internal sealed class Neighbours(ModuleDynamics dynamics)
{
    private const int MostItems = 8;

    private readonly int[]?[] known = new int[dynamics.Module.Lumps.Count][];

    private ActivityReaders Readers => field ??= new ActivityReaders(dynamics);

    /// <summary>The indexes of their activities.</summary>
    public int[] Of(int item) => known[item] ??= Find(item);

    private int[] Find(int item)
    {
        var module = dynamics.Module;
        var items = new SortedSet<int>();
        var pending = new Queue<int>([item]);
        for (int visited = 0; visited < MostItems && pending.TryDequeue(out int signal); visited++)
        {
            foreach (int gate in dynamics.State.Signals.ParentsOf(signal))
            {
                if (
                    module.GateOf(gate).Inputs.Count > MostItems
                    || module.LumpsUnder(gate) is not { Length: <= MostItems } under
                )
                    continue;
                items.UnionWith(under);
                pending.Enqueue(gate);
            }
        }
        return
        [
            .. items
                .SelectMany(each => Readers.Of(each).ToArray())
                .Where(index => dynamics.Activities[index].Duration is null)
                .Distinct(),
        ];
    }
}
