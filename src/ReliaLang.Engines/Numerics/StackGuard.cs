using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace ReliaLang.Engines.Numerics;

/// <summary>
/// Lets a recursion go deeper than one thread's stack. Where that runs low, the work goes on in a new thread while
/// the old one waits, so a small model reserves no large stack.
/// </summary>
internal static class StackGuard
{
    private const int SegmentBytes = 16 << 20;

    public static bool IsLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    public static T OnFreshStack<T>(Func<T> work)
    {
        var cancellation = Work.Token;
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

        var thread = new Thread(Run, SegmentBytes) { IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
