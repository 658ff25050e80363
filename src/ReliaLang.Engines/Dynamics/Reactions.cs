using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>Runs the reactions to an event. Only those whose items it has changed are woken.</summary>
internal sealed class Reactions
{
    private readonly ModuleState state;
    private readonly IReaction[] reactions;
    private readonly Lists<int> ofLump;

    /// <summary>In the order of the rules.</summary>
    private readonly int[] awake;

    public Reactions(Module module, ModuleState state, List<(ModuleRule Placed, IReaction Reaction)> all)
    {
        this.state = state;
        reactions = [.. all.Select(each => each.Reaction)];
        awake = new int[reactions.Length];
        var wakers = new List<(int, int)>();
        foreach (var (index, (placed, _)) in all.Index())
        {
            foreach (int lump in placed.Lumps.Union(placed.Watched.SelectMany(module.LumpsUnder)))
                wakers.Add((lump, index));
        }
        ofLump = new Lists<int>(module.Lumps.Count, wakers);
    }

    public bool AreWokenBy(int lump) => !ofLump[lump].IsEmpty;

    public void Run(EventKind kind, IChooser chooser)
    {
        int count = Wake(kind, 0);
        int next = 0;
        while (next < count)
        {
            if (!reactions[awake[next++]].React(chooser))
                continue;
            count = Wake(kind, count);
            next = 0;
        }
    }

    /// <returns>How many are awake now.</returns>
    private int Wake(EventKind kind, int count)
    {
        foreach (int lump in state.ChangedLumps)
        {
            foreach (int reaction in ofLump[lump])
            {
                int place = count;
                while (place > 0 && awake[place - 1] > reaction)
                    place--;
                if (place > 0 && awake[place - 1] == reaction)
                    continue;

                for (int later = count++; later > place; later--)
                    awake[later] = awake[later - 1];
                awake[place] = reaction;
                reactions[reaction].Notice(kind);
            }
        }
        return count;
    }
}
