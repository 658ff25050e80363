using System.Numerics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// Weights to draw from, any of which can be changed in a time that grows with the logarithm of their number.
/// </summary>
internal sealed class SumTree
{
    private readonly int count;
    private readonly int firstLeaf;

    /// <summary>Each is added afresh from its two children, so no rounding builds up.</summary>
    private readonly double[] sums;

    public SumTree(int count)
    {
        this.count = count;
        firstLeaf = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, count));
        sums = new double[2 * firstLeaf];
    }

    public double Total => sums[1];

    public ReadOnlySpan<double> Weights => sums.AsSpan(firstLeaf, count);

    public void Set(int index, double weight)
    {
        double[] all = sums;
        int node = firstLeaf + index;
        if (all[node] == weight)
            return;
        all[node] = weight;
        for (; node > 1; node >>= 1)
        {
            weight += all[node ^ 1];
            all[node >> 1] = weight;
        }
    }

    /// <summary>The index at a share of the total. Its weight is never 0, whatever the rounding.</summary>
    public int Find(double share)
    {
        double[] all = sums;
        double rest = share * Total;
        int node = 1;
        while (node < firstLeaf)
        {
            double left = all[2 * node];

            // As arithmetic, since no processor can foresee this branch.
            int right = (rest >= left ? 1 : 0) & (all[2 * node + 1] > 0 ? 1 : 0);
            rest -= right * left;
            node = 2 * node + right;
        }
        return node - firstLeaf;
    }
}
