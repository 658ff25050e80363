using BenchmarkDotNet.Attributes;
using ReliaLang.Engines.Diagrams;
using ReliaLang.Engines.Markov;

namespace ReliaLang.Benchmarks;

/// <summary>The innermost loops of the engines, for BenchmarkDotNet.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Machines = 16,
        Lattice = 32;

    private readonly CrewChain crews = new(
        [.. Enumerable.Range(1, Machines).Select(i => i * 1e-4)],
        [.. Enumerable.Range(1, Machines).Select(i => 0.05 + 0.01 * i)],
        2
    );
    private readonly double[] from = [.. Enumerable.Repeat(1.0 / (1 << Machines), 1 << Machines)],
        to = new double[1 << Machines];
    private readonly SparseMatrix lattice = NewLattice();
    private readonly int[] voters = [.. Enumerable.Range(0, 400)];

    /// <summary>One step of uniformization over 65,536 states, with no matrix.</summary>
    [Benchmark]
    public void CrewStep() => crews.Step(from, to);

    /// <summary>Their steady state, by Gauss-Seidel.</summary>
    [Benchmark]
    public double[] CrewSteadyState() => crews.SteadyState();

    /// <summary>State elimination over 1,024 states in a band.</summary>
    [Benchmark]
    public double[] Elimination()
    {
        var eliminator = new Eliminator(lattice.Size, lattice);
        eliminator.Reset();
        eliminator.Add(lattice);
        return eliminator.SteadyState();
    }

    /// <summary>The decision diagram of 100 out of 400.</summary>
    [Benchmark]
    public int Vote()
    {
        var bdd = new Bdd();
        return bdd.AtLeast(100, voters.Select(bdd.Variable));
    }

    private static SparseMatrix NewLattice()
    {
        var rates = new SparseMatrixBuilder();
        for (int state = 0; state < Lattice * Lattice; state++)
        {
            foreach (int stride in (int[])[1, Lattice])
            {
                if (state / stride % Lattice < Lattice - 1)
                    rates.Add(state + stride, 1e-3);
                if (state / stride % Lattice > 0)
                    rates.Add(state - stride, 0.1);
            }
            rates.EndRow();
        }
        return rates.Build();
    }
}
