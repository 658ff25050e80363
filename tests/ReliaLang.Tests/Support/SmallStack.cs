using System.Runtime.ExceptionServices;

namespace ReliaLang.Tests.Support;

/// <summary>Runs work on a stack of the size that a worker thread has. An overflow ends the whole test run.</summary>
internal static class SmallStack
{
    private const int Bytes = 8 << 20;

    public static void Run(Action work)
    {
        ExceptionDispatchInfo? failure = null;

        void Attempt()
        {
            try
            {
                work();
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }
        }

        var thread = new Thread(Attempt, Bytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
    }
}
