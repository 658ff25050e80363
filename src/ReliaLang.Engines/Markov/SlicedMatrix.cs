using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// The steps of a large chain, laid out for vector instructions and several cores. Four states at a time gather what
/// flows into them, from lists that are interleaved and padded to one length (the sliced ELLPACK format).
/// </summary>
internal sealed class SlicedMatrix
{
    private const int Lanes = 4;
    private const int EntriesInPiece = 1 << 14;

    /// <summary>
    /// A state with more sources, such as a sink, is gathered on its own, to spare its neighbours the padding.
    /// </summary>
    private const int MostInSlice = 256;

    private readonly int size;
    private readonly double[] stay;
    private readonly int[] sliceStart;
    private readonly int[] sources;
    private readonly double[] chances;
    private readonly List<int> firstSliceOfPiece = [0];
    private readonly List<(int State, int Start, int Count)> crowded = [];

    /// <param name="scale">Turns a rate into the chance of one step.</param>
    /// <param name="stay">For each state, the probability that a step leaves it where it is.</param>
    public SlicedMatrix(SparseMatrix rates, double scale, double[] stay)
    {
        this.stay = stay;
        size = rates.Size;
        var counts = new int[size];
        foreach (int target in rates.Columns.AsSpan(0, rates.Count))
            counts[target]++;

        sliceStart = new int[size / Lanes + 1];
        var next = new int[size];
        int entries = PlaceCrowded(counts, next, PlaceSlices(counts, next));
        sources = new int[entries];
        chances = new double[entries];
        Fill(rates, scale, counts, next);
    }

    private int Slices => sliceStart.Length - 1;

    public void Step(double[] from, double[] to)
    {
        var arriving = new double[crowded.Count];
        int pieces = crowded.Count + firstSliceOfPiece.Count - 1;
        Cores.Each(pieces, () => StepPiece, isWorthSharing: sources.Length > 2 * EntriesInPiece);
        for (int state = Slices * Lanes; state < size; state++)
            to[state] = from[state] * stay[state];
        foreach (var (index, (state, _, _)) in crowded.Index())
            to[state] += arriving[index];

        void StepPiece(int piece)
        {
            int slicePiece = piece - crowded.Count;
            if (slicePiece < 0)
                arriving[piece] = Gather(from, crowded[piece].Start, crowded[piece].Count);
            else
                StepSlices(from, to, firstSliceOfPiece[slicePiece], firstSliceOfPiece[slicePiece + 1]);
        }
    }

    private bool IsCrowded(int state, int count) => count > MostInSlice || state >= Slices * Lanes;

    /// <param name="next">Gets the place of each state's first entry.</param>
    /// <returns>The entries so far.</returns>
    private int PlaceSlices(int[] counts, int[] next)
    {
        for (int slice = 0; slice < Slices; slice++)
        {
            int longest = 0;
            for (int lane = 0; lane < Lanes; lane++)
            {
                int state = slice * Lanes + lane;
                next[state] = sliceStart[slice] + lane;
                if (!IsCrowded(state, counts[state]))
                    longest = Math.Max(longest, counts[state]);
            }
            sliceStart[slice + 1] = sliceStart[slice] + Lanes * longest;
            if (sliceStart[slice + 1] - sliceStart[firstSliceOfPiece[^1]] >= EntriesInPiece || slice == Slices - 1)
                firstSliceOfPiece.Add(slice + 1);
        }
        return sliceStart[^1];
    }

    private int PlaceCrowded(int[] counts, int[] next, int entries)
    {
        for (int state = 0; state < size; state++)
        {
            if (!IsCrowded(state, counts[state]))
                continue;
            crowded.Add((state, entries, counts[state]));
            next[state] = entries;
            entries += counts[state];
        }
        return entries;
    }

    private void Fill(SparseMatrix rates, double scale, int[] counts, int[] next)
    {
        int[] starts = rates.RowStart;
        int[] targets = rates.Columns;
        double[] values = rates.Values;
        int firstCrowded = sliceStart[^1];
        for (int source = 0; source < counts.Length; source++)
        {
            for (int entry = starts[source]; entry < starts[source + 1]; entry++)
            {
                ref int place = ref next[targets[entry]];
                sources[place] = source;
                chances[place] = values[entry] * scale;
                place += place < firstCrowded ? Lanes : 1;
            }
        }
    }

    private double Gather(double[] from, int start, int count)
    {
        ReadOnlySpan<int> own = sources.AsSpan(start, count);
        ReadOnlySpan<double> weights = chances.AsSpan(start, count);

        // Two sums, so that one addition need not wait for the other.
        double even = count % 2 == 1 ? from[own[^1]] * weights[^1] : 0;
        double odd = 0;
        for (int entry = 1; entry < own.Length; entry += 2)
        {
            even += from[own[entry - 1]] * weights[entry - 1];
            odd += from[own[entry]] * weights[entry];
        }
        return even + odd;
    }

    private void StepSlices(double[] from, double[] to, int firstSlice, int endSlice)
    {
        // Every source is a state of this chain, and a check of each index would take as long as the sum.
        ref double mass = ref MemoryMarshal.GetArrayDataReference(from);
        ref double chance = ref MemoryMarshal.GetArrayDataReference(chances);
        ref int source = ref MemoryMarshal.GetArrayDataReference(sources);
        for (int slice = firstSlice; slice < endSlice; slice++)
        {
            int state = slice * Lanes;
            var low = Vector128.Create(from, state) * Vector128.Create(stay, state);
            var high = Vector128.Create(from, state + 2) * Vector128.Create(stay, state + 2);
            var end = (nuint)sliceStart[slice + 1];
            for (var entry = (nuint)sliceStart[slice]; entry < end; entry += Lanes)
            {
                low += Pair(ref mass, ref Unsafe.Add(ref source, entry)) * Vector128.LoadUnsafe(ref chance, entry);
                high +=
                    Pair(ref mass, ref Unsafe.Add(ref source, entry + 2)) * Vector128.LoadUnsafe(ref chance, entry + 2);
            }
            low.CopyTo(to, state);
            high.CopyTo(to, state + 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Pair(ref double mass, ref int source) =>
        Vector128.Create(Unsafe.Add(ref mass, source), Unsafe.Add(ref mass, Unsafe.Add(ref source, 1)));
}
