using ReliaLang.Engines.Numerics;

namespace ReliaLang.Engines.Markov;

/// <summary>
/// State elimination after Grassmann, Taksar and Heyman, in a band. It never subtracts,
/// so the smallest probability keeps as many digits as the largest.
/// </summary>
internal sealed class Eliminator
{
    private const double MostCost = 3e9;
    private const double MostEntries = 3e7;
    private const int StatesBetweenCancellationChecks = 64;

    /// <summary>Weights are scaled down when one passes this, long before they could overflow.</summary>
    private const double GreatestWeight = 1e100;

    private readonly int size;

    // How far the band reaches on each side of the diagonal.
    private readonly int below;
    private readonly int above;
    private readonly double[] leak;

    /// <summary>Each state's rate of leaving, once the later states have been eliminated.</summary>
    private readonly double[] pivot;
    private double[] band = [];

    /// <param name="size">Only the first states take part; a rate into a later one is a leak.</param>
    public Eliminator(int size, params ReadOnlySpan<SparseMatrix> shapes)
    {
        this.size = size;
        foreach (var shape in shapes)
        {
            for (int row = 0; row < size; row++)
            {
                for (int k = shape.RowStart[row]; k < shape.RowStart[row + 1]; k++)
                {
                    if (shape.Columns[k] >= size)
                        continue;
                    below = Math.Max(below, row - shape.Columns[k]);
                    above = Math.Max(above, shape.Columns[k] - row);
                }
            }
        }
        leak = new double[size];
        pivot = new double[size];
    }

    /// <summary>Multiplications for one solution, at most.</summary>
    public double Cost => (double)size * (below + 1) * (above + 1);

    public bool IsAffordable => Cost <= MostCost && (double)size * (below + above + 1) <= MostEntries;

    public void Reset(double leakOfEach = 0)
    {
        if (band.Length == 0)
            band = new double[size * (below + above + 1)];
        else
            Array.Clear(band);
        Array.Fill(leak, leakOfEach);
    }

    public void AddLeak(ReadOnlySpan<double> rates) => Precise.AddScaled(leak, 1, rates);

    public void Add(SparseMatrix rates, double factor = 1)
    {
        for (int row = 0; row < size; row++)
        {
            for (int k = rates.RowStart[row]; k < rates.RowStart[row + 1]; k++)
            {
                if (rates.Columns[k] >= size)
                    leak[row] += factor * rates.Values[k];
                else
                    band[Place(row, rates.Columns[k])] += factor * rates.Values[k];
            }
        }
    }

    /// <summary>Turns a starting distribution into the mean time spent in each state before leaking out.</summary>
    public void SojournTimes(Span<double> vector)
    {
        Eliminate();
        for (int k = size - 1; k > 0; k--)
        {
            int first = Math.Max(0, k - below);
            Precise.AddScaled(vector[first..k], vector[k], band.AsSpan(Place(k, first), k - first));
        }
        for (int k = 0; k < size; k++)
            vector[k] = (vector[k] + Inflow(vector, k)) / pivot[k];
    }

    /// <summary>The steady state of a chain in which every state reaches every other.</summary>
    public double[] SteadyState()
    {
        Eliminate();
        var weights = new double[size];
        weights[0] = 1;
        for (int k = 1; k < size; k++)
        {
            weights[k] = Inflow(weights, k) / pivot[k];
            if (weights[k] > GreatestWeight)
                Precise.Scale(weights.AsSpan(0, k + 1), 1 / weights[k]);
        }
        Precise.Scale(weights, 1 / Precise.Sum(weights));
        return weights;
    }

    /// <summary>Leaves each state's row, left of the diagonal, as the probabilities of where it goes next.</summary>
    private void Eliminate()
    {
        for (int k = size - 1; k >= 0; k--)
        {
            if ((k + 1) % StatesBetweenCancellationChecks == 0)
                Work.Check();
            int first = Math.Max(0, k - below);
            var onward = band.AsSpan(Place(k, first), k - first);
            pivot[k] = leak[k] + Precise.Sum(onward);
            if (pivot[k] == 0)
                continue;
            for (int j = 0; j < onward.Length; j++)
                onward[j] /= pivot[k];
            double leaking = leak[k] / pivot[k];
            for (int i = Math.Max(0, k - above); i < k; i++)
            {
                double rate = band[Place(i, k)];
                if (rate == 0)
                    continue;
                Precise.AddScaled(band.AsSpan(Place(i, first), onward.Length), rate, onward);
                leak[i] += rate * leaking;
            }
        }
    }

    private double Inflow(ReadOnlySpan<double> weights, int state)
    {
        double inflow = 0;
        for (int i = Math.Max(0, state - above); i < state; i++)
            inflow += weights[i] * band[Place(i, state)];
        return inflow;
    }

    private int Place(int row, int column) => row * (below + above) + below + column;
}
