using MathNet.Numerics.LinearAlgebra;
using ReliaLang.Engines.Plants;

namespace ReliaLang.Engines.Simulation;

/// <summary>How long a written chain takes to forget its start. No single rate shows that, since the slow way may take two rare steps.</summary>
internal static class ChainSettling
{
    private const int MostStates = 200,
        Doublings = 90;

    /// <summary>A quarter of the time after which every state is within 1 % of its steady probability.</summary>
    public static double TimeScale(HandChain chain)
    {
        int size = chain.States.Length;
        if (size > MostStates)
            throw new RefusalException(RefusalKind.ChainTooLargeToSettle);
        double step = 0.5 / Enumerable.Range(0, size).Max(chain.RateOutOf);
        if (!double.IsFinite(step))
            return 0;
        var moves = Matrix<double>.Build.DenseDiagonal(size, size, state => 1 - step * chain.RateOutOf(state));
        foreach (var (from, to, rate) in chain.Moves)
            moves[from, to] += step * rate;
        var course = new List<Vector<double>>();
        for (; course.Count < Doublings; moves = (moves * moves).NormalizeRows(1))
            course.Add(moves.Row(chain.Start));
        return Math.ScaleB(
                step,
                course.FindLastIndex(now =>
                    now.Zip(course[^1]).Any(state => Math.Abs(state.First - state.Second) > 0.01 * state.Second + 1e-12)
                ) + 1
            ) / 4;
    }
}
