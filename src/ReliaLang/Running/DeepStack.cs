using System.Runtime.ExceptionServices;
using ReliaLang.Engines;

namespace ReliaLang.Running;

/// <summary>Runs work on a thread whose stack holds the deepest model that the limits allow. Only what is used takes memory.</summary>
internal static class DeepStack
{
    private const int Bytes = 640 << 20;

    [ThreadStatic]
    private static bool isDeep;

    public static T Run<T>(Func<T> work, CancellationToken cancellation)
    {
        if (isDeep)
            return work();
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                (isDeep, Work.Token) = (true, cancellation);
                try
                {
                    result = work();
                }
                catch (Exception thrown)
                {
                    failure = ExceptionDispatchInfo.Capture(thrown);
                }
            },
            Bytes
        )
        {
            IsBackground = true,
        };
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
