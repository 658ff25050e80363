using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// Runs the reactions to an event, one step at a time and the earliest stage first. Only those whose items it has
/// changed are woken.
/// </summary>
internal sealed class Reactions
{
    private readonly ModuleState state;
    private readonly IReaction[] reactions;
    private readonly Stage[] stages;

    /// <summary>For each reaction, the place of its rule in the module.</summary>
    private readonly int[] rules;

    private readonly Lists<int> ofLump;

    /// <summary>By stage, and then in the order of the rules.</summary>
    private readonly int[] awake;

    private readonly Queue<(int Lump, FailureKinds Kinds)> strikes = new();
    private int awakeCount;

    public Reactions(Module module, ModuleState state, List<(int Rule, IReaction Reaction)> all)
    {
        this.state = state;
        all = [.. all.OrderBy(each => each.Reaction.Stage)];
        reactions = [.. all.Select(each => each.Reaction)];
        stages = Array.ConvertAll(reactions, reaction => reaction.Stage);
        rules = [.. all.Select(each => each.Rule)];
        awake = new int[reactions.Length];
        var wakers = new List<(int, int)>();
        foreach (var (index, rule) in rules.Index())
        {
            var placed = module.Rules[rule];
            foreach (int lump in placed.Lumps.Union(placed.Watched.SelectMany(module.LumpsUnder)))
                wakers.Add((lump, index));
        }

        ofLump = new Lists<int>(module.Lumps.Count, wakers);
    }

    /// <summary>The kind of the event under way. After time 0, a strike makes it a failure.</summary>
    public EventKind Cause { get; private set; }

    /// <summary>For each rule, whether it is passed over; null if none is.</summary>
    public bool[]? IsForgotten { get; set; }

    public bool AreWokenBy(int lump) => !ofLump[lump].IsEmpty;

    /// <summary>Lets one item of a lumped group fail, once all that is under way has settled.</summary>
    public void Strike(int lump, FailureKinds kinds) => strikes.Enqueue((lump, kinds));

    public void Begin(EventKind kind)
    {
        Cause = kind;
        awakeCount = 0;
        strikes.Clear();
        for (int reaction = 0; kind == EventKind.Start && reaction < reactions.Length; reaction++)
            Wake(reaction);
        WakeReaders();
    }

    /// <summary>Goes on until no reaction up to a stage takes a step.</summary>
    public void RunThrough(Stage last, IChooser chooser)
    {
        while (Step(last, chooser))
            WakeReaders();
    }

    private bool Step(Stage last, IChooser chooser)
    {
        bool mayStrike = last >= Stage.Strikes && strikes.Count > 0;
        var until = mayStrike ? Stage.Strikes : last;
        for (int place = 0; place < awakeCount && stages[awake[place]] <= until; place++)
        {
            if (reactions[awake[place]].React(chooser))
                return true;
        }

        if (mayStrike)
            StrikeNext(chooser);
        return mayStrike;
    }

    private void StrikeNext(IChooser chooser)
    {
        var (lump, kinds) = strikes.Dequeue();
        if (state.Working(lump) == 0)
            return;
        state.Fail(lump, 1, kinds.ChooseCoverage(chooser), Duty.Any);
        if (Cause != EventKind.Start)
            Cause = EventKind.Failure;
    }

    private void WakeReaders()
    {
        foreach (int lump in state.ChangedLumps)
        {
            foreach (int reaction in ofLump[lump])
                Wake(reaction);
        }
    }

    private void Wake(int reaction)
    {
        int place = awakeCount;
        while (place > 0 && awake[place - 1] > reaction)
            place--;
        if ((place > 0 && awake[place - 1] == reaction) || IsForgotten?[rules[reaction]] == true)
            return;
        for (int later = awakeCount++; later > place; later--)
            awake[later] = awake[later - 1];
        awake[place] = reaction;
        reactions[reaction].Notice();
    }
}
