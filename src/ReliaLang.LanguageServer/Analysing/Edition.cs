using ReliaLang.Running;
using ReliaLang.Text;

namespace ReliaLang.LanguageServer.Analysing;

/// <summary>
/// One version of an open document, and the work on it: a check at once and, if no edit follows, a run.
/// </summary>
internal sealed class Edition : IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    private readonly CancellationTokenSource superseded = new();
    private readonly TaskCompletionSource<RunResult?> first = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Edition(string uri, int? version, SourceText source, Project project, bool solves)
    {
        Uri = uri;
        Version = version;
        Source = source;
        var token = superseded.Token;
        Checked = Apart(() => new Analysis(project, source, token), token);
        Solved = SolveAsync(solves, token);
    }

    public string Uri { get; }

    public int? Version { get; }

    public SourceText Source { get; }

    public Task<Analysis> Checked { get; }

    /// <summary>The base scenario alone, which is ready sooner.</summary>
    public Task<RunResult?> SolvedInBase => first.Task;

    /// <summary>Null if the model has errors, or is not to be run.</summary>
    public Task<RunResult?> Solved { get; }

    /// <summary>The most that is known so far.</summary>
    public RunResult? Results
    {
        get
        {
            if (Solved.IsCompletedSuccessfully)
                return Solved.Result;
            return SolvedInBase.IsCompletedSuccessfully ? SolvedInBase.Result : null;
        }
    }

    /// <summary>Long work gets a thread of its own, so that it never holds up the answers.</summary>
    public static Task<T> Apart<T>(Func<T> work, CancellationToken token) =>
        Task.Factory.StartNew(
            () => DeepStack.Run(work, token),
            token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    public void Dispose() => superseded.Cancel();

    private async Task<RunResult?> SolveAsync(bool solves, CancellationToken token)
    {
        try
        {
            var analysis = await Checked;
            if (!solves || analysis.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error))
                return null;
            await Task.Delay(Pause, token);
            var options = new RunOptions { Scenarios = [Session.Base] };
            return await Apart(
                () =>
                    analysis
                        .Copy()
                        .Use<RunResult?>(
                            options,
                            session =>
                            {
                                var inBase = session.Run();
                                first.TrySetResult(inBase);
                                options.Scenarios.Clear();
                                return session.Scenarios.Count() == 1 || inBase.HasErrors ? inBase : session.Run();
                            },
                            _ => null,
                            token
                        ),
                token
            );
        }
        finally
        {
            if (token.IsCancellationRequested)
                first.TrySetCanceled(token);
            first.TrySetResult(null);
        }
    }
}
