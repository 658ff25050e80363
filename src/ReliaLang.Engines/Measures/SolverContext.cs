using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Markov;
using ReliaLang.Engines.Modules;

namespace ReliaLang.Engines.Measures;

/// <summary>Thresholds that a test lowers, so that a small model reaches what only a large one would.</summary>
internal sealed record SolverOptions
{
    public DiagramLimits DiagramLimits { get; init; } = DiagramLimits.Usual;

    public int FewestItemsInCrewPool { get; init; } = CrewChain.FewestItems;
}

/// <summary>
/// What the solvers of one run share. It picks the solver for each module and keeps it, so that a module that a
/// scenario or a sweep leaves unchanged is solved once.
/// </summary>
internal sealed class SolverContext(SolverOptions options)
{
    /// <summary>In transitions.</summary>
    private const double Capacity = 2e7;

    /// <summary>What each chain counts for besides, for the trajectories that it gathers.</summary>
    private const double Overhead = 4000;

    private readonly Dictionary<ChainKey, Attempt<ModuleSolver>> known = [];
    private readonly DiagramCache diagrams = new(options.DiagramLimits);
    private double held;

    public FastPath FastPathsTaken { get; set; }

    /// <summary>The whole plant through time, if every module has a solver.</summary>
    /// <param name="horizon">The latest time that will be asked for.</param>
    public Attempt<SystemSolution> Follow(Decomposition whole, Purpose purpose, double horizon)
    {
        var modules = new List<ModuleSolver>();
        foreach (var cluster in whole.Clusters)
        {
            var solver = SolverFor(whole, cluster, purpose, horizon);
            if (solver.IsBlocked)
                return solver.Obstacle;
            modules.Add(solver.Value);
        }
        FastPathsTaken |= whole.FastPaths;
        return new SystemSolution(whole, modules, purpose.HasFlag(Purpose.Degradation), diagrams);
    }

    public Attempt<ModuleSolver> SolverFor(Decomposition whole, Cluster cluster, Purpose purpose, double horizon)
    {
        if (LoneItemSolver.For(whole, cluster, purpose) is { } closedForm)
        {
            FastPathsTaken |= FastPath.LoneItem;
            return closedForm;
        }

        var module = ModuleBuilder.Lumped(whole, cluster, watches: purpose.HasFlag(Purpose.Degradation)).Module;
        var schedule = module.NewSchedule();
        var dates = schedule.EventsUpTo(horizon);
        var key = new ChainKey(module, cluster.IsFirstPassage ? purpose | Purpose.FirstPassage : purpose, dates.Count);
        if (known.TryGetValue(key, out var solver))
            return solver;

        if (held > Capacity)
        {
            known.Clear();
            held = 0;
        }
        solver = Build(module, key.Purpose, schedule, dates);
        held += Overhead + (solver.IsBlocked ? 0 : solver.Value.Size.Transitions);
        known[key] = solver;
        return solver;
    }

    /// <summary>Why a cluster cannot be solved exactly; null if it can.</summary>
    /// <param name="horizon">Null for the steady state.</param>
    public Refusal? ObstacleIn(Decomposition whole, Cluster cluster, double? horizon)
    {
        var solver = SolverFor(whole, cluster, Purpose.Probabilities, horizon ?? 0);
        return solver.Obstacle ?? solver.Value.ObstacleTo(horizon);
    }

    private Attempt<ModuleSolver> Build(Module module, Purpose purpose, Schedule schedule, List<MaintenanceEvent> dates)
    {
        if (CrewPoolSolver.For(module, purpose, options.FewestItemsInCrewPool) is { } pool)
        {
            FastPathsTaken |= FastPath.CrewPool;
            return pool;
        }

        var chain = new Explorer(module, purpose).Explore(schedule, dates);
        if (chain.IsBlocked)
            return chain.Obstacle;
        if (module.ItemCount > module.Lumps.Count)
            FastPathsTaken |= FastPath.CountedItems;
        if (module.Symmetries.Count > 0)
            FastPathsTaken |= FastPath.SortedSubBlocks;
        return new ChainSolver(chain.Value);
    }

    /// <param name="KindsOfDate">
    /// The same plans meet their kinds of date in the same order, so the count says which.
    /// </param>
    private sealed record ChainKey(Module Module, Purpose Purpose, int KindsOfDate);
}
