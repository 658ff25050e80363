using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace ReliaLang.Engines.Numerics;

/// <summary>
/// Lets a recursion go deeper than one thread's stack. Where that runs low, the work goes on in a new thread while
/// the old one waits, so a small model reserves no large stack.
/// </summary>
internal static class StackGuard
{
    /// <summary>The stack of a worker thread. It is stated because the default differs between systems.</summary>
    public const int WorkerBytes = 8 << 20;

    private const int SegmentBytes = 16 << 20;

    /// <summary>A stack that is not low has room for far more small frames than this.</summary>
    private const int LevelsBetweenChecks = 64;

    public static bool IsLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    /// <summary>For a hot recursion with small frames, which looks at the stack only once in many levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsLowAt(int depth) => (depth + 1) % LevelsBetweenChecks == 0 && IsLow;

    public static T OnFreshStack<T>(Func<T> work) => OnNewThread(work, SegmentBytes, Work.Token);

    /// <summary>Waits for work that runs on a thread of its own, and throws what it throws.</summary>
    public static T OnNewThread<T>(Func<T> work, int stackBytes, CancellationToken cancellation)
    {
        T result = default!;
        ExceptionDispatchInfo? failure = null;

        void Run()
        {
            Work.Token = cancellation;
            try
            {
                result = work();
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }

        var thread = new Thread(Run, stackBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
