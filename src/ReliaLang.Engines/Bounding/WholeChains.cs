using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;

namespace ReliaLang.Engines.Bounding;

/// <summary>What is known of solving the large modules of a question whole, found out as late as can be.</summary>
internal sealed class WholeChains
{
    private readonly SolverContext context;
    private readonly Modelling modelling;
    private readonly double horizon;
    private readonly (Module Module, Purpose Purpose)[] large;
    private bool? mayFit;

    public WholeChains(SolverContext context, Modelling modelling, IEnumerable<Cluster> clusters, double horizon)
    {
        this.context = context;
        this.modelling = modelling;
        this.horizon = horizon;
        large =
        [
            .. clusters
                .Select(cluster => SolverContext.ModuleOf(modelling.Whole, cluster, modelling.Purpose))
                .Distinct(),
        ];
    }

    /// <summary>With more, the whole chain is as quick, if it is sure to fit.</summary>
    public double StatesWorthTruncating
    {
        get
        {
            double most = large.Max(each => StateCount.AtMost(each.Module));
            return most <= context.Options.MostStates ? most : double.PositiveInfinity;
        }
    }

    /// <summary>Whether some chain is too large by a count that takes no exploring.</summary>
    public bool IsPlainlyTooLarge => Array.Exists(large, each => IsDoubtful(each) && IsCountedOut(each));

    /// <summary>False only if some chain is shown to be too large.</summary>
    public bool MayFit =>
        mayFit ??=
            !IsPlainlyTooLarge && !Array.Exists(large, each => IsDoubtful(each) && context.IsFoundTooLarge(each));

    /// <summary>
    /// Builds them if there is no other way to tell. They are kept for the solver that then takes them.
    /// </summary>
    public bool Fit() => MayFit && !modelling.Follow(context, horizon).IsBlocked;

    private bool IsDoubtful((Module Module, Purpose Purpose) chain) =>
        StateCount.AtMost(chain.Module) > context.Options.MostStates
        && !CrewPoolSolver.Supports(chain.Module, chain.Purpose);

    private bool IsCountedOut((Module Module, Purpose Purpose) chain) =>
        StateCount.AtLeast(chain.Module, chain.Purpose.HasFlag(Purpose.FirstPassage)) > context.Options.MostStates;
}
