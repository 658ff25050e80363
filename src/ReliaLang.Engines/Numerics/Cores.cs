using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace ReliaLang.Engines.Numerics;

internal static class Cores
{
    /// <summary>
    /// Threads that wait for work. They are kept because one step of a chain takes less than starting one.
    /// </summary>
    private static readonly ConcurrentStack<Helper> Idle = new();

    /// <summary>
    /// Runs numbered pieces of work on every core. The caller must make the result independent of which runs where.
    /// </summary>
    /// <param name="newWorker">Makes what one core uses for all its pieces.</param>
    public static void Each(int pieces, Func<Action<int>> newWorker, bool isWorthSharing = true)
    {
        var job = new Job(pieces, newWorker, Work.Token);
        var helpers = new List<Helper>();
        int wanted = isWorthSharing ? Math.Min(Environment.ProcessorCount, pieces) - 1 : 0;
        while (helpers.Count < wanted && FindHelper() is { } helper)
        {
            helper.Begin(job);
            helpers.Add(helper);
        }

        job.TakePieces();
        foreach (var helper in helpers)
        {
            helper.Finish();
            Idle.Push(helper);
        }
        job.ThrowIfFailed();
    }

    private static Helper? FindHelper()
    {
        if (Idle.TryPop(out var idle))
            return idle;
        try
        {
            return new Helper();
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads. Those that have started take all the pieces.
            return null;
        }
    }

    private sealed class Helper
    {
        /// <summary>Long enough to bridge the gap between two steps of a chain without going to sleep.</summary>
        private const int Spins = 400;

        private Job? job;

        public Helper() => new Thread(Serve, StackGuard.WorkerBytes) { IsBackground = true }.Start();

        private ManualResetEventSlim HasJob { get; } = new(false, Spins);

        private ManualResetEventSlim IsDone { get; } = new(false, Spins);

        public void Begin(Job next)
        {
            IsDone.Reset();
            Volatile.Write(ref job, next);
            HasJob.Set();
        }

        /// <summary>A job that the thread has not picked up yet is taken back, and not waited for.</summary>
        public void Finish()
        {
            if (Interlocked.Exchange(ref job, null) is null)
                IsDone.Wait();
        }

        private void Serve()
        {
            while (true)
            {
                HasJob.Wait();
                HasJob.Reset();
                if (TakeJob())
                    IsDone.Set();
            }
        }

        private bool TakeJob()
        {
            var taken = Interlocked.Exchange(ref job, null);
            taken?.TakePieces();
            return taken is not null;
        }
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
