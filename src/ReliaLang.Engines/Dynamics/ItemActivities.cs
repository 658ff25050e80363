using System.Diagnostics;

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

    private OwnFailure(ModuleState state, int lump, Duty duty, double detected)
        : base(EventKind.Failure)
    {
        this.state = state;
        this.lump = lump;
        this.duty = duty;
        kinds = detected < 1 ? new FailureKinds(detected, state.Lumps[lump].HiddenKinds) : null;
    }

    public override int[] Reads => [lump];

    public override bool IsUniform => true;

    /// <summary>One, unless the constant hazard and the ageing are revealed in different shares.</summary>
    public static OwnFailure[] Of(ModuleState state, int lump, Duty duty)
    {
        var group = state.Lumps[lump];
        double rate = group.Behaviour.Rate * group.OwnShare;
        var constant = new OwnFailure(state, lump, duty, group.OwnDetected) { Rate = rate };
        if (group.Behaviour.Ageing is null)
            return [constant];
        bool areAlike = group.OwnDetected == group.Behaviour.Detected;
        var ageing = new OwnFailure(state, lump, duty, group.Behaviour.Detected)
        {
            Rate = areAlike ? rate : 0,
            AgeingLump = lump,
        };
        return areAlike ? [ageing] : [constant, ageing];
    }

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

    public override int Dropped() => state.Cleared.Exists(each => each.Lump == lump) ? 1 : 0;

    public override void Fire(IChooser chooser)
    {
        state.Restore(lump, 1);
        if (renews)
            state.Renew(lump);
    }
}

/// <summary>The delay of one revealed failure ends, so that its repair can start.</summary>
internal sealed class DelayEnd : Activity
{
    private readonly ModuleState state;
    private readonly int lump;
    private readonly int delayed;

    public DelayEnd(ModuleState state, int lump)
        : base(EventKind.Repair)
    {
        this.state = state;
        this.lump = lump;
        delayed = state.Lumps[lump].DelayField;
        Duration = state.Lumps[lump].Behaviour.Delay;
    }

    public override int[] Reads => [lump];

    public override bool IsUniform => true;

    public override bool HasWork => Intensity() > 0;

    public override double Intensity() => state.Vector.Fields[delayed];

    public override int Dropped() => state.Cleared.Exists(each => each.Lump == lump) ? 1 : 0;

    public override void Fire(IChooser chooser) => state.Vector.Add(delayed, -1);
}

/// <summary>A hand-written chain takes one of its transitions: any, or a machine's failures, or its repairs.</summary>
internal sealed class ChainStep : Activity
{
    private readonly ModuleState state;
    private readonly int lump;
    private readonly (int[] Targets, double[] Rates, double Total)[] exits;

    public ChainStep(ModuleState state, int lump, EventKind kind)
        : base(kind)
    {
        this.state = state;
        this.lump = lump;
        Rate = 1;
        Reads = [lump];
        var chain = state.Lumps[lump].Chain!;
        var moves = chain.Moves.Where(move => move.Rate > 0 && move.IsRepair == (kind == EventKind.Repair));
        var bySource = moves.ToLookup(move => move.From);
        exits = new (int[], double[], double)[chain.Down.Count];
        for (int source = 0; source < exits.Length; source++)
        {
            int[] targets = [.. bySource[source].Select(move => move.To)];
            double[] rates = [.. bySource[source].Select(move => move.Rate)];
            exits[source] = (targets, rates, rates.Sum());
        }
    }

    public override int[] Reads { get; }

    public override int? Counted => Kind == EventKind.Failure ? lump : null;

    public override double Intensity()
    {
        double factor = Kind switch
        {
            EventKind.ChainMove => 1,
            EventKind.Failure => state.Away[lump] ? 0 : state.Exposures[lump].HazardFactor,
            EventKind.Repair => state.InRepair(lump),
            EventKind.Date or EventKind.Start => throw new UnreachableException("No chain moves by itself then."),
        };
        return factor * exits[state.ChainState(lump)].Total;
    }

    public override void Fire(IChooser chooser)
    {
        var (targets, rates, total) = exits[state.ChainState(lump)];
        state.Vector.Set(state.Lumps[lump].RevealedField, targets[chooser.Choose(rates, total)]);
    }
}
