using ReliaLang.Engines.Numerics;

namespace ReliaLang.Running;

/// <summary>
/// Runs work on a thread whose stack has a known size, whatever the caller's has, and where the engines see the
/// cancellation. That stack holds the deepest nesting of syntax; a deeper recursion uses <see cref="StackGuard"/>.
/// </summary>
internal static class DeepStack
{
    [ThreadStatic]
    private static bool isWorker;

    public static T Run<T>(Func<T> work, CancellationToken cancellation)
    {
        if (isWorker)
            return work();

        T RunAsWorker()
        {
            isWorker = true;
            return work();
        }

        return StackGuard.OnNewThread(RunAsWorker, StackGuard.WorkerBytes, cancellation);
    }
}
