using System.Collections.Concurrent;
using ReliaLang.Engines.Measures;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// A plant of which only the modules that need it are simulated, together as one. For each state of their outputs,
/// the rest is solved exactly, so a rare failure in the rest costs no samples.
/// </summary>
internal sealed class MixedPlant
{
    private const int MostOutputs = 8,
        Cells = 2000;

    private readonly Analyst analyst;
    private readonly Plant plant;
    private readonly List<int> outputs;
    private readonly Lock gate = new();

    /// <param name="simulated">The leaves to simulate; null for all.</param>
    public MixedPlant(Analyst analyst, Plant plant, IReadOnlyList<int>? simulated, bool watches = false)
    {
        (this.analyst, this.plant) = (analyst, plant);
        var whole = simulated is null ? null : new Decomposition(plant, [], joined: simulated);
        var cluster = whole?.Clusters.Find(each => each.Leaves.Contains(simulated![0]));
        if (whole is not { Clusters.Count: > 1 } || cluster is not { Outputs.Count: <= MostOutputs })
            cluster = (whole = Decomposition.Whole(plant)).Clusters[0];
        (outputs, IsWhole) = (cluster.Outputs, cluster.Outputs is [int only] && only == plant.Target);
        Module = new ModuleBuilder(whole, cluster, watches, lumps: false).Build();
    }

    public Module Module { get; }

    public bool IsWhole { get; }

    public Methods Methods { get; private set; }

    /// <summary>The leaves of the modules that no exact method solves; null if the plant as a whole is the trouble.</summary>
    /// <param name="horizon">Null for the steady state.</param>
    public static List<int>? NeedingSimulation(Analyst analyst, Decomposition whole, double? horizon) =>
        whole
            .Clusters.Where(cluster => !analyst.CanSolve(whole, cluster, horizon))
            .SelectMany(cluster => cluster.Leaves)
            .ToList()
            is { Count: > 0 } leaves
            ? leaves
            : null;

    public string NameOf(int slot) => plant.Nodes[Module.Slots[slot].Leaves[0]].Name;

    /// <summary>For each signature, something about the rest of the plant, worked out when it is first needed.</summary>
    public Func<int, T> Rest<T>(double horizon, bool hasFlows, Func<Course, T> solve)
    {
        var known = new ConcurrentDictionary<int, T>();
        T Solve(int signature)
        {
            lock (gate)
            {
                Node[] nodes = [.. plant.Nodes];
                foreach (var (bit, node) in outputs.Index())
                    nodes[node] = new Node(NodeKind.AtLeast, nodes[node].Name, [], (signature >> bit & 1) != 0 ? 0 : 1);
                int[] Kept(int[] items) => Array.FindAll(items, item => nodes[item].IsLeaf);
                var rest = new Plant(
                    nodes,
                    plant.Target,
                    [.. plant.Plans.Select(plan => plan with { Items = Kept(plan.Items) })],
                    [.. plant.Groups.Where(group => Kept(group.Items).Length == group.Items.Length)]
                );
                var course = hasFlows ? analyst.Failures(rest, horizon) : analyst.Availability(rest, horizon);
                var result = solve(course);
                Methods |= course.Methods;
                return result;
            }
        }

        Func<int, T> factory = Solve;
        return signature => known.GetOrAdd(signature, factory);
    }

    /// <summary>The rest's integral up to a time and its value then, from a table of some thousand cells with an edge at every date.</summary>
    public (Func<int, double, double> Accrued, Func<int, double, double> At) Tabulated(
        Metric aspect,
        double from,
        double to
    )
    {
        var tables = Rest(to, aspect == Metric.Frequency, course =>
        {
            List<double> edges = [from],
                sums = [0];
            foreach (var interval in course.Intervals(from, to))
            {
                int cells = (int)Math.Ceiling(Cells * interval.Length / (to - from));
                double[] cuts =
                [
                    .. course
                        .Edges(interval)
                        .Union(Enumerable.Range(1, cells - 1).Select(cell => interval.Length * cell / cells))
                        .Order(),
                ];
                foreach (var (start, end) in cuts.Zip(cuts.Skip(1)))
                {
                    double middle = (start + end) / 2,
                        reach = (end - start) / Math.Sqrt(12);
                    edges.Add(interval.Start + end);
                    sums.Add(
                        sums[^1]
                            + (end - start)
                                * (
                                    course.Within(interval, aspect, middle - reach)
                                    + course.Within(interval, aspect, middle + reach)
                                )
                                / 2
                    );
                }
            }
            return (Edges: edges.ToArray(), Sums: sums.ToArray());
        });
        (double Accrued, double Value) Look(int signature, double time)
        {
            var (edges, sums) = tables(signature);
            int found = Array.BinarySearch(edges, time),
                cell = Math.Clamp(found < 0 ? ~found - 1 : found, 0, edges.Length - 2);
            double value =
                edges[cell + 1] > edges[cell] ? (sums[cell + 1] - sums[cell]) / (edges[cell + 1] - edges[cell]) : 0;
            return (sums[cell] + value * (time - edges[cell]), value);
        }

        return ((signature, time) => Look(signature, time).Accrued, (signature, time) => Look(signature, time).Value);
    }
}
