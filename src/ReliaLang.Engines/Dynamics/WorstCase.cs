namespace ReliaLang.Engines.Dynamics;

/// <summary>
/// What holds in every state of a module, as its rules describe it. Proven bounds rest on this for the states that
/// they leave out, so a rule must never claim too much.
/// </summary>
internal sealed class WorstCase
{
    private WorstCase(Module module)
    {
        Module = module;
        MostHazardFactor = [.. module.Lumps.Select(_ => 1.0)];
        SharedRate = new double[module.Lumps.Count];
        CoverageAtDates = new double[module.Lumps.Count];
        IsRestoredAtDates = new bool[module.Lumps.Count];
    }

    public Module Module { get; }

    /// <summary>For each lumped group, the most that multiplies the hazard of its items.</summary>
    public double[] MostHazardFactor { get; }

    /// <summary>For each lumped group, the most rate at which the rules' own events fail one of its items.</summary>
    public double[] SharedRate { get; }

    /// <summary>While items are ready for repair, all of them or at least this many are in repair.</summary>
    public int FewestCrews { get; set; } = int.MaxValue;

    /// <summary>Each failure among some lumped groups brings at most one more among them, with this chance.</summary>
    public List<(int[] Lumps, double Chance)> FollowUps { get; } = [];

    /// <summary>
    /// For each lumped group, the greatest coverage with which its hidden failures are found at dates.
    /// </summary>
    public double[] CoverageAtDates { get; }

    /// <summary>For each lumped group, whether its revealed failures are cleared at dates.</summary>
    public bool[] IsRestoredAtDates { get; }

    /// <summary>Whether no fault that comes after the start can outlast the repairs.</summary>
    public bool RepairsEveryFailure =>
        Enumerable
            .Range(0, Module.Lumps.Count)
            .All(lump => LastingFields(lump).All(each => each == Module.Lumps[lump].DeadField));

    /// <summary>Null if an item ages, or has a property or a rule that is not described.</summary>
    public static WorstCase? Of(Module module)
    {
        var worst = new WorstCase(module);
        bool isKnown =
            module.Lumps.All(lump => lump.Behaviour is { MovesPlainly: true, Ageing: null })
            && module.Rules.All(placed => placed.Rule.CounterLimits.Count == 0 && placed.Rule.Describe(placed, worst));
        return isKnown ? worst : null;
    }

    /// <summary>The fields of a lumped group that count faults which neither a repair nor a date ever clears.</summary>
    public IEnumerable<int> LastingFields(int lump)
    {
        var group = Module.Lumps[lump];
        var item = group.Behaviour;
        bool mayBeRevealed =
            (item.CanFail && item.Detected > 0)
            || FollowUps.Exists(each => each.Lumps.Contains(lump) && !item.AlwaysStarts);
        if (mayBeRevealed && item.Repair is null && !IsRestoredAtDates[lump])
            yield return group.RevealedField;
        for (int kind = 0; kind < group.HiddenKinds.Count && item.CanFail; kind++)
        {
            if (group.HiddenKinds[kind] > CoverageAtDates[lump])
                yield return group.HiddenField(kind);
        }
        if (item.Probability > 0)
            yield return group.DeadField;
    }

    /// <summary>The most rate at which the items of a lumped group fail, before any follow-up.</summary>
    public double FailureRate(int lump)
    {
        var group = Module.Lumps[lump];
        double own = group.Behaviour.Rate * group.OwnShare * MostHazardFactor[lump];
        return group.Count * (own + SharedRate[lump]);
    }
}
