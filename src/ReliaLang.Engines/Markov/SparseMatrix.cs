using System.Runtime.CompilerServices;
using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>Compressed rows. As a matrix of rates, a row is a source state and there is no diagonal.</summary>
internal sealed class SparseMatrix(int[] rowStart, int[] columns, double[] values)
{
    public int[] RowStart { get; } = rowStart;

    public int[] Columns { get; } = columns;

    public double[] Values { get; } = values;

    public int Size => RowStart.Length - 1;

    public int Count => RowStart[^1];

    public double[] RowSums => field ??= SumRows();

    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (int row = 0; row < Size; row++)
        {
            for (int k = RowStart[row]; k < RowStart[row + 1]; k++)
                yield return (row, Columns[k], Values[k]);
        }
    }

    /// <summary>result += factor × vector × this.</summary>
    public void Spread(ReadOnlySpan<double> vector, double factor, Span<double> result)
    {
        int[] starts = RowStart;
        int[] targets = Columns;
        double[] rates = Values;
        for (int row = 0; row < vector.Length; row++)
        {
            double mass = vector[row] * factor;
            if (mass == 0)
                continue;
            int end = starts[row + 1];
            for (int k = starts[row]; k < end; k++)
                result[targets[k]] += mass * rates[k];
        }
    }

    public SparseMatrix Transposed()
    {
        var starts = new int[Size + 1];
        for (int k = 0; k < Count; k++)
            starts[Columns[k] + 1]++;
        for (int row = 0; row < Size; row++)
            starts[row + 1] += starts[row];
        var next = (int[])starts.Clone();
        var rows = GC.AllocateUninitializedArray<int>(Count);
        var entries = GC.AllocateUninitializedArray<double>(Count);
        for (int row = 0; row < Size; row++)
        {
            for (int k = RowStart[row]; k < RowStart[row + 1]; k++)
            {
                int place = next[Columns[k]];
                next[Columns[k]] = place + 1;
                rows[place] = row;
                entries[place] = Values[k];
            }
        }
        return new SparseMatrix(starts, rows, entries);
    }

    /// <summary>
    /// The rates among some states, renumbered in their order, and the rate at which each leaves the set.
    /// </summary>
    public (SparseMatrix Inner, double[] Leak) Among(IReadOnlyList<int> states)
    {
        var leak = new double[states.Count];
        if (states.Count == Size)
            return (this, leak);
        var place = new Dictionary<int, int>(states.Count);
        foreach (int state in states)
            place[state] = place.Count;
        var inner = new SparseMatrixBuilder();
        for (int i = 0; i < states.Count; i++)
        {
            for (int k = RowStart[states[i]]; k < RowStart[states[i] + 1]; k++)
            {
                if (place.TryGetValue(Columns[k], out int column))
                    inner.Add(column, Values[k]);
                else
                    leak[i] += Values[k];
            }
            inner.EndRow();
        }
        return (inner.Build(), leak);
    }

    private double[] SumRows()
    {
        var sums = new double[Size];
        for (int row = 0; row < sums.Length; row++)
            sums[row] = Precise.Sum(Values.AsSpan(RowStart[row]..RowStart[row + 1]));
        return sums;
    }
}

/// <summary>
/// Builds a <see cref="SparseMatrix"/> row by row. A column may stand twice in a row; its entries add up.
/// </summary>
internal sealed class SparseMatrixBuilder
{
    /// <summary>The arrays double up to this size, and then grow more slowly to save memory.</summary>
    private const int LargeCount = 8 << 20;

    private readonly List<int> rowStart = [0];
    private int[] columns = new int[16];
    private double[] values = new double[16];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value)
    {
        if (Count == columns.Length)
            Reserve(1);
        columns[Count] = column;
        values[Count] = value;
        Count++;
    }

    public void EndRow() => rowStart.Add(Count);

    /// <summary>Moves all the rows of another builder to the end of this one.</summary>
    /// <returns>Their columns here.</returns>
    public Span<int> Take(SparseMatrixBuilder other)
    {
        int first = Count;
        Reserve(other.Count);
        other.columns.AsSpan(0, other.Count).CopyTo(columns.AsSpan(first));
        other.values.AsSpan(0, other.Count).CopyTo(values.AsSpan(first));
        for (int row = 1; row < other.rowStart.Count; row++)
            rowStart.Add(first + other.rowStart[row]);
        Count += other.Count;

        other.rowStart.RemoveRange(1, other.rowStart.Count - 1);
        other.Count = 0;
        return columns.AsSpan(first..Count);
    }

    public void Renumber(int from, int to) => columns.AsSpan(0, Count).Replace(from, to);

    public SparseMatrix Build() => new([.. rowStart], columns, values);

    private static void Enlarge<T>(ref T[] array, int used, int capacity)
    {
        var larger = GC.AllocateUninitializedArray<T>(capacity);
        array.AsSpan(0, used).CopyTo(larger);
        array = larger;
    }

    public void Reserve(int more)
    {
        if (Count + more <= columns.Length)
            return;
        int capacity = Count + Math.Max(more, Math.Min(Count, Math.Max(Count / 4, LargeCount)));
        Enlarge(ref columns, Count, capacity);
        Enlarge(ref values, Count, capacity);
    }
}
