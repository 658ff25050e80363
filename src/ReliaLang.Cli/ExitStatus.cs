namespace ReliaLang.Cli;

internal static class ExitStatus
{
    public const int Success = 0;
    public const int Failed = 1;
    public const int Error = 2;
    public const int Interrupted = 130;

    public static int Of(IEnumerable<Diagnostic> diagnostics, bool hasFailed = false)
    {
        if (diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error))
            return Error;
        return hasFailed ? Failed : Success;
    }

    public static int Of(RunResult run) => Of(run.Diagnostics, run.Requirements.Any(each => !each.Passed));
}
