namespace ReliaLang.Engines.Dynamics;

/// <summary>Which items of a lumped group an activity is about.</summary>
internal enum Duty
{
    Any,
    Running,
    Spare,
}

/// <summary>One item fails from a cause of its own.</summary>
internal sealed class OwnFailure : Activity
{
    private readonly ModuleState state;
    private readonly int lump;
    private readonly Duty duty;

    /// <summary>Null if every failure is revealed.</summary>
    private readonly FailureKinds? kinds;

    public OwnFailure(ModuleState state, int lump, Duty duty)
        : base(EventKind.Failure)
    {
        this.state = state;
        this.lump = lump;
        this.duty = duty;
        var group = state.Lumps[lump];
        kinds = group.Behaviour.Detected < 1 ? new FailureKinds(group.Behaviour.Detected, group.HiddenKinds) : null;
        Rate = group.Behaviour.Rate * group.OwnShare;
        AgeingLump = group.Behaviour.Ageing is null ? NoAgeing : lump;
    }

    public override int[] Reads => [lump];

    public override bool IsUniform => true;

    public override double Intensity()
    {
        ref var exposure = ref state.Exposures[lump];
        int spares = exposure.Spares;
        int running = state.Up(lump) - spares;
        double load = duty switch
        {
            Duty.Any => running + spares * exposure.SpareFactor,
            Duty.Running => running,
            Duty.Spare => spares * exposure.SpareFactor,
        };
        return exposure.HazardFactor * load;
    }

    public override void Fire(IChooser chooser) =>
        state.Fail(lump, 1, kinds?.ChooseCoverage(chooser) ?? FailureKinds.Revealed, duty);
}

/// <summary>The repair of one revealed failure ends.</summary>
internal sealed class Repair : Activity
{
    private readonly ModuleState state;
    private readonly int lump;
    private readonly bool renews;

    public Repair(ModuleState state, int lump)
        : base(EventKind.Repair)
    {
        this.state = state;
        this.lump = lump;
        Duration = state.Lumps[lump].Behaviour.Repair;
        renews = state.Lumps[lump].Behaviour.RepairRenews;
    }

    public override int[] Reads => [lump];

    public override bool IsUniform => true;

    public override bool HasWork => state.Revealed(lump) > 0;

    public override double Intensity() => state.InRepair(lump);

    public override void Fire(IChooser chooser)
    {
        state.Restore(lump, 1);
        if (renews)
            state.Renew(lump);
    }
}

/// <summary>A hand-written chain takes one of its transitions.</summary>
internal sealed class ChainStep : Activity
{
    private readonly StateVector vector;
    private readonly int field;
    private readonly (int[] Targets, double[] Rates, double Total)[] exits;

    public ChainStep(ModuleState state, int lump)
        : base(EventKind.ChainMove)
    {
        vector = state.Vector;
        field = state.Lumps[lump].RevealedField;
        Rate = 1;
        Reads = [lump];

        var chain = state.Lumps[lump].Chain!;
        var bySource = chain.Moves.Where(move => move.Rate > 0).ToLookup(move => move.From);
        exits = new (int[], double[], double)[chain.Down.Count];
        for (int source = 0; source < exits.Length; source++)
        {
            int[] targets = [.. bySource[source].Select(move => move.To)];
            double[] rates = [.. bySource[source].Select(move => move.Rate)];
            exits[source] = (targets, rates, rates.Sum());
        }
    }

    public override int[] Reads { get; }

    public override double Intensity() => exits[vector.Fields[field]].Total;

    public override void Fire(IChooser chooser)
    {
        var (targets, rates, total) = exits[vector.Fields[field]];
        vector.Set(field, targets[chooser.Choose(rates, total)]);
    }
}
