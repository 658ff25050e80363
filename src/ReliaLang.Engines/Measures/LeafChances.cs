using ReliaLang.Engines.Exploring;
using ReliaLang.Engines.Modules;
using ReliaLang.Engines.Plants;
using ReliaLang.Engines.Queries;

namespace ReliaLang.Engines.Measures;

/// <summary>
/// The chances that some leaves, which depend on no others, are down: at one time, or through a span.
/// </summary>
internal sealed class LeafChances
{
    private readonly MeanOver? span;
    private readonly Dictionary<int, int> moduleOfLeaf;
    private readonly List<ModuleSolver> modules;
    private readonly SystemSolution? solution;
    private readonly double[] peaks;

    public LeafChances(SolverContext context, Plant plant, int[] leaves, Query query)
    {
        span = query as MeanOver;
        var apart = new Decomposition(plant.Asking(Node.AnyOf("", leaves)), []);
        moduleOfLeaf = apart.Clusters.Index().ToDictionary(each => each.Item.Leaves[0], each => each.Index);
        modules = apart.Clusters.ConvertAll(cluster =>
            context.SolverFor(apart, cluster, Purpose.Probabilities, query.Horizon ?? 0).Value
        );
        peaks = new double[modules.Count];
        if (span is null)
        {
            foreach (var (index, module) in modules.Index())
            {
                var (readings, methods) = module.ReadAt(query.Horizon);
                Methods |= methods;
                peaks[index] = DownOf(module, readings);
            }
            return;
        }
        solution = context.Join(apart, modules, degraded: false);
        solution.Means(modules.Count, span, ReadPeaks);
        Methods = solution.Methods;
    }

    public Methods Methods { get; }

    /// <summary>The greatest chance of a leaf in the span; 1 for any other leaf.</summary>
    public double PeakOf(int leaf) => moduleOfLeaf.TryGetValue(leaf, out int module) ? peaks[module] : 1;

    /// <summary>
    /// For each set, the probability that all its members are down at once. Other leaves are left out.
    /// </summary>
    public double[] OfSets(List<int[]> sets)
    {
        // In a fixed order, so that sets with the same factors tie to the last bit.
        if (span is null)
            return
            [
                .. sets.Select(set => set.Select(PeakOf).Order().Aggregate(1.0, (product, chance) => product * chance)),
            ];
        var factors = sets.ConvertAll(set =>
            set.Where(moduleOfLeaf.ContainsKey).Select(leaf => moduleOfLeaf[leaf]).ToArray()
        );
        var chances = new double[modules.Count];
        void ReadProducts(double[] products)
        {
            ReadChances(chances);
            for (int set = 0; set < products.Length; set++)
            {
                products[set] = 1;
                foreach (int module in factors[set])
                    products[set] *= chances[module];
            }
        }
        return solution!.Means(sets.Count, span, ReadProducts);
    }

    private static double DownOf(ModuleSolver module, ReadOnlySpan<double> readings)
    {
        double down = 0;
        for (int index = 0; index < module.Classes.Length; index++)
            down += module.Classes[index][0] ? readings[index] : 0;
        return down;
    }

    private void ReadChances(double[] chances)
    {
        for (int module = 0; module < chances.Length; module++)
            chances[module] = DownOf(modules[module], solution!.Structure.ReadingsOf(module));
    }

    private void ReadPeaks(double[] chances)
    {
        ReadChances(chances);
        for (int module = 0; module < chances.Length; module++)
            peaks[module] = Math.Max(peaks[module], chances[module]);
    }
}
