using System.Runtime.ExceptionServices;

namespace ReliaLang.Engines.Numerics;

internal static class Cores
{
    /// <summary>Runs numbered pieces of work on every core. The caller must make the result independent of which runs where.</summary>
    /// <param name="newWorker">Makes what one core uses for all its pieces.</param>
    public static void Each(int pieces, Func<Action<int>> newWorker)
    {
        var (token, next, gate) = (Work.Token, -1, new Lock());
        (int Piece, ExceptionDispatchInfo Failure)? first = null;
        void Run()
        {
            Work.Token = token;
            Action<int>? worker = null;
            for (int piece; first is null && (piece = Interlocked.Increment(ref next)) < pieces; )
            {
                try
                {
                    Work.Check();
                    (worker ??= newWorker())(piece);
                }
                catch (Exception failure)
                {
                    // The earliest piece's failure is the one that a single core would have met.
                    lock (gate)
                        first = first?.Piece < piece ? first : (piece, ExceptionDispatchInfo.Capture(failure));
                }
            }
        }

        Thread[] others =
        [
            .. Enumerable
                .Range(1, Math.Max(0, Math.Min(Environment.ProcessorCount, pieces) - 1))
                .Select(_ => new Thread(Run, 256 << 20) { IsBackground = true }),
        ];
        Array.ForEach(others, thread => thread.Start());
        Run();
        Array.ForEach(others, thread => thread.Join());
        first?.Failure.Throw();
    }
}
