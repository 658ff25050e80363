using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Bounding;

/// <summary>A module that is too large to solve whole, with all that one question needs to bound it.</summary>
internal sealed class BoundedPart
{
    private readonly Query query;
    private readonly FlowLimits? flowLimits;
    private SteadyBounds? steady;
    private BoundedModule? least;
    private BoundedModule? most;

    private BoundedPart(Truncation truncation, Query query, FlowLimits? flowLimits)
    {
        Truncation = truncation;
        this.query = query;
        this.flowLimits = flowLimits;
    }

    public Truncation Truncation { get; }

    public TruncatedChain Chain => Truncation.Chain;

    /// <summary>A bound on the mean life that is left to it from any state, once that has been asked for.</summary>
    public double? Ceiling { get; set; }

    /// <summary>Null if the module cannot be bounded for this query.</summary>
    public static BoundedPart? For(Module module, Purpose purpose, Query query, int mostStates, double budget)
    {
        var flowLimits = purpose.HasFlag(Purpose.Flows) ? FlowLimits.Of(module) : null;
        if (purpose.HasFlag(Purpose.Flows) && flowLimits is null)
            return null;

        bool isFirstPassage = purpose.HasFlag(Purpose.FirstPassage);
        var recovery = RecoveryBound.Of(module);
        bool hasCycles = !isFirstPassage && recovery is { Worst.RepairsEveryFailure: true } && !module.DatedRules.Any();
        bool hasCeiling = isFirstPassage && recovery is not null && query is MeanTimeToFailure;
        if ((query is SteadyState && !hasCycles) || (query is MeanTimeToFailure && !hasCeiling))
            return null;

        var outlook = new Outlook(module.NewSchedule(), query.Horizon ?? double.PositiveInfinity);

        // Within a short time, hardly anything that escapes comes back.
        hasCycles &= outlook.Horizon > 30 * recovery?.MeanRepairs.DefaultIfEmpty().Average();
        var truncation = new Truncation(module, purpose, outlook, mostStates, budget)
        {
            Recovery = hasCycles || hasCeiling ? recovery : null,
        };
        return new BoundedPart(truncation, query, flowLimits);
    }

    public BoundedModule Bound(Side side) =>
        side switch
        {
            Side.Least => least ??= NewSide(side),
            Side.Most => most ??= NewSide(side),
        };

    /// <summary>Notes how the chain did, once the bounds have been read.</summary>
    public void Learn()
    {
        var outlook = Truncation.Outlook;
        Truncation.Learn(
            query.Horizon is { } horizon
                ? new Feedback(Chain.TimesOver(outlook.Horizon), Chain.EscapedBy(horizon))
                : steady!.Feedback
        );
    }

    public Refusal? Grow(double shrinkage)
    {
        steady = null;
        least = null;
        most = null;
        return Truncation.Grow(shrinkage);
    }

    private BoundedModule NewSide(Side side)
    {
        if (Truncation.Recovery is not null)
            steady ??= new SteadyBounds(Chain);
        var module = Truncation.Module;
        int outputs = module.Outputs.Count + (module.Watches ? 1 : 0);
        return new BoundedModule(Chain, outputs, side, flowLimits, steady);
    }
}
