using System.Collections.Concurrent;
using ReliaLang.Engines.Dynamics;
using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Gates;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// A plant of which only the modules that need it are simulated, together as one. For each state of their outputs, the
/// rest is solved exactly, so a rare failure in the rest costs no samples.
/// </summary>
internal sealed class MixedPlant
{
    private const int MostOutputs = 8;

    private readonly SolverContext context;
    private readonly Plant plant;
    private readonly Cluster simulated;
    private readonly BuiltModule built;
    private readonly Lock gate = new();

    private MixedPlant(SolverContext context, Decomposition whole, Cluster simulated, bool watches)
    {
        this.context = context;
        this.simulated = simulated;
        plant = whole.Plant;
        built = ModuleBuilder.ItemByItem(whole, simulated, watches);
    }

    public Module Module => built.Module;

    public bool IsWhole => simulated.Outputs is [int only] && only == plant.Target;

    /// <summary>Those of the rest, so far.</summary>
    public Methods Methods { get; private set; }

    /// <summary>Simulates all of a plant.</summary>
    public static MixedPlant Whole(SolverContext context, Plant plant, bool watches = false)
    {
        var whole = Decomposition.Whole(plant);
        return new MixedPlant(context, whole, whole.Clusters[0], watches);
    }

    /// <summary>
    /// Simulates the modules that have no exact solution. Supports a few outputs of those; else it simulates all.
    /// </summary>
    /// <param name="horizon">Null for the steady state.</param>
    public static MixedPlant WhereNeeded(SolverContext context, Plant plant, double? horizon)
    {
        var apart = new Decomposition(plant, []);
        List<int> leaves =
        [
            .. apart
                .Clusters.Where(cluster => NeedsSimulation(context, apart, cluster, horizon))
                .SelectMany(cluster => cluster.Leaves),
        ];
        if (leaves.Count == 0 || !apart.CanBeEncoded)
            return Whole(context, plant);

        var joined = new Decomposition(plant, [], joined: leaves);
        var simulated = joined.Clusters.Find(cluster => cluster.Leaves.Contains(leaves[0]))!;
        if (joined.Clusters.Count == 1 || simulated.Outputs.Count > MostOutputs)
            return Whole(context, plant);

        context.FastPathsTaken |= FastPath.ExactRest;
        return new MixedPlant(context, joined, simulated, watches: false);
    }

    public string NameOf(int item) => plant.Nodes[built.Leaves[item][0]].Name;

    /// <summary>
    /// For each signature, something about the rest of the plant, worked out when it is first needed.
    /// </summary>
    public Func<int, T> Rest<T>(double horizon, Purpose purpose, Func<SystemSolution, T> solve)
    {
        var known = new ConcurrentDictionary<int, T>();
        Func<int, T> solveOnce = signature =>
        {
            lock (gate)
            {
                var solution = context.Follow(Decomposition.Of(RestGiven(signature)), purpose, horizon).Value;
                var result = solve(solution);
                Methods |= solution.Methods;
                return result;
            }
        };
        return signature => known.GetOrAdd(signature, solveOnce);
    }

    /// <summary>
    /// An item that goes down at fixed times may keep step with a simulated one, and has no rate of doing so.
    /// </summary>
    private static bool NeedsSimulation(SolverContext context, Decomposition whole, Cluster cluster, double? horizon)
    {
        if (context.ObstacleIn(whole, cluster, horizon) is not null)
            return true;
        var module = context.SolverFor(whole, cluster, Purpose.Probabilities, horizon ?? 0).Value;
        return horizon is null ? module.FixedCycle is not null : module.FixedFailureTime is not null;
    }

    /// <summary>The plant with each simulated output as a constant.</summary>
    private Plant RestGiven(int signature)
    {
        bool IsDown(int output) => (signature >> simulated.Outputs.IndexOf(output) & 1) != 0;
        var rest = plant.Replacing(simulated.Outputs, output =>
            Node.Of(plant.Nodes[output].Name, AtLeastGate.Constant(IsDown(output)), [])
        );

        // Only a rule that ties nothing can reach across modules, and it keeps its other items.
        var gone = simulated.Leaves.ToHashSet();
        var tying = new Coupling(plant)
            .RulesTouching(gone)
            .Where(rule => rule.Footprint.Ties)
            .Select(rule => rule.Placed)
            .ToHashSet();
        return rest with
        {
            Rules =
            [
                .. plant.Rules.Where(placed => !tying.Contains(placed)).Select(placed => placed.Without(gone.Contains)),
            ],
        };
    }
}
