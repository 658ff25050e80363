using MathNet.Numerics.LinearAlgebra;
using ReliaLang.Engines.Dynamics;

namespace ReliaLang.Engines.Simulation;

/// <summary>
/// How long a written chain takes to forget its start. No one rate shows that, as it may take two rare steps.
/// </summary>
internal static class ChainSettling
{
    private const int Doublings = 90;

    /// <summary>A quarter of the time after which every state is within 1 % of its steady probability.</summary>
    public static double TimeScale(HandChain chain)
    {
        int size = chain.Down.Count;
        if (size > Limits.SimulatedChainStates)
            throw new RefusalException(RefusalKind.ChainTooLargeToSettle);

        var exitRates = new double[size];
        foreach (var move in chain.Moves)
            exitRates[move.From] += move.Rate;
        double step = 0.5 / exitRates.Max();
        if (!double.IsFinite(step))
            return 0;

        var moves = Matrix<double>.Build.DenseDiagonal(size, size, state => 1 - step * exitRates[state]);
        foreach (var (from, to, rate, _) in chain.Moves)
            moves[from, to] += step * rate;

        var distributions = new List<Vector<double>>();
        while (distributions.Count < Doublings)
        {
            distributions.Add(moves.Row(chain.Start));
            moves = (moves * moves).NormalizeRows(1);
        }
        int lastUnsettled = distributions.FindLastIndex(distribution => Differ(distribution, distributions[^1]));
        return Math.ScaleB(step, lastUnsettled + 1) / 4;
    }

    private static bool Differ(Vector<double> now, Vector<double> steady) =>
        now.Zip(steady).Any(state => Math.Abs(state.First - state.Second) > 0.01 * state.Second + 1e-12);
}
