namespace ReliaLang.Engines.Numerics;

/// <param name="Samples">Null to go on until the interval is within 1 %, or the budget ends.</param>
internal sealed record Sampling(long? Samples, long Seed, SampleBlocks Blocks);

/// <summary>Works out the figures of one block of samples.</summary>
internal delegate double[] BlockWorker(long firstSample, long count);

/// <summary>
/// Cuts samples into blocks that depend only on their number. Figures are added block by block and in order,
/// so a sum is the same to the last bit wherever each block is worked out.
/// </summary>
internal class SampleBlocks
{
    private const int MostBlocks = 1024;

    public static SampleBlocks AllHere { get; } = new();

    /// <param name="grain">A block holds a whole number of these.</param>
    /// <param name="isParallel">If not, the blocks are worked out in order, on the caller's thread.</param>
    /// <returns>The figures of each block. Those that are left to another machine are missing.</returns>
    public IEnumerable<double[]> Run(
        long first,
        long samples,
        int grain,
        Func<BlockWorker> newWorker,
        bool isParallel = true
    )
    {
        long size = ((samples - 1) / grain / MostBlocks + 1) * grain;
        var found = new double[]?[(samples + size - 1) / size];
        int[] wanted = Start(found);

        void WorkOut(int block, BlockWorker worker)
        {
            long offset = block * size;
            long count = Math.Min(size, samples - offset);
            found[block] = Work(block, () => worker(first + offset, count));
        }

        Action<int> NewWorker()
        {
            var worker = newWorker();
            return index => WorkOut(wanted[index], worker);
        }

        if (isParallel)
        {
            Cores.Each(wanted.Length, NewWorker);
        }
        else
        {
            var worker = newWorker();
            foreach (int block in wanted)
                WorkOut(block, worker);
        }
        return found.OfType<double[]>();
    }

    /// <summary>Fills in the blocks that are known already, and says which to work out.</summary>
    protected virtual int[] Start(double[]?[] found) => [.. Enumerable.Range(0, found.Length)];

    protected virtual double[] Work(int block, Func<double[]> work) => work();
}
