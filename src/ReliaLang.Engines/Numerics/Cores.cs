using System.Runtime.ExceptionServices;

namespace ReliaLang.Engines.Numerics;

internal static class Cores
{
    /// <summary>
    /// Runs numbered pieces of work on every core. The caller must make the result independent of which runs where.
    /// </summary>
    /// <param name="newWorker">Makes what one core uses for all its pieces.</param>
    public static void Each(int pieces, Func<Action<int>> newWorker)
    {
        var job = new Job(pieces, newWorker, Work.Token);
        var others = StartThreads(job, Math.Min(Environment.ProcessorCount, pieces) - 1);
        job.TakePieces();
        foreach (var thread in others)
            thread.Join();
        job.ThrowIfFailed();
    }

    private static List<Thread> StartThreads(Job job, int wanted)
    {
        var started = new List<Thread>();
        try
        {
            while (started.Count < wanted)
            {
                var thread = new Thread(job.TakePieces, StackGuard.WorkerBytes) { IsBackground = true };
                thread.Start();
                started.Add(thread);
            }
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads. Those that have started take all the pieces.
        }
        return started;
    }

    private sealed class Job(int pieces, Func<Action<int>> newWorker, CancellationToken cancellation)
    {
        private readonly Lock gate = new();
        private int lastTaken = -1;
        private int failedPiece = int.MaxValue;
        private volatile ExceptionDispatchInfo? failure;

        public void TakePieces()
        {
            Work.Token = cancellation;
            Action<int>? worker = null;
            while (failure is null)
            {
                int piece = Interlocked.Increment(ref lastTaken);
                if (piece >= pieces)
                    return;
                try
                {
                    Work.Check();
                    worker ??= newWorker();
                    worker(piece);
                }
                catch (Exception thrown)
                {
                    Fail(piece, thrown);
                }
            }
        }

        public void ThrowIfFailed() => failure?.Throw();

        /// <summary>Keeps the earliest piece's failure, which is the one that a single core would have met.</summary>
        private void Fail(int piece, Exception thrown)
        {
            lock (gate)
            {
                if (piece > failedPiece)
                    return;
                failedPiece = piece;
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }
    }
}
